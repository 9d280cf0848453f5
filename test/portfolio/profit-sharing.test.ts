import fc from 'fast-check'
import { expect, test } from 'vitest'
import { value } from '../../src/analysis/value.js'
import { sumBy } from '../../src/common/numbers.js'
import { between, forAllBooks, MARKET, played, SAVER } from '../support/books.js'
import { eventful, sharingBooks } from '../support/eventful-books.js'

const FEW_PATHS = { paths: 16 }

test('with all of the reserve paid at exit, a lone cliquet ends with exactly what its money earned', async () => {
  const books = fc.record({
    seed: fc.nat(),
    target: fc.oneof(
      fc.constant('income'),
      between(-0.02, 0.1),
      fc.record({ yieldTerm: fc.constantFrom(1, 10) }),
      fc.record({ distribution: between(0, 1), buffer: between(0, 0.2) }),
    ),
    guarantee: between(-0.3, 0.01),
    participation: between(0, 1),
    stocks: between(0, 0.3),
  })
  let solvent = 0
  const check = async ({ seed, target, stocks, ...terms }) => {
    const years = await played({
      seed,
      market: MARKET,
      fund: { stocks, bonds: 0.4 },
      bonus: { share: 1, target, exit: { reserve: 1, max: 'none' } },
      cohorts: [{ ...SAVER, term: 6, ...terms }],
      valuation: FEW_PATHS,
    })
    if (years.at(-1).state.status === 'defaulted') return
    const earned = years.reduce((money, { of }) => (money + 100) * (1 + of('ReturnsEarned').fundReturn), 0)
    expect(years.at(-1).of('YearClosed').benefits / earned).toBeCloseTo(1, 10)
    solvent++
  }
  await forAllBooks(60, check, books)
  expect(solvent).toBeGreaterThan(25)
})

test("a fund that holds only its cohort's zero keeps its book return when rates move", async () => {
  const books = fc.record({
    bought: between(0.01, 0.06),
    curves: fc.array(fc.record({ 1: between(-0.01, 0.08), 10: between(0, 0.08) }), { minLength: 7, maxLength: 7 }),
    equity: between(0, 500),
  })
  const check = async ({ bought, curves, equity }) => {
    const rates = { model: 'hull-white', curve: { 10: bought }, speed: 0.1, volatility: 0.01 }
    const years = await played({
      market: { rates, stocks: { volatility: 0 } },
      fund: { bonds: 1, equity },
      ...{ accounting: {}, bonus: {}, solvencyTest: 'books' },
      cohorts: [{ joins: -1, term: 8, premiumYears: 1, account: 1000, guarantee: bought / 2 }],
      history: { years: curves.map((curve, year) => ({ year, curve })) },
      valuation: FEW_PATHS,
    })
    expect(years).toHaveLength(7)
    for (const { of } of years)
      expect(of('IncomeBooked').bookIncome / of('IncomeBooked').bookValue).toBeCloseTo(bought, 10)
  }
  await forAllBooks(25, check, books)
})

test('a mutual never pays its shareholders anything', async () => {
  let retained = 0
  const check = async (book) => {
    for (const { of } of await played({ ...book, valuation: { ...book.valuation, ...FEW_PATHS } })) {
      expect(of('DividendPaid')).toBeUndefined()
      expect(Math.abs(of('PortfolioWoundUp')?.surplus ?? 0)).toBeLessThan(1e-9)
      retained += of('ReservesSettled')?.retained ?? 0
    }
  }
  await forAllBooks(30, check, eventful(sharingBooks.filter(({ bonus }) => bonus.mutual)))
  expect(retained).toBeGreaterThan(0)
})

test('on random books with every rule, the market values add up to the assets and the leak is noise', async () => {
  const check = async (book) => {
    const { assets, cohorts, estate, shareholders, leak } = await value(book, { threads: 1, paths: 2048 })
    const scale = 1 + assets + sumBy(cohorts, ({ stake }) => Math.abs(stake.value))
    const total = sumBy([...cohorts, estate, shareholders], ({ marketValue }) => marketValue.value)
    expect(Math.abs(total - assets)).toBeLessThan(1e-9 * scale)
    expect(Math.abs(leak.value)).toBeLessThan(4 * leak.se + 1e-9 * scale)
  }
  await forAllBooks(30, check, eventful(sharingBooks))
})

test.each([
  [
    'hidden losses larger than the equity',
    { fund: { bonds: 0.9, equity: 10, hiddenReserves: -200 }, solvencyTest: 'books' },
  ],
  ['an empty reserve', { fund: { bonds: 0.9, equity: 5000 } }],
  [
    'years with nobody in force',
    { fund: { equity: 5000, bonusReserve: 100 }, cohorts: [{ ...SAVER, joins: [1, 6], term: 2 }] },
  ],
])('%s make an ordinary history', async (_, book) => {
  const years = await played({
    market: MARKET,
    ...{ accounting: {}, bonus: {}, shareholders: { deficit: 'inject' } },
    cohorts: [{ ...SAVER, joins: -4, account: 500 }],
    valuation: FEW_PATHS,
    ...book,
  })
  expect(years.at(-1).state.status).toBe('finished')
  for (const { of } of years) expect(of('RateDeclared') !== undefined).toBe(of('IncomeBooked').accounts > 0)
})

test('a change of rules shows who gains from it', async () => {
  const years = await played({
    market: MARKET,
    until: 1,
    fund: { stocks: 0.1, bonds: 0.5, equity: 300, bonusReserve: 200 },
    bonus: {},
    cohorts: [{ ...SAVER, name: 'old', joins: -4, account: 500 }],
    plan: [{ year: 1, bonus: { exit: { reserve: 1 } } }],
    valuation: { paths: 1024 },
  })
  const transfers = years[1].of('TransfersMeasured').transfers.filter(({ cause }) => cause === 'rules')
  const gain = Object.fromEntries(transfers.map(({ party, amount }) => [party, amount]))
  expect(gain.old).toBeGreaterThan(50)
  expect(gain.estate).toBeCloseTo(-gain.old, 6)
})
