import { expect, test } from 'vitest'
import { sum, sumBy } from '../../src/common/numbers.js'
import { ledgerOf, partiesOf } from '../../src/portfolio/ledger/ledger.js'
import { bridgeOf } from '../../src/review/bridge.js'
import { forAllBooks, GOMPERTZ, MARKET, played, randomBooks, SAVER } from '../support/books.js'
import { costlyBooks, eventful, sharingBooks } from '../support/eventful-books.js'
import { expectIdentities } from '../support/identities.js'

const causesOf = (year) => [...new Set(year.of('TransfersMeasured').transfers.map(({ cause }) => cause))]

const STANDARD = ['opening', 'assumptions', 'asset-mix', 'onboarding', 'market', 'surrenders', 'mortality', 'default']

test.each([
  ['mixed books', randomBooks, 60, STANDARD],
  ['books with costs', costlyBooks, 40, STANDARD],
  ['books that share profits', sharingBooks, 70, [...STANDARD, 'rules', 'bonus']],
])(
  'transfers add up to zero, and to what each cohort got beyond its own money, on random %s',
  async (_, books, runs, expected) => {
    const causes = new Set()
    const check = async (document) => {
      const years = await played(document)
      const events = years.flatMap((year) => year.events)
      expectIdentities(events)
      for (const cause of years.flatMap(causesOf)) causes.add(cause)
      const ledger = ledgerOf(events)
      expect(partiesOf(ledger).some(({ kind }) => kind === 'estate')).toBe('bonus' in document)
      for (const line of partiesOf(ledger).flatMap(({ name }) => bridgeOf(ledger, name))) {
        const { opening, premiums, expenses = 0, fundReturn, transfers, benefits, closing } = line
        const terms = [
          opening,
          premiums,
          -expenses,
          fundReturn,
          ...Object.values(transfers).map(({ value }) => value),
          -benefits,
          -closing,
        ]
        expect(Math.abs(sum(terms))).toBeLessThan(1e-8 * (1 + sumBy(terms, Math.abs)))
      }
      for (const { of } of years)
        expect(of('YearClosed').assets).toBeGreaterThan(-1e-9 * (1 + of('YearClosed').benefits))
    }
    await forAllBooks(runs, check, eventful(books))
    expect([...causes].sort()).toEqual(expected.toSorted())
  },
)

const old = { ...SAVER, name: 'old', joins: -3, account: 340, guarantee: 0.02 }

test('a neutral lever leaves the older cohorts, in total, as they were', async () => {
  const years = await played({
    market: MARKET,
    until: 3,
    fund: { stocks: 0.15, bonds: 0.7, equity: 150 },
    cohorts: [old, { ...SAVER, joins: '0..3', guarantee: 'fair' }],
    plan: [{ year: '0..3', equity: 100, stocks: 'neutral' }],
    valuation: { paths: 8192 },
  })
  for (const [year, { of }] of years.entries()) {
    expect(of('TermsSolved').fair).toBe(true)
    const decided = of('TransfersMeasured').transfers.filter(
      ({ party, cause }) =>
        ['asset-mix', 'onboarding'].includes(cause) && ![String(year), 'shareholders'].includes(party),
    )
    const stakes = sumBy(of('PortfolioValued').cohorts, ({ stake }) => stake.value)
    expect(Math.abs(sumBy(decided, ({ amount }) => amount))).toBeLessThan(2e-5 * stakes)
    expect(Math.max(...decided.map(({ amount }) => Math.abs(amount)))).toBeGreaterThan(0.1)
  }
})

test('a cause that did not occur has no transfers', async () => {
  const years = await played({
    market: MARKET,
    until: 3,
    fund: { stocks: 0.1, equity: 500 },
    cohorts: [old],
    plan: [
      { year: 2, stocks: 0.2 },
      { year: 3, market: { rates: { mean: 0.01 } } },
    ],
    valuation: { paths: 256 },
  })
  expect(years.map(causesOf)).toEqual([
    ['opening', 'market'],
    ['market'],
    ['asset-mix', 'market'],
    ['assumptions', 'market'],
  ])
})

test('with planned business, later onboardings are foreseen and the cohorts to come are parties', async () => {
  const years = await played({
    market: MARKET,
    until: 1,
    fund: { stocks: 0.1, equity: 500 },
    cohorts: [old, { ...SAVER, name: 'later', joins: 1 }],
    plan: [{ year: 1, stocks: 0.2, equity: 50 }],
    valuation: { paths: 256, newBusiness: 'planned' },
  })
  expect(years.map(causesOf)).toEqual([['opening', 'onboarding', 'market'], ['market']])
  expect(years[0].of('TransfersMeasured').transfers.map(({ party }) => party)).toContain('later')
})

test('deaths just as the pricing belief expects transfer nothing, and fewer cost the shareholders of an annuity', async () => {
  const book = (deaths) => ({
    market: MARKET,
    mortality: { table: GOMPERTZ, pricing: { mean: 1, variance: 0.1 } },
    fund: { equity: 3000 },
    cohorts: [
      { name: 'a', product: 'endowment', term: 10, payFrom: 1, lives: 1000, age: 80, benefit: 1, interest: 0.02 },
    ],
    history: { years: [{ year: 0, ...deaths }] },
    valuation: { paths: 256 },
  })
  const ofShareholders = async (deaths) =>
    (await played(book(deaths)))[0]
      .of('TransfersMeasured')
      .transfers.find(({ party, cause }) => party === 'shareholders' && cause === 'mortality')
  expect((await ofShareholders({})).amount).toBe(0)
  const { amount, se } = await ofShareholders({ 'deaths:a': 20 })
  expect(amount).toBeLessThan(-10 * se)
})
