import { at } from '../../common/numbers.js'
import type { RateTable } from '../../mortality/table.js'
import { refuse } from '../grid.js'
import type { Reading } from '../reading.js'
import { readImprovements } from './age-column.js'
import { type Filled, lastAge } from './ages.js'
import { doubtsOnTrend } from './plausibility.js'
import { spotValues } from './read.js'
import { choosePeriod, everyYear, openTable, spanOfPeriods } from './source.js'
import type { AgeColumn, TableOptions, TableSource } from './types.js'

export interface TrendOptions extends TableOptions {
  baseYear: number
  sign?: 1 | -1 | undefined
  /** Whether it stands beside the table in one file, whose `year` then picks its rows too. */
  isBesideTable: boolean
}

type Improvement = Pick<Reading<Pick<RateTable, 'trend' | 'scale'>>, 'data' | 'details' | 'warnings'>

function figuresOf(column: AgeColumn, options: TrendOptions): { figures: Filled[]; unit: string } {
  const { figures, unit } = readImprovements(column, options)
  const wrong = figures.find(({ value }) => !(Math.abs(value) < 0.6))
  if (wrong) refuse(wrong.place, `a yearly improvement cannot be ${wrong.value}; check \`column\` and \`unit\``)
  return { figures: figures.map((figure) => ({ ...figure, value: figure.value * (options.sign ?? 1) + 0 })), unit }
}

/** The yearly improvement F by age. A published scale is a yearly reduction s instead, as in q·(1 − s)^t. */
function trendByAge(source: TableSource, options: TrendOptions): Improvement {
  const column = source.only ?? choosePeriod(source, options.year)
  const { figures, unit } = figuresOf(column, options)
  const rates = figures.map(({ value }) => (source.isPublished ? 0 - Math.log1p(-value) : value))
  const trend = { baseYear: options.baseYear, firstAge: at(figures, 0).age, rates }
  return {
    data: { trend },
    details: {
      unit,
      conversion: source.isPublished ? 'each yearly reduction s becomes F = −ln(1 − s)' : undefined,
      ages: `${trend.firstAge} to ${lastAge(trend)}`,
      values: spotValues('F', trend),
      'applied as': `q·exp(−F·(year − ${options.baseYear}))`,
    },
    warnings: [
      ...column.table.warnings,
      ...doubtsOnTrend(rates, options.sign === 1, column.table.place(undefined, column.column)),
    ],
  }
}

function scaleByYear(source: TableSource, options: TrendOptions): Improvement {
  const { baseYear, start = baseYear } = options
  const all = everyYear(source)
  const firstNeeded = Math.min(baseYear, start) + 1
  if (at(all, 0).first > firstNeeded) {
    refuse(
      { ...source.place, field: 'baseYear' },
      `runs ${spanOfPeriods(all)}, but its rates are needed from ${firstNeeded}`,
    )
  }
  const used = all.filter(({ first }, index) => first >= firstNeeded || index === all.length - 1)
  const read = used.map((period) => figuresOf(period, options))
  const { figures, unit } = at(read, 0)
  const ragged = read.findIndex(
    (year) => year.figures.length !== figures.length || at(year.figures, 0).age !== at(figures, 0).age,
  )
  if (ragged >= 0) refuse(source.place, `${at(used, ragged).label} has rates for other ages than ${at(used, 0).label}`)
  const rates = figures.map((_, age) => read.map((year) => at(year.figures, age).value))
  const scale = { baseYear, firstYear: at(used, 0).first, firstAge: at(figures, 0).age, rates }
  return {
    data: { scale },
    details: {
      unit,
      ages: `${scale.firstAge} to ${lastAge(scale)}`,
      years: `${spanOfPeriods(all)}; the last year's rates go on`,
      values: spotValues('i', { ...scale, rates: rates.map((byYear) => at(byYear, 0)) }, scale.firstYear),
      'applied as': `q times the product of 1 − i(age, k) over the years k from ${baseYear + 1} on`,
    },
    warnings: doubtsOnTrend(rates.flat(), options.sign === 1, source.place),
  }
}

/** A trend by age, or an improvement scale by age and year. */
export async function readTrend(given: TrendOptions): Promise<Reading<Improvement['data']>> {
  const source = await openTable({ ...given, year: undefined }, 'trend')
  const options = source.isPublished ? { unit: 'decimal' as const, ...given } : given
  const isScale = source.periods.length > 1 && !(source.isStacked && given.isBesideTable)
  const { data, details, warnings } = isScale ? scaleByYear(source, options) : trendByAge(source, options)
  return {
    data,
    sha256: source.sha256,
    format: source.format,
    details: {
      ...source.details,
      sign: given.sign === -1 ? 'reversed, as given' : undefined,
      ...details,
      ...(source.isPublished && { unit: options.unit }),
    },
    warnings: [...source.warnings, ...warnings],
  }
}
