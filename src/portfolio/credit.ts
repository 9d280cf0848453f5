// Step 6, and with `bonus` the steps that lead to its rate.
import type { EventData, PortfolioEvent } from './events.js'
import { productOf } from './products/index.js'
import type { YearRates } from './products/product.js'
import { accountsOf, bookIncome } from './profit-sharing/book-income.js'
import { allocate, declare, payBonuses } from './profit-sharing/declaration.js'
import { type Portfolio, rowOf } from './state.js'

/** Rates that replace the model's own. */
export interface Crediting {
  credited?: ReadonlyMap<string, number> | undefined
  declared?: number | undefined
  bookReturn?: number | undefined
}

/** A revaluation is part of the year's return. `assets` are those after step 4. */
export function returnWithRevaluation({ assets, revalued }: Portfolio, fundReturn: number): number {
  if (revalued === 0) return fundReturn
  return assets > revalued ? (revalued + assets * fundReturn) / (assets - revalued) : 0
}

function creditsAt(
  { cohorts }: Portfolio,
  rates: YearRates,
  { credited }: Crediting,
): EventData<'InterestCredited'>['cohorts'] {
  return cohorts.flatMap((cohort) => {
    const credit = productOf(cohort.contract).credit?.(cohort, rates, credited?.get(cohort.contract.name))
    return credit === undefined ? [] : [rowOf(cohort, credit)]
  })
}

/** `state` is that after step 4, since every rule here looks at the year's start. */
export function creditInterest(
  state: Portfolio,
  returns: EventData<'ReturnsEarned'>,
  given: Crediting,
): PortfolioEvent[] {
  const {
    year,
    rules: { bonus },
  } = state
  const { fundReturn } = returns
  const credited = (cohorts: EventData<'InterestCredited'>['cohorts']): PortfolioEvent[] =>
    cohorts.length === 0 ? [] : [{ type: 'InterestCredited', year, data: { cohorts } }]
  if (bonus === undefined) {
    return credited(creditsAt(state, { fundReturn, shared: returnWithRevaluation(state, fundReturn) }, given))
  }

  const income = bookIncome(state, returns.income, given.bookReturn)
  const allocation = allocate(bonus, income)
  const booked: PortfolioEvent[] = [
    { type: 'IncomeBooked', year, data: income },
    { type: 'ProfitAllocated', year, data: allocation },
  ]
  if (income.accounts <= 0) return [...booked, ...credited(creditsAt(state, { fundReturn, shared: 0 }, given))]

  const declaration = declare(state, bonus, income, allocation)
  if (given.declared !== undefined) Object.assign(declaration, { declared: given.declared, setBy: 'observed' })
  const credits = creditsAt(state, { fundReturn, shared: declaration.declared }, given)
  // With `bonus` only the cliquets are credited, so the two lists match.
  const accounts = accountsOf(state).map((account, index) => ({ ...account, rate: credits[index]?.rate ?? 0 }))
  const data = { ...declaration, ...payBonuses(state, allocation, accounts) }
  return [...booked, { type: 'RateDeclared', year, data }, ...credited(credits)]
}
