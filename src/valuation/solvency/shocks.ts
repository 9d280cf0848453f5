// Each shock as a change to one book. One that cannot matter gives no book, and so costs no valuation.
import { at, mean, sum } from '../../common/numbers.js'
import type { Market } from '../../market/market.js'
import { estimatedSurvival } from '../../mortality/belief.js'
import { revalue } from '../../portfolio/assumptions.js'
import { basisOf } from '../../portfolio/basis.js'
import { evolve } from '../../portfolio/evolve.js'
import { productOf } from '../../portfolio/products/index.js'
import { surrenderRate } from '../../portfolio/products/product.js'
import { type Cohort, hazardsOf, type Portfolio } from '../../portfolio/state.js'
import type { SolvencyKeys } from '../../scenario/solvency/keys.js'
import type { Batched } from '../estimate.js'
import type { Business, SurrenderShock } from '../job/business.js'
import { reachOf, type Valuer, type Values } from './best-estimate.js'
import { shockedCurve, spotCurve, withCurve } from './curves.js'
import { type MortalityMove, type Rules, type ShockName, SIZES } from './rules.js'

/** The unshocked book, and what the shocks pick their cohorts by. */
export interface Base extends Values {
  state: Portfolio
  rules: Rules
  keys: SolvencyKeys
  valuer: Valuer
  guaranteed: Batched[]
  /** A difference below this is a rounding error. */
  rounding: number
  /** Cliquets that take the lapse shocks which they otherwise would not, to show what a near tie could change. */
  swapped?: ReadonlySet<Cohort>
}

export interface Shocked extends Business {
  /** By cohort, what is paid at once. */
  paid?: number[]
}

const namesOf = (cohorts: readonly Cohort[]): string[] => cohorts.map(({ contract }) => contract.name)

/** The opening claims on the shocked curve and table. A joiner's stays 0. */
function withClaims(business: Business): Business {
  const { state, hazards } = business
  const unshocked = basisOf(state, state.year)
  const survival: typeof unshocked.survival = (contract) => {
    const shocked = hazards?.get(contract.name)
    if (shocked === undefined) return unshocked.survival(contract)
    let total = 0
    return [0, ...shocked].map((hazard) => {
      total += hazard
      return estimatedSurvival(state.beliefs.pricing, total)
    })
  }
  const basis = { ...unshocked, survival }
  const cohorts = state.cohorts.map((cohort) =>
    cohort.contract.joins < state.year ? { ...cohort, claim: productOf(cohort.contract).claim(cohort, basis) } : cohort,
  )
  return { ...business, state: { ...state, cohorts } }
}

/** As in step 1, and on top of any revaluation that the year has had already. */
function revalued(state: Portfolio, market: Market, stocks: number): Business {
  const after = evolve(state, revalue(state, market, stocks))
  return withClaims({ state: { ...after, market, revalued: state.revalued + after.revalued }, later: [] })
}

function interest(way: 'up' | 'down', { state, rules, keys }: Base): Shocked | undefined {
  const curve = spotCurve(state.market, state.year, reachOf(state))
  const shocked = shockedCurve(curve, rules, way, keys.ultimateForwardRate)
  if (shocked.every((rate, index) => rate === curve[index])) return undefined
  return revalued(state, withCurve(state.market, state.year, shocked), 0)
}

function equity({ state, keys }: Base): Shocked | undefined {
  const holdsAny = state.assets > 0 || state.cohorts.some(({ balances }) => balances.assetShare)
  if (state.mix.stocks === 0 || !holdsAny) return undefined
  return revalued(state, state.market, -(SIZES.equity + keys.symmetricAdjustment))
}

export function shockedHazards(hazards: readonly number[], { factor, firstYear }: MortalityMove): number[] {
  return hazards.map((hazard, year) => {
    const added = year === 0 ? firstYear : 0
    return factor === 1 && added === 0 ? hazard : -Math.log1p(-Math.min(1, -factor * Math.expm1(-hazard) + added))
  })
}

