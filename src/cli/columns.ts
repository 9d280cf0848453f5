import {
  decimalsFor,
  estimateDecimals,
  formatAmount,
  formatCount,
  formatPercent,
  NO_FIGURE,
  percentDecimals,
  type Rounding,
} from '../common/format.js'
import type { Estimate } from '../valuation/estimate.js'
import type { Column } from './table.js'

type Getter<Row, Value> = (row: Row) => Value | null | undefined

/** Each maker gives one column, or none where no row has the figure. Within a column all figures have the same decimals. */
export interface ColumnMakers<Row> {
  text(heading: string, pick: Getter<Row, string>): Column<Row>[]
  /** Figures that are already text, such as years. */
  figure(heading: string, pick: Getter<Row, string | number>): Column<Row>[]
  count(heading: string, pick: Getter<Row, number>): Column<Row>[]
  amount(heading: string, pick: Getter<Row, number>, rounding?: Rounding): Column<Row>[]
  percent(heading: string, pick: Getter<Row, number>, rounding?: Rounding): Column<Row>[]
  estimate(heading: string, pick: Getter<Row, Estimate>, rounding?: Rounding): Column<Row>[]
  percentEstimate(heading: string, pick: Getter<Row, Estimate>, rounding?: Rounding): Column<Row>[]
}

/** The decimals of the middle row, so that one nearly exact figure does not fill a column with noise. */
function typicalDecimals(estimates: readonly Estimate[], decimalsOf: (estimate: Estimate) => number): number {
  const uncertain = estimates.filter(({ se }) => se > 0)
  const decimals = (uncertain.length > 0 ? uncertain : estimates).map(decimalsOf).sort((a, b) => a - b)
  return decimals[Math.floor(decimals.length / 2)] ?? 0
}

function withErrors(estimates: readonly Estimate[], format: (value: number) => string): (estimate: Estimate) => string {
  if (estimates.every(({ se }) => se === 0)) return ({ value }) => format(value)
  const width = estimates.reduce((most, { se }) => Math.max(most, format(se).length), 0)
  return ({ value, se }) => `${format(value)} ± ${format(se).padStart(width)}`
}

export function columnsOf<Row>(rows: readonly Row[]): ColumnMakers<Row> {
  function column<Value>(
    heading: string,
    pick: Getter<Row, Value>,
    style: (all: Value[]) => (value: Value) => string,
  ): Column<Row>[] {
    const values = rows.flatMap((row) => pick(row) ?? []) as Value[]
    if (values.length === 0) return []
    const format = style(values)
    const cell = (row: Row): string => {
      const value = pick(row)
      return value === null || value === undefined ? NO_FIGURE : format(value)
    }
    return [{ heading, cell }]
  }
  return {
    text: (heading, pick) =>
      rows.some((row) => pick(row)) ? [{ heading, cell: (row) => pick(row) ?? '', align: 'left' }] : [],
    figure: (heading, pick) => column(heading, pick, () => String),
    count: (heading, pick) =>
      column(heading, pick, (all) => {
        const decimals = Math.max(1, decimalsFor(all, 3))
        return all.every(Number.isInteger) ? formatCount : (value) => formatAmount(value, { decimals })
      }),
    amount: (heading, pick, rounding = {}) =>
      column(heading, pick, (all) => {
        const decimals = rounding.decimals ?? decimalsFor(all)
        return (value) => formatAmount(value, { ...rounding, decimals })
      }),
    percent: (heading, pick, rounding) => column(heading, pick, () => (value) => formatPercent(value, rounding)),
    estimate: (heading, pick, rounding) =>
      column(heading, pick, (all) => {
        const decimals = rounding?.decimals ?? typicalDecimals(all, estimateDecimals)
        return withErrors(all, (value) => formatAmount(value, { decimals }))
      }),
    percentEstimate: (heading, pick, rounding) =>
      column(heading, pick, (all) => {
        const decimals = rounding?.decimals ?? typicalDecimals(all, percentDecimals)
        return withErrors(all, (value) => formatPercent(value, { decimals }))
      }),
  }
}
