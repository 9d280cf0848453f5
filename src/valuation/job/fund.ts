import { range } from '../../common/numbers.js'
import { dynamicsOf } from '../../market/term-structure.js'
import type { Business } from './business.js'
import type { FUND } from './layout.js'
import type { Values } from './record.js'

export function fundTerms({ state, later }: Business, years: number): Values<typeof FUND> {
  const { scenario, year: today } = state
  const steps = range(today, today + years - 1).map((year) => later.find((terms) => terms.year === year))
  let mix = state.mix
  const mixes = steps.map((step) => {
    mix = step?.mix ?? mix
    return mix
  })
  const riskyBonds = dynamicsOf(state.market.rates, 'Q').volatility > 0 && mixes.some(({ bonds }) => bonds > 0)
  const bondTerm = scenario.fund.bondTerm ?? 0
  return {
    assets: state.assets,
    revalued: state.revalued,
    yearlyTest: scenario.solvencyTest === 'yearly',
    ladder: riskyBonds && bondTerm === 0,
    bondTerm: riskyBonds ? bondTerm : 0,
    stockShares: mixes.map(({ stocks }) => stocks),
    bondShares: mixes.map(({ bonds }) => bonds),
    equity: steps.map((step) => step?.equity ?? 0),
    resetsBacking: steps.map((step) =>
      Number(step !== undefined && (step.joiners.length > 0 || step.equity !== undefined)),
    ),
  }
}
