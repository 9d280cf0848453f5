import { distance } from 'fastest-levenshtein'
import type { Problem } from '../common/errors.js'
import { sumBy } from '../common/numbers.js'
import { listColumns, namedColumn } from './columns.js'
import { type Cell, cellAt, filled, folded, type Grid, Mistakes, placeOf, type Row, refuse } from './grid.js'
import { isNumeric, smallNumber } from './numbers.js'
import type { ColumnChoice } from './reading.js'
import { buildTable, type Column, FOOTER, type Table } from './table.js'

/** `Premium years`, `premium_years` and `premiumYears` are one heading, with or without a unit after it. */
function squeezed(heading: Cell): string {
  return folded(heading).replace(/[([](?:in )?(?:%|bps?|[$€£]|eur|usd|gbp|chf|years)[)\]]$|(?:\bin )?%$|[ _-]/g, '')
}

function findHeadings({ rows }: Grid, names: string[]): number {
  const wanted = new Set(names.map(squeezed))
  const top = rows.slice(0, 100)
  const scores = top.map((row) => new Set(row.cells.map(squeezed).filter((name) => wanted.has(name))).size)
  const best = Math.max(...scores)
  if (best > 0) return scores.indexOf(best)
  const widths = top.map((row) => filled(row).length)
  return widths.indexOf(Math.max(...widths))
}

/** A last row with no label is a total if it lacks what all the others have, and holds the sum of a column. */
function isUnlabelledTotal(last: Row, others: Row[]): boolean {
  const lacks = (index: number): boolean =>
    cellAt(last, index) === '' && others.every((row) => cellAt(row, index) !== '')
  const isSum = (cell: Cell, index: number): boolean => {
    const total = smallNumber(cell) ?? 0
    return total > 0 && Math.abs(sumBy(others, (row) => smallNumber(cellAt(row, index)) ?? 0) / total - 1) < 1e-6
  }
  return others.length > 1 && (others[0]?.cells ?? []).some((_, index) => lacks(index)) && last.cells.some(isSum)
}

const TOTAL = /^(?:(?:grand |sub-?)?totale?s?|sum|summe|gesamt|somme):?$/i

function sortRows(grid: Grid, main: Row, body: Row[]): { rows: Row[]; skipped: Row[]; warnings: Problem[] } {
  const isTotal = (row: Row): boolean => TOTAL.test(String(row.cells.find((cell) => cell !== '')))
  const [rows, skipped, warnings] = [body.filter((row) => !isTotal(row)), body.filter(isTotal), [] as Problem[]]
  const isNote = (row: Row): boolean =>
    filled(main).length > 1 && filled(row).length === 1 && !row.cells.some(isNumeric)
  for (
    let last = rows.at(-1);
    last && (isNote(last) || isUnlabelledTotal(last, rows.slice(0, -1)));
    last = rows.at(-1)
  ) {
    const message = `is taken for ${isNote(last) ? 'a note' : 'a total'}, and left out`
    if (!FOOTER.test(String(filled(last)[0]))) warnings.push({ ...placeOf(grid, last.line), message })
    skipped.push(last)
    rows.pop()
  }
  return { rows, skipped: skipped.sort((a, b) => a.line - b.line), warnings }
}

export interface PointTable extends Table {
  /** The column of each cohort key that the file gives. */
  byKey: Map<string, Column>
  unused: Column[]
}

/** Finds the headings, and the column for each key: the one that `mapped` names, or else the one headed by the key. */
export function findPointTable(grid: Grid, keys: string[], mapped: Record<string, ColumnChoice>): PointTable {
  const position = findHeadings(grid, [...keys, ...Object.values(mapped).filter((name) => typeof name === 'string')])
  const main = grid.rows[position] ?? refuse(placeOf(grid), 'is empty')
  const numbered = Object.values(mapped).some((choice) => typeof choice === 'number')
  if (numbered && main.cells.some(isNumeric)) {
    refuse(placeOf(grid, main.line), 'holds figures, but the first row must hold headings')
  }
  const table = buildTable(grid, { headings: [main], main, ...sortRows(grid, main, grid.rows.slice(position + 1)) })
  const byKey = new Map<string, Column>()
  const mistakes = new Mistakes()
  // A row that has lost a cell would otherwise take a default, or its neighbour's value.
  const width = main.cells.findLastIndex((cell) => cell !== '') + 1
  for (const row of table.rows.filter(({ cells }) => cells.length < width)) {
    mistakes.add(table.place(row), `has ${row.cells.length} cells under ${width} headings`)
  }
  for (const [key, choice] of Object.entries(mapped)) {
    mistakes.attempt(() => byKey.set(key, namedColumn(table, choice, `columns.${key}`)))
  }
  const taken = new Set(byKey.values())
  for (const key of keys.filter((name) => !Object.hasOwn(mapped, name))) {
    const [column, twin] = table.columns.filter(
      (other) => !taken.has(other) && squeezed(other.heading) === squeezed(key),
    )
    if (twin)
      mistakes.add(table.place(main, twin), `two columns give \`${key}\`; name one by its number in \`columns\``)
    if (column) byKey.set(key, column)
  }
  mistakes.throwIfAny()
  const used = new Set(byKey.values())
  const unused = table.columns.filter((column) => !used.has(column) && column.heading !== '')
  if (byKey.size === 0) {
    const message = `no heading is a cohort key; map them with \`columns\`, from ${listColumns(table, unused)}`
    refuse({ ...placeOf(grid), field: 'columns' }, message)
  }
  if (table.rows.length === 0) refuse(placeOf(grid, main.line), 'has headings, but no rows below them')
  return { ...table, byKey, unused }
}

const OTHER_WORDS: Record<string, RegExp> = { lives: /count|policies/, joins: /(?:issue|entry|start)(?:year|date)/ }

/** The key that an unused heading seems to stand for: a slip of the pen, or the key as one of its words. */
export function keyMeant(heading: string, keys: string[]): string | undefined {
  const [name, words] = [squeezed(heading), folded(heading).split(/[^\p{L}]+/u)]
  const isSlip = (key: string): boolean => {
    const swapped = [...name].sort().join() === [...squeezed(key)].sort().join()
    return swapped || distance(name, squeezed(key)) <= (key.length > 6 ? 2 : 1)
  }
  const isPart = (key: string): boolean =>
    (key !== 'name' && words.includes(key)) || (!/account|country/.test(name) && OTHER_WORDS[key]?.test(name) === true)
  return keys.find(isSlip) ?? keys.find(isPart)
}
