import type { Scenario } from '../../scenario/schema.js'
import type { Contract } from '../../scenario/timeline.js'
import type { Basis } from '../basis.js'
import type { EventData } from '../events.js'
import type { Balances, Cohort } from '../state.js'

export type ReserveUpdate = Omit<EventData<'ReservesUpdated'>['cohorts'][number], 'cohort' | 'books'> & {
  balances: Balances
}

export interface Payment<Figures = Balances> {
  amount: number
  /** The part of `amount` that is paid only if the insurer can afford it. */
  bonus: number
  /** Those left after deaths and surrenders. */
  lives: number
  balances: Figures
}

export interface Due {
  /** With its claim in the solvency test. */
  cohort: Cohort
  payment: Payment
}

/** A cohort's money after step 4, as profit sharing sees it. Without a participation it takes no part in bonuses. */
export interface Holding {
  held: number
  guarantee: number
  participation?: number
}

export interface YearRates {
  fundReturn: number
  /** The rate that a cliquet participates in: the declared one, or else the year's return. */
  shared: number
}

export interface Credit<Figures = Balances> {
  rate: number | null
  guaranteed: boolean
  balances: Figures
}

/** What a saver would otherwise put aside, per policy. */
export interface Savings {
  account: number
  premium: number
}

export interface Losses {
  /** Whether there is a classical contract to compare with. */
  classical: boolean
  /** Null where it is empty, and missing where the contract has none. */
  viableRange?: { min: number; max: number } | null
}

/** What a product does at each step of the year. */
export interface Product<Terms extends Contract = Contract, Figures extends Balances = Balances> {
  /** The balances of a cohort that joins or is in force at the start, and its contract with the premium filled in. */
  open(contract: Terms, basis: Basis): { contract: Terms; balances: Figures }
  claim(cohort: Cohort<Terms, Figures>, basis: Basis): number
  /** The premiums due at the start of `year`, per policy. */
  collect(cohort: Cohort<Terms, Figures>, year: number): { premium: number; balances: Figures }
  holding?(cohort: Cohort<Terms, Figures>): Holding
  /** Its balances once step 1 has moved the assets by this return. */
  revalue?(cohort: Cohort<Terms, Figures>, revaluation: number): Figures
  credit?(cohort: Cohort<Terms, Figures>, rates: YearRates, observedRate?: number): Credit<Figures>
  updateReserve?(cohort: Cohort<Terms, Figures>, basis: Basis): ReserveUpdate | undefined
  /** The benefits due at the year's end, before any bonus. */
  pay(cohort: Cohort<Terms, Figures>, basis: Basis, surrenders: number): Payment<Figures>
  /** Once the solvency test has passed: the payments to all of this product's cohorts, with their bonuses. */
  addBonuses?(
    due: { cohort: Cohort<Terms, Figures>; payment: Payment<Figures> }[],
    fund: { date: number; assets: number; claims: number },
  ): Payment<Figures>[]
  /** For the outlook: the saving plan to compare the policy with, if such a comparison is fair. */
  savings?(contract: Terms, balances: Figures | undefined, scenario: Scenario): Savings | undefined
  /** For the outlook: which loss probabilities apply, and the viable range of the risk share. */
  losses?(contract: Terms, basis: Basis): Losses
}

export function premiumDue({ joins, premiumYears }: Contract, year: number): boolean {
  return year < joins + premiumYears
}

/** The guarantee as a yearly rate, however it is quoted. */
export function annualGuarantee({ guarantee, compounding }: { guarantee: number; compounding: string }): number {
  return compounding === 'continuous' ? Math.expm1(guarantee) : guarantee
}

export function surrenderRate(contract: Contract): number {
  return 'surrenderRate' in contract ? contract.surrenderRate : 0
}

/** What one policy costs in a year, apart from its premium's share. */
export function policyExpenses(contract: Contract, { start, expenseInflation }: Scenario, year: number): number {
  const today = contract.policyExpense + (year === contract.joins ? contract.initialExpense : 0)
  return today * (1 + expenseInflation) ** (year - start)
}
