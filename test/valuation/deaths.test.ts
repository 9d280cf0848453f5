import { expect, test } from 'vitest'
import { range } from '../../src/common/numbers.js'
import { estimatedSurvival } from '../../src/mortality/belief.js'
import { timelineOf } from '../../src/scenario/timeline.js'
import { estimate } from '../../src/valuation/estimate.js'
import { writeJob } from '../../src/valuation/job/job.js'
import { kernel } from '../../src/valuation/kernel-host.js'
import { drawDeaths } from '../../src/valuation/one-path.js'
import { GOMPERTZ, MARKET, opened, SAVER } from '../support/books.js'

/** The exact distribution function near the mean, from ratios of neighbouring probabilities. */
function binomial(lives, q) {
  const reach = 9 * Math.sqrt(lives * q * (1 - q)) + 20
  const counts = range(Math.max(0, Math.floor(lives * q - reach)), Math.min(lives, Math.ceil(lives * q + reach)))
  const logs = [0]
  for (const k of counts.slice(1)) logs.push(logs.at(-1) + Math.log((((lives - k + 1) / k) * q) / (1 - q)))
  const peak = Math.max(...logs)
  const cumulative = []
  for (const log of logs) cumulative.push((cumulative.at(-1) ?? 0) + Math.exp(log - peak))
  return counts.map((deaths, index) => ({ deaths, below: cumulative[index] / cumulative.at(-1) }))
}

const nearTheSwitch = [0.001, 0.02, 0.2, 0.5, 0.9].map((q) => [Math.ceil(8.01 / (q * (1 - q))), q])

test.each([
  [1, 0.3],
  [1, 0.9],
  [7, 0.6],
  [40, 0.05],
  [400, 0.02],
  [60, 0.97],
  ...nearTheSwitch,
  [1e7, 1e-7],
  [1e7, 0.01],
  [1e7, 0.999999],
])('deaths among %i lives at q = %f follow the binomial within 1e-4', (lives, q) => {
  const steps = binomial(lives, q).filter(({ below }) => below > 2e-4 && below < 1 - 2e-4)
  expect(steps.length).toBeGreaterThan(0)
  for (const { deaths, below } of steps) {
    expect(drawDeaths(lives, -Math.log1p(-q), below - 1e-4)).toBeLessThanOrEqual(deaths)
    expect(drawDeaths(lives, -Math.log1p(-q), below + 1e-4)).toBeGreaterThan(deaths)
  }
})

test('fractional lives die in equal parts, and certain death takes all', () => {
  expect(drawDeaths(2.4, Math.log(2), 0.5)).toBe(1.2)
  expect(drawDeaths(0.3, 1, 0.99)).toBe(0.3)
  expect(drawDeaths(0, 1, 0.5)).toBe(0)
  expect(drawDeaths(12.5, Number.POSITIVE_INFINITY, 0.01)).toBe(12.5)
})

test.each([50, 100_000])(
  'learning adds no bias: the share of %i lives still alive times its estimated survival has no drift',
  async (lives) => {
    const years = 20
    const pricing = { mean: 0.9, variance: 0.1 }
    const cohort = { ...SAVER, name: 'a', joins: -1, term: years + 1, age: 64, lives }
    const state = await opened({ market: MARKET, mortality: { table: GOMPERTZ, pricing }, cohorts: [cohort] })
    const hazards = timelineOf(state.scenario).hazards('a', 0)
    const hazardFrom = (date) => hazards.slice(date).reduce((total, hazard) => total + hazard, 0)
    const host = kernel()
    host.load(writeJob({ state, later: [], pooled: false }, { measure: 'Q', paths: 16 }))
    const rows = host.rows(host.call.deathRows(), host.call.deathRowCount())
    for (const date of [1, 5, 12, 20]) {
      const batches = range(1, 16).map((batch) => {
        host.call.beginBatch(65, batch)
        host.call.scramble()
        host.call.drawDeaths(0)
        const expectations = range(0, host.blockSize - 1).map((path) => {
          const [shape, rate, alive] = [2 * date, 2 * date + 1, 2 * (years + date) + 1].map(
            (row) => rows[row * host.blockSize + path],
          )
          return (
            (alive / lives) * estimatedSurvival({ mean: shape / rate, variance: shape / rate ** 2 }, hazardFrom(date))
          )
        })
        return estimate(expectations).value
      })
      const { value, se } = estimate(batches)
      expect(se).toBeLessThan(0.003)
      expect(Math.abs(value - estimatedSurvival(pricing, hazardFrom(0))), `after ${date} years`).toBeLessThan(4 * se)
    }
  },
)
