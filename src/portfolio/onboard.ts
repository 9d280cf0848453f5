import { at } from '../common/numbers.js'
import { storedContract } from '../scenario/stored.js'
import type { Contract } from '../scenario/timeline.js'
import { basisOf } from './basis.js'
import type { PortfolioEvent, Verdict } from './events.js'
import { resetBacking } from './ladder.js'
import { productOf } from './products/index.js'
import type { Mix, Portfolio } from './state.js'

/** One year's step 2, with nothing left open. */
export interface YearTerms {
  year: number
  mix: Mix
  /** Undefined where the plan has no equity entry: even an entry of 0 resets the backing. */
  equity: number | undefined
  joiners: Contract[]
}

export function changeMix({ year, mix: old }: Portfolio, mix: Mix): PortfolioEvent[] {
  return mix.stocks === old.stocks && mix.bonds === old.bonds ? [] : [{ type: 'MixChanged', year, data: mix }]
}

/** Step 2: the mix is set, equity is paid in, and the year's cohorts join. */
export function onboard(
  state: Portfolio,
  terms: YearTerms,
  verdict: Verdict & { openTerms: number },
): PortfolioEvent[] {
  const { year } = state
  const events = changeMix(state, terms.mix)
  const equityPaidIn = Math.max(terms.equity ?? 0, Math.min(0, -state.assets)) + 0
  if (equityPaidIn !== 0) {
    const takesRevalued = equityPaidIn < 0 && state.revalued !== 0
    const left = takesRevalued && { revalued: state.revalued * (1 + equityPaidIn / state.assets) }
    events.push({ type: 'EquityPaidIn', year, data: { amount: equityPaidIn, ...left } })
  }

  const basis = basisOf(state, year)
  const joiners = terms.joiners
    .map((contract) => productOf(contract).open(contract, basis))
    .map(({ contract, balances }) => ({ contract: storedContract(contract), books: balances }))
  if (joiners.length > 0) events.push({ type: 'CohortOnboarded', year, data: { cohorts: joiners } })

  const backed = [
    ...state.cohorts.map(({ contract, claim }) => ({ cohort: contract.name, claim, firstPremiums: 0 })),
    ...joiners.map(({ contract }) => ({
      cohort: contract.name,
      claim: 0,
      firstPremiums: contract.lives * (contract.premium ?? 0),
    })),
  ]
  const backing = resetBacking(state.assets + equityPaidIn, backed)
  const resets = joiners.length > 0 || terms.equity !== undefined
  const cohorts = resets ? backed.map(({ cohort }, index) => ({ cohort, backing: at(backing, index) })) : []
  return [...events, { type: 'OnboardingCompleted', year, data: { ...terms.mix, equityPaidIn, ...verdict, cohorts } }]
}
