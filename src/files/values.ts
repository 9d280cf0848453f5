import { SPACES } from './formats/delimited.js'
import { type Cell, cellAt, type Mistakes, quoted, type Row } from './grid.js'
import { chooseUnit, type RateKind, UNIT_SHIFTS } from './interpret/unit.js'
import { type Figure, figureOf, isNumeric, type Mark, type Notation, provenMark, shifted } from './numbers.js'
import type { FileOptions, Unit } from './reading.js'
import type { Column, Table } from './table.js'

/** Reads one cell of a column. It gives undefined for a blank, and for a mistake, which it reports. */
export type CellReader = (row: Row) => number | undefined

type Options = Pick<FileOptions, 'unit' | 'decimalMark'>

interface AmountOptions extends Options {
  /** Whether only the ratios of the figures matter, as with an index or survivors. */
  asRatios?: boolean | undefined
}

const MARKS = { point: '.', comma: ',' } as const

function* cellsOf(table: Table, columns: Column[]): Generator<Cell> {
  for (const row of table.rows) for (const { index } of columns) yield cellAt(row, index)
}

const isAmount = (cell: Cell): boolean => /\d\d[.,][^%‰]*$/.test(String(cell))

/**
 * The mark for the likes of 1.200. The column's own cells decide, then its peers. Files mix notations, so
 * a rate of 2.25% elsewhere is not enough to make it 1.2; where commas separate the cells, the point is.
 */
function inferMark(table: Table, column: Column, peers: Column[], { asRatios }: AmountOptions): Mark | undefined {
  const own = [...cellsOf(table, [column])].filter(isNumeric)
  const proven = provenMark(own)
  if (proven !== undefined) return proven === 'mixed' ? undefined : proven
  const isWritten = (mark: Mark): boolean => own.some((cell) => String(cell).includes(mark))
  const english = (table.grid.separator === ',' || table.grid.separator === SPACES) && !isWritten(',')
  const mark = provenMark(cellsOf(table, peers)) ?? (english ? '.' : undefined)
  if (mark === undefined || mark === 'mixed') return undefined
  const isHarmless = asRatios && own.every((cell) => String(cell).includes(mark))
  if (!isWritten(mark) || isHarmless || provenMark([...cellsOf(table, peers)].filter(isAmount)) === mark) return mark
  if (!english || mark !== '.') return undefined
  const row = table.rows.find((one) => String(cellAt(one, column.index)).includes('.'))
  const message = `${quoted(cellAt(row, column.index))} is read as a decimal; if the point marks thousands, give \`decimalMark: comma\``
  table.warnings.push({ ...table.place(row, column), message })
  return mark
}

function amountNotation(table: Table, column: Column, peers: Column[], options: AmountOptions): Notation {
  let inferred: { mark: Mark | undefined } | undefined
  const either = (): Mark | undefined => {
    inferred ??= { mark: inferMark(table, column, peers, options) }
    return inferred.mark
  }
  return { given: options.decimalMark && MARKS[options.decimalMark], either }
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
  options: AmountOptions,
  mistakes: Mistakes,
): CellReader {
  const read = figureReader(table, column, amountNotation(table, column, peers, options), mistakes)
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
  // `decimalMark` is for amounts, and a file may write its rates the other way. Only rates per 100,000 reach the thousands.
  let notation: Notation = { either: () => 'decimal' }
  const figures = table.rows.flatMap((row) => {
    const cell = cellAt(row, column.index)
    const figure = cell === '' ? '' : figureOf(cell, notation)
    return typeof figure === 'string' ? [] : [{ row, ...figure }]
  })
  const { unit, reason }: { unit: Unit; reason: string } = chooseUnit(table, column, figures, kind, options.unit)
  if (UNIT_SHIFTS[unit] > 3) notation = amountNotation(table, column, [], options)
  const readFigure = figureReader(table, column, notation, mistakes)
  const read: CellReader = (row) => {
    const figure = readFigure(row)
    return figure && (figure.signed ? figure.value : shifted(figure.value, UNIT_SHIFTS[unit]))
  }
  return { read, unit: `${unit} (${reason})` }
}
