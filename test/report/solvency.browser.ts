import { beforeAll, expect, test } from 'vitest'
import { runEnsemble } from '../../src/ensemble/run-ensemble.js'
import { run } from '../../src/simulation/run.js'
import { MARKET, SAVER } from '../support/books.js'
import { layoutFaults, PHONE } from '../support/browser.js'
import { storeWith } from './books.js'
import { dataOf, expectShown, reportsOf, resize } from './pages.js'

const BOOK = {
  start: 2025,
  market: MARKET,
  fund: { stocks: 0.1, bonds: 0.8, equity: 150 },
  cohorts: [{ ...SAVER, joins: '2025..2026', term: 6 }],
  solvency: { record: true },
  valuation: { paths: 32 },
}

const store = storeWith(['one-year'])
const open = reportsOf(store)

beforeAll(async () => {
  await run(BOOK, { db: store.db, name: 'solvent', threads: 1 })
  await runEnsemble(BOOK, { db: store.db, name: 'many', histories: 4, threads: 1 })
})

test.each([
  ['solvent', 'one-year', 'Ratio', "select ratio from solvency where run = 'solvent' order by year"],
  ['many', undefined, 'Median', 'select p50 as ratio from ensemble_solvency order by year'],
])('the page of %s shows the ratios that SQL has', async (name, against, column, query) => {
  const page = await open(name, { against })
  const [shown, rows] = [await dataOf(page, 'solvency-ratio'), await store.rows(query)]
  expect(shown).toHaveLength(7)
  for (const [index, { ratio }] of rows.entries()) expectShown(shown[index][column], ratio)
  expect(await layoutFaults(page)).toEqual([])
  await resize(page, PHONE)
  expect(await layoutFaults(page)).toEqual([])
})

test('a run that records no solvency has no such section', async () => {
  expect(await (await open('one-year')).locator('#solvency').count()).toBe(0)
})
