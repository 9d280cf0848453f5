import { at } from '../common/numbers.js'
import { describeColumn } from './columns.js'
import { gridOf, openSource } from './formats/source.js'
import { cellAt, filled, folded, type Grid, Mistakes, type Place, placeOf, quoted, refuse, textOf } from './grid.js'
import { termUnitOf } from './interpret/key.js'
import { doubtsOnCurve } from './interpret/meaning.js'
import { RATE_KINDS } from './interpret/unit.js'
import { PER_YEAR, parseTerm, type TermUnit } from './labels.js'
import { findCurveLayout, isEiopaSheet } from './layout/curves.js'
import { chooseColumn } from './layout/find.js'
import { checkOneSeries } from './layout/where.js'
import { isNumeric, NO_FIGURE } from './numbers.js'
import { aFew, type FileOptions, percent, type Reading } from './reading.js'
import type { Column, KeyedTable } from './table.js'
import { type CellReader, rateReader } from './values.js'

export interface CurveOptions extends FileOptions {
  termUnit?: TermUnit | undefined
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
  const perYear = PER_YEAR[options.termUnit ?? 'years']
  const seen = new Set<number>()
  const points: CurvePoint[] = []
  for (const row of table.rows) {
    const label = cellAt(row, table.key.index)
    const term = Number(((parseTerm(label, perYear) ?? Number.NaN) + (options.termOffset ?? 0)).toPrecision(12))
    const isMissing = NO_FIGURE.test(String(cellAt(row, column.index)))
    const [place, labelPlace] = [table.place(row, column), table.place(row, table.key)]
    const rate = isMissing ? undefined : read(row)
    if (Number.isNaN(term)) mistakes.add(labelPlace, `must be a term, not ${quoted(label)}`)
    else if (seen.has(term)) mistakes.add(labelPlace, `the term ${term} is given twice`)
    else if (term < 0 || term > LONGEST_TERM) mistakes.add(labelPlace, `a term cannot be ${term} years`)
    else if (term === 0 && options.termOffset === undefined) {
      mistakes.add(
        labelPlace,
        'the terms begin at 0; give `termOffset: 1` if this is the one-year rate, or `termOffset: 0` to leave it out',
      )
    } else if (isMissing) {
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

/** Whatever the layout, terms that are too short or too long show that their unit was mistaken. */
function doubtsOnTerms(table: KeyedTable, points: CurvePoint[], isUnitSaid: boolean): string[] {
  const longest = at(points, -1).term
  if (longest < 1) {
    const months = Number((12 * longest).toPrecision(3))
    return [`the longest term is only ${months} months, and all later rates are extrapolated; check \`termUnit\``]
  }
  // Years beyond the tenth are seldom all multiples of six, unless they are round tens.
  const long = points.map(({ term }) => term).filter((term) => term >= 12)
  const areMonths = long.length > 1 && long.every((term) => term % 6 === 0) && long.some((term) => term % 10 !== 0)
  const areBare = !isUnitSaid && table.rows.every((row) => isNumeric(cellAt(row, table.key.index)))
  const isDoubtful = longest > LONGEST_USUAL_TERM + 1 || (areBare && areMonths && longest >= 36)
  return isDoubtful ? [`the longest term is read as ${longest} years; for months, give \`termUnit: months\``] : []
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
  const layout = findCurveLayout(grid, options)
  const column = chooseColumn(layout)
  const table = layout.keyed(column)
  if (column === table.key)
    refuse({ ...table.place(), field: 'column' }, `column ${describeColumn(table, column)} holds the terms`)
  checkOneSeries(table, [column, ...layout.picked])
  const doubts = doubtsOnCurve(table, column, options.compounding !== undefined)
  const terms = termUnitOf(table, table.key, options.termUnit)
  const eiopa = isEiopaBook || isEiopaSheet(grid)
  const mistakes = new Mistakes()
  const unit = options.unit ?? (eiopa ? 'decimal' : undefined)
  const reader = rateReader(table, column, RATE_KINDS.interest, { ...options, unit }, mistakes)
  const points = readPoints(table, column, reader.read, { ...options, termUnit: terms.unit }, mistakes)
  for (const message of [...doubts, ...doubtsOnTerms(table, points, terms.isSaid)]) {
    table.warnings.push({ ...table.place(undefined, column), message })
  }
  const years = (term: number): number => Number(term.toPrecision(4))
  const counted = terms.unit === 'years' ? '' : `, counted in ${terms.unit} in the file`
  const offset = options.termOffset ? `, after adding ${options.termOffset} to the labels` : ''
  const shown = (quote: (rate: number) => number): string =>
    aFew(points)
      .map(({ term, rate }) => `${years(term)}y: ${percent(quote(rate))}`)
      .join(', ')
  const { 'left out': leftOut, ...choices } = layout.describe(table, column)
  return {
    data: points,
    sha256: source.sha256,
    format: eiopa
      ? `EIOPA risk-free term structures (${grid.format})`
      : `${grid.format}${table.grid.turnedFrom ? ', terms across' : ''}`,
    details: {
      ...choices,
      sheet: byDefault ? `${grid.sheet} (the default: without volatility adjustment)` : grid.sheet,
      curve: eiopa ? eiopaCode(grid, column) : undefined,
      unit: unit === options.unit ? reader.unit : 'decimal (as EIOPA publishes)',
      compounding: options.compounding === 'continuous' ? 'continuous, converted to annual' : 'annual',
      terms: `${points.length}, from ${years(at(points, 0).term)} to ${years(at(points, -1).term)} years${counted}${offset}`,
      'as quoted': options.compounding === 'continuous' ? shown(Math.log1p) : undefined,
      values: shown((rate) => rate),
      'left out': leftOut,
    },
    warnings: table.warnings,
  }
}
