// With no risk premium, equal beliefs and no change of assumptions, what nobody decided is worth nothing on average.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { CAUSE_TRAITS, dateOf } from '../../src/common/causes.js'
import { mean, range, sum } from '../../src/common/numbers.js'
import { cashGrowthAt, ledgerOf } from '../../src/portfolio/ledger/ledger.js'
import { played } from '../support/books.js'
import { costlyBooks, sharingBooks } from '../support/eventful-books.js'

const HISTORIES = Number(process.env.CLIQUET_TEST_HISTORIES ?? 100)
const PER_KIND = Number(process.env.CLIQUET_TEST_RUNS ?? 2)

function withNoPremium({ market, mortality, plan, ...book }) {
  const rates = 'riskPrice' in market.rates ? { ...market.rates, riskPrice: 0 } : market.rates
  return {
    ...book,
    market: { ...market, rates },
    mortality: { ...mortality, actual: mortality.pricing },
    plan: plan.map(({ market: _, ...step }) => step),
    valuation: { ...book.valuation, paths: 64 },
  }
}

/** Each party's present value of the undecided causes, in one history. */
async function undecided(book, history) {
  const years = await played({ ...book, seed: `${book.seed}/${history}` })
  const totals = new Map()
  for (const year of ledgerOf(years.flatMap(({ events }) => events))) {
    for (const [party, { transfers }] of year.parties) {
      const rest = transfers.filter(({ cause }) => CAUSE_TRAITS[cause].group !== 'decided')
      const values = rest.map(({ cause, amount }) => amount / cashGrowthAt(year, dateOf(cause)))
      totals.set(party, (totals.get(party) ?? 0) + sum(values))
    }
  }
  return totals
}

const having = (books, product) =>
  books.filter(({ cohorts }) => cohorts.length <= 3 && cohorts.some((cohort) => cohort.product === product))

// A fund with `bonus` has no terminal-bonus product.
const KINDS = [
  ...['cliquet', 'terminal-bonus', 'endowment'].map((product) => [product, having(costlyBooks, product)]),
  ...['cliquet', 'endowment'].map((product) => [`${product}, with bonus`, having(sharingBooks, product)]),
]

const CASES = KINDS.flatMap(([kind, books], index) =>
  fc
    .sample(books, { seed: 2025 + index, numRuns: PER_KIND })
    .map((book, number) => [kind, number + 1, withNoPremium(book)]),
)

test.each(CASES)('%s, book %i: the mean is within 4 standard errors of 0 for every party', async (_, __, book) => {
  const histories = []
  for (const history of range(1, HISTORIES)) histories.push(await undecided(book, history))
  const parties = new Set(histories.flatMap((totals) => [...totals.keys()]))
  expect(parties.size).toBeGreaterThan(1)
  for (const party of parties) {
    const values = histories.map((totals) => totals.get(party) ?? 0)
    const average = mean(values)
    const se = Math.sqrt(sum(values.map((value) => (value - average) ** 2)) / (HISTORIES - 1) / HISTORIES)
    expect(Math.abs(average), `${party} in ${JSON.stringify(book)}`).toBeLessThanOrEqual(4 * se + 1e-8)
  }
})
