// published-scr-totals.csv: six Italian insurers' solvency reports for 2025, in thousands of euros (Credemvita: millions).
// interest-shocks-2027.csv: Regulation (EU) 2026/269, from two independent transcriptions.
import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { aggregate, capitalOf, choose } from '../../src/valuation/solvency/capital.js'
import { shockedCurve } from '../../src/valuation/solvency/curves.js'
import { CORRELATIONS, RULES, SIZES } from '../../src/valuation/solvency/rules.js'
import { shockedHazards } from '../../src/valuation/solvency/shocks.js'

function rowsOf(file: string) {
  const lines = readFileSync(new URL(file, import.meta.url), 'utf8')
    .trim()
    .split(/\r?\n/)
  return lines.slice(1).map((line) => line.split(','))
}

const flat = (rate: number, years = 60) => new Array(years).fill(rate)
const shocked = (curve, rules, way, ultimate = 0.033) => shockedCurve(curve, RULES[rules], way, ultimate)

describe('the interest shocks', () => {
  test('of 2016 raise a rate by at least a point, and leave a negative one no lower', () => {
    expect(shocked(flat(0.005), 2016, 'up')[0]).toBeCloseTo(0.015, 15)
    expect(shocked(flat(-0.02), 2016, 'up')[0]).toBeCloseTo(-0.02 + 0.7 * 0.02, 15)
    expect(shocked(flat(-0.004), 2016, 'down')).toEqual(flat(-0.004))
  })

  test('of 2016 are linear from 20 to 90 years, and level beyond', () => {
    const [up, down] = ['up', 'down'].map((way) => shocked(flat(0.06, 120), 2016, way))
    expect(up[54]).toBeCloseTo(0.06 * 1.23, 15)
    expect(down[54]).toBeCloseTo(0.06 * 0.755, 15)
    for (const index of [89, 119]) expect(down[index]).toBeCloseTo(0.048, 15)
  })

  test('of 2027 follow the published table up to 20 years', () => {
    const [up, down] = ['up', 'down'].map((way) => shocked(flat(0.03), 2027, way))
    const rows = rowsOf('interest-shocks-2027.csv').map((row) => row.map(Number))
    expect(rows).toHaveLength(20)
    for (const [term, relativeUp, addedUp, relativeDown, addedDown] of rows) {
      expect(up[term - 1]).toBeCloseTo(0.03 * (1 + relativeUp) + addedUp, 15)
      expect(down[term - 1]).toBeCloseTo(0.03 * (1 - relativeDown) - addedDown, 15)
    }
  })

  test('of 2027 stop at the floor, and leave a rate that is below it', () => {
    const down = shocked(flat(-0.008), 2027, 'down')
    expect(down[0]).toBe(-0.0125)
    expect(down[2]).toBe(-0.0125)
    expect(down[6]).toBeCloseTo(-0.008 * 0.63 - 0.0063, 15)
    expect(down[12]).toBeCloseTo(-0.008 * 0.57 - 0.0059, 15)
    expect(down[15]).toBeCloseTo(-0.008 * 0.53 - 0.0056, 15)
    const lower = shocked(flat(-0.0088), 2027, 'down')
    expect(lower[15]).toBeCloseTo(-0.0125 + (0.00357 * 9) / 13, 15)
    expect(lower[19]).toBeCloseTo(-0.00893, 15)
    expect(lower[39]).toBeCloseTo(-0.00893, 15)
    expect(shocked(flat(-0.015), 2027, 'down').slice(0, 2)).toEqual([-0.015, -0.015])
  })

  test.each([
    ['up', 1.25 * 0.03 + 0.0088, 1.28 * 0.03 + 0.0098, 0.0365],
    ['down', 0.5 * 0.03 - 0.005, 0.55 * 0.03 - 0.0057, 0.0335],
  ])('of 2027 move the rates beyond 20 years as the extrapolation moves: %s', (way, at20, at15, ultimate) => {
    const ln = Math.log1p
    const decay = (1 - Math.exp(-0.11 * 30)) / 0.11
    const extrapolate = (l20, l15, omega) => l20 + 30 * omega + ((l20 - l15) / 5 - omega) * decay
    const moved =
      extrapolate(20 * ln(at20), 15 * ln(at15), ln(ultimate)) - extrapolate(20 * ln(0.03), 15 * ln(0.03), ln(0.035))
    expect(50 * ln(shocked(flat(0.03), 2027, way, 0.035)[49])).toBeCloseTo(50 * ln(0.03) + moved, 12)
  })
})

