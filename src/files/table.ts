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

export function columnName({ heading, labels, index }: Column): string {
  return heading || (labels.at(-1) ?? String(index + 1))
}

/** A label that stands alone over columns with the same headings is a merged cell, and covers them all. */
function labelAt(row: Row, index: number, spread: boolean): Cell {
  return spread ? (row.cells.slice(1, index + 1).findLast((cell) => cell !== '') ?? '') : cellAt(row, index)
}

function columnsOf(headings: Row[], main: Row | undefined, width: number): Column[] {
  const names = range(0, width - 1).map((index) => textOf(cellAt(main, index)))
  const lastIndex = new Map(names.map((name, index) => [name, index]))
  const repeated = new Set(names.filter((name, index) => name !== '' && lastIndex.get(name) !== index))
  return names.map((heading, index) => ({
    index,
    heading,
    labels: headings.map((row) => textOf(labelAt(row, index, repeated.has(heading)))).filter(Boolean),
  }))
}

/** In a text file, a row of another length means that its cells have slipped sideways. */
function checkWidths(grid: Grid, rows: Row[], main: Row | undefined): void {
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
  rows: Row[]
  skipped: Row[]
  warnings: Problem[]
}

export function buildTable(grid: Grid, { headings, main, rows, skipped, warnings }: Parts): Table {
  checkWidths(grid, rows, main)
  const top = (headings[0] ?? rows[0])?.line ?? 0
  const width = widthOf(grid, [...headings, ...rows])
  const above = grid.rows.filter(({ line }) => line < top).slice(0, 20)
  return {
    grid,
    title: textOf(above.flatMap(filled).join(' '), 500),
    columns: columnsOf(headings, main, width),
    rows,
    skipped,
    warnings,
    place: (row, column) => placeOf(grid, row?.line, column && columnName(column)),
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
