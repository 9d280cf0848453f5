import type { YearTerms } from '../../portfolio/onboard.js'
import type { Balances, Portfolio } from '../../portfolio/state.js'
import type { Contract } from '../../scenario/timeline.js'

/** A year's surrender rate w, with any response and after clamping, becomes min(1, max(factor·w, w − mostFall)). */
export interface SurrenderShock {
  factor: number
  mostFall: number
}

/** The portfolio after today's step 2, and the later years' step 2 that its valuation foresees. */
export interface Business {
  state: Portfolio
  later: readonly YearTerms[]
  /** By the cliquet's name. */
  surrenderShocks?: ReadonlyMap<string, SurrenderShock> | undefined
}

/** A cohort in force, or one still to join, which has no balances yet. */
export interface Member {
  contract: Contract
  lives: number
  claim: number
  backing: number
  balances?: Balances | undefined
}

export function membersOf({ state, later }: Business): Member[] {
  const joiners = later.flatMap(({ joiners }) => joiners)
  return [...state.cohorts, ...joiners.map((contract) => ({ contract, lives: contract.lives, claim: 0, backing: 0 }))]
}
