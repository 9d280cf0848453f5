import { findEvent } from '../../../portfolio/events.js'
import { projection } from '../projection.js'

export const cohorts = projection(
  {
    cohort: 'text',
    product: 'text',
    joins: 'year',
    ends: 'year',
    guarantee: 'rate?',
    participation: 'rate?',
    premium: 'amount?',
    lives: 'lives',
    age: 'number?',
    compounding: 'text?',
    join_order: 'count',
    premium_charge: 'rate?',
    // A label, which no event holds. It is filled in from the run's row as this one is written.
    cohort_group: 'text?',
  },
  ({ events }) =>
    [findEvent(events, 'PortfolioOpened'), findEvent(events, 'CohortOnboarded')].flatMap((data) =>
      (data?.cohorts ?? []).map(({ contract }, index) => {
        const { name, product, joins, ends, lives, premium = null, age = null } = contract
        const { guarantee = null, participation = null, compounding = null } = 'guarantee' in contract ? contract : {}
        const terms = { guarantee, participation, premium, lives, age, compounding }
        const premium_charge = contract.product === 'cliquet' ? (contract.premiumCharge ?? 0) : null
        return {
          cohort: name,
          product,
          joins,
          ends,
          ...terms,
          join_order: index + 1,
          premium_charge,
          cohort_group: null,
        }
      }),
    ),
)
