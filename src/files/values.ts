import { SPACES } from './formats/delimited.js'
import { type Cell, cellAt, type Mistakes, quoted, type Row } from './grid.js'
import { type Figure, figureOf, type Mark, type Notation, provenMark, shifted } from './numbers.js'
import type { FileOptions, Unit } from './reading.js'
import type { Column, Table } from './table.js'
import { chooseUnit, type RateKind, UNIT_SHIFTS } from './units.js'

/** Reads one cell of a column. It gives undefined for a blank, and for a mistake, which it reports. */
export type CellReader = (row: Row) => number | undefined

type Options = Pick<FileOptions, 'unit' | 'decimalMark'>

const MARKS = { point: '.', comma: ',' } as const

function* cellsOf(table: Table, columns: Column[]): Generator<Cell> {
  for (const row of table.rows) for (const { index } of columns) yield cellAt(row, index)
}

/** The column's own cells decide, then those of its peers. Where commas separate cells, a point is a decimal point. */
function inferMark(table: Table, column: Column, peers: Column[]): Mark | undefined {
  const proven = provenMark(cellsOf(table, [column])) ?? provenMark(cellsOf(table, peers))
  if (proven !== undefined) return proven === 'mixed' ? undefined : proven
  const english = table.grid.separator === ',' || table.grid.separator === SPACES
  return english && !table.rows.some((row) => String(cellAt(row, column.index)).includes(',')) ? '.' : undefined
}

function figureReader(
  table: Table,
  column: Column,
  notation: Notation,
  mistakes: Mistakes,
): (row: Row) => Figure | undefined {
  return (row) => {
    const cell = cellAt(row, column.index)
    const figure = cell === '' ? undefined : figureOf(cell, notation)
    return typeof figure === 'string' ? mistakes.add(table.place(row, column), figure) : figure
  }
}

/** Amounts, counts and index levels. `peers` are the columns whose notation may settle this one's. */
export function amountReader(
  table: Table,
  column: Column,
  peers: Column[],
  options: Options,
  mistakes: Mistakes,
): CellReader {
  let inferred: { mark: Mark | undefined } | undefined
  const either = (): Mark | undefined => {
    inferred ??= { mark: inferMark(table, column, peers) }
    return inferred.mark
  }
  const read = figureReader(
    table,
    column,
    { given: options.decimalMark && MARKS[options.decimalMark], either },
    mistakes,
  )
  return (row) => {
    const figure = read(row)
    if (!figure?.signed) return figure?.value
    return mistakes.add(table.place(row, column), `must be a plain number, not ${quoted(cellAt(row, column.index))}`)
  }
}

/** Rates as decimals, with the unit that they were found to have. It refuses a column whose unit is in doubt. */
export function rateReader(
  table: Table,
  column: Column,
  kind: RateKind,
  options: Options,
  mistakes: Mistakes,
): { read: CellReader; unit: string } {
  const notation: Notation = { given: options.decimalMark && MARKS[options.decimalMark], either: () => 'decimal' }
  const figures = table.rows.flatMap((row) => {
    const cell = cellAt(row, column.index)
    const figure = cell === '' ? '' : figureOf(cell, notation)
    return typeof figure === 'string' ? [] : [{ row, ...figure }]
  })
  const { unit, reason }: { unit: Unit; reason: string } = chooseUnit(table, column, figures, kind, options.unit)
  const readFigure = figureReader(table, column, notation, mistakes)
  const read: CellReader = (row) => {
    const figure = readFigure(row)
    return figure && (figure.signed ? figure.value : shifted(figure.value, UNIT_SHIFTS[unit]))
  }
  return { read, unit: `${unit} (${reason})` }
}
