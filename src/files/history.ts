import { likelyMeant } from '../common/nearest.js'
import { describeColumn, listColumns } from './columns.js'
import { gridOf, openSource } from './formats/source.js'
import { cellAt, folded, listed, Mistakes, type Place, quoted, refuse } from './grid.js'
import { DATES, namesAxis } from './interpret/axes.js'
import { chooseColumn, findLayout, type Layout } from './layout/find.js'
import { checkOneSeries } from './layout/where.js'
import { isNumeric, NO_FIGURE } from './numbers.js'
import type { Reading } from './reading.js'
import {
  type DatedTable,
  type Observation,
  readSeries,
  type SeriesKind,
  type SeriesOptions,
  withDays,
} from './series.js'
import type { Column } from './table.js'

const MARKET_KINDS = { rate: 'rate', stocks: 'stocks', cash: 'cash', bonds: 'bonds', fund: 'bonds' } as const

export function isMarketSeries(name: string): name is keyof typeof MARKET_KINDS {
  return Object.hasOwn(MARKET_KINDS, name)
}

const SERIES = [...Object.keys(MARKET_KINDS), 'curve', 'declared', 'bookReturn']

function kindOf(name: string): SeriesKind {
  if (isMarketSeries(name)) return MARKET_KINDS[name]
  return /^(?:credited:|declared$|bookReturn$)/.test(name) ? 'credited' : 'number'
}

/** The series that a heading names: `stocks`, `Stocks (%)` or `deaths: NAME`. */
function seriesOf({ heading }: Column): string | undefined {
  const bare = heading.replace(/(?<!\d) ?(?:[([](?:in )?%[)\]]|(?:in )?%)$/i, '')
  const [, series, cohort] = /^(deaths|surrenders|credited) ?: ?(.+)$/i.exec(bare) ?? []
  if (series !== undefined) return `${series.toLowerCase()}:${cohort}`
  return [...SERIES, 'term'].find((name) => name.toLowerCase() === folded(bare).replace(/[ _-]/g, ''))
}

export interface HistoryData {
  series: Map<string, Map<number, Observation>>
  /** The years that have a row, and where. */
  rows: Map<number, Place>
  /** The file that holds each year's closing curve. */
  curves: Map<number, { file: string; place: Place }>
  /** The rate that the year before `from` closed with, and its term if the file gives one. */
  before?: (Observation & { term?: number | undefined }) | undefined
}

function readCurveFiles(table: DatedTable, column: Column, { from = -Infinity }: SeriesOptions): HistoryData['curves'] {
  const [curves, mistakes] = [new Map() as HistoryData['curves'], new Mistakes()]
  for (const { year, row } of table.days.filter((day) => day.year >= from)) {
    const [cell, place] = [cellAt(row, column.index), table.place(row, column)]
    if (NO_FIGURE.test(String(cell))) continue
    if (isNumeric(cell)) mistakes.add(place, `must be the path of a curve's file, not ${quoted(cell)}`)
    else if (curves.has(year)) mistakes.add(place, `${year} has a curve already; give only that of the year's end`)
    else curves.set(year, { file: String(cell), place })
  }
  mistakes.throwIfAny()
  return curves
}

const describeCurves = (curves: HistoryData['curves']): string =>
  listed([...curves].map(([year, { file }]) => `${year}: ${file}`))

/** The year before `from` is not played, so a mistake in it only leaves it unknown. */
function yearBefore(
  table: DatedTable,
  name: string,
  column: Column | undefined,
  options: SeriesOptions,
): Observation | undefined {
  if (column === undefined || options.from === undefined) return undefined
  const from = options.from - 1
  return new Mistakes()
    .attempt(() => readSeries(table, column, kindOf(name), { ...options, levels: false, from }))
    ?.years.get(from)
}

async function open(options: SeriesOptions): Promise<{ layout: Layout; sha256: string }> {
  const source = await openSource(options.file)
  return { layout: findLayout(await gridOf(source, options.sheet), DATES, options), sha256: source.sha256 }
}

function rowsOf(table: DatedTable): HistoryData['rows'] {
  return new Map(table.days.map(({ year, row }) => [year, table.place(row, table.key)]))
}

/** One series, such as `stocks` or `deaths:NAME`, from one column of a file. */
export async function readHistorySeries(name: string, options: SeriesOptions): Promise<Reading<HistoryData>> {
  const { layout, sha256 } = await open(options)
  const figures = name === 'curve' ? layout.columns.filter((other) => !namesAxis(DATES, other.heading)) : layout.figures
  const column = chooseColumn({ ...layout, figures }, (candidates) => {
    const headed = candidates.filter((candidate) => seriesOf(candidate) === name)
    return headed.length > 0 ? headed : candidates
  })
  const table = withDays(layout.keyed(column), options)
  checkOneSeries(table, [column, ...layout.picked])
  if (column === table.key)
    refuse({ ...table.place(), field: 'column' }, `column ${describeColumn(table, column)} holds the dates`)
  const curves: HistoryData['curves'] = name === 'curve' ? readCurveFiles(table, column, options) : new Map()
  const { years, details, warnings } =
    name === 'curve'
      ? { years: undefined, details: { files: describeCurves(curves) }, warnings: [] }
      : readSeries(table, column, kindOf(name), options)
  const { 'left out': leftOut, ...choices } = layout.describe(table, column)
  const before = name === 'rate' ? yearBefore(table, name, column, options) : undefined
  return {
    data: { series: new Map(years && [[name, years]]), rows: rowsOf(table), curves, before },
    sha256,
    format: table.grid.format,
    details: { ...choices, ...details, 'left out': leftOut },
    warnings: [...table.warnings, ...warnings],
  }
}

