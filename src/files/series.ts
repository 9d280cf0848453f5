import type { Problem } from '../common/errors.js'
import { at } from '../common/numbers.js'
import { type DateOrder, type Day, findDateOrder, parseDay } from './dates.js'
import { cellAt, type Grid, Mistakes, type Place, quoted, type Row, refuse } from './grid.js'
import { DATES } from './interpret/axes.js'
import { RATE_KINDS } from './interpret/unit.js'
import { findLayout } from './layout/find.js'
import { NO_FIGURE } from './numbers.js'
import { aFew, type FileOptions, percent } from './reading.js'
import type { Column, KeyedTable } from './table.js'
import { amountReader, rateReader } from './values.js'
import { oneFrequency, yearEnds } from './year-ends.js'

export interface SeriesOptions extends FileOptions {
  levels?: boolean | undefined
  dateOrder?: DateOrder | undefined
  /** Years before this one are not needed, and their mistakes do not count. */
  from?: number | undefined
}

export type SeriesKind = 'rate' | 'cash' | 'stocks' | 'bonds' | 'credited' | 'number'

export interface Observation {
  value: number
  place: Place
}

export interface Series {
  years: Map<number, Observation>
  details: Record<string, string | undefined>
  warnings: Problem[]
}

type Dated = Day & { row: Row }
type Valued = Dated & { value: number }

export interface DatedTable extends KeyedTable {
  /** The rows from the oldest to the newest. */
  days: Dated[]
}

const order = ({ year, month = 0, day = 0 }: Day): number => (year * 100 + month) * 100 + day

export function findDatedTable(grid: Grid, options: SeriesOptions): DatedTable {
  return withDays(findLayout(grid, DATES, options).keyed(), options)
}

export function withDays(table: KeyedTable, { dateOrder }: SeriesOptions): DatedTable {
  const labels = table.rows.map((row) => cellAt(row, table.key.index))
  const found =
    dateOrder ??
    findDateOrder(labels) ??
    refuse(
      table.place(table.rows[0], table.key),
      `dates such as ${quoted(at(labels, 0))} can be read two ways; give \`dateOrder: day-first\` or \`dateOrder: month-first\``,
    )
  const mistakes = new Mistakes()
  const days = table.rows.flatMap((row, index) => {
    const day = parseDay(at(labels, index), found)
    if (!day) mistakes.add(table.place(row, table.key), `${quoted(at(labels, index))} is not a ${found} date`)
    return day ? [{ ...day, row }] : []
  })
  mistakes.throwIfAny()
  return { ...table, days: days.sort((a, b) => order(a) - order(b)) }
}

/** Fewer zeros in a row than this may well be real. */
const ZERO_RUN = 3

function zeroRuns(values: Valued[]): Valued[][] {
  const runs: Valued[][] = [[]]
  for (const item of values) {
    if (item.value === 0) at(runs, -1).push(item)
    else if (at(runs, -1).length > 0) runs.push([])
  }
  return runs.filter((run) => run.length >= ZERO_RUN)
}

type Warn = (item: Dated, message: string) => void

function returnsOf(levels: Valued[]): Valued[] {
  return levels.flatMap((level, index) => {
    const before = levels[index - 1]
    return before?.year === level.year - 1 ? [{ ...level, value: level.value / before.value - 1 }] : []
  })
}

function readValues(
  table: DatedTable,
  column: Column,
  kind: SeriesKind,
  options: SeriesOptions,
): { values: Valued[]; unit: string } {
  const { levels = false, from = Number.NEGATIVE_INFINITY } = options
  const mistakes = new Mistakes()
  const peers = table.columns.filter((other) => other !== table.key)
  const days = table.days.filter(({ year }) => year >= (levels ? from - 1 : from))
  const inUnit = (rows: Row[]): ReturnType<typeof rateReader> =>
    rateReader(
      { ...table, rows },
      column,
      RATE_KINDS[kind === 'stocks' || kind === 'bonds' ? kind : 'interest'],
      options,
      mistakes,
    )
  // The whole column is the better evidence of its unit, unless the years that are not needed cloud it.
  const { read, unit } =
    levels || kind === 'number'
      ? {
          read: amountReader(table, column, peers, { ...options, asRatios: levels }, mistakes),
          unit: levels ? 'index levels' : 'plain numbers',
        }
      : (new Mistakes().attempt(() => inUnit(table.rows)) ?? inUnit(days.map(({ row }) => row)))
  const given = days.filter(({ row }) => !NO_FIGURE.test(String(cellAt(row, column.index))))
  const values = given.flatMap((day, index) => {
    const [value, before] = [read(day.row), given[index - 1]]
    if (before && order(before) === order(day)) {
      const label = quoted(cellAt(day.row, table.key.index))
      mistakes.add(table.place(day.row, table.key), `${label} is given twice, here and in row ${before.row.line}`)
    }
    if (levels && (value ?? 0) < 0) mistakes.add(table.place(day.row, column), `an index level cannot be ${value}`)
    return value === undefined ? [] : [{ ...day, value }]
  })
  mistakes.throwIfAny()
  return { values, unit }
}

/** One column as a figure for each year: a decimal rate or return, or a number of deaths. */
export function readSeries(table: DatedTable, column: Column, kind: SeriesKind, options: SeriesOptions): Series {
  const warnings: Problem[] = []
  const warn: Warn = ({ row }, message) => warnings.push({ ...table.place(row, column), message })
  const { values: all, unit } = readValues(table, column, kind, options)
  const { levels } = options
  const values = oneFrequency(all, Boolean(levels) || kind === 'rate')
  const byYear = values.length < all.length && values[0]?.month === undefined ? ', from the rows for whole years' : ''
  for (const run of kind === 'number' || kind === 'credited' ? [] : zeroRuns(values)) {
    const effect = levels ? 'they are taken as missing' : 'they are used as 0%, so empty the cells if they are'
    warn(at(run, 0), `${run.length} zeros in a row, up to ${at(run, -1).year}, look like missing values; ${effect}`)
  }
  const usable = levels ? values.filter(({ value }) => value > 0) : values
  const ends = yearEnds(usable, warn)
  const dated = new Set(usable.map(({ year }) => year)).size < usable.length
  const [first] = usable
  if (first && dated && !levels && kind !== 'rate') {
    warn(first, "there are several values a year, and the last is taken as the whole year's; they are not added up")
  }
  if (first && !dated && (levels || kind === 'rate') && usable.every(({ month }) => month === 1)) {
    warn(first, `the dates are in January, but each value is taken as that of its year's end`)
  }
  const yearly = levels ? returnsOf(ends) : ends
  const leap = yearly.find(({ value }) => !Number.isFinite(100 * value))
  if (leap) refuse(table.place(leap.row, column), `gives too large a figure for ${leap.year}`)
  const shown = (value: number): string => (kind === 'number' ? String(value) : percent(value))
  return {
    years: new Map(yearly.map(({ year, value, row }) => [year, { value, place: table.place(row, column) }])),
    details: {
      unit,
      years:
        yearly.length === 0
          ? 'none'
          : `${at(yearly, 0).year} to ${at(yearly, -1).year}${dated ? ", each year's last value" : byYear}`,
      values: aFew(yearly)
        .map(({ year, value }) => `${year}: ${shown(value)}`)
        .join(', '),
    },
    warnings,
  }
}
