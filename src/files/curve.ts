import { at } from '../common/numbers.js'
import { describeColumn, namedColumn, onlyColumn, withFigures } from './columns.js'
import { findCurveTable, isEiopaSheet, parseTerm } from './curve-layout.js'
import { gridOf, openSource } from './formats/source.js'
import { cellAt, filled, folded, type Grid, Mistakes, type Place, placeOf, quoted, refuse, textOf } from './grid.js'
import type { KeyedTable } from './layout.js'
import { aFew, type FileOptions, percent, type Reading } from './reading.js'
import { type Column, skippedRows } from './table.js'
import { RATE_KINDS } from './units.js'
import { type CellReader, rateReader } from './values.js'

export interface CurveOptions extends FileOptions {
  termOffset?: number | undefined
  compounding?: 'annual' | 'continuous' | undefined
}

/** An annual spot rate. */
export interface CurvePoint {
  term: number
  rate: number
  place: Place
}

const EIOPA_DEFAULT_SHEET = 'RFR_spot_no_VA'
const LONGEST_USUAL_TERM = 150
const LONGEST_TERM = 1000

function readPoints(
  table: KeyedTable,
  column: Column,
  read: CellReader,
  options: CurveOptions,
  mistakes: Mistakes,
): CurvePoint[] {
  const perYear = table.key.labels.some((label) => /month|monat|mois/i.test(label)) ? 12 : 1
  const seen = new Set<number>()
  const points: CurvePoint[] = []
  for (const row of table.rows) {
    const label = cellAt(row, table.key.index)
    const term = Number(((parseTerm(label, perYear) ?? Number.NaN) + (options.termOffset ?? 0)).toPrecision(12))
    const [place, labelPlace, rate] = [table.place(row, column), table.place(row, table.key), read(row)]
    if (Number.isNaN(term)) mistakes.add(labelPlace, `must be a term, not ${quoted(label)}`)
    else if (seen.has(term)) mistakes.add(labelPlace, `the term ${term} is given twice`)
    else if (term < 0 || term > LONGEST_TERM) mistakes.add(labelPlace, `a term cannot be ${term} years`)
    else if (term === 0 && options.termOffset === undefined) {
      mistakes.add(
        labelPlace,
        'the terms begin at 0; give `termOffset: 1` if this is the one-year rate, or `termOffset: 0` to leave it out',
      )
    } else if (cellAt(row, column.index) === '') {
      table.warnings.push({ ...place, message: `the term ${term} has no rate, and is left out` })
    } else if (rate !== undefined && term > 0) {
      const annual = options.compounding === 'continuous' ? Math.expm1(rate) : rate
      if (Math.abs(annual) >= 1)
        mistakes.add(place, `a rate must lie between -100% and 100%, not ${percent(rate)}; check \`unit\``)
      points.push({ term, rate: annual, place })
    }
    seen.add(term)
  }
  mistakes.throwIfAny()
  return points.length > 0
    ? points.sort((a, b) => a.term - b.term)
    : refuse(table.place(undefined, column), 'holds no rates')
}

function checkMeaning(table: KeyedTable, column: Column, points: CurvePoint[], options: CurveOptions): void {
  const place = table.place(undefined, column)
  const labels = column.labels.join(' ')
  const other = /forward|\bfwd|\bpar\b|swap/i.exec(labels)?.[0]
  if (other) table.warnings.push({ ...place, message: `is headed "${other}", but is read as zero-coupon spot rates` })
  if (options.compounding === undefined && /continuous|stetig/i.test(`${table.title} ${labels}`)) {
    refuse(place, 'speaks of continuous rates; give `compounding: continuous` or `compounding: annual`')
  }
  const last = at(points, -1)
  if (last.term > LONGEST_USUAL_TERM + 1) {
    table.warnings.push({
      ...last.place,
      message: `the term is read as ${last.term} years; for months, head the terms "months"`,
    })
  }
}

/** EIOPA's code for a curve holds its date, which the workbook's menu does not always get right. */
function eiopaCode({ rows }: Grid, column: Column): string | undefined {
  return rows.map((row) => textOf(cellAt(row, column.index))).find((text) => /_LLP_/i.test(text))
}

function checkEiopaSheet(grid: Grid): void {
  const place = { ...placeOf(grid), field: 'sheet' }
  if (!/spot/i.test(grid.sheet ?? '')) {
    refuse(place, 'holds no spot rates; EIOPA\'s curves are on the sheets with "spot" in their names')
  }
  // Some months' shocked sheets were saved as calculated from an empty template: no countries, and a flat 1%.
  const hasNames = grid.rows.slice(0, 5).some((row) => filled(row).length > 1)
  if (!hasNames) refuse(place, 'was saved without being calculated; recalculate the workbook in Excel, and save it')
}

export async function readCurve(options: CurveOptions): Promise<Reading<CurvePoint[]>> {
  const source = await openSource(options.file)
  const isEiopaBook =
    'sheets' in source && source.sheets.some(({ name }) => folded(name) === folded(EIOPA_DEFAULT_SHEET))
  const byDefault = isEiopaBook && options.sheet === undefined
  const grid = await gridOf(source, byDefault ? EIOPA_DEFAULT_SHEET : options.sheet)
  if (isEiopaBook) checkEiopaSheet(grid)
  const table = findCurveTable(grid)
  const column =
    options.column === undefined
      ? onlyColumn(table, withFigures(table, [table.key]))
      : namedColumn(table, options.column)
  if (column === table.key)
    refuse({ ...table.place(), field: 'column' }, `column ${describeColumn(table, column)} holds the terms`)
  if (/discount|\bdf\b|price/i.test(column.heading)) {
    refuse(table.place(undefined, column), 'holds discount factors or prices; a curve needs spot rates')
  }
  const eiopa = isEiopaBook || isEiopaSheet(grid)
  const mistakes = new Mistakes()
  const unit = options.unit ?? (eiopa ? 'decimal' : undefined)
  const reader = rateReader(table, column, RATE_KINDS.interest, { ...options, unit }, mistakes)
  const points = readPoints(table, column, reader.read, options, mistakes)
  checkMeaning(table, column, points, options)
  const years = (term: number): number => Number(term.toPrecision(4))
  const offset = options.termOffset ? `, after adding ${options.termOffset} to the labels` : ''
  return {
    data: points,
    sha256: source.sha256,
    format: eiopa ? `EIOPA risk-free term structures (${grid.format})` : table.grid.format,
    details: {
      sheet: byDefault ? `${grid.sheet} (the default: without volatility adjustment)` : grid.sheet,
      column: describeColumn(table, column),
      curve: eiopa ? eiopaCode(grid, column) : undefined,
      unit: unit === options.unit ? reader.unit : 'decimal (as EIOPA publishes)',
      compounding: options.compounding === 'continuous' ? 'continuous, converted to annual' : 'annual',
      terms: `${points.length}, from ${years(at(points, 0).term)} to ${years(at(points, -1).term)} years${offset}`,
      values: aFew(points)
        .map(({ term, rate }) => `${years(term)}y: ${percent(rate)}`)
        .join(', '),
      'left out': skippedRows(table),
    },
    warnings: table.warnings,
  }
}
