// Step 8.
import { sumBy } from '../common/numbers.js'
import type { PortfolioEvent } from './events.js'
import type { Due } from './products/product.js'
import type { Portfolio } from './state.js'

/** A fund that exactly matches its claims must not default on a rounding error. The kernel allows the same. */
const ROUNDING = 1e-12

function lackOf({ scenario, year, assets, reserves }: Portfolio, due: Due[], claims: number): number {
  const payments = sumBy(due, ({ payment }) => payment.amount)
  if (scenario.solvencyTest === 'books') {
    // A hidden loss does not count, as long as what is due can be paid.
    return Math.max(claims - assets + Math.min(0, reserves.hiddenReserves), payments - assets)
  }
  const matures = due.some(({ cohort }) => cohort.contract.ends === year + 1 && cohort.lives > 0)
  return scenario.solvencyTest === 'yearly' || matures || payments > assets ? claims - assets : 0
}

/** The default, or the injection that averts it; undefined if the test is passed. */
export function testSolvency(state: Portfolio, due: Due[]): PortfolioEvent | undefined {
  const { year, assets, scenario, reserves, rules } = state
  const claims = sumBy(due, ({ cohort }) => cohort.claim)
  const lack = lackOf(state, due, claims)
  if (!(claims > 0 && lack > ROUNDING * claims)) return undefined
  if (rules.shareholders.deficit === 'inject') {
    const writtenOff = scenario.solvencyTest === 'books' ? 0 : Math.max(0, -reserves.hiddenReserves)
    return { type: 'DeficitCovered', year, data: { amount: lack, writtenOff } }
  }
  const cohorts = due.map(({ cohort: { contract, claim, lives } }) => ({
    cohort: contract.name,
    claim,
    paid: (claim * assets) / claims,
    lives,
  }))
  return { type: 'InsurerDefaulted', year, data: { assets, claims, cohorts } }
}
