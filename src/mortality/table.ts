/** One-year death probabilities for consecutive ages. */
export interface RatesByAge {
  firstAge: number
  rates: number[]
}

export interface GompertzTable {
  model: 'gompertz'
  level: number
  growth: number
}

/** `ultimate` is the table of `lastYear`, and `earlier` are those of the years before it, the oldest first. */
export interface TablesByYear {
  lastYear: number
  earlier: RatesByAge[]
}

/** The yearly reductions i, by age and then by year from `firstYear`. The last year's go on. */
export interface ImprovementScale {
  baseYear: number
  firstYear: number
  firstAge: number
  rates: number[][]
}

export interface RateTable {
  model: 'rates'
  /** By attained age. */
  ultimate: RatesByAge
  /** By entry age, then by policy year. A null is a blank cell. */
  select?: { firstAge: number; rates: (number | null)[][] } | undefined
  /** The yearly improvement F by attained age: q·exp(−F·(year − baseYear)). */
  trend?: (RatesByAge & { baseYear: number }) | undefined
  /** q·Π(1 − i(age, k)) over k = baseYear + 1 … year. */
  scale?: ImprovementScale | undefined
  /** A table for each calendar year. The last one goes on. */
  byYear?: TablesByYear | undefined
  /** A table for each year of birth, and none for other generations. */
  byBirth?: TablesByYear | undefined
}

export type MortalityTable = GompertzTable | RateTable

/** Whose rate is wanted: the age at joining, the years since then, and the calendar year. */
export interface Life {
  entryAge: number
  duration: number
  year: number
}

/** The rates that apply to a life in its year, if the table covers that year or its generation. */
export function ratesFor({ ultimate, byYear, byBirth }: RateTable, life: Life): RatesByAge | undefined {
  const tables = byYear ?? byBirth
  if (tables === undefined) return ultimate
  const back = tables.lastYear - (byYear ? life.year : life.year - life.duration - life.entryAge)
  return back === 0 || (byYear && back < 0) ? ultimate : tables.earlier[tables.earlier.length - back]
}

/** The age at which death is certain, in whichever of the table's years that comes last. */
export function closingAge({ ultimate, byYear, byBirth }: RateTable): number {
  const ages = [ultimate, ...((byYear ?? byBirth)?.earlier ?? [])].map(({ firstAge, rates }) => {
    const certain = rates.indexOf(1)
    return firstAge + (certain < 0 ? rates.length : certain)
  })
  return Math.max(...ages)
}

/** Before the base year, the reductions since then are undone. */
function scaleFactor({ baseYear, firstYear, firstAge, rates }: ImprovementScale, age: number, year: number): number {
  const byYear = rates[age - firstAge] ?? []
  let factor = 1
  for (let k = Math.min(year, baseYear) + 1; k <= Math.max(year, baseYear); k++) {
    factor *= 1 - (byYear[Math.min(k - firstYear, byYear.length - 1)] ?? Number.NaN)
  }
  return year < baseYear ? 1 / factor : factor
}

/**
 * The table's one-year death probability, or undefined where it gives none.
 * A table whose last rate is below 1 is closed by certain death at the next age.
 */
export function deathRate(table: RateTable, life: Life): number | undefined {
  const { entryAge, duration, year } = life
  const { select, trend, scale } = table
  const ultimate = ratesFor(table, life)
  if (ultimate === undefined) return undefined
  const age = entryAge + duration
  const lastAge = ultimate.firstAge + ultimate.rates.length - 1
  if (entryAge > lastAge) return undefined
  if (age > lastAge) return 1
  const selected = select?.rates[entryAge - select.firstAge]?.[duration]
  const rate = selected === undefined ? ultimate.rates[age - ultimate.firstAge] : selected
  if (rate === null || rate === undefined) return undefined
  if (rate === 1) return rate
  const byTrend = trend ? Math.exp(-(trend.rates[age - trend.firstAge] ?? Number.NaN) * (year - trend.baseYear)) : 1
  const improved = rate * byTrend * (scale ? scaleFactor(scale, age, year) : 1)
  return Number.isNaN(improved) ? undefined : Math.min(1, improved)
}

/** The base hazard over one year. It is infinite where death is certain. */
export function yearHazard(table: MortalityTable, life: Life): number | undefined {
  if (table.model === 'rates') {
    const rate = deathRate(table, life)
    return rate === undefined ? undefined : -Math.log1p(-rate)
  }
  const { level, growth } = table
  const overYear = growth === 1 ? 1 : (growth - 1) / Math.log(growth)
  return level * growth ** (life.entryAge + life.duration) * overYear
}
