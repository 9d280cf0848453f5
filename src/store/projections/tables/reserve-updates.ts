import { findEvent } from '../../../portfolio/events.js'
import { projection } from '../projection.js'

export const reserveUpdates = projection(
  {
    year: 'year',
    cohort: 'text',
    available: 'amount',
    required: 'amount',
    gap: 'amount',
    policyholder_share: 'amount',
    insurer_share: 'amount',
    reserve: 'amount',
    benefit: 'amount',
    extra_premium: 'amount',
  },
  ({ year, events }) => {
    return (findEvent(events, 'ReservesUpdated')?.cohorts ?? []).map((update) => ({
      year,
      cohort: update.cohort,
      available: update.available,
      required: update.required,
      gap: update.gap,
      policyholder_share: update.policyholderShare,
      insurer_share: update.insurerShare,
      reserve: update.reserve,
      benefit: update.benefit,
      extra_premium: update.extraPremium,
    }))
  },
)
