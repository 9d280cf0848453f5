import { findEvent, type PortfolioEvent } from './events.js'
import type { Portfolio } from './state.js'

/** The policies that each cohort surrendered in a year. No event counts them: they are the survivors who did not stay. */
export function surrendersIn(events: readonly PortfolioEvent[], before: Portfolio): Map<string, number> {
  const joiners = findEvent(events, 'CohortOnboarded')?.cohorts ?? []
  const survivors = new Map([
    ...before.cohorts.map(({ contract, lives }) => [contract.name, lives] as const),
    ...joiners.map(({ contract }) => [contract.name, contract.lives] as const),
    ...(findEvent(events, 'DeathsObserved')?.cohorts ?? []).map(({ cohort, lives }) => [cohort, lives] as const),
  ])
  const { cohorts = [] } = findEvent(events, 'InsurerDefaulted') ?? findEvent(events, 'BenefitsPaid') ?? {}
  return new Map(cohorts.map(({ cohort, lives }) => [cohort, (survivors.get(cohort) ?? lives) - lives]))
}
