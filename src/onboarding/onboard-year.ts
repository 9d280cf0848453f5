import type { Problem } from '../common/errors.js'
import { at } from '../common/numbers.js'
import { type Decision, execute } from '../portfolio/decide.js'
import type { PortfolioEvent } from '../portfolio/events.js'
import { fold } from '../portfolio/evolve.js'
import type { YearTerms } from '../portfolio/onboard.js'
import type { Portfolio } from '../portfolio/state.js'
import { toPrecision } from '../valuation/precision.js'
import { reprice, repricingWarnings } from '../valuation/repricing.js'
import type { Effort } from '../valuation/threads.js'
import { type Valuation, valueBook } from '../valuation/value-book.js'
import { solveTerms } from './fair-terms.js'
import { checkMix, fillTerms, hasOnboarding, isPlanned, openingsIn } from './terms.js'

/** Steps 2 and 3 of a year. */
export interface Onboarding extends Decision {
  /** This year's terms, then those of the later years in view. */
  plan: YearTerms[]
  valuation: Valuation
}

/** Solves whatever is open, lets the year's cohorts join, and values the book. */
export async function onboardYear(
  state: Portfolio,
  effort: Effort,
  warn: (warning: Problem) => void,
): Promise<Onboarding> {
  // Only those of the last attempt are given.
  let warnings: Problem[] = []
  const attempt = async (paths: number, rougher: Onboarding | undefined): Promise<Onboarding> => {
    const earlier = (rougher?.state ?? state).solution?.terms ?? []
    const solving = isPlanned(state) && state.solution ? undefined : await solveTerms(state, paths, effort, earlier)
    warnings = solving?.warnings ?? []
    const solved: PortfolioEvent[] = solving ? [{ type: 'TermsSolved', year: state.year, data: solving.solution }] : []
    const priced = fold(state, solved)
    const plan = fillTerms(priced, priced.solution?.terms ?? [])
    for (const terms of plan) checkMix(terms)
    const onboarded = playStep(priced, at(plan, 0))
    const valuation = await valueBook({ state: onboarded.state, later: plan.slice(1) }, paths, effort)
    return { events: [...solved, ...onboarded.events], state: onboarded.state, plan, valuation }
  }
  const onboarding = await toPrecision(state.scenario, attempt, (message) =>
    warn({ field: 'valuation.precision', message }),
  )
  const { discounts, paths } = onboarding.valuation
  const mispriced = repricingWarnings(reprice(state.market, state.year, discounts, paths))
  for (const warning of [...mispriced, ...warnings]) warn(warning)
  return onboarding
}

function playStep(state: Portfolio, terms: YearTerms): Decision {
  if (!hasOnboarding(state, state.year)) return { events: [], state }
  const openTerms = openingsIn(state, state.year).length
  if (openTerms === 0 || state.solution === null) return execute(state, { type: 'Onboard', terms })
  const { fair, residual, findings } = state.solution
  return execute(state, { type: 'Onboard', terms, verdict: { fair, residual, findings, openTerms } })
}
