import { range } from '../../src/common/numbers.js'
import { withStore } from '../../src/store/open.js'
import { CLOSED } from '../ensemble/books.js'

export const BOOK = { ...CLOSED, name: 'book', cohorts: [{ ...CLOSED.cohorts[0], term: 2 }] }

/** Four scenarios of two years, of which the third ruins the book. */
export const setOf = (last = 0.02) =>
  [
    'scenario,year,stocks,rate',
    ...[0.1, 0.05, -0.5, last].flatMap((stocks, row) =>
      range(1, 2).map((year) => `${row + 1},${year},${stocks},0.0${year + 2}`),
    ),
  ].join('\n')

export async function storedScenario(run, db) {
  return (await withStore({ db }, (store) => store.readEvents(run)))[0].data.scenario
}
