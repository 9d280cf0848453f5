import fc from 'fast-check'
import { expect, test } from 'vitest'
import { valueAxis } from '../../src/report/page/charts/axes.js'

test('an axis holds its values, on a few ticks whose labels all differ', () => {
  const values = fc.array(fc.double({ min: -1, max: 1, noNaN: true }), { minLength: 1, maxLength: 4 })
  const property = fc.property(
    values,
    fc.integer({ min: -3, max: 13 }),
    fc.constantFrom('amount', 'rate'),
    (digits, power, unit) => {
      const all = [0, ...digits.map((each) => each * 10 ** power)]
      const { domain, ticks, format } = valueAxis(all, unit, 6)
      const slack = (domain[1] - domain[0]) / 500
      expect(Math.min(...all)).toBeGreaterThanOrEqual(domain[0] - slack)
      expect(Math.max(...all)).toBeLessThanOrEqual(domain[1] + slack)
      expect(ticks.length).toBeLessThanOrEqual(9)
      expect(new Set(ticks.map(format)).size).toBe(ticks.length)
    },
  )
  fc.assert(property, { seed: 1, numRuns: 500 })
})

test('large amounts and small rates are written for people', () => {
  const labels = ({ ticks, format }) => ticks.map(format)
  expect(labels(valueAxis([0, 1.4e9], 'amount', 3))).toEqual(['0', '0.5 bn', '1.0 bn', '1.5 bn'])
  expect(labels(valueAxis([-0.001, 0.001], 'rate', 2))).toEqual(['-0.1%', '0.0%', '0.1%'])
})
