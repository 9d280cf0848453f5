import { SHAREHOLDERS } from '../common/parties.js'
import { businessWith, fillTerms, isPlanned } from '../onboarding/terms.js'
import type { Portfolio } from '../portfolio/state.js'
import type { Effort } from '../valuation/threads.js'
import { type Valuation, valueBook } from '../valuation/value-book.js'
import { type ByParty, certain, marketValues, minus } from './market-values.js'

export interface Appraisal {
  valuation: Valuation
  values: ByParty
}

/** The market values of the cohorts in force, with no later business in view. */
export async function appraiseClosed(state: Portfolio, paths: number, effort: Effort): Promise<Appraisal> {
  const valuation = await valueBook({ state, later: [] }, paths, effort)
  return { valuation, values: marketValues(valuation) }
}

/** The market values before a year's step 2. With `planned` that step is foreseen, and the equity it costs is owed. */
export async function appraise(state: Portfolio, paths: number, effort: Effort): Promise<Appraisal> {
  if (!isPlanned(state) || state.status !== 'open') return appraiseClosed(state, paths, effort)
  const business = businessWith(state, fillTerms(state, state.solution?.terms ?? []))
  const valuation = await valueBook(business, paths, effort)
  return { valuation, values: beforeEquity(valuation, business.state) }
}

/** The market values after step 2, less the equity that it brought in. */
export function beforeEquity(valuation: Valuation, { flows }: Portfolio): ByParty {
  return minus(marketValues(valuation), certain([[SHAREHOLDERS, flows.equityPaidIn]]))
}
