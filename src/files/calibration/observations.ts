// Every row of a rate's history, and of a stock index's beside it.

import { formatCount, plural } from '../../common/format.js'
import { at } from '../../common/numbers.js'
import { describeColumn, listColumns, namedColumn } from '../columns.js'
import type { DateOrder } from '../dates.js'
import { gridOf, openSource } from '../formats/source.js'
import { cellAt, Mistakes, type Place, quoted, type Row, refuse } from '../grid.js'
import { RATE_KINDS } from '../interpret/unit.js'
import { NO_FIGURE } from '../numbers.js'
import { type ColumnChoice, type FileOptions, percent, type Reading } from '../reading.js'
import { type Column, skippedRows } from '../table.js'
import { amountReader, rateReader } from '../values.js'
import { findObservedTable, type ObservedTable } from './observed-table.js'
import { dayName, spacingOf } from './spacing.js'

export interface ObservationOptions extends Omit<FileOptions, 'column'> {
  rate?: ColumnChoice | undefined
  stocks?: ColumnChoice | undefined
  levels?: boolean | undefined
  perYear?: number | undefined
  dateOrder?: DateOrder | undefined
  from?: number | undefined
  to?: number | undefined
}

export interface Observed {
  date: string | null
  rate: number
  /** The stocks' log return over the step that ends here. */
  stocks: number | null
  place: Place
}

type Entry = ObservedTable['entries'][number]

const FEWEST_VALUES = 20

/** Lower ones count rows or steps. */
const FIRST_CALENDAR_YEAR = 1000

const hasFigure = (row: Row, { index }: Column): boolean => !NO_FIGURE.test(String(cellAt(row, index)))

function columnFor(table: ObservedTable, field: 'rate' | 'stocks', wanted: ColumnChoice | undefined): Column {
  const candidates = table.figures
  const column = wanted === undefined ? candidates[0] : namedColumn(table, wanted, field)
  if (column === undefined || (wanted === undefined && candidates.length > 1)) {
    const choices = column ? `give one of its columns: ${listColumns(table, candidates)}` : 'has no column of figures'
    return refuse({ ...table.place(), field }, choices)
  }
  if (column === table.key)
    refuse({ ...table.place(), field }, `column ${describeColumn(table, column)} holds the dates`)
  return column
}

function withinYears(table: ObservedTable, { from, to }: ObservationOptions): Entry[] {
  if (from === undefined && to === undefined) return table.entries
  if (table.key === undefined) refuse(table.place(), 'has no dates, so `from` and `to` cannot apply')
  return table.entries.filter(({ day }) => day && day.year >= (from ?? -Infinity) && day.year <= (to ?? Infinity))
}

function checkCount(place: Place, count: number, what: string): void {
  if (count >= FEWEST_VALUES) return
  refuse(
    place,
    `has ${plural(count, what)}, and a fit needs at least ${FEWEST_VALUES}; give a longer or a denser series`,
  )
}

/** The years between rows, and what shows it. */
function stepOf(table: ObservedTable, entries: Entry[], perYear: number | undefined): { step: number; reason: string } {
  const days = entries.flatMap(({ day }) => day ?? [])
  const isYears = /year|jahr|ann[ée]e/i.test(table.key?.heading ?? '')
  const given = perYear === undefined ? undefined : { step: 1 / perYear, reason: 'as given' }
  const placeAt = (index: number): Place => table.place(at(entries, index).row, table.key)
  const names = days.map(dayName)
  const twice = names.findIndex((name, index) => name === names[index - 1])
  if (twice > 0)
    refuse(placeAt(twice), `${names[twice]} is given twice, here and in row ${at(entries, twice - 1).row.line}`)
  if (days.length === 0 || (at(days, 0).year < FIRST_CALENDAR_YEAR && !isYears)) {
    return given ?? refuse(table.place(), 'has no dates; say how many rows make a year, such as `perYear: 12`')
  }
  const { step, name, uneven } = spacingOf(days)
  if (uneven >= 0) {
    const fault = `the dates are uneven: they are ${name}, but ${names[uneven]} follows ${names[uneven - 1]}`
    const advice =
      'fill the gap, keep to an even stretch with `from` and `to`, or give `perYear` to take the rows as even'
    if (given === undefined) refuse(placeAt(uneven), `${fault}; ${advice}`)
    table.warnings.push({ ...placeAt(uneven), message: `${fault}; the rows are taken as even, as \`perYear\` asks` })
  }
  if (given && Math.abs(Math.log(given.step / step)) > 0.1) {
    table.warnings.push({
      ...table.place(),
      message: `the dates are ${name}, which does not suit \`perYear: ${perYear}\``,
    })
  }
  return given ?? { step, reason: `the dates are ${name}` }
}

