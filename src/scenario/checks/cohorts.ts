import { LIMITS } from '../../common/limits.js'
import { sumBy } from '../../common/numbers.js'
import { SHAREHOLDERS } from '../../common/parties.js'
import { type MortalityTable, ratesFor } from '../../mortality/table.js'
import type { Draft, Path } from '../draft.js'
import type { ListedCohort } from '../entries.js'
import { type CohortEntry, PRODUCT_RULES } from '../products.js'
import { endOf, type Review } from '../review.js'
import { hazardsByYear } from '../timeline.js'

type Listed = ListedCohort<Draft<CohortEntry>>

/** Returns whether the book is small enough for the other checks to go through it. */
export function checkSize({ cohorts, start, refuse, sound }: Review): boolean {
  const cohortYears = sumBy(cohorts, (cohort) => endOf(cohort) - Math.max(start, cohort.joins))
  const years = cohorts.reduce((end, cohort) => Math.max(end, endOf(cohort)), start) - start
  const excess = [
    cohorts.length > LIMITS.cohorts && `there are ${cohorts.length} cohorts; the limit is ${LIMITS.cohorts}`,
    years > LIMITS.years &&
      sound(['start']) &&
      `the last cohort ends ${years} years after \`start\` (${start}); the limit is ${LIMITS.years}`,
    cohortYears > LIMITS.cohortYears &&
      `the cohorts' terms add up to ${cohortYears} years; the limit is ${LIMITS.cohortYears}`,
  ].find(Boolean)
  if (excess) refuse(['cohorts'], excess)
  return !excess
}

export function checkCohorts(review: Review): void {
  checkNames(review)
  const entries = new Map<Path, Listed[]>()
  for (const cohort of review.cohorts) entries.set(cohort.path, [...(entries.get(cohort.path) ?? []), cohort])
  for (const made of entries.values()) checkEntry(made, review)
  for (const cohort of review.cohorts) checkMortality(cohort, review)
}

function checkNames({ cohorts, refuse, sound }: Review): void {
  const taken = new Map<string, Path>()
  for (const { name, path } of cohorts.filter(
    (cohort) => sound([...cohort.path, 'name']) && sound([...cohort.path, 'joins']),
  )) {
    const first = taken.get(name)
    if (name.trim().toLowerCase() === SHAREHOLDERS) refuse([...path, 'name'], `"${name}" is kept for the shareholders`)
    else if (first) refuse([...path, 'name'], `duplicate name "${name}": ${first.join('.')} has it already`)
    else taken.set(name, path)
  }
}

function checkEntry(made: Listed[], { start, refuse, has, sound }: Review): void {
  const [first] = made
  if (first?.entry.product === undefined || !sound([...first.path, 'joins']) || !sound(['start'])) return
  const { entry, path } = first
  const rules = PRODUCT_RULES[first.entry.product]
  const premiumYears = entry.premiumYears ?? rules.premiumYears(entry.term ?? 1)
  const standing = {
    joiner: made.some(({ joins }) => joins >= start),
    inForce: made.some(({ joins }) => joins < start),
    paying: made.some(({ joins }) => joins + premiumYears > start),
    has: (key: string) => has([...path, key]),
  }
  for (const complaint of rules.check(entry as never, standing)) {
    if (complaint) refuse([...path, complaint[0]], complaint[1])
  }
  if (entry.term === undefined) return
  if (premiumYears > entry.term) refuse([...path, 'premiumYears'], `must be at most the term, ${entry.term}`)
  if (endOf(first) <= start) {
    refuse(
      [...path, 'joins'],
      `a cohort that joined in ${first.joins} for ${entry.term} years has ended by \`start\` (${start})`,
    )
  }
}

function checkMortality(cohort: Listed, { draft, start, refuse, has, sound }: Review): void {
  const { entry, path, joins } = cohort
  const tablePath = has([...path, 'table']) ? [...path, 'table'] : ['mortality', 'table']
  const place = [...path, 'age']
  if (!has(place) && has([...path, 'table'])) refuse(place, 'is required for a cohort with its own `table`')
  if (entry.age === undefined) return
  if (!has(tablePath)) refuse(place, 'an age needs a table: give `mortality.table`, or a `table` for this cohort')
  const table = (entry.table ?? draft.mortality?.table) as MortalityTable | undefined
  const fault = table && sound(tablePath) && tableFault(table, cohort, entry.age, Math.max(start, joins))
  if (fault) refuse(place, fault)
}

/** Why a table cannot serve a cohort of this entry age from the year `from` to its end. */
export function tableFault(table: MortalityTable, cohort: Listed, age: number, from: number): string | undefined {
  const { joins } = cohort
  if (table.model !== 'rates') return undefined
  const gap = hazardsByYear(table, { age, joins, ends: endOf(cohort) }, from).indexOf(undefined)
  const own = ratesFor(table, { entryAge: age, duration: from - joins, year: from })
  const { firstAge, rates } = own ?? table.ultimate
  const [lastAge, ageToday] = [firstAge + rates.length - 1, age + from - joins]
  if (!Number.isInteger(age)) return `must be a whole number for a table of rates, not ${age}`
  const years = table.byYear ?? table.byBirth
  if (years && !own) {
    const lacking = table.byYear ? `the year ${from}` : `those born in ${joins - age}`
    return `the table has no rates for ${lacking}: it runs from ${years.lastYear - years.earlier.length} to ${years.lastYear}`
  }
  if (ageToday > lastAge) return `age ${ageToday} is beyond the table, which ends at age ${lastAge}`
  return gap < 0 ? undefined : `the table has no rate at age ${ageToday + gap} for a life who joined at ${age}`
}
