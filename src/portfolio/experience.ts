import { sumBy } from '../common/numbers.js'
import { type Belief, expectedDeaths, learn } from '../mortality/belief.js'
import { basisOf } from './basis.js'
import type { PortfolioEvent } from './events.js'
import { productOf } from './products/index.js'
import { hazardsOf, type Portfolio, rowOf } from './state.js'

export interface MortalityOutcome {
  deaths: ReadonlyMap<string, number>
  /** The factor Δ behind them, which `reserving: known` reveals. */
  frailty: number
  /** Whether Δ was drawn, and so holds for the rest of the history. */
  drawn: boolean
}

export interface Exposure {
  cohort: string
  lives: number
  hazard: number
}

/** The mortal cohorts in force, with this year's base hazard. */
export function exposures(state: Portfolio): Exposure[] {
  return state.cohorts.flatMap(({ contract, lives }) => {
    const hazard = hazardsOf(state, contract.name, state.year)?.[0]
    return hazard === undefined ? [] : [{ cohort: contract.name, lives, hazard }]
  })
}

/** A year in which deaths are just what a belief expects. */
export function expectedMortality(state: Portfolio, belief: Belief): MortalityOutcome {
  const deaths = exposures(state).map(
    ({ cohort, lives, hazard }) => [cohort, expectedDeaths(belief, lives, hazard)] as const,
  )
  return { deaths: new Map(deaths), frailty: belief.mean, drawn: false }
}

/** Step 7: the deaths, and what the insurer learns from them. */
export function observeDeaths(state: Portfolio, outcome: MortalityOutcome): PortfolioEvent[] {
  const { year, beliefs: prior } = state
  const experience = exposures(state).map(({ cohort, lives, hazard }) => {
    const deaths = Math.min(lives, outcome.deaths.get(cohort) ?? 0)
    return { cohort, hazard, deaths, survivors: lives - deaths, expected: expectedDeaths(prior.pricing, lives, hazard) }
  })
  if (experience.length === 0) return []
  const revealed = { mean: outcome.frailty, variance: 0 }
  const beliefs =
    state.scenario.mortality.reserving === 'known'
      ? { pricing: revealed, actual: revealed }
      : { pricing: learn(prior.pricing, experience), actual: learn(prior.actual, experience) }
  const cohorts = experience.map(({ cohort, deaths, expected, survivors }) => ({
    cohort,
    deaths,
    expected,
    lives: survivors,
  }))
  const totals = { deaths: sumBy(cohorts, (row) => row.deaths), expectedDeaths: sumBy(cohorts, (row) => row.expected) }
  return [
    { type: 'DeathsObserved', year, data: { frailty: outcome.drawn ? outcome.frailty : null, cohorts } },
    { type: 'ExperienceUpdated', year, data: { ...totals, beliefs } },
  ]
}

/** The rest of step 7. */
export function updateReserves(state: Portfolio): PortfolioEvent[] {
  const basis = basisOf(state, state.year + 1, false)
  const cohorts = state.cohorts.flatMap((cohort) => {
    const update = productOf(cohort.contract).updateReserve?.(cohort, basis)
    return update === undefined ? [] : [rowOf(cohort, update)]
  })
  return cohorts.length === 0 ? [] : [{ type: 'ReservesUpdated', year: state.year, data: { cohorts } }]
}
