import type { Problem } from '../../common/errors.js'
import { type Cell, cellAt, filled, Mistakes, quoted, type Row } from '../grid.js'
import { type Axis, namesAxis } from '../interpret/axes.js'
import { isNumeric, smallNumber } from '../numbers.js'
import { type Column, FOOTER, type Table } from '../table.js'
import type { Block } from './blocks.js'

const SPAN_OF_YEARS = /^\d{4} ?[-–] ?\d{4}$/

/**
 * Rows of figures whose label cannot be read are mistakes. Only totals and notes are passed over.
 * Where tables stand side by side, `only` is the column whose figures count.
 */
export function sortRows(
  table: Table,
  { headings, main, body }: Block,
  axis: Axis,
  key: Column,
  only: Column | undefined,
): Pick<Table, 'rows' | 'skipped' | 'warnings'> {
  const sorted = { rows: [] as Row[], skipped: [] as Row[], warnings: [] as Problem[] }
  const mistakes = new Mistakes()
  const labelOf = (row: Row): Cell => cellAt(row, key.index)
  const wrong = (row: Row): undefined =>
    mistakes.add(table.place(row, key), `must be ${axis.noun}, not ${quoted(labelOf(row))}`)
  const leftOut = (row: Row): number =>
    sorted.warnings.push({
      ...table.place(row, key),
      message: `${quoted(labelOf(row))} is not ${axis.noun}, so the row is left out`,
    })
  const figures = (row: Row): Cell[] =>
    row.cells.filter((cell, index) => (only ? index === only.index : index !== key.index) && isNumeric(cell))

  const under = main && !table.grid.turnedFrom ? headings.slice(headings.indexOf(main)) : []
  // Several labelled rows under headings with none are notes on the series, such as its number of decimals.
  const areNotes = labelOf(main ?? { line: 0, cells: [] }) === '' && under.filter(labelOf).length > 1
  for (const row of under.filter((heading) => !namesAxis(axis, labelOf(heading)))) {
    // Whole numbers may be headings: years, or durations.
    const isLone = figures(row).length === 1 && !(Number(figures(row)[0]) > 1600)
    const mayBeWhole = row === main || (labelOf(row) === '' && !isLone) || areNotes
    if (figures(row).every((cell) => mayBeWhole && Number.isInteger(smallNumber(cell)))) continue
    if (labelOf(row) === '') leftOut(row)
    else wrong(row)
  }
  const last = body.findLastIndex((row) => axis.accepts(labelOf(row)))
  for (const [index, row] of body.entries()) {
    const label = String(labelOf(row))
    if (axis.accepts(labelOf(row))) {
      sorted.rows.push(row)
      continue
    }
    if (only && label === '' && cellAt(row, only.index) === '') continue
    sorted.skipped.push(row)
    const isFooter = filled(row).some((cell) => FOOTER.test(String(cell))) || SPAN_OF_YEARS.test(label)
    if (isFooter || index > last + 1 || figures(row).length === 0) continue
    if (index < last || /^\W?\d/.test(label) || table.grid.turnedFrom) wrong(row)
    else leftOut(row)
  }
  mistakes.throwIfAny()
  return sorted
}
