// An observed year's figures for single cohorts: `deaths:NAME`, `surrenders:NAME` and `credited:NAME`.
import { likelyMeant } from '../../common/nearest.js'
import type { Path } from '../draft.js'
import { asPercent } from '../fields.js'
import { cohortSeries, type ObservedYear } from '../history-schema.js'
import { PRODUCT_RULES } from '../products.js'
import { endOf, type Review } from '../review.js'

export interface Row {
  row: ObservedYear
  path: Path
}

type Cohort = Review['cohorts'][number]
type Series = NonNullable<ReturnType<typeof cohortSeries>>['series']

/** Says so if a credited rate breaks the contract. A guarantee that is still open breaks nothing. */
export function belowGuarantee(
  rate: number,
  { guarantee, compounding }: { guarantee?: unknown; compounding?: string | undefined },
  name: string,
  year: number,
): string | undefined {
  if (typeof guarantee !== 'number') return undefined
  const least = compounding === 'continuous' ? Math.expm1(guarantee) : guarantee
  if (rate >= least - 1e-10) return undefined
  return `${asPercent(rate)} in ${year} is below the ${asPercent(least)} a year that "${name}" is guaranteed`
}

function cannotHave(series: Series, { name, entry }: Cohort): string | undefined {
  if (series === 'deaths')
    return entry.age === undefined ? `"${name}" has no \`age\`, so it cannot have deaths` : undefined
  if (series === 'surrenders') {
    return entry.product === 'cliquet'
      ? undefined
      : `"${name}" is of the product ${entry.product}, which cannot be surrendered`
  }
  return entry.product && PRODUCT_RULES[entry.product].credits ? undefined : `"${name}" is not credited a yearly rate`
}

function notInForce(cohort: Cohort, year: number): string | undefined {
  return year < cohort.joins || year >= endOf(cohort) ? `"${cohort.name}" is not in force in ${year}` : undefined
}

export function checkCohortSeries(rows: Row[], { cohorts, refuse, refuseYear }: Review): void {
  const byName = new Map(cohorts.map((cohort) => [cohort.name, cohort]))
  const mostLives = new Map(cohorts.map(({ name, entry }) => [name, entry.lives ?? 1]))
  const unknown = (name: string): string => {
    const meant = likelyMeant(name, byName.keys())
    return `there is no cohort "${name}"${meant === undefined ? '' : `; did you mean "${meant}"?`}`
  }
  const tooMany = (series: Series, { name, entry }: Cohort, count: number, year: number): string | undefined => {
    const lives = mostLives.get(name) ?? 0
    mostLives.set(name, lives - count)
    if (count <= lives + 1e-12 * (entry.lives ?? 1)) return undefined
    return `${count} ${series} in ${year}, but "${name}" has at most ${Number(lives.toPrecision(12))} lives left`
  }
  const fault = (series: Series, cohort: Cohort, value: number, year: number): string | undefined => {
    if (series === 'credited') return cannotHave(series, cohort)
    // A table with a column for every cohort has zeros where there is nobody.
    if (value === 0) return undefined
    return cannotHave(series, cohort) ?? notInForce(cohort, year) ?? tooMany(series, cohort, value, year)
  }
  const refused = new Set<string>()
  for (const { row, path } of rows) {
    for (const [key, value] of Object.entries(row).filter(([key]) => !refused.has(key))) {
      const named = cohortSeries(key)
      if (named === undefined || typeof value !== 'number') continue
      const cohort = byName.get(named.cohort)
      const message = cohort ? fault(named.series, cohort, value, row.year) : unknown(named.cohort)
      if (message !== undefined) {
        refuse([...path, key], message)
        refused.add(key)
      } else if (cohort && named.series === 'credited') {
        const absent = notInForce(cohort, row.year)
        const terms = 'guarantee' in cohort.entry ? cohort.entry : {}
        const breach = absent ? value !== 0 && absent : belowGuarantee(value, terms, cohort.name, row.year)
        if (breach) refuseYear(row.year, [...path, key], breach)
      }
    }
  }
}
