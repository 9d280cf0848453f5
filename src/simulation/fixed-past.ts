// What may not change in a scenario once some of its years are recorded.
import type { Problem } from '../common/errors.js'
import { canonicalJson } from '../common/hash.js'
import { isRecord } from '../scenario/fields.js'
import { type Scenario, scenarioSchema } from '../scenario/schema.js'
import { storedScenario } from '../scenario/stored.js'
import { timelineOf } from '../scenario/timeline.js'

/** No recorded figure depends on these. Every key that is not listed here or below is fixed, new ones included. */
const FREE = ['until', 'valuation.paths', 'valuation.precision', 'solvency']

/** These may change in their years to come, and are compared year by year. */
const DATED = ['cohorts', 'mortality.table', 'plan', 'history']

export const same = (a: unknown, b: unknown): boolean => canonicalJson(a) === canonicalJson(b)

/** A mortal cohort's hazards are part of its terms. They go by text, because certain death is infinite. */
export function cohortsOf(scenario: Scenario, joined: (year: number) => boolean): Map<string, unknown> {
  const { offers, hazards } = timelineOf(scenario)
  const chosen = offers.filter(({ joins }) => joined(joins))
  return new Map(
    chosen.map((offer) => [offer.name, { ...offer, hazards: hazards(offer.name, scenario.start)?.join() }]),
  )
}

function differingKeys<Key>(a: ReadonlyMap<Key, unknown>, b: ReadonlyMap<Key, unknown>): Key[] {
  return [...new Set([...a.keys(), ...b.keys()])].filter((key) => !same(a.get(key), b.get(key)))
}

/** A group of keys is taken apart only where some of them may change. */
function fixedParts(scenario: Scenario, open: readonly string[]): Map<string, unknown> {
  const parts = Object.entries(storedScenario(scenario)).flatMap(([key, value]): [string, unknown][] =>
    isRecord(value) && open.some((field) => field.startsWith(`${key}.`))
      ? Object.entries(value).map(([inner, part]) => [`${key}.${inner}`, part])
      : [[key, value]],
  )
  return new Map(parts.filter(([field]) => !open.includes(field)))
}

/** How the same change can be made from `year` on, where a plan step can make it. */
function hintFor(field: string, year: number): string {
  const [key = '', inner] = field.split('.')
  const step = `--set plan.${year}`
  if (key === 'fund') return `; change the mix or equity from then on, as in ${step}.stocks=20%`
  if (key === 'market') return `; give new assumptions from then on, as in ${step}.market.stocks.volatility=25%`
  if (key === 'mortality') {
    return inner === 'reserving' ? '' : `; give a new belief from then on, as in ${step}.${field}.mean=0.9`
  }
  const inPlan = Object.hasOwn(scenarioSchema.shape.plan.unwrap().element.shape, key)
  return inPlan ? `; change it from then on in a plan step, with ${step}.${key}.KEY=VALUE` : ''
}

/** Whatever in `changed` would alter the years before `year`. `alsoFree` names keys that the caller lets change. */
export function changesToThePast(
  old: Scenario,
  changed: Scenario,
  year: number,
  alsoFree: readonly string[] = [],
): Problem[] {
  const refusal = (field: string, detail: string): Problem => ({
    file: '--set',
    field,
    message: `would alter the recorded years before ${year}${detail}`,
  })
  const open = [...FREE, ...DATED, ...alsoFree]
  const general = differingKeys(fixedParts(old, open), fixedParts(changed, open))
  if (general.length > 0) return general.map((field) => refusal(field, hintFor(field, year)))

  const joined = (joins: number): boolean => joins < year
  const stepsBefore = (scenario: Scenario): Map<number, unknown> =>
    new Map([...timelineOf(scenario).steps].filter(([each]) => each < year))
  const [cohort] = differingKeys(cohortsOf(old, joined), cohortsOf(changed, joined))
  const [step] = differingKeys(stepsBefore(old), stepsBefore(changed))
  const problems: Problem[] = []
  if (cohort !== undefined) {
    const [field, advice] = same(old.mortality.table, changed.mortality.table)
      ? ['cohorts', 'pick a later cohort by its name, as in --set cohorts.NAME.guarantee=1%']
      : ['mortality.table', `give a new table from then on, with --set plan.${year}.mortality.table=FILE`]
    problems.push(refusal(field, `: "${cohort}" had joined by then; ${advice}`))
  }
  if (step !== undefined) {
    const advice = `pick a later one by its year, as in --set plan.${year}.equity=100`
    problems.push(refusal('plan', `: it changes the step of ${step}; ${advice}`))
  }
  return problems
}
