import { describeColumn, namedColumn, onlyColumn, withFigures } from '../columns.js'
import { cellAt, folded, type Grid, Mistakes, quoted, refuse, textOf } from '../grid.js'
import { type Axis, findTable, type KeyedTable } from '../layout.js'
import { type Column, skippedRows } from '../table.js'
import { RATE_KINDS } from '../units.js'
import { amountReader, type CellReader, rateReader } from '../values.js'
import { type AtAge, type Filled, fromSurvivors, looksLikeSurvivors, parseAge, withoutBlanks } from './ages.js'
import type { TableContent, TableOptions } from './types.js'

const AGES: Axis = {
  noun: 'an age',
  headings: [/^(?:attained.)?(?:ages?|alter|âge|età|eta|edad|leeftijd)(?:$|[ _(])/, /^[xy]$/],
  accepts: (cell) => parseAge(cell) !== undefined,
}

const QX = /(?:^|[^a-z])n?q[ _]?\(?[xy](?![a-z])|^q$/i
const LX = /(?:^|[^a-z])l[ _]?\(?[xy](?![a-z])|surviv(?:ors|ants)|überlebende/i
const OTHER_FUNCTIONS = /^n?(?:[mdtepa]|mu|μ)[ _]?\(?x\)?$/i

const OTHER_TABLES: [RegExp, string][] = [
  [/lapse|surrender|storno|withdrawal|persistency|rachat/i, 'lapse rates'],
  [/improvement|trend|projection scale/i, 'mortality improvements, which belong under `trend`'],
  [/claim|incidence|morbidity/i, 'claim rates'],
  [/death rates \((?:period|cohort)/i, 'central death rates (mx); use the life table, which has qx'],
  [/(?:deaths|exposure to risk|population size) \(/i, 'counts of people; use the life table, which has qx'],
]

const labelled = (column: Column, pattern: RegExp): boolean => column.labels.some((label) => pattern.test(label))

/** A column that calls itself qx is believed, whatever the title above it says. */
function checkSubject(table: KeyedTable, column: Column): void {
  const own = column.labels.join(' ')
  const isMortality = labelled(column, QX) || labelled(column, LX)
  const text = isMortality ? column.heading.replace(/trend/i, '') : `${own} ${table.title}`
  const subject = OTHER_TABLES.find(([pattern]) => pattern.test(text))?.[1]
  const place = table.place(undefined, column)
  if (subject) refuse(place, `is not a mortality table: it holds ${subject}`)
  const isPersonYears = column.heading === 'Lx' && table.columns.some(({ heading }) => heading === 'lx')
  if (isPersonYears || OTHER_FUNCTIONS.test(column.heading)) {
    refuse(place, `${quoted(column.heading)} is neither death probabilities (qx) nor survivors (lx)`)
  }
}

function yearsOf(cell: string | number): number[] {
  return /^(\d{4})(?:[-–](\d{4}))?$/.exec(String(cell))?.slice(1).filter(Boolean).map(Number) ?? []
}

/** Keeps one year's rows of a table that lists several, one below the other. */
function onePeriod(
  table: KeyedTable,
  years: Column,
  wanted: number | undefined,
): { table: KeyedTable; period: string } {
  const periods = [...new Set(table.rows.map((row) => textOf(cellAt(row, years.index))))].sort()
  const unreadable = table.rows.find((row) => yearsOf(cellAt(row, years.index)).length === 0)
  if (unreadable)
    refuse(table.place(unreadable, years), `must be a year, not ${quoted(cellAt(unreadable, years.index))}`)
  const covers = (period: string): boolean =>
    wanted === undefined || (Math.min(...yearsOf(period)) <= wanted && wanted <= Math.max(...yearsOf(period)))
  const period =
    periods.findLast(covers) ??
    refuse(
      { ...table.place(), field: 'year' },
      `has no year ${wanted}; it runs from ${periods[0]} to ${periods.at(-1)}`,
    )
  const rows = table.rows.filter((row) => textOf(cellAt(row, years.index)) === period)
  return { table: { ...table, rows }, period: wanted === undefined ? `${period} (the latest)` : period }
}

function chooseColumn(table: KeyedTable, years: Column | undefined, { column, year }: TableOptions): Column {
  if (year !== undefined && years === undefined) {
    const headed = column === undefined ? table.columns.find(({ heading }) => heading === String(year)) : undefined
    return headed ?? refuse({ ...table.place(), field: 'year' }, `has no column of years, and none headed ${year}`)
  }
  if (column !== undefined) return namedColumn(table, column)
  const candidates = withFigures(table, [table.key, years])
  const groups = [
    candidates.filter((candidate) => labelled(candidate, QX)),
    candidates.filter(({ heading }) => heading === 'lx'),
    candidates.filter((candidate) => labelled(candidate, LX)),
  ]
  return onlyColumn(table, groups.find((group) => group.length > 0) ?? candidates)
}

function figuresByAge(table: KeyedTable, column: Column, read: CellReader, mistakes: Mistakes): Filled[] {
  const items = table.rows.flatMap((row): AtAge[] => {
    const group = parseAge(cellAt(row, table.key.index))
    // The Human Mortality Database writes a missing value as a point.
    const value = cellAt(row, column.index) === '.' ? undefined : read(row)
    return group ? [{ ...group, value, place: table.place(row, column) }] : []
  })
  mistakes.throwIfAny()
  return withoutBlanks(items, table.place(undefined, column), table.warnings)
}

function holdsSurvivors(table: KeyedTable, column: Column, options: TableOptions): boolean {
  if (labelled(column, QX) || options.unit !== undefined) return false
  if (labelled(column, LX)) return true
  const read = amountReader(table, column, [], { decimalMark: 'point' }, new Mistakes())
  return looksLikeSurvivors(table.rows.flatMap((row) => read(row) ?? []))
}

function readFigures(
  table: KeyedTable,
  column: Column,
  options: TableOptions,
  use: 'deaths' | 'trend',
): { figures: Filled[]; unit: string } {
  const mistakes = new Mistakes()
  if (use === 'deaths' && holdsSurvivors(table, column, options)) {
    const read = amountReader(table, column, table.columns, options, mistakes)
    return {
      figures: fromSurvivors(figuresByAge(table, column, read, mistakes)),
      unit: 'survivors (lx), turned into qx',
    }
  }
  const { read, unit } = rateReader(
    table,
    column,
    RATE_KINDS[use === 'trend' ? 'improvement' : 'probability'],
    options,
    mistakes,
  )
  const figures = figuresByAge(table, column, read, mistakes)
  const group = figures.find(({ width }) => width > 1)
  const isLifeTable = /^nq/i.test(column.heading) || table.columns.some((other) => labelled(other, LX))
  if (group && use === 'deaths' && !isLifeTable) {
    const doubt = 'so a rate could be for one year or for the whole group'
    refuse(
      group.place,
      `the ages are grouped, ${doubt}; give single ages, or head the column nqx if it is for the group`,
    )
  }
  return { figures, unit }
}

/** Ages against qx, lx or a trend, in any layout: the Human Mortality Database's, the DAV's, or a plain list. */
export function readPlainTable(grid: Grid, options: TableOptions, use: 'deaths' | 'trend'): TableContent {
  const whole = findTable(grid, AGES)
  const years = whole.columns.find(({ heading }) => /^(?:year|jahr|ann[ée]e|period)$/.test(folded(heading)))
  const { table, period } = years ? onePeriod(whole, years, options.year) : { table: whole, period: undefined }
  const column = chooseColumn(table, years, options)
  if (column === table.key || column === years) {
    refuse({ ...table.place(), field: 'column' }, `column ${describeColumn(table, column)} holds no rates`)
  }
  if (use === 'deaths') checkSubject(table, column)
  else if (labelled(column, QX)) refuse(table.place(undefined, column), 'holds death probabilities, not a trend')
  const { figures, unit } = readFigures(table, column, options, use)
  const isHmd = /life tables \((?:period|cohort)/i.test(table.title)
  return {
    ultimate: figures,
    format: isHmd ? `Human Mortality Database life table (${grid.format})` : grid.format,
    details: {
      table: textOf(table.title.replace(/last modified.*/i, '')),
      sheet: grid.sheet,
      column: describeColumn(table, column),
      year: period,
      unit,
      'left out': skippedRows(table),
    },
    warnings: table.warnings,
  }
}
