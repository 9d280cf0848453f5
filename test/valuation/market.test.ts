import { describe, expect, test } from 'vitest'
import { value } from '../../src/analysis/value.js'
import { range } from '../../src/common/numbers.js'
import { zeroPrice } from '../../src/market/term-structure.js'
import { estimate } from '../../src/valuation/estimate.js'
import { writeJob } from '../../src/valuation/job/job.js'
import { kernel } from '../../src/valuation/kernel-host.js'
import { drawMarketYear, normalScore } from '../../src/valuation/one-path.js'
import { forAllBooks, GOMPERTZ, MARKET, opened, SAVER, VASICEK } from '../support/books.js'

const CURVE = { 1: -0.006, 2: -0.005, 5: -0.002, 10: 0.004, 15: 0.01 }
const MODELS = {
  vasicek: VASICEK,
  'hull-white with negative rates': {
    model: 'hull-white',
    curve: CURVE,
    speed: 0.05,
    volatility: 0.008,
    riskPrice: -0.2,
  },
  'hull-white with no volatility': { model: 'hull-white', curve: CURVE, speed: 0.05, volatility: 0 },
  cir: { model: 'cir', initial: 0.03, mean: 0.0448, speed: 0.246, volatility: 0.09, riskPrice: -0.6 },
  'cir that reaches zero': { model: 'cir', initial: 0.01, mean: 0.03, speed: 0.15, volatility: 0.2 },
}

const MIXED = {
  mortality: { table: GOMPERTZ, pricing: { mean: 0.9, variance: 0.05 } },
  fund: { stocks: 0.25, bonds: 0.6, equity: 700 },
  cohorts: [
    { ...SAVER, joins: [-4, 2], account: 450, lives: 10, age: 50, surrenderRate: 0.03 },
    { ...SAVER, name: 'bonus', product: 'terminal-bonus', lives: 30, age: 60 },
    {
      name: 'pension',
      product: 'endowment',
      term: 12,
      payFrom: 3,
      lives: 200,
      age: 70,
      benefit: 2,
      interest: 0.02,
      riskShare: 0.5,
    },
  ],
  plan: [{ year: 2, equity: 300, stocks: 0.15 }],
  valuation: { newBusiness: 'planned' },
}

const withRates = (rates) => opened({ market: { ...MARKET, rates }, cohorts: [{ ...SAVER, joins: -1, term: 21 }] })

/** The means of some figures of each path under Q. `figures` gets the discount, the stock index and x at each date. */
function meansOverPaths(state, blocks, figures) {
  const host = kernel()
  const job = writeJob({ state, later: [] }, { measure: 'Q', paths: 16 })
  host.load(job)
  const rows = range(0, job.years).map((year) =>
    Object.fromEntries(['x', 'cash', 'stocks'].map((figure) => [figure, host.marketRow(figure, year)])),
  )
  const batches = range(1, 16).map((batch) => {
    host.call.beginBatch(7, batch)
    host.call.scramble()
    const totals = []
    for (const block of range(0, blocks - 1)) {
      host.call.drawMarket(block)
      for (let path = 0; path < host.blockSize; path++) {
        const dates = [{ discount: 1, stocks: 1 }]
        for (let year = 0; year < job.years; year++) {
          const { discount, stocks } = dates[year]
          dates.push({
            discount: discount / rows[year].cash[path],
            stocks: stocks * rows[year].stocks[path],
            x: rows[year + 1].x[path],
          })
        }
        for (const [index, figure] of figures(dates).entries()) totals[index] = (totals[index] ?? 0) + figure
      }
    }
    return totals.map((total) => total / (blocks * host.blockSize))
  })
  return batches[0].map((_, index) => estimate(batches.map((batch) => batch[index])))
}

describe.each(Object.entries(MODELS))('%s', (_, rates) => {
  test('the leak of a mixed, planned book is within 4 standard errors of zero', async () => {
    const { leak, assets } = await value({ ...MIXED, market: { ...MARKET, rates } }, { threads: 1 })
    expect(leak.se).toBeLessThan(0.002 * assets)
    expect(Math.abs(leak.value)).toBeLessThan(4 * leak.se)
  })

  test('discounted stocks and bonds are martingales under Q', async () => {
    const state = await withRates(rates)
    const bondAt = (dates, date) => dates[date].discount * zeroPrice({ ...state.market, x: dates[date].x }, date, 20)
    const means = meansOverPaths(state, 16, (dates) => [
      ...[1, 10].map((date) => dates[date].discount * dates[date].stocks),
      ...[1, 10, 20].map((date) => bondAt(dates, date) / zeroPrice(state.market, 0, 20)),
    ])
    for (const { value: mean, se } of means) {
      expect(se).toBeLessThan(0.003)
      expect(Math.abs(mean - 1)).toBeLessThan(4 * se + 1e-12)
    }
  })
})

test.each(['hull-white with negative rates', 'hull-white with no volatility'])(
  '%s reprices its curve',
  async (name) => {
    const state = await withRates(MODELS[name])
    const terms = Object.keys(CURVE).map(Number)
    const simulated = meansOverPaths(state, 8, (dates) => terms.map((term) => dates[term].discount))
    for (const [index, term] of terms.entries()) {
      const price = (1 + CURVE[term]) ** -term
      expect(zeroPrice(state.market, 0, term)).toBeCloseTo(price, 13)
      expect(Math.abs(simulated[index].value - price)).toBeLessThan(4 * simulated[index].se + 1e-12)
    }
  },
)

test('a year under P is the exact Gaussian step', async () => {
  const uniforms = [0.01, 0.7, 0.4]
  const [z1, z2, z3] = uniforms.map(normalScore)
  const { speed, volatility, mean, initial } = VASICEK
  const B = (1 - Math.exp(-speed)) / speed
  const shock = B * z1 + Math.sqrt((1 - Math.exp(-2 * speed)) / (2 * speed) - B ** 2) * z3
  const drawn = drawMarketYear(await withRates(VASICEK), () => uniforms.shift() ?? 0.5)
  expect(drawn.x).toBeCloseTo(mean + (initial - mean) * Math.exp(-speed) + volatility * shock, 13)
  expect(Math.log1p(drawn.cash)).toBeCloseTo(mean + (initial - mean) * B + (volatility * (z1 - shock)) / speed, 13)
  expect(Math.log1p(drawn.stocks)).toBeCloseTo(0.1095 - 0.02 + 0.2 * (-0.1 * z1 + Math.sqrt(0.99) * z2), 13)
})

test.each([
  [1e-9, -5.997807015],
  [0.001, -3.090232306],
  [0.025, -1.959963985],
  [0.5, 0],
  [0.8, 0.841621234],
  [0.99, 2.326347874],
])('the normal quantile at %f', (uniform, score) => {
  expect(normalScore(uniform)).toBeCloseTo(score, 7)
})

test('with the control, the market values add up to the assets on random mixed books', async () => {
  await forAllBooks(60, async (document) => {
    const { assets, cohorts, shareholders } = await value(document, { threads: 1 })
    const scale = 1 + assets + cohorts.reduce((total, { stake }) => total + Math.abs(stake.value), 0)
    const values = cohorts.reduce((total, { marketValue }) => total + marketValue.value, shareholders.marketValue.value)
    expect(Math.abs(values - assets)).toBeLessThan(1e-10 * scale)
  })
})
