import { ESTATE, SHAREHOLDERS } from '../../../common/parties.js'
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
    type Valued = Partial<(typeof data.cohorts)[number]> & typeof data.shareholders & { party: string }
    const parties: Valued[] = [
      ...data.cohorts.map((each) => ({ ...each, party: each.cohort })),
      ...(data.estate ? [{ ...data.estate, party: ESTATE }] : []),
      { ...data.shareholders, party: SHAREHOLDERS },
    ]
    return parties.map(({ party, marketValue, npv, stake, defaultPut, defaultPutRatio }) => ({
      year,
      party,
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
