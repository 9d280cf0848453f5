// What the tables of ensembles have in common.
import { formatCount } from '../../common/format.js'
import type { Mean } from '../../store/ensembles/figures.js'
import type { Estimate } from '../../valuation/estimate.js'
import { type Column, table } from '../table.js'

const MAX_ROWS = 60

/** A mean with no standard error is written alone. */
export function shownMean(mean: Mean | null | undefined): Estimate | null {
  return mean ? { value: mean.value, se: mean.se ?? 0 } : null
}

/** A table of the first rows, which says so if there are more. */
export function clipped<Row>(rows: readonly Row[], columns: readonly Column<Row>[], all: boolean): string {
  if (all || rows.length <= MAX_ROWS) return table(rows, columns)
  return `${table(rows.slice(0, MAX_ROWS), columns)}\n… and ${formatCount(rows.length - MAX_ROWS)} more; --all shows every one.`
}
