import type { Reserves } from '../common/balance-sheet.js'
import { sumBy } from '../common/numbers.js'
import type { Market } from '../market/market.js'
import type { Beliefs } from '../mortality/belief.js'
import type { Scenario } from '../scenario/schema.js'
import type { Bonus, Shareholders } from '../scenario/sharing-schema.js'
import { type Contract, timelineOf } from '../scenario/timeline.js'
import type { EventData } from './events.js'

export type Balances = Record<string, number>

export interface Cohort<Terms extends Contract = Contract, Figures extends Balances = Balances> {
  contract: Terms
  lives: number
  /** Those who died this year, until its benefits are paid. */
  deaths: number
  /** What the insurer owed the cohort at the last year end. */
  claim: number
  /** The part of the assets whose bond share sits in this cohort's zero. */
  backing: number
  /** The product's own figures, such as the account. Events carry them as `books`. */
  balances: Figures
  /** This year's, once they are known and until its benefits are paid. */
  premiums?: number
  credited?: number | null
}

export interface Mix {
  stocks: number
  bonds: number
}

export type Status = 'open' | 'finished' | 'defaulted'

/** This year's money so far. */
export interface Flows {
  equityPaidIn: number
  premiums: number
  fundReturn: number
  benefits: number
  // These are missing in a year that has none.
  /** The return of step 1. */
  revaluation?: number
  injection?: number
  expenses?: number
  dividend?: number
}

/** The rules in force, which a plan step may change. */
export interface Rules {
  bonus: Bonus | undefined
  shareholders: Shareholders
}

/** What profit sharing remembers. */
export interface Sharing {
  /** The interest reserve's reference rate, once it has moved from the scenario's. */
  reference: number | null
  lastDeclared: number | null
  /** What each year since the start has added to the bonus reserve. */
  additions: number[]
  // The latest year's.
  income: EventData<'IncomeBooked'> | null
  allocation: number
  bonuses: number
}

export interface Portfolio {
  scenario: Scenario
  engineVersion: string
  /** The year under way, or about to begin. */
  year: number
  status: Status
  market: Market
  shortRate: number
  beliefs: Beliefs
  /** The factor Δ, once a simulated history has drawn it. */
  frailty: number | null
  /** The year of the plan step whose mortality table is in force, or null for the scenario's own. */
  tableYear: number | null
  mix: Mix
  assets: number
  /** What this year's revaluation added to the assets. */
  revalued: number
  reserves: Reserves
  rules: Rules
  sharing: Sharing
  /** The cohorts in force, in the order in which they joined. */
  cohorts: Cohort[]
  flows: Flows
  /** What 1 in the fund at the start has grown to. */
  growthSinceStart: number
  /** The latest solved terms. */
  solution: EventData<'TermsSolved'> | null
  /** Each party's market value at the last year end. */
  marketValues: EventData<'TransfersMeasured'>['closing']
}

export function totalClaims({ cohorts }: Pick<Portfolio, 'cohorts'>): number {
  return sumBy(cohorts, ({ claim }) => claim)
}

/** A mortal cohort's base hazard in each year from `year` to its end, by the table in force. */
export function hazardsOf(
  { scenario, tableYear }: Pick<Portfolio, 'scenario' | 'tableYear'>,
  cohort: string,
  year: number,
): number[] | undefined {
  return timelineOf(scenario).hazards(cohort, year, tableYear)
}

/** A cohort's row in an event. */
export function rowOf<Figures extends { balances: Balances }>(
  { contract }: Cohort,
  { balances, ...figures }: Figures,
): Omit<Figures, 'balances'> & { cohort: string; books: Balances } {
  return { cohort: contract.name, ...figures, books: balances }
}
