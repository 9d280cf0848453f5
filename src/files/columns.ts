import { likelyMeant } from '../common/nearest.js'
import { isSameDay } from './dates.js'
import { cellAt, folded, listed, quoted, refuse, textOf } from './grid.js'
import { isNumeric } from './numbers.js'
import type { ColumnChoice } from './reading.js'
import type { Column, Table } from './table.js'

/** A column with its number, and with all its labels where the heading alone would not tell it from others. */
export function describeColumn({ columns }: Table, { index, heading, labels }: Column): string {
  const unique = heading !== '' && columns.filter((other) => other.heading === heading).length === 1
  const name = unique ? heading : labels.join(' / ')
  return name === '' ? String(index + 1) : `${index + 1} "${name}"`
}

export function listColumns(table: Table, columns: Column[]): string {
  const shown = columns.map((column, index) => (index < 60 ? describeColumn(table, column) : ''))
  return listed(shown)
}

export function withFigures(table: Table, except: (Column | undefined)[]): Column[] {
  const excepted = new Set(except)
  return table.columns.filter(
    (column) => !excepted.has(column) && table.rows.some((row) => isNumeric(cellAt(row, column.index))),
  )
}

/** The columns with this heading or number. */
export function columnsNamed(table: Table, wanted: ColumnChoice): Column[] {
  const name = folded(wanted)
  const numbered = typeof wanted === 'number' ? table.columns[wanted - 1] : undefined
  // The exact spelling comes first, because a life table has both lx and Lx.
  const tests: ((column: Column) => boolean)[] = [
    // A daily file that runs across has thousands of columns, and a year must not count them.
    (column) =>
      column === numbered && !(Number(wanted) > 1600 && table.columns.some(({ heading }) => heading === name)),
    ({ heading }) => heading === textOf(wanted),
    ({ heading }) => folded(heading) === name,
    ({ labels }) => folded(labels.join(' / ')) === name || labels.some((label) => folded(label) === name),
    ({ heading }) => folded(heading).endsWith(`(${name})`),
    ({ heading }) => isSameDay(heading, wanted),
  ]
  for (const test of tests) {
    const found = table.columns.filter(test)
    if (found.length > 0) return found
  }
  return []
}

/** The one column so named. `field` is the key of the reference that asked for it; `narrow` picks among several. */
export function namedColumn(
  table: Table,
  wanted: ColumnChoice,
  field = 'column',
  narrow = (columns: Column[]): Column[] => columns,
): Column {
  const place = { ...table.place(), field }
  const named = columnsNamed(table, wanted)
  const narrowed = named.length > 1 ? narrow(named) : named
  const [match, ...others] = narrowed.length > 0 ? narrowed : named
  if (match && others.length === 0) return match
  if (match) {
    refuse(
      place,
      `several columns are headed ${quoted(wanted)}; give its number: ${listColumns(table, [match, ...others])}`,
    )
  }
  const headed = table.columns.filter(({ labels }) => labels.length > 0)
  const meant = likelyMeant(String(wanted), headed.map(({ heading }) => heading).filter(Boolean))
  const choices = listColumns(table, headed.length > 0 ? headed : table.columns)
  return refuse(
    place,
    `has no column ${quoted(wanted)}; ${meant ? `did you mean "${meant}"? Its` : 'its'} columns are ${choices}`,
  )
}

/** The only candidate. Copies of one column are no choice at all. */
export function onlyColumn(table: Table, candidates: Column[]): Column {
  const [first] = candidates
  if (first === undefined) {
    const [row] = table.rows
    const seen = row ? `; row ${row.line} holds ${listed(row.cells.map(quoted), 6)}` : ''
    return refuse(table.place(), `has no column of figures${seen}`)
  }
  const alike = (other: Column): boolean =>
    table.rows.every((row) => cellAt(row, other.index) === cellAt(row, first.index))
  if (candidates.every(alike)) return first
  const place = { ...table.place(), field: 'column' }
  const advice = table.grid.turnedFrom
    ? 'several rows could be meant; give the label of one as `column`, or pick it with `where`'
    : 'several columns could be meant; give `column`'
  return refuse(place, `${advice}: ${listColumns(table, candidates)}`)
}
