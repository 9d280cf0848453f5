import { bookValues } from '../common/balance-sheet.js'
import type { Cause } from '../common/causes.js'
import { at } from '../common/numbers.js'
import { SHAREHOLDERS } from '../common/parties.js'
import type { Onboarding } from '../onboarding/onboard-year.js'
import { isPlanned } from '../onboarding/terms.js'
import { type Decision, execute } from '../portfolio/decide.js'
import { findEvent } from '../portfolio/events.js'
import { estateOf } from '../portfolio/profit-sharing/estate.js'
import type { Portfolio } from '../portfolio/state.js'
import { timelineOf } from '../scenario/timeline.js'
import type { Effort } from '../valuation/threads.js'
import { appraise, appraiseClosed, beforeEquity } from './appraiser.js'
import { type ByParty, certain, differ, minus, plus } from './market-values.js'

export type Causes = Partial<Record<Cause, ByParty>>

/** A year up to its valuation. */
export interface YearStart {
  /** Before step 1. */
  opening: Portfolio
  /** The state that last year's closing valuation saw, if the plan has been amended since. */
  superseded: Portfolio | undefined
  assumptions: Decision
  onboarding: Onboarding
}

/** A mortality table is looked up in the scenario, and one that came with the amendment is not in the old one. */
function withPlanOf({ scenario, solution }: Portfolio, state: Portfolio): Portfolio {
  const { year, tableYear } = state
  const table = tableYear === year ? timelineOf(state.scenario).steps.get(year)?.mortality?.table : undefined
  const old = table ? { ...scenario, plan: [...scenario.plan, { year, mortality: { table } }] } : scenario
  return { ...state, scenario: old, solution }
}

function atBookValue(state: Portfolio): ByParty {
  const claims = state.cohorts.map(({ contract, claim }) => [contract.name, claim] as const)
  return certain(bookValues(state.assets, claims, estateOf(state)))
}

/**
 * The transfers at a year's start, each the difference of two valuations on the same random numbers, and the
 * market values that they lead to.
 */
export async function openingCauses(year: YearStart, effort: Effort): Promise<{ causes: Causes; values: ByParty }> {
  const { opening, superseded, assumptions, onboarding } = year
  const first = opening.year === opening.scenario.start
  const foreseen = isPlanned(opening) && !first
  const valuesOf = async (state: Portfolio): Promise<ByParty> =>
    (await (foreseen ? appraise : appraiseClosed)(state, onboarding.valuation.paths, effort)).values
  // An amended plan is news that arrives with step 2, so step 1 is still valued under the old one.
  const underOldPlan = (state: Portfolio): Portfolio => (superseded ? withPlanOf(superseded, state) : state)

  const before = await valuesOf(underOldPlan(opening))
  const causes: Causes = first ? { opening: minus(before, atBookValue(opening)) } : {}
  const changed = assumptions.events.some(({ type }) => type !== 'RulesChanged')
  const revalued = changed ? await valuesOf(underOldPlan({ ...assumptions.state, rules: opening.rules })) : before
  // Other paths or another release value the same book differently. That is a change of assumptions, not of markets.
  const recorded = certain(opening.marketValues.map(({ party, marketValue }) => [party, marketValue]))
  const otherBasis = !first && differ(before, recorded)
  if (changed || otherBasis) {
    const growth = 1 + (assumptions.state.flows.revaluation ?? 0)
    causes.assumptions = plus(revalued, otherBasis ? recorded : before, -growth)
  }
  let latest = revalued
  const record = (cause: Cause, values: ByParty): void => {
    causes[cause] = minus(values, latest)
    latest = values
  }
  if (findEvent(assumptions.events, 'RulesChanged')) record('rules', await valuesOf(underOldPlan(assumptions.state)))
  if (!foreseen && findEvent(onboarding.events, 'MixChanged')) {
    record(
      'asset-mix',
      await valuesOf(execute(assumptions.state, { type: 'ChangeMix', mix: at(onboarding.plan, 0).mix }).state),
    )
  }
  const newBusiness = onboarding.plan.some(
    ({ joiners, equity }, index) => index > 0 || joiners.length > 0 || equity !== undefined,
  )
  if (foreseen ? superseded : newBusiness) record('onboarding', beforeEquity(onboarding.valuation, onboarding.state))

  const equity = certain([[SHAREHOLDERS, onboarding.state.flows.equityPaidIn]])
  return { causes, values: plus(latest, equity) }
}
