import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { priceYear } from '../../src/analysis/priced-year.js'
import { solvency } from '../../src/analysis/solvency.js'
import { value } from '../../src/analysis/value.js'
import { sumBy } from '../../src/common/numbers.js'
import { estimate } from '../../src/valuation/estimate.js'
import { reprice } from '../../src/valuation/repricing.js'
import { Valuer } from '../../src/valuation/solvency/best-estimate.js'
import { shockedCurve, spotCurve, withCurve } from '../../src/valuation/solvency/curves.js'
import { RULES } from '../../src/valuation/solvency/rules.js'
import { stress } from '../../src/valuation/solvency/stress.js'
import { valueBook } from '../../src/valuation/value-book.js'
import { forAllBooks, GOMPERTZ, MARKET, opened, randomBooks, SAVER, VASICEK } from '../support/books.js'
import { costlyBooks, eventful, sharingBooks } from '../support/eventful-books.js'

const ONE = { threads: 1 }
const HULL_WHITE = { model: 'hull-white', curve: { 1: -0.006, 10: -0.002, 30: 0.01 }, speed: 0.06, volatility: 0.008 }
const RATES = {
  constant: { model: 'constant', rate: 0.02 },
  vasicek: VASICEK,
  cir: { model: 'cir', initial: 0.02, mean: 0.04, speed: 0.2, volatility: 0.08 },
  'hull-white': HULL_WHITE,
}
const IN_FORCE = { ...SAVER, name: 'old', joins: -4, account: 450, lives: 10 }
const BOOK = {
  market: MARKET,
  fund: { stocks: 0.1, bonds: 0.8, equity: 900 },
  cohorts: [IN_FORCE],
  valuation: { paths: 256 },
}

const shockOf = ({ shocks }, wanted) => shocks.find(({ name }) => name === wanted)
const stateOf = async (book) => (await priceYear({ opening: await opened(book), warnings: [], labels: {} }, ONE)).state
const ZERO = { value: 0, se: 0 }

describe.each(Object.entries(RATES))('under %s rates', (_, rates) => {
  const market = { ...MARKET, rates }

  test.each([2016, 2027])('a fund that holds its guaranteed cash flows has no loss and no ratio: %i', async (rules) => {
    const bond = { product: 'terminal-bonus', joins: -2, premium: 100, account: 100, guarantee: 0.01, participation: 0 }
    const cohorts = [
      { ...bond, name: 'short', term: 7 },
      { ...bond, name: 'long', term: 32 },
    ]
    const result = await solvency({ ...BOOK, market, fund: { bonds: 1 }, cohorts, solvency: { rules } }, ONE)
    expect(shockOf(result, 'interest-up').assets).toBeLessThan(0.95 * result.assets)
    for (const { gross, net } of result.shocks) expect([gross, net]).toEqual([ZERO, ZERO])
    expect(result).toMatchObject({ scr: ZERO, ratio: null, driver: null })
  })

  test('the paths reprice the shocked curve', async () => {
    const state = await stateOf({ ...BOOK, market, cohorts: [{ ...IN_FORCE, term: 29 }] })
    const curve = shockedCurve(spotCurve(state.market, 0, 25), RULES[2027], 'down', 0.033)
    const shifted = withCurve(state.market, 0, curve)
    const { discounts } = await valueBook({ state: { ...state, market: shifted }, later: [] }, 1024, ONE)
    for (const { term, price, verdict } of reprice(shifted, 0, discounts, 1024)) {
      expect(price).toBeCloseTo((1 + curve[term - 1]) ** -term, 12)
      expect(verdict).toBe('holds')
    }
  })
})

test('a shock is worth what the same news in a plan step is, also on top of an earlier one', async () => {
  const book = { ...BOOK, market: { ...MARKET, rates: HULL_WHITE }, shareholders: { deficit: 'inject' } }
  const result = await solvency(book, ONE)
  const curve = shockedCurve(spotCurve((await opened(book)).market, 0, 6), RULES[2016], 'up', 0)
  const steps = {
    'interest-up': { market: { rates: { curve: Object.fromEntries(curve.map((rate, index) => [index + 1, rate])) } } },
    equity: { shock: { stocks: -0.39 } },
  }
  for (const [name, step] of Object.entries(steps)) {
    const { assets, cohorts } = await value({ ...book, plan: [{ year: 0, ...step }] }, ONE)
    const shock = shockOf(result, name)
    expect(shock.assets).toBeCloseTo(assets, 8)
    expect(result.bestEstimate.value + shock.cohorts[0].change.value).toBeCloseTo(cohorts[0].marketValue.value, 6)
  }
  const inStocks = (stocks) => ({ ...book, fund: { stocks: 1, equity: 900 }, plan: [{ year: 0, shock: { stocks } }] })
  const [risen, both] = [await solvency(inStocks(0.8), ONE), await solvency(inStocks(1.8 * 0.61 - 1), ONE)]
  expect(risen.bestEstimate.value + shockOf(risen, 'equity').cohorts[0].change.value).toBeCloseTo(
    both.bestEstimate.value,
    6,
  )
})

