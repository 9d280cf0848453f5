// The table of a series to be fitted, which may have no dates and no headings.

import { InputError } from '../../common/errors.js'
import { withFigures } from '../columns.js'
import { type Day, isDay } from '../dates.js'
import { cellAt, filled, type Grid, placeOf, type Row, refuse } from '../grid.js'
import { DATES } from '../interpret/axes.js'
import { findLayout } from '../layout/find.js'
import { checkOneSeries } from '../layout/where.js'
import { isNumeric } from '../numbers.js'
import { type SeriesOptions, withDays } from '../series.js'
import { buildTable, type Column, FOOTER, type Table } from '../table.js'

export interface ObservedTable extends Table {
  /** The column of dates. */
  key?: Column
  /** The columns that could be a series. */
  figures: Column[]
  /** From the oldest to the newest. */
  entries: { row: Row; day?: Day }[]
}

/** One column with decimal commas looks like two columns of whole numbers. */
function rejoined(grid: Grid): Grid {
  const figures = grid.rows.filter((row) => isNumeric(cellAt(row, 0)))
  const isSplit = ({ cells }: Row): boolean => /^[-+]?\d{1,2}(?:,\d+ ?%?)?$/.test(cells.join(','))
  const repeats = new Set(figures.map((row) => cellAt(row, 0))).size < figures.length / 2
  if (grid.separator !== ',' || !repeats || !figures.every(isSplit)) return grid
  const rows = grid.rows.map(({ line, cells }) => ({ line, cells: [cells.join(',')] }))
  return { ...grid, separator: ';', format: grid.format.replace('separated by commas', 'in one column'), rows }
}

/** A figure gone wrong, which must not pass for a heading or a note. */
const SPOILT = /^(?:#[A-Z/\d]+[!?]|-?inf(?:inity)?|\D{0,10}\d+[.,]\d+\D{0,3})$/i

function undatedTable(grid: Grid): ObservedTable {
  const isData = (row: Row): boolean => filled(row).some(isNumeric) && !FOOTER.test(String(filled(row)[0]))
  const first = grid.rows.findIndex(
    (row) => isData(row) && filled(row).filter(isNumeric).length * 2 >= filled(row).length,
  )
  if (first < 0) refuse(placeOf(grid), 'has no column of figures')
  const isSpoilt = (row: Row | undefined): number => Number(row !== undefined && SPOILT.test(String(filled(row)[0])))
  const last = grid.rows.findLastIndex(isData)
  const [top, end] = [first - isSpoilt(grid.rows[first - 1]), last + 1 + isSpoilt(grid.rows[last + 1])]
  const [main, rows] = [grid.rows[top - 1], grid.rows.slice(top, end)]
  const table = buildTable(grid, {
    headings: main ? [main] : [],
    main,
    rows,
    skipped: grid.rows.slice(end),
    warnings: [],
  })
  return { ...table, figures: withFigures(table, []), entries: rows.map((row) => ({ row })) }
}

/** Whether a heading speaks of dates, or some column holds a different date in most rows, beside a column of figures. */
function hasDates({ rows }: Grid): boolean {
  const sample = rows.slice(0, 500).filter((row) => filled(row).length > 1)
  if (sample.slice(0, 10).some(({ cells }) => cells.some((cell) => /^dat(?:e|um)$/i.test(String(cell))))) return true
  const width = Math.min(20, Math.max(0, ...sample.map(({ cells }) => cells.length)))
  return Array.from({ length: width }, (_, index) => sample.map((row) => cellAt(row, index)).filter(isDay)).some(
    (days) => new Set(days).size > Math.min(rows.length, 500) / 2,
  )
}

export function findObservedTable(given: Grid, options: SeriesOptions): ObservedTable {
  const isDated = options.where !== undefined || options.keyColumn !== undefined
  const grid = rejoined(given)
  if (!isDated && grid.rows.filter((row) => filled(row).length > 1).length < grid.rows.length / 10)
    return undatedTable(grid)
  try {
    const layout = findLayout(grid, DATES, options)
    const table = withDays(layout.keyed(), options)
    if (!isDated && !hasDates(grid) && table.days.length < grid.rows.length / 2) return undatedTable(grid)
    checkOneSeries(table, layout.picked)
    return { ...table, figures: layout.figures, entries: table.days.map(({ row, ...day }) => ({ row, day })) }
  } catch (error) {
    if (!(error instanceof InputError) || isDated || hasDates(grid)) throw error
    return undatedTable(grid)
  }
}