async function mortality(move: MortalityMove, base: Base): Promise<Shocked | undefined> {
  const { state, valuer, guaranteed, rounding } = base
  const shocking = (names: string[]): Business => {
    const hazards = names.map((name) => [name, shockedHazards(hazardsOf(state, name, state.year) ?? [], move)] as const)
    return withClaims({ state, later: [], hazards: new Map(hazards) })
  }
  const mortal = state.cohorts.filter(({ contract }) => contract.age !== undefined)
  if (mortal.length === 0) return undefined
  const together = await valuer.guaranteed(shocking(namesOf(mortal)))
  const rises = ({ contract }: Cohort, index: number): boolean =>
    contract.age !== undefined && mean(at(together, index)) > mean(at(guaranteed, index)) + rounding
  const picked = namesOf(state.cohorts.filter(rises))
  return picked.length > 0 ? shocking(picked) : undefined
}

function expense({ state }: Base): Shocked | undefined {
  const hasExpenses = ({ contract }: Cohort): boolean =>
    contract.policyExpense + contract.initialExpense + contract.premiumExpense > 0
  return state.cohorts.some(hasExpenses) ? { state, later: [], expenseShock: SIZES.expense } : undefined
}

export function surrenderValue({ contract, claim }: Cohort): number {
  return contract.product === 'cliquet' ? claim * (1 - contract.surrenderCharge) : 0
}

/** The cliquets whose leaving costs the insurer, or else the others. */
function cliquetsWhere(leavingCosts: boolean, { state, bestEstimate, rounding, swapped }: Base): Cohort[] {
  return state.cohorts.filter((cohort, index) => {
    const costs = surrenderValue(cohort) > mean(at(bestEstimate, index)) + rounding
    return cohort.contract.product === 'cliquet' && (swapped?.has(cohort) ? !costs : costs) === leavingCosts
  })
}

function lapse(shock: SurrenderShock, cliquets: Cohort[], { state }: Base): Shocked | undefined {
  const surrenders = ({ contract }: Cohort): boolean =>
    contract.ends > state.year + 1 && (surrenderRate(contract) > 0 || state.scenario.surrenders !== undefined)
  const picked = namesOf(cliquets.filter(surrenders))
  if (picked.length === 0) return undefined
  return { state, later: [], surrenderShocks: new Map(picked.map((name) => [name, shock])) }
}

function massLapse(base: Base): Shocked | undefined {
  const { state } = base
  const leaving = new Set(cliquetsWhere(true, base))
  if (leaving.size === 0) return undefined
  const paid = state.cohorts.map((cohort) => (leaving.has(cohort) ? SIZES.massLapse * surrenderValue(cohort) : 0))
  const cohorts = state.cohorts.map((cohort, index) => {
    if (!leaving.has(cohort)) return cohort
    const [staying, backing] = [1 - SIZES.massLapse, Math.max(0, cohort.backing - at(paid, index))]
    return { ...cohort, lives: staying * cohort.lives, claim: staying * cohort.claim, backing }
  })
  const assets = Math.max(0, state.assets - sum(paid))
  return { state: { ...state, assets, cohorts }, later: [], paid }
}

export const SHOCKS: Record<ShockName, (base: Base) => Promise<Shocked | undefined> | Shocked | undefined> = {
  'interest-up': (base) => interest('up', base),
  'interest-down': (base) => interest('down', base),
  equity,
  mortality: (base) => mortality(SIZES.mortality, base),
  longevity: (base) => mortality(SIZES.longevity, base),
  catastrophe: (base) => mortality(SIZES.catastrophe, base),
  expense,
  'lapse-up': (base) => lapse(SIZES.lapseUp, cliquetsWhere(true, base), base),
  'lapse-down': (base) => lapse(SIZES.lapseDown, cliquetsWhere(false, base), base),
  'lapse-mass': massLapse,
}
