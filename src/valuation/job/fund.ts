import { range } from '../../common/numbers.js'
import { dynamicsOf } from '../../market/term-structure.js'
import type { Business } from './business.js'
import { type FUND, SOLVENCY_TESTS } from './layout.js'
import type { Values } from './record.js'

export function fundTerms({ state, later }: Business, years: number): Values<typeof FUND> {
  const { scenario, year: today } = state
  const steps = range(today, today + years - 1).map((year) => later.find((terms) => terms.year === year))
  let mix = state.mix
  const mixes = steps.map((step) => {
    mix = step?.mix ?? mix
    return mix
  })
  // With certain rates every bond earns cash, but the books still need to know which fall due.
  const tracksBonds = dynamicsOf(state.market.rates, 'Q').volatility > 0 || scenario.accounting !== undefined
  const holdsBonds = tracksBonds && mixes.some(({ bonds }) => bonds > 0)
  const bondTerm = scenario.fund.bondTerm ?? 0
  return {
    assets: state.assets,
    revalued: state.revalued,
    solvencyTest: SOLVENCY_TESTS.indexOf(scenario.solvencyTest),
    shareholders: { ...state.rules.shareholders, injects: state.rules.shareholders.deficit === 'inject' },
    ladder: holdsBonds && bondTerm === 0,
    bondTerm: holdsBonds ? bondTerm : 0,
    stockShares: mixes.map(({ stocks }) => stocks),
    bondShares: mixes.map(({ bonds }) => bonds),
    equity: steps.map((step) => step?.equity ?? 0),
    resetsBacking: steps.map((step) =>
      Number(step !== undefined && (step.joiners.length > 0 || step.equity !== undefined)),
    ),
  }
}