function readRates(table: ObservedTable, column: Column, options: ObservationOptions): [rates: number[], unit: string] {
  const mistakes = new Mistakes()
  const { read, unit } = rateReader(table, column, RATE_KINDS.interest, options, mistakes)
  const rates = table.rows.map((row) => {
    const rate = read(row) ?? 0
    if (Math.abs(rate) >= 1) {
      mistakes.add(
        table.place(row, column),
        `a rate must lie between -100% and 100%, not ${percent(rate)}; check \`unit\``,
      )
    }
    return rate
  })
  mistakes.throwIfAny()
  const zeros = rates.findIndex((_, index) => [0, 1, 2].every((later) => rates[index + later] === 0))
  if (zeros >= 0) {
    const message =
      'begins a run of zeros, which look like missing values; they are fitted as 0%, so empty the cells if they are'
    table.warnings.push({ ...table.place(table.rows[zeros], column), message })
  }
  return [rates, unit]
}

/** Log returns, each in the row at which its step ends. The series may begin later or end earlier than the rate's. */
function readStocks(
  table: ObservedTable,
  column: Column,
  options: ObservationOptions,
): [returns: (number | null)[], unit: string] {
  const [mistakes, { rows }] = [new Mistakes(), table]
  const { read, unit } = options.levels
    ? { read: amountReader(table, column, table.columns, options, mistakes), unit: 'index levels' }
    : rateReader(table, column, RATE_KINDS.stocks, options, mistakes)
  const given = rows.map((row) => hasFigure(row, column))
  const [first, last] = [given.indexOf(true), given.lastIndexOf(true)]
  const logs = rows.map((row, index) => {
    const place = table.place(row, column)
    if (index < first || index > last) return undefined
    if (!given[index]) return mistakes.add(place, 'has no value, though the rate has one; fill it in')
    const value = read(row)
    if (value === undefined) return undefined
    if (value > (options.levels ? 0 : -1)) return options.levels ? Math.log(value) : Math.log1p(value)
    const least = options.levels ? 'an index level must be above 0' : 'a return must be above -100%'
    return mistakes.add(place, `${least}, not ${quoted(cellAt(row, column.index))}`)
  })
  mistakes.throwIfAny()
  const returns = logs.map((log, index) => {
    const before = options.levels ? logs[index - 1] : 0
    return log === undefined || before === undefined ? null : log - before
  })
  checkCount(table.place(undefined, column), last < 0 ? 0 : last - first + 1, 'value')
  return [returns, unit]
}

export async function readObservations(
  options: ObservationOptions,
): Promise<Reading<{ step: number; rows: Observed[] }>> {
  const source = await openSource(options.file)
  const whole = findObservedTable(await gridOf(source, options.sheet), options)
  const rateColumn = columnFor(whole, 'rate', options.rate)
  const stockColumn = options.stocks === undefined ? undefined : columnFor(whole, 'stocks', options.stocks)
  if (stockColumn === rateColumn) refuse({ ...whole.place(), field: 'stocks' }, "is the rate's column too")
  const wanted = withinYears(whole, options)
  const entries = wanted.filter(({ row }) => hasFigure(row, rateColumn))
  const table = { ...whole, rows: entries.map(({ row }) => row) }
  const [rates, unit] = readRates(table, rateColumn, options)
  checkCount(table.place(undefined, rateColumn), rates.length, 'value')
  const { step, reason } = stepOf(table, entries, options.perYear)
  const [stocks, stockUnit] = stockColumn ? readStocks(table, stockColumn, options) : []
  const rows = entries.map(({ row, day }, index) => ({
    date: day ? dayName(day) : null,
    rate: at(rates, index),
    stocks: stocks?.[index] ?? null,
    place: table.place(row, rateColumn),
  }))
  const ends = [at(rows, 0), at(rows, -1)].map(({ date, rate }) => percent(rate) + (date ? ` in ${date}` : ''))
  return {
    data: { step, rows },
    sha256: source.sha256,
    format: table.grid.format,
    details: {
      sheet: table.grid.sheet,
      rate: `column ${describeColumn(table, rateColumn)}; ${unit}`,
      stocks: stockColumn && `column ${describeColumn(table, stockColumn)}; ${stockUnit}`,
      values: `${formatCount(rows.length)}, from ${ends.join(' to ')}`,
      'rows a year': `${Number((1 / step).toPrecision(4))} (${reason})`,
      'without a rate': wanted.length > entries.length ? plural(wanted.length - entries.length, 'row') : undefined,
      'left out': skippedRows(table),
    },
    warnings: table.warnings,
  }
}
