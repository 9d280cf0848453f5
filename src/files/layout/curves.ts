// The layouts in which curves are published, brought into a form that has plain terms.
import { at, range } from '../../common/numbers.js'
import { isSameDay } from '../dates.js'
import { type Cell, cellAt, filled, folded, type Grid, placeOf, type Row, refuse, textOf } from '../grid.js'
import { DATES, isCalendarDay, namesAxis, TERMS } from '../interpret/axes.js'
import { otherThanSpot } from '../interpret/meaning.js'
import { termWithin } from '../labels.js'
import { isNumeric } from '../numbers.js'
import type { FileOptions } from '../reading.js'
import { findLayout, type Layout } from './find.js'
import { headedStart, TOP_ROWS } from './start.js'

export function isEiopaSheet({ rows }: Grid): boolean {
  const labels = rows.slice(0, 20).map((row) => folded(filled(row)[0] ?? ''))
  return labels.includes('llp') && labels.includes('ufr')
}

/** Between EIOPA's row of countries and its rates stand a row of curve codes and the extrapolation's parameters. */
function withoutParameters(grid: Grid): Grid {
  const label = (row: Row): string => folded(filled(row)[0] ?? '')
  const top = grid.rows.findIndex((row) => /^(?:coupon.?freq.*|llp|convergence|ufr)$/.test(label(row)))
  const rates = grid.rows.findIndex((row, index) => index > top && TERMS.accepts(label(row)))
  const isCodes = (row: Row): boolean => row.cells.some((cell) => /_LLP_/i.test(String(cell)))
  return { ...grid, rows: grid.rows.filter((row, index) => (index < top || index >= rates) && !isCodes(row)) }
}

/** Of series of several kinds, the spot rates. */
function spotOnly<Item>(items: Item[], text: (item: Item) => string): Item[] {
  const spots = items.filter((item) => otherThanSpot(text(item)) === undefined)
  return spots.length > 0 ? spots : items
}

/** A row for each date and a series for each term, whose long heading has the term somewhere in it. */
function withTermsInHeadings(grid: Grid, options: FileOptions): Layout | undefined {
  const first = grid.rows.slice(0, TOP_ROWS).findIndex((row) => isCalendarDay(cellAt(row, 0)))
  const above = grid.rows.slice(0, Math.max(0, first))
  const termed = ({ cells }: Row): number[] =>
    cells.flatMap((cell, index) => (termWithin(cell) === undefined ? [] : [index]))
  const main = above.find((row) => termed(row).length > 1)
  const headingOf = (index: number): string => textOf(cellAt(main, index), 500)
  const isBare = (index: number): boolean => TERMS.accepts(headingOf(index)) && !headingOf(index).includes('_')
  if (main === undefined || termed(main).every(isBare)) return undefined

  const columns = spotOnly(termed(main), headingOf)
  const headings = columns.map(headingOf)
  const dates = range(0, at(termed(main), 0) - 1).filter(
    (index) => index === 0 || !isNumeric(cellAt(grid.rows[first], index)),
  )
  const terms = headings
    .map((heading) => termWithin(heading) ?? 0)
    .map((term) => (term < 1 ? `${Number((12 * term).toPrecision(12))}M` : `${term}Y`))
  const rows = [
    ...above.filter(({ line }) => line < main.line),
    { ...main, cells: [...dates.map(headingOf), ...terms] },
    ...grid.rows
      .slice(first)
      .map((row) => ({ ...row, cells: [...dates, ...columns].map((index) => cellAt(row, index)) })),
  ]
  const notes = above
    .filter(({ line }) => line > main.line)
    .flatMap((row) => columns.map((index) => textOf(cellAt(row, index))))
  const layout = findLayout({ ...grid, rows }, TERMS, options, [...new Set([...headings, ...notes])])
  const names = new Set(headings.map((heading) => folded(heading).replace(/\(.*\)|[\d.,]+[ -]?\p{L}+|\P{L}/gu, '')))
  if (names.size > 1) {
    const message = 'the headings differ in more than their terms, but all are read as one curve'
    layout.warnings.push({ ...placeOf(grid, main.line), message })
  }
  return layout
}

/** The ECB's long form has its terms in codes such as SR_10Y, among forward rates, par yields and parameters. */
function withCodedTerms(grid: Grid, options: FileOptions): [Grid, FileOptions, string[]?] {
  const isCode = (cell: unknown): boolean => /^(?:sr|if|py)_\d/i.test(String(cell))
  const top = grid.rows
    .slice(0, TOP_ROWS)
    .findIndex(({ cells }) => cells.some((cell) => /^obs_value$/i.test(String(cell))))
  const key = top < 0 ? -1 : (grid.rows.find(({ cells }) => cells.some(isCode))?.cells.findIndex(isCode) ?? -1)
  if (key < 0) return [grid, options]
  const coded = grid.rows.slice(top + 1).filter((row) => !/^(?:beta|tau)\d/i.test(String(cellAt(row, key))))
  const rows = spotOnly(coded, (row) => String(cellAt(row, key)))
  const keyColumn = options.keyColumn ?? String(cellAt(grid.rows[top], key))
  const said = (rows[0]?.cells ?? []).filter((cell) => isCode(cell) || /SV_C_YM/.test(String(cell))).map(String)
  return [{ ...grid, rows: [...grid.rows.slice(0, top + 1), ...rows] }, { ...options, keyColumn }, said]
}

/** `column` picks a curve by its date in any layout, so also where the dates stand in a column. */
function withDatePicked(grid: Grid, options: FileOptions): FileOptions {
  const { column, where } = options
  const start = headedStart(grid.rows, TERMS, options.keyColumn)
  const main = grid.rows[start?.main ?? -1]
  const dates = main?.cells.findIndex((cell, index) => index !== start?.key && namesAxis(DATES, cell)) ?? -1
  if (column === undefined || dates < 0 || !isCalendarDay(column)) return options
  const isThere = grid.rows.some(
    (row) => folded(cellAt(row, dates)) === folded(column) || isSameDay(cellAt(row, dates), column),
  )
  return isThere ? { ...options, column: undefined, where: { ...where, [cellAt(main, dates)]: column } } : options
}

export function findCurveLayout(whole: Grid, given: FileOptions): Layout {
  if (isEiopaSheet(whole)) return findLayout(withoutParameters(whole), TERMS, given)
  const [grid, options, said] = withCodedTerms(whole, given)
  const isDown = options.keyColumn !== undefined || headedStart(grid.rows, TERMS, undefined) !== undefined
  const layout = isDown ? undefined : withTermsInHeadings(grid, options)
  if (layout) return layout
  const isParameter = (cell: Cell): boolean => /\b(?:beta|tau) ?\d/i.test(String(cell))
  if (!isDown && grid.rows.slice(0, 20).some(({ cells }) => cells.some(isParameter))) {
    refuse(
      placeOf(grid),
      "holds a curve's parameters, such as Svensson's, and no headings with terms; use spot rates by term",
    )
  }
  return findLayout(grid, TERMS, withDatePicked(grid, options), said)
}
