import { clamp } from '../common/numbers.js'
import { spotYield } from '../market/term-structure.js'
import type { Surrenders } from '../scenario/sharing-schema.js'
import { surrenderRate } from './products/product.js'
import type { Cohort, Portfolio } from './state.js'

/** Linear between the points, and level beyond them. */
function extraAt(gap: number, response: Surrenders['response']): number {
  const above = response.findIndex((point) => point.gap > gap)
  const [from, to] = above < 0 ? [response.at(-1)] : [response[above - 1], response[above]]
  if (from === undefined || to === undefined) return (from ?? to)?.extra ?? 0
  return from.extra + ((to.extra - from.extra) * (gap - from.gap)) / (to.gap - from.gap)
}

/** The policies that the model expects to be surrendered, once the year's rate has been credited. */
export function expectedSurrenders(
  { scenario, market, year }: Portfolio,
  { contract, lives, credited }: Cohort,
): number {
  const { surrenders } = scenario
  if (surrenders === undefined || typeof credited !== 'number') return lives * surrenderRate(contract)
  const gap = credited - spotYield(market, year + 1, surrenders.yieldTerm)
  return lives * clamp(surrenderRate(contract) + extraAt(gap, surrenders.response), 0, 1)
}