describe('with no participation, no response and no negative guarantee', () => {
  const plain = (book) => {
    const { surrenders: _, ...rest } = book
    const cohorts = book.cohorts.map((cohort) => {
      if (cohort.product === 'endowment') return cohort
      const guarantee = cohort.product === 'terminal-bonus' ? 0.01 : Math.abs(cohort.guarantee)
      return { ...cohort, participation: 0, guarantee, compounding: 'annual' }
    })
    return { ...rest, cohorts, shareholders: { deficit: 'inject' }, valuation: { paths: 512 } }
  }

  test('gross and net are equal, and the paths agree with the expected cash flows', () =>
    forAllBooks(
      12,
      async (book) => {
        const result = await solvency(book, ONE)
        for (const { gross, net } of [...result.shocks, result.market, result.life, result.basic])
          expect(net).toEqual(gross)
        expect(result).toMatchObject({ discretionary: ZERO, optionValue: ZERO, absorbed: ZERO })

        const state = await stateOf(book)
        const surrenderShocks = new Map(
          state.cohorts.map(({ contract }) => [contract.name, { factor: 1.5, mostFall: 0 }]),
        )
        const business = { state, later: [], surrenderShocks, expenseShock: { factor: 1.1, inflation: 0.01 } }
        const expected = await new Valuer(512, ONE).guaranteed(business)
        for (const [index, { marketValue, stake }] of (await valueBook(business, 512, ONE)).cohorts.entries()) {
          const miss = estimate(marketValue.map((each, batch) => each - expected[index][batch]))
          expect(Math.abs(miss.value)).toBeLessThanOrEqual(6 * miss.se + 1e-9 * Math.abs(estimate(stake).value))
        }
      },
      costlyBooks.map(plain),
    ))
})

test('on any book the figures are finite and add up', () =>
  forAllBooks(
    15,
    async (book) => {
      const result = await solvency({ ...book, valuation: { ...book.valuation, paths: 32 } }, ONE)
      JSON.stringify(result, (key, each) => {
        if (typeof each === 'number') expect(Number.isFinite(each), key).toBe(true)
        return each
      })
      const close = (a, b) => expect(Math.abs(a - b)).toBeLessThanOrEqual(1e-9 * (1 + result.assets + Math.abs(b)))
      close(
        sumBy(result.cohorts, (row) => row.guaranteed.value + row.discretionary.value),
        result.bestEstimate.value,
      )
      close(result.ownFunds.value + result.bestEstimate.value + result.riskMargin.value, result.assets)
      for (const { gross, net, cohorts } of result.shocks) {
        close(net.value + sumBy(cohorts, ({ absorbed }) => absorbed.value), gross.value)
      }
      expect(result.scr.value).toBeGreaterThanOrEqual(0)
    },
    eventful(fc.oneof(randomBooks, costlyBooks, sharingBooks)),
  ))

test('a shock that cannot matter is listed, and costs no valuation', async () => {
  const book = { ...BOOK, fund: { bonds: 0.8, equity: 900 }, cohorts: [{ ...IN_FORCE, participation: 1 }] }
  const result = await solvency(book, ONE)
  expect(result.shocks).toHaveLength(10)
  for (const shock of result.shocks.filter(({ name }) => !name.startsWith('interest'))) {
    expect(shock).toMatchObject({ assets: result.assets, gross: ZERO, net: ZERO, cohorts: [{ change: ZERO }] })
  }
  expect((await stress(await stateOf(book), 256, ONE)).valuer.projections).toBe(3)
})

test("the net loss is split as the shareholders' and the estate's market values fall", async () => {
  const fund = { ...BOOK.fund, bonusReserve: 1500 }
  const book = { ...BOOK, fund, bonus: { target: 0.02 }, accounting: {}, shareholders: { deficit: 'inject' } }
  const shock = shockOf(await solvency(book, ONE), 'equity')
  const [before, after] = [
    await value(book, ONE),
    await value({ ...book, plan: [{ year: 0, shock: { stocks: -0.39 } }] }, ONE),
  ]
  expect(shock.estate.value).toBeGreaterThan(0.2 * shock.net.value)
  for (const party of ['shareholders', 'estate']) {
    expect(shock[party].value).toBeCloseTo(before[party].marketValue.value - after[party].marketValue.value, 6)
  }
})

describe('the lapse shocks', () => {
  const cash = {
    market: { rates: { model: 'constant', rate: 0 }, stocks: { volatility: 0 } },
    valuation: { paths: 16 },
  }
  const paidUp = { joins: -1, term: 3, premiumYears: 1, account: 100, participation: 0 }

  test('raise a rate to at most 1, and lower one by at most 20 points', async () => {
    const cohorts = [
      { ...paidUp, name: 'charged', guarantee: 0, accountCharge: 0.1, surrenderRate: 0.8 },
      { ...paidUp, name: 'dear', guarantee: 0.1, surrenderRate: 0.6 },
    ]
    const result = await solvency({ ...cash, cohorts }, ONE)
    const changes = (name) => shockOf(result, name).cohorts.map(({ change }) => Number(change.value.toFixed(9)))
    expect(changes('lapse-up')).toEqual([1.8, 0])
    expect(changes('lapse-down')).toEqual([0, 2.2])
  })

  test('count what the assets cannot pay at once as a loss', async () => {
    const cohorts = [{ ...paidUp, guarantee: 0, accountCharge: 0.1, surrenderCharge: 0.05 }]
    const shock = shockOf(await solvency({ ...cash, fund: { equity: -90 }, cohorts }, ONE), 'lapse-mass')
    expect(shock.assets).toBe(0)
    expect(shock.net.value).toBeCloseTo(0.4 * (95 - 81), 10)
  })
})

