import { findEvent } from '../../../portfolio/events.js'
import { surrendersIn } from '../../../portfolio/surrender-counts.js'
import { projection } from '../projection.js'

function byCohort<Entry extends { cohort: string }>(data: { cohorts: Entry[] } | undefined): Map<string, Entry> {
  return new Map(data?.cohorts.map((entry) => [entry.cohort, entry]))
}

export const cohortYears = projection(
  {
    year: 'year',
    cohort: 'text',
    lives: 'lives',
    deaths: 'lives',
    premiums: 'amount',
    credited_rate: 'rate?',
    benefits: 'amount',
    claim: 'amount',
    guarantee_bound: 'boolean?',
    surrenders: 'lives',
    expenses: 'amount',
  },
  ({ year, events, before }) => {
    const surrenders = surrendersIn(events, before)
    const premiums = byCohort(findEvent(events, 'PremiumsPaid'))
    const expenses = byCohort(findEvent(events, 'ExpensesPaid'))
    const credited = byCohort(findEvent(events, 'InterestCredited'))
    const deaths = byCohort(findEvent(events, 'DeathsObserved'))
    const settled =
      findEvent(events, 'InsurerDefaulted')?.cohorts.map((hit) => ({ ...hit, amount: hit.paid, claim: 0 })) ??
      findEvent(events, 'BenefitsPaid')?.cohorts ??
      []
    return settled.map(({ cohort, lives, amount, claim }) => {
      const { rate = null, guaranteed = false } = credited.get(cohort) ?? {}
      return {
        year,
        cohort,
        lives,
        deaths: deaths.get(cohort)?.deaths ?? 0,
        premiums: premiums.get(cohort)?.amount ?? 0,
        credited_rate: rate,
        benefits: amount,
        claim,
        guarantee_bound: rate === null ? null : guaranteed,
        surrenders: surrenders.get(cohort) ?? 0,
        expenses: expenses.get(cohort)?.amount ?? 0,
      }
    })
  },
)