const PER_COHORT = [
  ['deaths:NAME', /^death/i],
  ['surrenders:NAME', /^(?:surrender|lapse)/i],
  ['credited:NAME', /^credit/i],
] as const

const HEADINGS = listed([...SERIES, ...PER_COHORT.map(([name]) => name)])

function warnOfUnused(table: DatedTable, unused: Column[], found: string[]): void {
  const absent = SERIES.filter((name) => !found.includes(name))
  for (const column of unused) {
    const words = folded(column.heading).split(/[^\p{L}]+/u)
    const perCohort = PER_COHORT.find(([, heading]) => heading.test(column.heading))?.[0]
    const meant =
      perCohort ?? words.map((word) => (word.length > 3 ? likelyMeant(word, absent) : undefined)).find(Boolean)
    const advice = meant ? `did you mean ${meant}?` : `the headings that are read are ${HEADINGS}`
    table.warnings.push({ ...table.place(undefined, column), message: `is not used; ${advice}` })
  }
}

/** The table of each column that names a series. Blocks that stand side by side have their own dates. */
function ownTables(layout: Layout, options: SeriesOptions): Map<Column, DatedTable> {
  const named = layout.columns.filter((column) => seriesOf(column) !== undefined && !layout.picked.includes(column))
  const byKey = new Map<Column, DatedTable>()
  return new Map(
    named.map((column) => {
      const keyed = layout.keyed(column)
      if (!byKey.has(keyed.key)) checkOneSeries(keyed, [...named, ...layout.picked])
      const table = byKey.get(keyed.key) ?? withDays(keyed, options)
      byKey.set(keyed.key, table)
      return [column, table]
    }),
  )
}

/** A file whose headings name the series. `levels` applies to the returns, not to `rate` or a cohort's series. */
export async function readHistoryFile(options: SeriesOptions): Promise<Reading<HistoryData>> {
  const { layout, sha256 } = await open(options)
  const tables = ownTables(layout, options)
  const table = tables.values().next().value ?? withDays(layout.keyed(), options)
  const keys = [table, ...tables.values()].map(({ key }) => key)
  const series: HistoryData['series'] = new Map()
  const { 'left out': leftOut, ...details } = layout.describe(table)
  const unused: Column[] = []
  const columns = new Map<string, Column>()
  let curves: HistoryData['curves'] = new Map()
  const mistakes = new Mistakes()
  for (const column of table.columns.filter((other) => ![...keys, ...layout.picked].includes(other))) {
    const [name, own] = [seriesOf(column), tables.get(column)]
    if (name === undefined || own === undefined) {
      if (table.rows.some((row) => cellAt(row, column.index) !== '')) unused.push(column)
      continue
    }
    if (columns.has(name)) mistakes.add(table.place(undefined, column), 'two columns have this heading')
    columns.set(name, column)
    if (name === 'curve') {
      curves = mistakes.attempt(() => readCurveFiles(own, column, options)) ?? curves
      details.curve = describeCurves(curves)
      continue
    }
    const levels = options.levels && isMarketSeries(name) && name !== 'rate'
    const read = mistakes.attempt(() => readSeries(own, column, kindOf(name), { ...options, levels }))
    if (read === undefined) continue
    series.set(name, read.years)
    table.warnings.push(...read.warnings)
    details[name] = Object.values(read.details).filter(Boolean).join('; ')
  }
  mistakes.throwIfAny()
  if (columns.size === 0) {
    const others = unused.length > 0 ? `, such as \`stocks: {file, column}\`, from ${listColumns(table, unused)}` : ''
    refuse(table.place(), `no column is headed ${HEADINGS}; give each series its own file and column${others}`)
  }
  warnOfUnused(table, unused, [...columns.keys()])
  const [rate, term] = ['rate', 'term'].map((name) => {
    const column = columns.get(name)
    return yearBefore((column && tables.get(column)) ?? table, name, column, options)
  })
  const all = [...new Set([table, ...tables.values()])]
  return {
    data: {
      series,
      rows: new Map(all.flatMap((one) => [...rowsOf(one)])),
      curves,
      before: rate && { ...rate, term: term?.value },
    },
    sha256,
    format: table.grid.format,
    details: { ...details, 'not used': listColumns(table, unused), 'left out': leftOut },
    warnings: all.flatMap(({ warnings }) => warnings),
  }
}
