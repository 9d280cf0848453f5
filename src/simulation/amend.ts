import { InputError, type Problem } from '../common/errors.js'
import { canonicalJson } from '../common/hash.js'
import type { PortfolioEvent } from '../portfolio/events.js'
import type { InputFile } from '../scenario/inline/input-file.js'
import { resolveScenario } from '../scenario/load.js'
import type { Scenario } from '../scenario/schema.js'
import { LEVERS } from '../scenario/steps.js'
import { storedScenario } from '../scenario/stored.js'
import { timelineOf } from '../scenario/timeline.js'
import { mergeHistory } from './amend-history.js'
import { inputsOf, openingEvent, positionAfter, type RecordOptions } from './record.js'
import type { Position } from './year.js'

export interface Amendment {
  /** The scenario to change. */
  base: Scenario
  /** The events that stay: whole years from the start, or none. */
  recorded: readonly PortfolioEvent[]
  historyFile?: string | undefined
  /** The files behind the scenario, for a history that is opened anew. */
  inputs?: InputFile[] | undefined
}

export interface Amended extends Position {
  /** `until`, if the changes set it. */
  until: number | undefined
  /** The last year of the history file. */
  lastObserved: number | undefined
}

const same = (a: unknown, b: unknown): boolean => canonicalJson(a) === canonicalJson(b)

/** Applies `--set` and a history file to a stored scenario, and refuses whatever would alter the recorded years. */
export async function amend(
  { base, recorded, historyFile, inputs = [] }: Amendment,
  options: RecordOptions,
): Promise<Amended> {
  const content = historyFile === undefined ? base : { ...base, history: { file: historyFile } }
  const loaded = await resolveScenario({ content, folder: '.', stored: true }, options)
  for (const warning of loaded.warnings) options.onWarning?.(warning)
  const changed = loaded.scenario
  const reach = {
    until: changed.until === base.until ? undefined : (changed.until ?? Number.POSITIVE_INFINITY),
    lastObserved: historyFile === undefined ? undefined : Math.max(...timelineOf(changed).observed.keys()),
  }
  if (recorded.length === 0) {
    const files = [...inputs.filter(({ field }) => !loaded.files.some((file) => file.field === field)), ...loaded.files]
    return { state: undefined, preface: [openingEvent(changed, files)], ...reach }
  }

  const { state, preface } = positionAfter(recorded)
  const { year } = state
  const problems = changesToThePast(base, changed, year)
  if (problems.length > 0) throw new InputError(problems)
  const history = mergeHistory({ old: base, changed, year, recorded, file: historyFile })
  // How far to run is no part of a history.
  const merged = await resolveScenario(
    { content: { ...changed, history, until: base.until }, folder: '.', stored: true },
    {},
  )
  const { scenario } = merged
  if (same(scenario, state.scenario)) return { state, preface, ...reach }
  const changesPlan = !same(planFrom(scenario, year), planFrom(state.scenario, year))
  const amended: PortfolioEvent = {
    type: 'ScenarioAmended',
    year,
    data: { scenario: storedScenario(scenario), inputs: inputsOf(loaded.files), changesPlan },
  }
  return { state, preface: [...preface, amended], ...reach }
}

/** A mortal cohort's hazards are part of its terms. They go by text, because certain death is infinite. */
function cohortsOf(scenario: Scenario, joined: (year: number) => boolean): Map<string, unknown> {
  const { offers, hazards } = timelineOf(scenario)
  const chosen = offers.filter(({ joins }) => joined(joins))
  return new Map(
    chosen.map((offer) => [offer.name, { ...offer, hazards: hazards(offer.name, scenario.start)?.join() }]),
  )
}

/** What a planned valuation foresees. New assumptions are not among it. */
function planFrom(scenario: Scenario, year: number): unknown {
  const steps = [...timelineOf(scenario).steps.values()].filter((step) => step.year >= year)
  return {
    cohorts: [...cohortsOf(scenario, (joins) => joins >= year).values()],
    steps: steps
      .filter((step) => LEVERS.some((lever) => step[lever] !== undefined))
      .map(({ year, stocks, bonds, equity }) => ({ year, stocks, bonds, equity })),
  }
}

function differingKeys<Key>(a: ReadonlyMap<Key, unknown>, b: ReadonlyMap<Key, unknown>): Key[] {
  return [...new Set([...a.keys(), ...b.keys()])].filter((key) => !same(a.get(key), b.get(key)))
}

function changesToThePast(old: Scenario, changed: Scenario, year: number): Problem[] {
  const fixed = ({
    start,
    seed,
    market,
    fund,
    solvencyTest,
    valuation,
    mortality: { table: _, ...beliefs },
  }: Scenario) =>
    new Map(
      Object.entries({
        start,
        seed,
        market,
        fund,
        solvencyTest,
        mortality: beliefs,
        'valuation.newBusiness': valuation.newBusiness,
      }),
    )
  const stepsBefore = (scenario: Scenario) => new Map([...timelineOf(scenario).steps].filter(([each]) => each < year))
  const joined = (joins: number): boolean => joins < year
  const hints: Record<string, string> = {
    fund: `; change the mix or equity from then on, as in --set plan.${year}.stocks=20%`,
    market: `; give new assumptions from then on, as in --set plan.${year}.market.stocks.volatility=25%`,
  }
  const refusal = (field: string, detail: string): Problem => ({
    file: '--set',
    field,
    message: `would alter the recorded years before ${year}${detail}`,
  })
  const [cohort] = differingKeys(cohortsOf(old, joined), cohortsOf(changed, joined))
  const [step] = differingKeys(stepsBefore(old), stepsBefore(changed))
  const general = differingKeys(fixed(old), fixed(changed)).map((field) => refusal(field, hints[field] ?? ''))
  if (general.length > 0) return general
  return [
    ...(cohort === undefined
      ? []
      : [
          refusal(
            'cohorts',
            `: "${cohort}" had joined by then; pick a later cohort by its name, as in --set cohorts.NAME.guarantee=1%`,
          ),
        ]),
    ...(step === undefined
      ? []
      : [
          refusal(
            'plan',
            `: it changes the step of ${step}; pick a later one by its year, as in --set plan.${year}.equity=100`,
          ),
        ]),
  ]
}
