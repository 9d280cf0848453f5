import { findEvent } from '../../../portfolio/events.js'
import { projection } from '../projection.js'

export const defaults = projection(
  { year: 'year', cohort: 'text', claim: 'amount', paid: 'amount', shortfall: 'amount' },
  ({ year, events }) =>
    (findEvent(events, 'InsurerDefaulted')?.cohorts ?? [])
      .filter(({ claim }) => claim !== 0)
      .map(({ cohort, claim, paid }) => ({ year, cohort, claim, paid, shortfall: claim - paid })),
)
