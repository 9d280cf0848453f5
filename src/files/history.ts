import { likelyMeant } from '../common/nearest.js'
import { describeColumn, listColumns, namedColumn, onlyColumn, withFigures } from './columns.js'
import { gridOf, openSource } from './formats/source.js'
import { cellAt, folded, listed, Mistakes, type Place, refuse } from './grid.js'
import type { Reading } from './reading.js'
import {
  type DatedTable,
  findDatedTable,
  type Observation,
  readSeries,
  type SeriesKind,
  type SeriesOptions,
} from './series.js'
import { type Column, skippedRows } from './table.js'

const MARKET_KINDS = { rate: 'rate', stocks: 'stocks', cash: 'cash', bonds: 'bonds', fund: 'bonds' } as const

export function isMarketSeries(name: string): name is keyof typeof MARKET_KINDS {
  return Object.hasOwn(MARKET_KINDS, name)
}

function kindOf(name: string): SeriesKind {
  if (isMarketSeries(name)) return MARKET_KINDS[name]
  return name.startsWith('credited:') ? 'credited' : 'number'
}

/** The series that a heading names: `stocks`, `Stocks (%)` or `deaths: NAME`. */
function seriesOf({ heading }: Column): string | undefined {
  const bare = heading.replace(/(?<!\d) ?(?:[([](?:in )?%[)\]]|(?:in )?%)$/i, '')
  const [, series, cohort] = /^(deaths|credited) ?: ?(.+)$/i.exec(bare) ?? []
  if (series !== undefined) return `${series.toLowerCase()}:${cohort}`
  return isMarketSeries(folded(bare)) || folded(bare) === 'term' ? folded(bare) : undefined
}

export interface HistoryData {
  series: Map<string, Map<number, Observation>>
  /** The years that have a row, and where. */
  rows: Map<number, Place>
}

async function open(options: SeriesOptions): Promise<{ table: DatedTable; sha256: string }> {
  const source = await openSource(options.file)
  return { table: findDatedTable(await gridOf(source, options.sheet), options), sha256: source.sha256 }
}

function rowsOf(table: DatedTable): HistoryData['rows'] {
  return new Map(table.days.map(({ year, row }) => [year, table.place(row, table.key)]))
}

/** One series, such as `stocks` or `deaths:NAME`, from one column of a file. */
export async function readHistorySeries(name: string, options: SeriesOptions): Promise<Reading<HistoryData>> {
  const { table, sha256 } = await open(options)
  const candidates = withFigures(table, [table.key])
  const headed = candidates.filter((column) => seriesOf(column) === name)
  const column =
    options.column === undefined
      ? onlyColumn(table, headed.length > 0 ? headed : candidates)
      : namedColumn(table, options.column)
  if (column === table.key)
    refuse({ ...table.place(), field: 'column' }, `column ${describeColumn(table, column)} holds the dates`)
  const { years, details, warnings } = readSeries(table, column, kindOf(name), options)
  return {
    data: { series: new Map([[name, years]]), rows: rowsOf(table) },
    sha256,
    format: table.grid.format,
    details: {
      sheet: table.grid.sheet,
      column: describeColumn(table, column),
      ...details,
      'left out': skippedRows(table),
    },
    warnings: [...table.warnings, ...warnings],
  }
}

function warnOfUnused(table: DatedTable, unused: Column[], found: string[]): void {
  const absent = Object.keys(MARKET_KINDS).filter((name) => !found.includes(name))
  for (const column of unused) {
    const words = folded(column.heading).split(/[^\p{L}]+/u)
    const perCohort = /^(?:death|credit)/i.test(column.heading) ? 'deaths:NAME or credited:NAME' : undefined
    const meant =
      perCohort ?? words.map((word) => (word.length > 3 ? likelyMeant(word, absent) : undefined)).find(Boolean)
    if (meant)
      table.warnings.push({ ...table.place(undefined, column), message: `is not used; did you mean ${meant}?` })
  }
}

/** A file whose headings name the series. `levels` applies to the returns, not to `rate` or a cohort's series. */
export async function readHistoryFile(options: SeriesOptions): Promise<Reading<HistoryData>> {
  const { table, sha256 } = await open(options)
  const series: HistoryData['series'] = new Map()
  const details: Reading<HistoryData>['details'] = { sheet: table.grid.sheet }
  const unused: Column[] = []
  const mistakes = new Mistakes()
  for (const column of table.columns.filter((other) => other !== table.key)) {
    const name = seriesOf(column)
    if (name === undefined) {
      if (table.rows.some((row) => cellAt(row, column.index) !== '')) unused.push(column)
      continue
    }
    if (series.has(name)) mistakes.add(table.place(undefined, column), 'two columns have this heading')
    const levels = options.levels && isMarketSeries(name) && name !== 'rate'
    const read = mistakes.attempt(() => readSeries(table, column, kindOf(name), { ...options, levels }))
    if (read === undefined) continue
    series.set(name, read.years)
    table.warnings.push(...read.warnings)
    details[name] = Object.values(read.details).filter(Boolean).join('; ')
  }
  mistakes.throwIfAny()
  if (series.size === 0) {
    const names = listed([...Object.keys(MARKET_KINDS), 'deaths:NAME', 'credited:NAME'])
    const others = unused.length > 0 ? `, such as \`stocks: {file, column}\`, from ${listColumns(table, unused)}` : ''
    refuse(table.place(), `no column is headed ${names}; give each series its own file and column${others}`)
  }
  warnOfUnused(table, unused, [...series.keys()])
  return {
    data: { series, rows: rowsOf(table) },
    sha256,
    format: table.grid.format,
    details: { ...details, 'not used': listColumns(table, unused), 'left out': skippedRows(table) },
    warnings: table.warnings,
  }
}