test("a group's error comes from the batches, and not from its cohorts' errors", async () => {
  const cohorts = [IN_FORCE, { ...IN_FORCE, name: 'twin' }, { ...SAVER, age: 50, lives: 10 }]
  const book = { ...BOOK, mortality: { table: GOMPERTZ }, cohorts }
  const [each, grouped] = [await solvency(book, ONE), await solvency(book, { ...ONE, by: 'year' })]
  expect(grouped.cohorts.map(({ name }) => name)).toEqual(['-4', '0'])
  expect(grouped.cohorts[0].bestEstimate.se).toBeCloseTo(2 * each.cohorts[0].bestEstimate.se, 9)
  expect(grouped.shocks[1].cohorts[0].change.se).toBeCloseTo(2 * each.shocks[1].cohorts[0].change.se, 9)
  expect(grouped.ratio).toEqual(each.ratio)
})

test("the ratio's standard error is that of repeated valuations", async () => {
  const ratios = []
  for (let seed = 0; seed < 120; seed++)
    ratios.push((await solvency({ ...BOOK, seed, valuation: { paths: 64 } }, ONE)).ratio)
  const observed = estimate(ratios.map((each) => each.value)).se * Math.sqrt(120)
  const stated = Math.sqrt(sumBy(ratios, ({ se }) => se ** 2) / 120)
  expect(observed / stated).toBeGreaterThan(0.75)
  expect(observed / stated).toBeLessThan(1.25)
})

describe('equity set by a solvency ratio', () => {
  const thin = { ...BOOK, fund: { stocks: 0.15, bonds: 0.6 }, valuation: { paths: 1024 } }
  const withEquity = (equity, others = {}) => ({ ...thin, plan: [{ year: 0, equity }], ...others })

  test('gives that ratio, on its own paths and on fresh ones, beside a fair guarantee', async () => {
    const joiner = { ...SAVER, lives: 5, guarantee: 'fair' }
    const solved = await solvency(withEquity({ solvencyRatio: '150%' }, { cohorts: [IN_FORCE, joiner] }), ONE)
    expect(solved.fair).toBe(true)
    expect(solved.ratio.value).toBeGreaterThanOrEqual(1.5)
    expect(solved.ratio.value).toBeLessThanOrEqual(1.5 + solved.ratio.se / 4)
    const { guarantee, equity } = Object.fromEntries(solved.solved.map((term) => [term.field, term.value]))
    const fresh = await solvency(
      withEquity(equity, { seed: 'fresh', cohorts: [IN_FORCE, { ...joiner, guarantee }] }),
      ONE,
    )
    expect(Math.abs(fresh.ratio.value - 1.5)).toBeLessThanOrEqual(4 * fresh.ratio.se)
  })

  test('stays at its least where that is enough, and is a withdrawal if it may be', async () => {
    const rich = { fund: { ...thin.fund, equity: 5000 } }
    expect(await solvency(withEquity({ solvencyRatio: 1.5 }, rich), ONE)).toMatchObject({
      fair: true,
      plan: [{ equity: 0 }],
    })
    const { plan, ratio } = await solvency(withEquity({ solvencyRatio: 1.5, min: -6000 }, rich), ONE)
    expect(plan[0].equity).toBeLessThan(-1000)
    expect(ratio.value).toBeCloseTo(1.5, 2)
  })

  test('is a finding where no amount reaches it, after few trials', async () => {
    const { fair, findings, plan, projections } = await solvency(
      withEquity({ solvencyRatio: '5000%', min: -1000 }),
      ONE,
    )
    expect([fair, plan[0].equity]).toEqual([false, 0])
    expect(findings[0]).toMatch(/^No equity for 0 reaches the target: the most that any amount tried gave is [\d,.]+%/)
    expect(projections).toBeLessThanOrEqual(14 * 5)
    const capped = await solvency(withEquity({ solvencyRatio: 1.5, max: 10 }), ONE)
    expect(capped.findings[0]).toMatch(/stopped at its upper bound \(10\): the solvency ratio is .* instead of 150%/)
  })

  test('is met by own funds of 0 where the SCR is 0', async () => {
    const bond = { product: 'terminal-bonus', joins: -2, term: 7, premium: 100, guarantee: 0.01, participation: 0 }
    const book = withEquity({ solvencyRatio: 1.5 }, { fund: { bonds: 1 }, cohorts: [{ ...bond, account: 100 }] })
    expect(await solvency(book, ONE)).toMatchObject({ fair: true, ratio: null, plan: [{ equity: 0 }] })
  })
})
