import type { SolvencyResult } from '../../analysis/solvency.js'
import type { Varied } from '../../analysis/vary.js'
import { type CsvRow, csvRow } from '../../common/csv.js'
import type { Estimate } from '../../valuation/estimate.js'
import { pricedCsv } from './priced.js'

export const exactly = (value: number): Estimate => ({ value, se: 0 })

/** The figures of the whole book, by the names of their columns in the table `solvency`. */
function totalsOf(result: SolvencyResult): Record<string, Estimate | null> {
  const { assets, bestEstimate, guaranteed, discretionary, optionValue, market, life, basic } = result
  const { absorbed, operational, scr, riskMargin, ownFunds, ratio } = result
  const levels = Object.entries({ market, life, basic }).flatMap(([level, { gross, net }]) => [
    [`${level}Gross`, gross],
    [`${level}Net`, net],
  ])
  return {
    ...{
      ratio,
      ownFunds,
      scr,
      assets: exactly(assets),
      bestEstimate,
      guaranteed,
      discretionary,
      optionValue,
      riskMargin,
    },
    ...Object.fromEntries(levels),
    ...{ absorbed, operational },
  }
}

/** One figure to a row, which a pivot table can lay out any way. */
export function longRows(result: SolvencyResult): CsvRow[] {
  const { year, paths, rules } = result
  const rowsOf = (figures: Record<string, Estimate | null>, shock?: string, cohort?: string): CsvRow[] =>
    Object.entries(figures).map(([key, figure]) => {
      const [name] = Object.keys(csvRow({ [key]: 0 }))
      return { figure: name, shock, cohort, value: figure?.value, se: figure?.se, year, rules, paths }
    })
  return [
    ...rowsOf(totalsOf(result)),
    ...result.cohorts.flatMap(({ name, ...parts }) => rowsOf(parts, undefined, name)),
    ...result.shocks.flatMap(({ name: shock, assets, gross, net, shareholders, estate, cohorts }) => [
      ...rowsOf({ assets: exactly(assets), gross, net, shareholders, ...(estate && { estate }) }, shock),
      ...cohorts.flatMap(({ name, ...changes }) => rowsOf(changes, shock, name)),
    ]),
  ]
}

export function wideRow(result: Varied<SolvencyResult>): CsvRow {
  const { rules, driver, ratio, assets, shocks, cohorts } = result
  const { assets: _, ...totals } = totalsOf(result)
  return Object.assign(
    { ...pricedCsv(result), rules, driver, assets },
    csvRow({ ...totals, ratio: ratio ?? { value: null, se: null } }),
    ...shocks.map(({ name, gross, net }) => csvRow({ gross, net }, `:${name}`)),
    ...cohorts.map(({ name, ...parts }) => csvRow(parts, `:${name}`)),
  )
}
