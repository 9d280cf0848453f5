import { join } from 'node:path'
import { expect, test } from 'vitest'
import { gridOf, openSource } from '../../src/files/formats/source.js'
import { shockedCurve } from '../../src/valuation/solvency/curves.js'
import { RULES } from '../../src/valuation/solvency/rules.js'
import { SAMPLE_FOLDER } from './folder.js'

const rateOf = (cell) => (typeof cell === 'number' ? cell : Number.parseFloat(cell) / 100)

/** Each currency's rates, by the column that it has in every sheet. The terms are in the second. */
async function curvesIn(source, sheet: string) {
  const { rows } = await gridOf(source, sheet)
  const terms = rows.filter(({ cells }) => typeof cells[1] === 'number')
  expect(terms.map(({ cells }) => cells[1])).toEqual(Array.from({ length: 150 }, (_, index) => index + 1))
  const columns = [...terms[0].cells.keys()].filter((column) => column > 1 && terms[0].cells[column] !== '')
  return new Map(columns.map((column) => [column, terms.map(({ cells }) => rateOf(cells[column]))]))
}

test.each(['20201130', '20221231'])(
  "the shocked curves are EIOPA's of %s, in every currency and term",
  async (date) => {
    const source = await openSource(join(SAMPLE_FOLDER, `EIOPA_RFR_${date}_Term_Structures.xlsx`))
    const curves = await curvesIn(source, 'RFR_spot_no_VA')
    expect(curves.size).toBeGreaterThan(50)
    for (const way of ['up', 'down'] as const) {
      const published = await curvesIn(source, `Spot_NO_VA_shock_${way.toUpperCase()}`)
      expect([...published.keys()]).toEqual([...curves.keys()])
      for (const [column, curve] of curves) {
        const misses = shockedCurve(curve, RULES[2016], way, 0).map(
          (rate, index) => rate - published.get(column)[index],
        )
        expect(Math.max(...misses.map(Math.abs)), `${way}, column ${column}`).toBeLessThanOrEqual(5.1e-6)
      }
    }
  },
)