test('a shocked death rate is at most 1, and a catastrophe lasts one year', () => {
  const hazards = [0.01, 0.9, 1].map((q) => -Math.log1p(-q))
  const ratesUnder = (move) => shockedHazards(hazards, move).map((hazard) => Number((-Math.expm1(-hazard)).toFixed(12)))
  expect(ratesUnder(SIZES.mortality)).toEqual([0.0115, 1, 1])
  expect(ratesUnder(SIZES.longevity)).toEqual([0.008, 0.72, 0.8])
  expect(ratesUnder(SIZES.catastrophe)).toEqual([0.0115, 0.9, 1])
})

test('the life correlations give the totals that insurers published, within 2 units of their last digit', () => {
  const rows = rowsOf('published-scr-totals.csv').filter(([, , , matrix]) => matrix === 'life')
  expect(rows).toHaveLength(5)
  for (const [insurer, year, , , inputs, published] of rows) {
    const unit = 10 ** -(published.split('.')[1]?.length ?? 0)
    const total = aggregate(inputs.split(' ').map(Number), CORRELATIONS.life)
    expect(Math.abs(total - Number(published)), `${insurer} ${year}`).toBeLessThanOrEqual(2 * unit)
  }
})

describe('the capital', () => {
  /** Losses are [gross, net], and 0 where none is given. */
  function capital(losses, others = {}, rules = 2016) {
    const lossIn = (shock) => ({ gross: losses[shock]?.[0] ?? 0, net: losses[shock]?.[1] ?? 0 })
    const usual = { assets: 1000, bestEstimate: 800, discretionary: 500, lastPremiums: 0, outgo: [], prices: [1] }
    const position = { ...usual, lossIn, ...others }
    return { choice: choose(position), ...capitalOf(position, choose(position), RULES[rules]) }
  }

  test('takes the interest and lapse shocks with the larger net loss, for gross and net alike', () => {
    const losses = { 'interest-up': [90, 10], 'interest-down': [30, 20], equity: [40, 20] }
    const { market, life } = capital({ ...losses, 'lapse-up': [50, 1], 'lapse-mass': [-5, 2] })
    expect(market.gross).toBeCloseTo(Math.sqrt(900 + 1600 + 1200), 12)
    expect(life).toEqual({ gross: 0, net: 2 })
  })

  test('takes the first shock on a tie, and gains tie at 0', () => {
    const { choice, market } = capital({ 'interest-up': [30, -9], 'interest-down': [70, -1], equity: [40, 0] })
    expect(choice).toEqual({ interest: 'interest-up', lapse: 'lapse-up' })
    expect(market.gross).toBe(50)
    expect(capital({ 'lapse-down': [1, 3], 'lapse-mass': [2, 3] }).choice.lapse).toBe('lapse-down')
  })

  test('absorbs no less than 0, and no more than the discretionary part', () => {
    expect(capital({ equity: [100, 30] }).absorbed).toBe(70)
    expect(capital({ equity: [100, 30] }, { discretionary: 20 }).absorbed).toBe(20)
    expect(capital({ equity: [100, 30] }, { discretionary: -20 }).absorbed).toBe(0)
    expect(capital({ equity: [30, 100] }).absorbed).toBe(0)
  })

  test('for operational risk follows the larger volume, from 0 to 30% of the gross basic capital', () => {
    const operational = (gross, others) => capital({ equity: [gross, 0] }, others).operational
    expect(operational(100, { lastPremiums: 50 })).toBeCloseTo(3.6, 12)
    expect(operational(100, { lastPremiums: 200 })).toBeCloseTo(8, 12)
    expect(operational(10, { lastPremiums: 200 })).toBeCloseTo(3, 12)
    expect(operational(100, { bestEstimate: -800, lastPremiums: -1 })).toBe(0)
  })

  test('has a risk margin whose weights fall to a half under the 2027 rules', () => {
    // All is paid after 30 years, and rates are 0.
    const book = { bestEstimate: 0, outgo: [...flat(0, 29), 7], prices: flat(1, 31) }
    expect(capital({ longevity: [100, 100] }, book).riskMargin).toBeCloseTo(0.06 * 100 * 30, 10)
    const weights = (1 - 0.96 ** 17) / 0.04 + 13 * 0.5
    expect(capital({ longevity: [100, 100] }, book, 2027).riskMargin).toBeCloseTo(0.0475 * 100 * weights, 10)
  })
})
