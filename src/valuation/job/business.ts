import { range } from '../../common/numbers.js'
import type { YearTerms } from '../../portfolio/onboard.js'
import { policyExpenses } from '../../portfolio/products/product.js'
import type { Balances, Portfolio } from '../../portfolio/state.js'
import type { Contract } from '../../scenario/timeline.js'

/** A year's surrender rate w, with any response and after clamping, becomes min(1, max(factor·w, w − mostFall)). */
export interface SurrenderShock {
  factor: number
  mostFall: number
}

/** All expenses are multiplied by `factor`, and from today their inflation is higher by `inflation`. */
export interface ExpenseShock {
  factor: number
  inflation: number
}

/** The portfolio after today's step 2, and the later years' step 2 that its valuation foresees. */
export interface Business {
  state: Portfolio
  later: readonly YearTerms[]
  /** By the cliquet's name. */
  surrenderShocks?: ReadonlyMap<string, SurrenderShock> | undefined
  /** By the cohort's name, its hazards from today in place of the table's. The cost of cover stays the table's. */
  hazards?: ReadonlyMap<string, readonly number[]> | undefined
  expenseShock?: ExpenseShock | undefined
  /** Overrules `poolsDeaths`, so that the two ways can be compared. */
  pooled?: boolean | undefined
}

/** A cohort in force, or one still to join, which has no balances yet. */
export interface Member {
  contract: Contract
  lives: number
  claim: number
  backing: number
  balances?: Balances | undefined
}

/** A cohort's expenses per policy in each year that it has left, and as a share of each premium. */
export function expensesOf(contract: Contract, business: Business): { perPolicy: number[]; ofPremiums: number } {
  const { scenario, year: today } = business.state
  const { factor = 1, inflation = 0 } = business.expenseShock ?? {}
  const faster = 1 + inflation / (1 + scenario.expenseInflation)
  const years = range(Math.max(today, contract.joins), contract.ends - 1)
  return {
    perPolicy: years.map((year) => factor * faster ** (year - today) * policyExpenses(contract, scenario, year)),
    ofPremiums: factor * contract.premiumExpense,
  }
}

export function membersOf({ state, later }: Business): Member[] {
  const joiners = later.flatMap(({ joiners }) => joiners)
  return [...state.cohorts, ...joiners.map((contract) => ({ contract, lives: contract.lives, claim: 0, backing: 0 }))]
}
