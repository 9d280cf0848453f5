import { findEvent } from '../../../portfolio/events.js'
import { projection } from '../projection.js'

export const declarations = projection(
  {
    year: 'year',
    book_income: 'amount',
    book_return: 'rate?',
    realised_gains: 'amount',
    guaranteed_interest: 'amount',
    allocation: 'amount',
    target_rate: 'rate?',
    declared_rate: 'rate?',
    bonuses: 'amount',
    exit_bonuses: 'amount',
    set_by: 'text?',
  },
  ({ year, events }) => {
    const income = findEvent(events, 'IncomeBooked')
    if (income === undefined) return []
    const [declaration, settlement] = [findEvent(events, 'RateDeclared'), findEvent(events, 'ReservesSettled')]
    return [
      {
        year,
        book_income: income.bookIncome,
        book_return: income.bookValue > 0 ? income.bookIncome / income.bookValue : null,
        realised_gains: settlement?.realised ?? 0,
        guaranteed_interest: income.guaranteedInterest,
        allocation: findEvent(events, 'ProfitAllocated')?.allocation ?? 0,
        target_rate: declaration?.target ?? null,
        declared_rate: declaration?.declared ?? null,
        bonuses: declaration?.bonuses ?? 0,
        exit_bonuses: settlement?.exitBonuses ?? 0,
        set_by: declaration?.setBy ?? null,
      },
    ]
  },
)
