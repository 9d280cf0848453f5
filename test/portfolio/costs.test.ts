import { expect, test } from 'vitest'
import { value } from '../../src/analysis/value.js'
import { range, sumBy } from '../../src/common/numbers.js'
import { GOMPERTZ, MARKET, played, SAVER } from '../support/books.js'

const certain = (rate) => ({ rates: { model: 'constant', rate: Math.log1p(rate) }, stocks: { volatility: 0 } })

test('an endowment assurance at its textbook net premium ends at the sum assured, and is worth nothing more', async () => {
  // Makeham's law, with force 0.00022 + 2.7e-6 × 1.124^age.
  const rates = range(50, 70).map((age) => -Math.expm1(-0.00022 - (2.7e-6 * 1.124 ** age * 0.124) / Math.log(1.124)))
  const policy = { age: 50, term: 20, premium: 3024.5648, deathBenefit: 100_000, guarantee: 0.05, participation: 0 }
  const book = {
    market: certain(0.05),
    mortality: { table: { model: 'rates', ultimate: { firstAge: 50, rates } } },
    fund: { equity: 1e8 },
    cohorts: [{ ...policy, lives: 10_000 }],
    history: 'average',
    valuation: { paths: 16 },
  }
  const years = await played(book)
  expect(years.at(-1).of('BenefitsPaid').cohorts[0].books.account).toBeCloseTo(100_000, 2)
  // With deaths just as expected, the shareholders get back their own money and no more, to a cent a policy.
  expect(Math.abs(years.at(-1).of('PortfolioWoundUp').surplus - 1e8 * 1.05 ** 20) / 10_000).toBeLessThan(0.01)
  const [{ npv, stake }] = (await value(book, { paths: 4096, threads: 1 })).cohorts
  expect(Math.abs(npv.value)).toBeLessThan(4 * npv.se + 1e-7 * stake.value)
  expect(npv.se / stake.value).toBeLessThan(1e-4)
})

test('a jump in rates raises surrenders, and those who stay or the shareholders bear the loss', async () => {
  const old = { ...SAVER, joins: -5, term: 20, lives: 100, account: 600, guarantee: 0.02, surrenderRate: 0.02 }
  const response = [
    { gap: -0.05, extra: 0.4 },
    { gap: -0.01, extra: 0 },
  ]
  const closeAt = async (rate, surrenders) => {
    const [year] = await played({
      market: {
        rates: { model: 'hull-white', curve: { 10: 0.02 }, speed: 0.02, volatility: 0.005 },
        stocks: { volatility: 0 },
      },
      fund: { bonds: 1, equity: 8000 },
      ...{ accounting: {}, bonus: {}, solvencyTest: 'books', shareholders: { deficit: 'inject' }, surrenders },
      cohorts: [{ ...old, name: 'leavers', premiumYears: 1 }],
      history: { years: [{ year: 0, curve: { 10: rate } }] },
      valuation: { paths: 1024 },
    })
    const { transfers } = year.of('TransfersMeasured')
    const gain = (parties) => sumBy(transfers, ({ party, amount }) => (parties.includes(party) ? amount : 0))
    return { left: year.of('BenefitsPaid').cohorts[0].lives, realised: year.of('ReservesSettled').realised, gain }
  }
  const [calm, jump, fixed] = [
    await closeAt(0.02, { response }),
    await closeAt(0.06, { response }),
    await closeAt(0.06),
  ]
  expect(calm.left).toBeCloseTo(98, 9)
  // The gap is 2% − 6%, three quarters of the way to an extra 40%.
  expect(jump.left).toBeCloseTo(68, 6)
  // They leave at book value, and the bonds that pay them are sold at a loss.
  expect(jump.realised).toBeLessThan(-4000)
  expect(jump.gain(['leavers']) - fixed.gain(['leavers'])).toBeGreaterThan(4000)
  expect(jump.gain(['shareholders', 'estate']) - fixed.gain(['shareholders', 'estate'])).toBeLessThan(-4000)
})

test('expenses grow from the start, the charges stay in the fund, and a dividend keeps back the least equity', async () => {
  const costs = { policyExpense: 2, initialExpense: 10, premiumExpense: 0.03, premiumCharge: 0.1, accountCharge: 0.01 }
  const [, year] = await played({
    market: certain(0),
    until: 1,
    fund: { equity: 1000 },
    expenseInflation: 0.5,
    shareholders: { payout: 0.5, minEquity: 0.1 },
    cohorts: [{ ...SAVER, ...costs, joins: 1, lives: 10, guarantee: 0, surrenderRate: 0.2, surrenderCharge: 0.05 }],
    valuation: { paths: 16 },
  })
  const { expenses, benefits, claims, dividend } = year.of('YearClosed')
  expect(expenses).toBeCloseTo(10 * 12 * 1.5 + 30, 9)
  expect(benefits).toBeCloseTo(2 * 89.1 * 0.95, 9)
  expect(claims).toBeCloseTo(8 * 89.1, 9)
  // Half of the equity left in the year before anyone joined.
  expect(dividend).toBeCloseTo(0.5 * (500 + 1000 - expenses - benefits - 1.1 * claims), 9)
})

test('expenses that overdraw the fund are made good at once', async () => {
  const [year] = await played({
    market: certain(0),
    shareholders: { deficit: 'inject' },
    cohorts: [{ ...SAVER, guarantee: 0, initialExpense: 130 }],
    until: 0,
    valuation: { paths: 16 },
  })
  expect(year.of('OverdraftCovered').amount).toBe(30)
  expect(year.of('YearClosed')).toMatchObject({ injection: 130, assets: 100, claims: 100 })
})

test.each([
  ['a table rate of 1', { age: 60, table: { model: 'rates', ultimate: { firstAge: 60, rates: [0.1, 1] } } }],
  ['a cohort that dies out', { age: 118, lives: 3 }],
  ['a surrender rate of 100%', { age: 60, surrenderRate: 1 }],
])('%s is an ordinary history', async (_, terms) => {
  const years = await played({
    market: MARKET,
    mortality: { table: GOMPERTZ },
    fund: { equity: 1e6 },
    surrenders: { response: [{ gap: 0, extra: 0 }] },
    cohorts: [{ ...SAVER, lives: 100, deathBenefit: 1000, policyExpense: 1, ...terms }],
    valuation: { paths: 64 },
  })
  expect(years.at(-1).state.status).toBe('finished')
  expect(years.at(-2).of('BenefitsPaid').cohorts[0]).toMatchObject({ lives: 0, claim: 0, amount: 0 })
})
