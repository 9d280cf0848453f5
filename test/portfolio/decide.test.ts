import { describe, expect, test } from 'vitest'
import { fillTerms } from '../../src/onboarding/terms.js'
import { imbalance } from '../../src/portfolio/balance.js'
import { execute } from '../../src/portfolio/decide.js'
import { findEvent } from '../../src/portfolio/events.js'
import { fold } from '../../src/portfolio/evolve.js'
import { GOMPERTZ, MARKET, opened, played, SAVER } from '../support/books.js'

const FLAT = { rates: { model: 'constant', rate: 0 }, stocks: { volatility: 0.2 } }
const inForce = (name, terms) => ({
  name,
  joins: -1,
  term: 5,
  premiumYears: 1,
  guarantee: 0,
  participation: 0.9,
  ...terms,
})
const bonus = (name, terms) =>
  inForce(name, { product: 'terminal-bonus', term: 2, premium: 100, participation: 0.5, ...terms })

/** Given a book, when its fund earns this much and these die, then… */
async function closing(book, fund, deaths = {}) {
  const { events } = execute(
    await opened({ market: FLAT, mortality: { table: GOMPERTZ }, ...book }),
    { type: 'Invest', market: { x: 0, cash: 0, stocks: null, fund } },
    { type: 'Settle', mortality: { deaths: new Map(Object.entries(deaths)), frailty: 1, drawn: false } },
  )
  return (type, figure) => findEvent(events, type)?.cohorts.map((row) => Number(row[figure].toFixed(9)))
}

describe('solvency', () => {
  const cohorts = [inForce('old', { account: 300 }), inForce('young', { account: 100 })]

  test('a default shares the assets in proportion to the claims', async () => {
    expect((await closing({ cohorts }, -0.2))('InsurerDefaulted', 'paid')).toEqual([240, 80])
  })

  test('with `maturities` a deficit passes until a cohort ends, or payments exceed the assets', async () => {
    const defaults = async (terms) =>
      (await closing({ solvencyTest: 'maturities', cohorts: [inForce('a', { account: 100, ...terms })] }, -0.2))(
        'InsurerDefaulted',
        'paid',
      )
    expect(await defaults({ surrenderRate: 0.5 })).toBeUndefined()
    expect(await defaults({ surrenderRate: 0.9 })).toEqual([80])
    expect(await defaults({ term: 2 })).toEqual([80])
  })

  test('a fund that exactly matches its claims never defaults', async () => {
    const market = { ...FLAT, rates: { model: 'constant', rate: 0.031 } }
    const years = await played({
      market,
      cohorts: [{ ...SAVER, term: 30, premium: 0.1, participation: 1 }],
      valuation: { paths: 16 },
    })
    expect(years.at(-1).state.status).toBe('finished')
    expect(years[0].of('PortfolioValued').cohorts[0].defaultPut.value).toBe(0)
  })
})

describe('a cliquet', () => {
  const book = {
    fund: { equity: 500 },
    cohorts: [inForce('a', { account: 10, lives: 100, age: 60, guarantee: 0.02, surrenderRate: 0.1 })],
  }

  test('is credited the better of its guarantee and its share of the return', async () => {
    expect((await closing(book, 0.1))('InterestCredited', 'rate')).toEqual([0.09])
    expect((await closing(book, -0.1))('InterestCredited', 'rate')).toEqual([0.02])
  })

  test('pays the dead, and then a share of the survivors', async () => {
    const then = await closing(book, 0, { a: 10 })
    expect([then('BenefitsPaid', 'amount'), then('BenefitsPaid', 'lives')]).toEqual([[193.8], [81]])
  })
})

describe('a terminal bonus', () => {
  const cohorts = [bonus('low', { account: 110 }), bonus('high', { account: 130, guarantee: 0.1 })]

  test('shares in its own surplus when the asset shares exceed the guarantees', async () => {
    expect((await closing({ cohorts, fund: { equity: 100 } }, 0))('BenefitsPaid', 'amount')).toEqual([105, 125.5])
  })

  test('is otherwise made up to the highest guarantee, as far as the assets go', async () => {
    expect((await closing({ cohorts, fund: { equity: 100 } }, -0.1))('BenefitsPaid', 'amount')).toEqual([121, 121])
    expect((await closing({ cohorts, fund: { equity: 29 } }, -0.1))('BenefitsPaid', 'amount')).toEqual([104, 121])
  })

  test('pays nothing once the cohort has died out', async () => {
    const then = await closing({ cohorts: [bonus('a', { account: 200, age: 90 })] }, 0, { a: 1 })
    expect(then('BenefitsPaid', 'amount')).toEqual([0])
  })
})

test('a withdrawal is capped at the assets', async () => {
  const state = await opened({
    market: FLAT,
    fund: { equity: 30 },
    cohorts: [SAVER],
    plan: [{ year: 0, equity: -100 }],
  })
  const { events } = execute(state, { type: 'Onboard', terms: fillTerms(state, [])[0] })
  expect(findEvent(events, 'EquityPaidIn')).toEqual({ amount: -30 })
})

test('new assumptions revalue a terminal bonus and leave the assets alone', async () => {
  const state = await opened({
    market: FLAT,
    cohorts: [bonus('a', { term: 3 })],
    plan: [{ year: 0, market: { rates: { rate: 0.05 } } }],
  })
  const after = execute(state, { type: 'ChangeAssumptions' }).state
  expect(after.assets).toBe(100)
  expect(after.cohorts[0].claim).toBeCloseTo(100 * Math.exp(-0.1), 12)
})

test('the fund waits for a cohort that is still to join, and is wound up after the last', async () => {
  const cohorts = [{ ...SAVER, term: 1, joins: [0, 3] }]
  const years = await played({ market: MARKET, fund: { equity: 100, bonds: 1 }, cohorts, valuation: { paths: 16 } })
  expect(years.map(({ state }) => state.status)).toEqual(['open', 'open', 'open', 'finished'])
  expect(years[1].of('ReturnsEarned').bonds).toBeCloseTo(years[1].of('ReturnsEarned').cash, 15)
  expect(years[3].of('PortfolioWoundUp').surplus).toBe(years[3].of('YearClosed').assets)
  expect(
    fold(
      undefined,
      years.flatMap(({ events }) => events),
    ),
  ).toEqual(years[3].state)
})

test('a year that loses money out of its balance sheet is noticed', async () => {
  const [{ events }] = await played({
    market: MARKET,
    until: 0,
    fund: { equity: 100 },
    cohorts: [SAVER],
    valuation: { paths: 16 },
  })
  const altered = events.map((event) =>
    event.type === 'ReturnsEarned' ? { ...event, data: { ...event.data, income: 0 } } : event,
  )
  expect(imbalance(undefined, events)).toBeUndefined()
  expect(imbalance(undefined, altered)).toMatch(/assets/)
})
