// Step 4.
import type { PortfolioEvent } from './events.js'
import { productOf } from './products/index.js'
import { policyExpenses } from './products/product.js'
import { type Portfolio, rowOf } from './state.js'

export function collectPremiums({ year, cohorts }: Portfolio): PortfolioEvent[] {
  const rows = cohorts.flatMap((cohort) => {
    const { premium, balances } = productOf(cohort.contract).collect(cohort, year)
    const amount = cohort.lives * premium
    return amount === 0 ? [] : [rowOf(cohort, { amount, backing: Math.max(0, cohort.backing + amount), balances })]
  })
  return rows.length === 0 ? [] : [{ type: 'PremiumsPaid', year, data: { cohorts: rows } }]
}

export function payExpenses({ scenario, year, cohorts }: Portfolio): PortfolioEvent[] {
  const rows = cohorts.flatMap(({ contract, lives, backing, premiums = 0 }) => {
    const amount = lives * policyExpenses(contract, scenario, year) + contract.premiumExpense * Math.max(premiums, 0)
    return amount === 0 ? [] : [{ cohort: contract.name, amount, backing: Math.max(0, backing - amount) }]
  })
  return rows.length === 0 ? [] : [{ type: 'ExpensesPaid', year, data: { cohorts: rows } }]
}

/** The assets never go below 0. */
export function coverOverdraft({ year, assets }: Portfolio): PortfolioEvent[] {
  return assets < 0 ? [{ type: 'OverdraftCovered', year, data: { amount: -assets } }] : []
}
