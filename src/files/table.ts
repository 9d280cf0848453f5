import type { Problem } from '../common/errors.js'
import { range } from '../common/numbers.js'
import { SPACES } from './formats/delimited.js'
import {
  type Cell,
  cellAt,
  filled,
  type Grid,
  Mistakes,
  type Place,
  placeOf,
  type Row,
  refuse,
  textOf,
} from './grid.js'
import { excess } from './limits.js'

export interface Column {
  index: number
  /** The cell in the main row of headings. */
  heading: string
  /** Its cells in all the rows of headings, from the top. */
  labels: string[]
  /** The words that speak of this column alone, if they differ from its labels. */
  own?: string[]
  /** The labels that may stand over it, if they are merged cells. */
  over?: string[]
}

/** A grid whose layout is known: what stands above the figures, the columns, and the rows that hold data. */
export interface Table {
  grid: Grid
  /** The text above the headings. */
  title: string
  columns: Column[]
  rows: Row[]
  /** Totals and notes that were passed over. */
  skipped: Row[]
  warnings: Problem[]
  place: (row?: Row, column?: Column) => Place
}

export interface KeyedTable extends Table {
  /** The column of ages, terms or dates. */
  key: Column
}

export function columnName({ heading, labels, index }: Column): string {
  return heading || (labels.at(-1) ?? String(index + 1))
}

export function ownLabels({ own, labels }: Column): string[] {
  return own ?? labels
}

/** A label that stands alone over columns with the same headings is a merged cell, and covers them all. */
function spreadOut({ cells }: Row, width: number): Cell[] {
  // The first cell heads the keys, unless others like it stand over further tables.
  let last = cells[1] === '' && cells.slice(2).some((cell) => cell !== '') ? (cells[0] ?? '') : ''
  return range(0, width - 1).map((index) => {
    if (index > 0 && (cells[index] ?? '') !== '') last = cells[index] ?? ''
    return index === 0 ? (cells[0] ?? '') : last
  })
}

function columnsOf({ headings, main, facts = [] }: Parts, width: number): Column[] {
  const names = range(0, width - 1).map((index) => textOf(cellAt(main, index)))
  const lastIndex = new Map(names.map((name, index) => [name, index]))
  const repeated = new Set(names.filter((name, index) => name !== '' && lastIndex.get(name) !== index))
  const spread = new Map(headings.map((row) => [row, spreadOut(row, width)]))
  const own = headings.filter((row) => !facts.includes(row))
  return names.map((heading, index) => {
    const labelsIn = (rows: Row[]): string[] =>
      rows
        .map((row) => textOf(repeated.has(heading) ? (spread.get(row)?.[index] ?? '') : cellAt(row, index)))
        .filter(Boolean)
    const over = headings.flatMap((row) => (row === main ? [] : textOf(spread.get(row)?.[index] ?? '') || []))
    return { index, heading, labels: labelsIn(headings), own: labelsIn(own), over }
  })
}

/** In a text file, a row of another length means that its cells have slipped sideways. */
export function checkWidths(grid: Grid, rows: Row[], main: Row | undefined): void {
  if (grid.separator === undefined || main === undefined) return
  const width = main.cells.length
  const hint = grid.separator === ',' ? '; a number with a comma in it needs quotation marks' : ''
  const mistakes = new Mistakes()
  for (const { line, cells } of rows) {
    const slipped = grid.separator === SPACES ? cells.length !== width : cells.slice(width).some((cell) => cell !== '')
    if (slipped) mistakes.add(placeOf(grid, line), `has ${cells.length} cells under ${width} headings${hint}`)
  }
  mistakes.throwIfAny()
}

/** The longest row's length. One long row among many short ones would make a huge rectangle. */
export function widthOf(grid: Grid, rows: Row[]): number {
  const columns = rows.reduce((widest, { cells }) => Math.max(widest, cells.length), 0)
  const tooLarge = excess({ rows: rows.length, columns, cells: rows.length * columns })
  return tooLarge ? refuse(placeOf(grid), tooLarge) : columns
}

interface Parts {
  headings: Row[]
  main: Row | undefined
  /** Those rows of `headings` that speak of the whole table. */
  facts?: Row[]
  /** The rows of the title; by default all that come before. */
  above?: Row[]
  /** Whether `rows` still holds notes, whose length means nothing. */
  isRagged?: boolean
  rows: Row[]
  skipped: Row[]
  warnings: Problem[]
}

function placeIn(grid: Grid, row?: Row, column?: Column): Place {
  if (grid.turnedFrom === undefined) return placeOf(grid, row?.line, column && columnName(column))
  return placeOf(grid, column && grid.turnedFrom[column.index], row && (textOf(cellAt(row, 0)) || String(row.line)))
}

export function buildTable(grid: Grid, parts: Parts): Table {
  const { headings, main, facts = [], rows, skipped, warnings } = parts
  if (!parts.isRagged) checkWidths(grid, rows, main)
  const top = (headings[0] ?? rows[0])?.line ?? 0
  const above = parts.above ?? grid.rows.filter(({ line }) => line < top)
  const lines = headings.filter(
    (row) => facts.includes(row) || (row !== main && filled(row).length === 1 && cellAt(row, 0) !== ''),
  )
  return {
    grid,
    title: textOf([...above.slice(0, 20), ...lines].flatMap(filled).join(' '), 500),
    columns: columnsOf(parts, widthOf(grid, [...headings, ...rows])),
    rows,
    skipped,
    warnings,
    place: (row, column) => placeIn(grid, row, column),
  }
}

export function skippedRows({ skipped }: Table): string | undefined {
  const [first] = skipped
  if (first === undefined) return undefined
  const text = `row ${first.line} ("${textOf(filled(first)[0] ?? '', 40)}")`
  return skipped.length === 1 ? text : `${text} and ${skipped.length - 1} more`
}

/** How a row of totals or notes begins. */
export const FOOTER =
  /^(?:[#*]|(?:grand |sub)?totale?s?\b|(?:sum|summe|gesamt|somme|average|mean|median|mittelwert|moyenne|min|max|std|source|quelle|notes?)\b)/i
