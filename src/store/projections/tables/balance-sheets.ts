import { equityOf } from '../../../common/balance-sheet.js'
import { findEvent } from '../../../portfolio/events.js'
import { projection } from '../projection.js'

export const balanceSheets = projection(
  {
    year: 'year',
    assets: 'amount',
    claims: 'amount',
    equity: 'amount',
    short_rate: 'rate',
    fund_return: 'rate',
    premiums: 'amount',
    benefits: 'amount',
    equity_paid_in: 'amount',
    defaulted: 'boolean',
    revaluation: 'rate',
    injection: 'amount',
  },
  ({ year, events }) => {
    const data = findEvent(events, 'YearClosed')
    if (data === undefined) return []
    const { assets, claims, shortRate, fundReturn, premiums, benefits, equityPaidIn, defaulted } = data
    const { revaluation = 0, injection = 0 } = data
    const flows = { revaluation, injection, fund_return: fundReturn, premiums, benefits, equity_paid_in: equityPaidIn }
    return [{ year, assets, claims, equity: equityOf({ assets, claims }), short_rate: shortRate, ...flows, defaulted }]
  },
)
