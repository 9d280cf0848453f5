import type { Problem } from '../../common/errors.js'
import { at } from '../../common/numbers.js'
import type { RatesByAge, RateTable } from '../../mortality/table.js'
import { refuse } from '../grid.js'
import { aFew, type Reading } from '../reading.js'
import { type Deaths, readDeaths } from './age-column.js'
import { lastAge } from './ages.js'
import { checkSelectPeriod, doubtsOnDeaths } from './plausibility.js'
import { choosePeriod, everyYear, openTable, spanOfPeriods } from './source.js'
import type { TableOptions, TableSource } from './types.js'

export interface DeathRates {
  rates: Pick<RateTable, 'ultimate' | 'select' | 'byYear' | 'byBirth'>
  /** The label of a last age that stands for all older ones, such as 85+. */
  openAge: string | undefined
}

/** The ages that an actuary would look up, as far as the table has them. */
export function spotValues(symbol: string, table: RatesByAge, year?: number): string {
  const all = table.rates.map((rate, index) => ({ age: table.firstAge + index, rate }))
  const usual = all.filter(({ age }) => [table.firstAge, 40, 65, lastAge(table)].includes(age))
  const shown = usual.length > 2 ? usual : aFew(all)
  const when = year === undefined ? '' : `, ${year}`
  return shown.map(({ age, rate }) => `${symbol}(${age}${when}) = ${Number(rate.toPrecision(7))}`).join(', ')
}

interface Chosen {
  rates: DeathRates['rates']
  /** The column that is shown and checked. */
  deaths: Deaths
  year?: string | undefined
  values: string
  warnings: Problem[]
}

function oneTable(source: TableSource, options: TableOptions): Chosen {
  const { only, periods, place, otherYears } = source
  if (only && options.year !== undefined)
    refuse({ ...place, field: 'year' }, `has no column of years, and none headed ${options.year}`)
  const period = only ? undefined : choosePeriod(source, options.year)
  const deaths = readDeaths(period ?? (only as NonNullable<typeof only>), options)
  const { chosen, last } = period
    ? { chosen: period.last, last: at(periods, -1).last }
    : (otherYears ?? { chosen: 0, last: 0 })
  const { start = Number.POSITIVE_INFINITY } = options
  const isByDefault = period !== undefined && options.year === undefined
  const orBirth = source.by === undefined ? ', or `by: birth` if they are years of birth' : ''
  const follow = `give \`by: year\` to follow each cohort through the years${orBirth}`
  const doubts = [
    source.by !== 'birth' &&
      !isByDefault &&
      last > chosen &&
      last >= start &&
      `the rates of ${chosen} are used throughout, and those of the later years, up to ${last}, are unused; ${follow}`,
    source.by !== 'birth' &&
      isByDefault &&
      periods.length > 1 &&
      chosen > start &&
      `the rates of ${chosen}, the latest year, are used from ${start} on; give a \`year\`, or ${follow}`,
    source.by === 'birth' &&
      isByDefault &&
      periods.length > 1 &&
      `the rates of those born in ${chosen} are used for every cohort; give \`by: birth\` to use each cohort's own`,
  ]
  return {
    rates: { ultimate: deaths.rates },
    deaths,
    year: period && `${period.label}${isByDefault ? ' (the latest)' : ''}`,
    values: spotValues('q', deaths.rates),
    warnings: doubts.flatMap((message) => (message ? [{ ...place, message }] : [])),
  }
}

/** Ages that a generation had passed before `start` are not needed, and would only be stored. */
function fromAge({ firstAge, rates }: RatesByAge, age: number): RatesByAge {
  const skipped = Math.min(Math.max(0, age - firstAge), rates.length - 1)
  return { firstAge: firstAge + skipped, rates: rates.slice(skipped) }
}

function everyTable(source: TableSource, by: 'year' | 'birth', options: TableOptions): Chosen {
  const field = { ...source.place, field: 'by' }
  if (source.only || source.select)
    refuse(field, 'has no rates by age and year; remove `by`, or a `column` that picks one year')
  if (options.year !== undefined) refuse(field, 'give `year` for one year, or `by` for all of them, but not both')
  if (source.by === 'birth' && by === 'year') refuse(field, 'goes by year of birth; give `by: birth`')
  const start = options.start ?? refuse(field, 'goes by calendar years, so the scenario needs one as its `start`')
  const all = everyYear(source)
  const used = by === 'year' ? all.filter(({ first }, index) => first >= start || index === all.length - 1) : all
  const read = used.map((period) => ({ year: period.first, deaths: readDeaths(period, options, true) }))
  const tables = read.map(({ year, deaths }) => (by === 'birth' ? fromAge(deaths.rates, start - year) : deaths.rates))
  const shown = by === 'year' ? at(read, 0) : (read.find(({ year }) => year >= start - 65) ?? at(read, -1))
  const years = { lastYear: at(read, -1).year, earlier: tables.slice(0, -1) }
  return {
    rates: { ultimate: at(tables, -1), ...(by === 'year' ? { byYear: years } : { byBirth: years }) },
    deaths: shown.deaths,
    year:
      by === 'year'
        ? `calendar years ${spanOfPeriods(all)}; each cohort follows its diagonal, and the last year goes on`
        : `years of birth ${spanOfPeriods(all)}; each cohort follows its own`,
    values: spotValues('q', shown.deaths.rates, shown.year),
    warnings: [],
  }
}

export async function readMortalityTable(given: TableOptions): Promise<Reading<DeathRates>> {
  const source = await openTable(given, 'deaths')
  const { select, sha256, format, place } = source
  const options = source.isPublished ? { unit: 'decimal' as const, ...given } : given
  if (options.selectAge && !select) refuse({ file: options.file, field: 'selectAge' }, 'has no select rates')
  const chosen = options.by ? everyTable(source, options.by, options) : oneTable(source, options)
  const { deaths, year, values } = chosen
  const { rates, openAge } = deaths
  const afterSelect = select ? checkSelectPeriod(select, rates, options.ageOffset !== undefined, place) : []
  const isClosed = at(rates.rates, -1) === 1
  const closing = [
    openAge !== undefined && `"${openAge}" is an open group`,
    !isClosed && `the last rate is below 1, so death is certain at age ${lastAge(rates) + 1}`,
  ]
  const { 'left out': leftOut, ...details } = source.details
  return {
    data: { rates: { ...chosen.rates, ...(select && { select }) }, openAge },
    sha256,
    format,
    details: {
      ...details,
      year,
      ...deaths.details,
      unit:
        source.isPublished && given.unit === undefined
          ? deaths.details.unit.replace(' (as given)', '')
          : deaths.details.unit,
      'left out': leftOut,
      ages: `${rates.firstAge} to ${lastAge(rates)}`,
      select: select && `entry ages ${select.firstAge} to ${lastAge(select)}, for ${at(select.rates, 0).length} years`,
      closing: closing.filter(Boolean).join('; '),
      values,
    },
    warnings: [...source.warnings, ...chosen.warnings, ...deaths.warnings, ...doubtsOnDeaths(deaths), ...afterSelect],
  }
}
