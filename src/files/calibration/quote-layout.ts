// Where a file of swaption volatilities has its quotes: in a matrix, or one to a row.
import { describeColumn, listColumns, withFigures } from '../columns.js'
import { type Cell, cellAt, folded, type Grid, Mistakes, type Place, quoted, refuse } from '../grid.js'
import type { Axis } from '../interpret/axes.js'
import { termUnitOf } from '../interpret/key.js'
import { PER_YEAR, parseTerm } from '../labels.js'
import { findTable } from '../layout/find.js'
import type { Column, KeyedTable } from '../table.js'

/** A quote as it is written, with its swaption's expiry and length in years. */
export interface QuoteCell {
  expiry: number
  length: number
  cell: Cell
  place: Place
}

export interface QuoteLayout {
  table: KeyedTable
  cells: QuoteCell[]
  layout: string
  /** What the file says above its quotes. */
  words: string
}

const EXPIRY = /^(?:(?:swap)?option|expir|exercise|exp\b|optionslaufzeit)/
const LENGTH = /length|tenor|\bterm\b|underlying|^swap(?!tion)|maturity|laufzeit|tail/
const VOLATILITY = /vol|quote|sigma|\bbps?\b|normal|black/

const EXPIRIES: Axis = { noun: 'an expiry', headings: [EXPIRY], accepts: (cell) => parseTerm(cell) !== undefined }

const perYear = (table: KeyedTable, column: Column): number => PER_YEAR[termUnitOf(table, column, undefined).unit]

function fromMatrix(table: KeyedTable, columns: Column[]): QuoteCell[] {
  const mistakes = new Mistakes()
  const corner = folded(table.key.heading)
  const [down = '', across = ''] = corner.split(/ ?[\\/] ?/)
  const namesLengths = LENGTH.test(down) && !EXPIRY.test(down)
  const isTurned = namesLengths && EXPIRY.test(across)
  if (namesLengths && !isTurned) {
    table.warnings.push({
      ...table.place(undefined, table.key),
      message:
        'is read as the expiries, with the swap lengths across; if it is the other way round, transpose the table',
    })
  }
  const cells = columns.flatMap((column) => {
    const length = parseTerm(column.heading, perYear(table, table.key))
    if (length === undefined) {
      return mistakes.add(table.place(undefined, column), "must be headed by a swap's length, such as 5 or 5Y") ?? []
    }
    return table.rows.map((row) => ({
      expiry: parseTerm(cellAt(row, table.key.index), perYear(table, table.key)) ?? 0,
      length,
      cell: cellAt(row, column.index),
      place: table.place(row, column),
    }))
  })
  mistakes.throwIfAny()
  return isTurned ? cells.map((quote) => ({ ...quote, expiry: quote.length, length: quote.expiry })) : cells
}

/** Headings decide. Without them the two columns are taken in order. */
function listedColumns(table: KeyedTable, columns: Column[]): [lengths: Column, quotes: Column] {
  const quotes = columns.filter(({ heading }) => VOLATILITY.test(folded(heading)))
  const lengths = columns.filter((column) => !quotes.includes(column) && LENGTH.test(folded(column.heading)))
  const rest = columns.filter((column) => !quotes.includes(column) && !lengths.includes(column))
  const [length, quote] = [lengths[0] ?? rest.shift(), quotes[0] ?? rest.shift()]
  const isNamed = lengths.length === 1 && quotes.length === 1
  const beginsWithLength = LENGTH.test(folded(table.key.heading)) && !EXPIRY.test(folded(table.key.heading))
  if (length && quote && (isNamed || (columns.length === 2 && !beginsWithLength))) return [length, quote]
  return refuse(
    table.place(),
    'needs a matrix with expiries down and swap lengths across, or one column each headed expiry, length and ' +
      `volatility; its columns are ${listColumns(table, [table.key, ...columns])}`,
  )
}

function fromRows(table: KeyedTable, lengths: Column, quotes: Column): QuoteCell[] {
  const mistakes = new Mistakes()
  const cells = table.rows.flatMap((row) => {
    const label = cellAt(row, lengths.index)
    const length = parseTerm(label, perYear(table, lengths))
    if (length === undefined) {
      return mistakes.add(table.place(row, lengths), `must be a swap's length, not ${quoted(label)}`) ?? []
    }
    const expiry = parseTerm(cellAt(row, table.key.index), perYear(table, table.key)) ?? 0
    return { expiry, length, cell: cellAt(row, quotes.index), place: table.place(row, quotes) }
  })
  mistakes.throwIfAny()
  return cells
}

export function findQuotes(grid: Grid): QuoteLayout {
  const table = findTable(grid, EXPIRIES)
  const figured = withFigures(table, [table.key])
  const columns = table.columns.filter(
    (column) =>
      column !== table.key &&
      (figured.includes(column) || table.rows.some((row) => /^\W?\d/.test(String(cellAt(row, column.index))))),
  )
  const said = (among: Column[]): string => folded([table.title, ...among.flatMap(({ labels }) => labels)].join(' '))
  if (columns.some(({ heading }) => parseTerm(heading) !== undefined)) {
    const layout = 'a matrix'
    return { table, cells: fromMatrix(table, columns), layout, words: said(table.columns) }
  }
  const [lengths, quotes] = listedColumns(table, columns)
  const [expiry, length, volatility] = [table.key, lengths, quotes].map((column) => describeColumn(table, column))
  const layout = `expiries in column ${expiry}, swap lengths in ${length}, volatilities in ${volatility}`
  return { table, cells: fromRows(table, lengths, quotes), layout, words: said([quotes]) }
}
