import { range } from '../common/numbers.js'
import { type MortalityTable, yearHazard } from '../mortality/table.js'
import { listCohorts } from './entries.js'
import type { ObservedYear } from './history-schema.js'
import type { OpenTerm } from './open-term.js'
import { type CohortEntry, PRODUCT_RULES } from './products.js'
import type { Scenario } from './schema.js'
import { type MergedStep, mergeSteps } from './steps.js'

interface Dated {
  name: string
  joins: number
  /** The date of its last benefit: the end of the year `ends − 1`. */
  ends: number
  premiumYears: number
}

type OfferOf<Entry> = Entry extends unknown ? Omit<Entry, keyof Dated | 'table' | 'group'> & Dated : never
type Settled<Terms> = Terms extends unknown
  ? { [Key in keyof Terms]: Exclude<Terms[Key], Exclude<OpenTerm, string> | 'fair'> }
  : never

/** One cohort's terms as the scenario gives them; some may be open. */
export type Offer = OfferOf<CohortEntry>

/** One cohort's terms with nothing open. Amounts are per policy. */
export type Contract = Settled<Offer>

export type Step = Omit<MergedStep, 'paths'>

/** A scenario laid out by cohort and by year. */
export interface Timeline {
  /** In the order in which they join. */
  offers: Offer[]
  steps: Map<number, Step>
  /** The date at which the last cohort ends. */
  end: number
  /**
   * A mortal cohort's base hazard in each year from `year` to its end; undefined if it is not mortal. `tableYear` is
   * that of the plan step whose table has replaced the scenario's. A cohort with a table of its own keeps it.
   */
  hazards: (cohort: string, year: number, tableYear?: number | null) => number[] | undefined
  observed: Map<number, ObservedYear>
}

export function hazardsByYear(
  table: MortalityTable,
  { age, joins, ends }: { age: number; joins: number; ends: number },
  from: number,
): (number | undefined)[] {
  return range(from, ends - 1).map((year) => yearHazard(table, { entryAge: age, duration: year - joins, year }))
}

type Hazards = Map<string, { from: number; byYear: number[] }>

function hazardsUnder(scenario: Scenario, general: MortalityTable | undefined, since: number): Hazards {
  const hazards: Hazards = new Map()
  for (const { name, joins, entry } of listCohorts(scenario)) {
    const { table = general, age, term } = entry
    if (table === undefined || age === undefined) continue
    const from = Math.max(joins, since)
    hazards.set(name, { from, byYear: hazardsByYear(table, { age, joins, ends: joins + term }, from) as number[] })
  }
  return hazards
}

function layOut(scenario: Scenario): Timeline {
  const offers = listCohorts(scenario).map(({ name, joins, entry }): Offer => {
    const { table: _, ...terms } = entry
    const premiumYears = entry.premiumYears ?? PRODUCT_RULES[entry.product].premiumYears(entry.term)
    return { ...terms, name, joins, ends: joins + entry.term, premiumYears }
  })
  const steps = mergeSteps(scenario).map(({ paths: _, ...step }): Step => step)
  const tables = new Map<number | null, Hazards>([
    [null, hazardsUnder(scenario, scenario.mortality.table, scenario.start)],
  ])
  for (const { year, mortality } of steps) {
    if (mortality?.table) tables.set(year, hazardsUnder(scenario, mortality.table, year))
  }
  const { years = [], term = undefined } = typeof scenario.history === 'string' ? {} : scenario.history
  return {
    offers,
    steps: new Map(steps.map((step) => [step.year, step])),
    end: Math.max(...offers.map(({ ends }) => ends)),
    hazards: (cohort, year, tableYear = null) => {
      const known = tables.get(tableYear)?.get(cohort)
      return known?.byYear.slice(Math.max(0, year - known.from))
    },
    observed: new Map(years.map((row) => [row.year, term === undefined ? row : Object.assign({ term }, row)])),
  }
}

const timelines = new WeakMap<Scenario, Timeline>()

export function timelineOf(scenario: Scenario): Timeline {
  const timeline = timelines.get(scenario) ?? layOut(scenario)
  timelines.set(scenario, timeline)
  return timeline
}

/** Where the years without an observed row come from; undefined if the run then stays open. */
export function drawnHistory({ history }: Scenario): 'simulated' | 'average' | undefined {
  return typeof history === 'string' ? history : history.otherwise
}
