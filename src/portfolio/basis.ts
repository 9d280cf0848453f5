import { zeroPrice } from '../market/term-structure.js'
import { estimatedSurvival } from '../mortality/belief.js'
import type { Contract } from '../scenario/timeline.js'
import { hazardsOf, type Portfolio } from './state.js'

/** What a product needs in order to value a cohort at one date. */
export interface Basis {
  date: number
  /** Whether the benefits dated today have been paid. They have, except during the solvency test. */
  settled: boolean
  zeroPrice: (maturity: number) => number
  /** The estimated survival from today to each date up to the cohort's end, today first, on the pricing belief. */
  survival: (contract: Contract) => number[]
  /** The base hazard of the year that ends today. */
  lastHazard: (contract: Contract) => number
}

export function basisOf(
  state: Pick<Portfolio, 'scenario' | 'market' | 'beliefs' | 'tableYear'>,
  date: number,
  settled = true,
): Basis {
  const { market, beliefs } = state
  return {
    date,
    settled,
    zeroPrice: (maturity) => zeroPrice(market, date, maturity),
    lastHazard: ({ name }) => hazardsOf(state, name, date - 1)?.[0] ?? 0,
    survival: ({ name, ends }) => {
      const hazards = hazardsOf(state, name, date) ?? new Array<number>(ends - date).fill(0)
      let total = 0
      return [0, ...hazards].map((hazard) => {
        total += hazard
        return estimatedSurvival(beliefs.pricing, total)
      })
    },
  }
}
