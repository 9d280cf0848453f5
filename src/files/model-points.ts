import { type Day, parseDay } from './dates.js'
import { gridOf, openSource } from './formats/source.js'
import { type Cell, cellAt, folded, Mistakes, quoted, type Row, refuse } from './grid.js'
import { RATE_KINDS } from './interpret/unit.js'
import { pickRows } from './layout/where.js'
import { count } from './limits.js'
import { findPointTable, type PointTable } from './model-point-table.js'
import { isNumeric, smallNumber } from './numbers.js'
import type { ColumnChoice, FileOptions, Unit } from './reading.js'
import type { Column } from './table.js'
import { amountReader, rateReader } from './values.js'

/** How a column's cells are read. A rate may also be a word, such as `fair`. */
export type PointKind = 'text' | 'word' | 'year' | 'number' | 'guarantee' | 'share' | 'smallShare'

export interface PointOptions extends FileOptions {
  columns: Record<string, { column?: ColumnChoice | undefined; unit?: Unit | undefined }>
}

export interface ModelPoint {
  row: Row
  /** By cohort key. A blank cell gives none. */
  values: Record<string, string | number>
  /** Whether `joins` is a date after 1 January, which its year alone does not show. */
  joinsLate: boolean
}

export interface ModelPoints {
  table: PointTable
  sha256: string
  points: ModelPoint[]
  /** The unit that each column of rates was found to have. */
  units: Map<string, string>
  /** The cells that could not be read. Their rows are not among the points. */
  mistakes: Mistakes
}

type Read = (row: Row) => string | number | undefined

interface Context extends Omit<ModelPoints, 'points' | 'sha256'> {
  options: PointOptions
  numeric: Column[]
}

function rateColumn(key: string, column: Column, kind: keyof typeof RATE_KINDS, context: Context): Read {
  const { table, options, mistakes, units } = context
  const own = options.columns[key]?.unit
  const { read, unit } = rateReader(
    table,
    column,
    RATE_KINDS[kind],
    { ...options, unit: own ?? options.unit },
    mistakes,
  )
  const bare = (): number[] => table.rows.map((row) => smallNumber(cellAt(row, column.index)) ?? 0)
  // One `unit` for the whole file must not turn a participation of 0.9 into 0.9%.
  if (
    kind === 'share' &&
    own === undefined &&
    options.unit === 'percent' &&
    bare().some(Boolean) &&
    bare().every((value) => value <= 1)
  ) {
    const fix = `\`columns: {${key}: {unit: decimal}}\` or \`{unit: percent}\``
    refuse(table.place(undefined, column), `looks like decimals, but \`unit\` says percent; give ${fix}`)
  }
  units.set(key, unit)
  return (row) => (folded(cellAt(row, column.index)) === 'fair' ? 'fair' : read(row))
}

function textColumn(column: Column, table: PointTable): Read {
  const read = (row: Row): string => String(cellAt(row, column.index))
  const garbled =
    table.grid.format.endsWith('Windows-1252') && table.rows.find((row) => /\P{ASCII}{4}|\uFFFD/u.test(read(row)))
  if (garbled) {
    const message = `is read as Windows-1252, which gives ${quoted(read(garbled))}; if that is wrong, save the file as UTF-8`
    table.warnings.push({ ...table.place(garbled, column), message })
  }
  return read
}

/** Five digits are likelier a mistyped year than a spreadsheet's day number. */
const isBareYear = (cell: Cell): boolean => isNumeric(cell) && !/^\d{8}$/.test(String(cell))
const dayOf = (cell: Cell): Day | undefined => parseDay(cell, 'day-first') ?? parseDay(cell, 'month-first')

function isAfterNewYear(cell: Cell): boolean {
  const { month = 1, day = 1 } = (isBareYear(cell) ? undefined : dayOf(cell)) ?? {}
  return month > 1 || day > 1
}

function columnReader(key: string, column: Column, kind: PointKind, context: Context): Read {
  const { table, options, mistakes, numeric } = context
  const cell = (row: Row): string | number => cellAt(row, column.index)
  if (kind === 'text') return textColumn(column, table)
  if (kind === 'word') return (row) => folded(cell(row)).replace(/[ _]/g, '-')
  if (kind === 'number') return amountReader(table, column, numeric, options, mistakes)
  if (kind !== 'year') return rateColumn(key, column, kind, context)
  const amount = amountReader(table, column, numeric, options, mistakes)
  return (row) => {
    if (String(cell(row)).includes('..')) return cell(row)
    if (isBareYear(cell(row))) return amount(row)
    return (
      dayOf(cell(row))?.year ??
      mistakes.add(table.place(row, column), `must be a year or a date, not ${quoted(cell(row))}`)
    )
  }
}

/** A row of no policies adds nothing to the book, whatever else it holds. */
function withPolicies(table: PointTable): PointTable {
  const lives = table.byKey.get('lives')
  const isEmpty = (row: Row): boolean => lives !== undefined && smallNumber(cellAt(row, lives.index)) === 0
  const empty = table.rows.filter(isEmpty)
  const [first, ...more] = empty
  if (first === undefined) return table
  if (empty.length === table.rows.length)
    refuse(table.place(first, lives), 'must be a number above 0 in some row, but is 0 in all')
  const others = more.length > 0 ? `, like ${count(more.length)} more` : ''
  table.warnings.push({ ...table.place(first, lives), message: `has no policies, so the row is left out${others}` })
  const skipped = [...table.skipped, ...empty].sort((a, b) => a.line - b.line)
  return { ...table, rows: table.rows.filter((row) => !isEmpty(row)), skipped }
}

/** Reads each row's cells as the values of cohort keys. `kinds` lists the keys that a column may give. */
export async function readModelPoints(options: PointOptions, kinds: Record<string, PointKind>): Promise<ModelPoints> {
  const source = await openSource(options.file)
  const mapped = Object.entries(options.columns).map(([key, { column }]) => [key, column ?? key])
  const whole = findPointTable(await gridOf(source, options.sheet), Object.keys(kinds), Object.fromEntries(mapped))
  const { rows, picked } = pickRows(whole, options.where)
  const table = withPolicies({ ...whole, rows, unused: whole.unused.filter((column) => !picked.includes(column)) })
  const numeric = [...table.byKey].flatMap(([key, column]) =>
    ['text', 'word', 'year'].includes(kinds[key] ?? '') ? [] : [column],
  )
  const [mistakes, units] = [new Mistakes(), new Map<string, string>()]
  const readers = Object.entries(kinds).flatMap(([key, kind]) => {
    const column = table.byKey.get(key)
    const read =
      column && mistakes.attempt(() => columnReader(key, column, kind, { table, options, mistakes, units, numeric }))
    return column ? [{ key, index: column.index, read }] : []
  })
  const points: ModelPoint[] = []
  const joins = table.byKey.get('joins')
  for (const row of table.rows) {
    const values: ModelPoint['values'] = {}
    let sound = true
    for (const { key, index, read } of readers) {
      if (cellAt(row, index) === '') continue
      const value = read?.(row)
      if (value === undefined) sound = false
      else values[key] = value
    }
    if (sound) points.push({ row, values, joinsLate: joins !== undefined && isAfterNewYear(cellAt(row, joins.index)) })
  }
  return { table, sha256: source.sha256, points, units, mistakes }
}
