// Where a table begins, among titles and several rows of headings.

import { range } from '../../common/numbers.js'
import { isDay } from '../dates.js'
import { type Cell, cellAt, filled, folded, type Row } from '../grid.js'
import { type Axis, headingRank, namesAxis } from '../interpret/axes.js'
import { isNumeric } from '../numbers.js'
import type { ColumnChoice } from '../reading.js'

/** How far down the figures may begin, and how many rows the headings and their notes may take. */
export const TOP_ROWS = 100
const HEADING_ROWS = 15

/** `main` and `first` are positions among the rows: those of the headings proper, and of the first figures. */
export interface Start {
  main: number | undefined
  first: number
  key: number
}

const UNIT_ROW = /^(?:\W|in |units?\b|einheit|[xyt]$)|years|months|days|jahre|monate|yyyy/

/** "Month, December" and "Date, 2024-12-31" are facts about the table, if other headings come between them and it. */
function isFact(row: Row, between: Row[], key: number): boolean {
  const [next, ...notes] = between.filter((one) => filled(one).length > 1)
  if (filled(row).length !== 2 || next === undefined || notes.length > 0 || next.cells.some(isNumeric)) return false
  return cellAt(next, key) === ''
    ? isDay(cellAt(row, key + 1)) || isDay(`${cellAt(row, key + 1)} 2000`)
    : !UNIT_ROW.test(folded(cellAt(next, key)))
}

/** `rankOf` says how good a heading is for the key column, if it is one. */
function byHeading(rows: Row[], axis: Axis, rankOf: (cell: Cell) => number | undefined): Start | undefined {
  const starts = rows.slice(0, TOP_ROWS).flatMap((row, main) =>
    row.cells.flatMap((cell, key) => {
      const rank = cell === '' || isNumeric(cell) ? undefined : rankOf(cell)
      if (rank === undefined || filled(row).length < 2) return []
      const below = rows.slice(main + 1, main + 1 + HEADING_ROWS).findIndex((next) => axis.accepts(cellAt(next, key)))
      return below < 0 || isFact(row, rows.slice(main + 1, main + 1 + below), key)
        ? []
        : [{ main, first: main + 1 + below, key, rank }]
    }),
  )
  const byRank = starts.toSorted((a, b) => a.rank - b.rank)
  // "Date, 2024-12-31" above a table looks like its headings; the true ones lie nearer to the figures.
  const main = starts.findLast((start) => start.main < (byRank[0]?.first ?? 0))?.main
  const inRow = byRank.filter((start) => start.main === main)
  return inRow[0] && { main, first: Math.min(...inRow.map(({ first }) => first)), key: inRow[0].key }
}

const hasHeadings = (row: Row | undefined, key: number): boolean =>
  row?.cells.some((cell, index) => cell !== '' && index !== key && index > 0) ?? false

/** The top of the rows that join on above this one. A title on its own belongs to them only if headings stand over it. */
function topOf(rows: Row[], bottom: number, key: number): number {
  let top = bottom
  for (let index = bottom - 1; bottom - index < HEADING_ROWS; index--) {
    if (rows[index] === undefined || (rows[index]?.line ?? 0) + 1 !== rows[index + 1]?.line) break
    if (hasHeadings(rows[index], key)) top = index
  }
  return top
}

/** With no heading over the keys, the headings proper are the lowest, unless notes such as "Unit, %" follow them. */
function mainAbove(rows: Row[], first: number, key: number): number | undefined {
  const lowest = [first - 1, first - 2].find((index) => hasHeadings(rows[index], key))
  if (lowest === undefined) return undefined
  const top = topOf(rows, lowest, key)
  const notes = rows.slice(top, first).filter((row) => cellAt(row, key) !== '' && hasHeadings(row, key))
  return notes.length > 1 && cellAt(rows[top], key) === '' ? top : lowest
}

function byContent(rows: Row[], axis: Axis, given?: number): Start | undefined {
  for (const [first, row] of rows.slice(0, TOP_ROWS).entries()) {
    const key = given ?? row.cells.findIndex((cell) => cell !== '')
    const hasFigure = row.cells.some((cell, index) => index !== key && isNumeric(cell))
    const isTitle = !hasFigure && (first === 0 || !axis.accepts(cellAt(rows[first + 1], key)))
    const isCorner = given === undefined && axis.accepts(cellAt(rows[first + 1], key - 1))
    if (axis.accepts(cellAt(row, key)) && !isTitle && !isCorner)
      return { main: mainAbove(rows, first, key), first, key }
  }
  return undefined
}

/** Where the rows begin with something else, such as a name, the first column whose cells look like keys. */
function inLaterColumn(rows: Row[], axis: Axis): Start | undefined {
  return range(1, 10)
    .flatMap((key) => byContent(rows, axis, key) ?? [])
    .find(({ first, key }) => {
      const labels = rows
        .slice(first, first + 20)
        .map((row) => cellAt(row, key))
        .filter(axis.accepts)
      return labels.length > 2 && axis.looksLike?.(labels)
    })
}

/** By the heading that the scenario gives for the key column, or by one of those that the axis goes by. */
export function headedStart(rows: Row[], axis: Axis, keyColumn: ColumnChoice | undefined): Start | undefined {
  if (typeof keyColumn === 'string') {
    return byHeading(rows, axis, (cell) => (folded(cell) === folded(keyColumn) ? 0 : undefined))
  }
  return byHeading(rows, axis, (cell) => (namesAxis(axis, cell) ? headingRank(axis, cell) : undefined))
}

/** The start of the first table, even if a later one has the better heading. */
export function findStart(rows: Row[], axis: Axis, keyColumn: ColumnChoice | undefined): Start | undefined {
  const start =
    headedStart(rows, axis, keyColumn) ??
    headedStart(rows, axis, undefined) ??
    byContent(rows, axis, typeof keyColumn === 'number' ? keyColumn - 1 : undefined) ??
    byHeading(rows, axis, (cell) => headingRank(axis, cell)) ??
    inLaterColumn(rows, axis)
  const above = rows.slice(0, start?.main ?? 0)
  const earlier = above.length > 1 ? findStart(above, axis, keyColumn) : undefined
  const isData = (row: Row | undefined, key: number): boolean =>
    axis.accepts(cellAt(row, key)) && (row?.cells ?? []).some((cell, index) => index !== key && isNumeric(cell))
  return earlier && [0, 1].every((step) => isData(above[earlier.first + step], earlier.key)) ? earlier : start
}

/** The position of the first row of headings. */
export function headingsTop(rows: Row[], { main, first, key }: Start): number {
  return main === undefined ? first : topOf(rows, main, key)
}
