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
    bonus_reserve: 'amount',
    hidden_reserves: 'amount',
    interest_reserve: 'amount',
    expenses: 'amount',
    dividend: 'amount',
    cash_return: 'rate',
    stock_return: 'rate?',
    bond_return: 'rate',
  },
  ({ year, events }) => {
    const data = findEvent(events, 'YearClosed')
    if (data === undefined) return []
    const {
      assets,
      claims,
      premiums,
      benefits,
      defaulted,
      revaluation = 0,
      injection = 0,
      expenses = 0,
      dividend = 0,
    } = data
    const { cash = 0, stocks = null, bonds = 0 } = findEvent(events, 'ReturnsEarned') ?? {}
    return [
      {
        ...{ year, assets, claims, premiums, benefits, defaulted, revaluation, injection, expenses, dividend },
        equity: equityOf(data),
        short_rate: data.shortRate,
        fund_return: data.fundReturn,
        equity_paid_in: data.equityPaidIn,
        bonus_reserve: data.bonusReserve ?? 0,
        hidden_reserves: data.hiddenReserves ?? 0,
        interest_reserve: data.interestReserve ?? 0,
        cash_return: cash,
        stock_return: stocks,
        bond_return: bonds,
      },
    ]
  },
)
