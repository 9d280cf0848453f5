import { findEvent } from '../../../portfolio/events.js'
import { projection } from '../projection.js'

export const valuations = projection(
  {
    year: 'year',
    party: 'text',
    market_value: 'amount',
    npv: 'amount',
    npv_se: 'amount',
    stake: 'amount?',
    default_put: 'amount?',
    default_put_se: 'amount?',
    default_put_ratio: 'rate?',
    paths: 'count',
  },
  ({ year, events }) => {
    const data = findEvent(events, 'PortfolioValued')
    if (data === undefined) return []
    type Party = Partial<(typeof data.cohorts)[number]> & typeof data.shareholders
    const parties: Party[] = [...data.cohorts, data.shareholders]
    return parties.map(({ cohort = 'shareholders', marketValue, npv, stake, defaultPut, defaultPutRatio }) => ({
      year,
      party: cohort,
      market_value: marketValue,
      npv: npv.value,
      npv_se: npv.se,
      stake: stake?.value ?? null,
      default_put: defaultPut?.value ?? null,
      default_put_se: defaultPut?.se ?? null,
      default_put_ratio: defaultPutRatio?.value ?? null,
      paths: data.paths,
    }))
  },
)
