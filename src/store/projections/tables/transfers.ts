import { dateOf } from '../../../common/causes.js'
import { at } from '../../../common/numbers.js'
import { findEvent } from '../../../portfolio/events.js'
import { cashGrowthAt } from '../../../portfolio/ledger/ledger.js'
import { projection } from '../projection.js'

export const transfers = projection(
  {
    year: 'year',
    party: 'text',
    cause: 'text',
    amount: 'amount',
    amount_se: 'amount',
    amount_at_start: 'amount',
    gain_share: 'rate',
    present_value: 'amount',
  },
  ({ year, events, ledger }) => {
    const measured = findEvent(events, 'TransfersMeasured')?.transfers ?? []
    const gains = new Map<string, number>()
    for (const { cause, amount } of measured) gains.set(cause, (gains.get(cause) ?? 0) + Math.max(0, amount))
    return measured.map(({ party, cause, amount, se, amountAtStart }) => ({
      year,
      party,
      cause,
      amount,
      amount_se: se,
      amount_at_start: amountAtStart,
      gain_share: amount > 0 ? amount / (gains.get(cause) ?? amount) : 0,
      present_value: amount / cashGrowthAt(at(ledger, -1), dateOf(cause)),
    }))
  },
)
