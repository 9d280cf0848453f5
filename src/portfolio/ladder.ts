import { at, sum, sumBy } from '../common/numbers.js'
import type { Portfolio } from './state.js'

/** Assets are allotted by claims. If there are none yet, the joiners share them by their first premiums. */
export function resetBacking(assets: number, cohorts: readonly { claim: number; firstPremiums: number }[]): number[] {
  const key = cohorts.some(({ claim }) => claim > 0) ? 'claim' : 'firstPremiums'
  const total = sumBy(cohorts, (cohort) => cohort[key])
  return cohorts.map((cohort) => (total > 0 ? Math.max(0, assets) * (cohort[key] / total) : 0))
}

/** The cohorts cannot be backed by more than there is. */
export function capBacking(assets: number, backing: readonly number[]): number[] {
  const [total, available] = [sum(backing), Math.max(0, assets)]
  return backing.map((amount) => (total > available ? amount * (available / total) : amount))
}

export interface BondMove {
  growth: number
  /** Each cohort's share of the assets once its zero has moved. */
  weights: number[]
}

/** Each cohort's backing as a share of the assets. */
export function ladderWeights({ assets, cohorts }: Portfolio): number[] {
  const backing = capBacking(
    assets,
    cohorts.map((cohort) => cohort.backing),
  )
  return backing.map((amount) => (assets > 0 ? amount / assets : 0))
}

/**
 * The fund's bonds, one zero for each cohort's end or zeros of one fixed term, when each grows by `growthOf` its
 * maturity. An empty ladder grows by `idle`.
 */
export function moveBonds(state: Portfolio, growthOf: (maturity: number) => number, idle: number): BondMove {
  const { scenario, year, cohorts } = state
  const weights = ladderWeights(state)
  if (scenario.fund.bondTerm !== undefined) return { growth: growthOf(year + scenario.fund.bondTerm), weights }
  if (cohorts.length === 0) return { growth: idle, weights }
  const grown = cohorts.map(({ contract }, index) => at(weights, index) * growthOf(contract.ends))
  const longest = Math.max(...cohorts.map(({ contract }) => contract.ends))
  const growth = sum(grown) + (1 - sum(weights)) * growthOf(longest)
  return { growth, weights: grown.map((amount) => amount / growth) }
}
