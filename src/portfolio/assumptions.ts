// Step 1: new assumptions, what they do to the value of the assets, and new rules.
import { at } from '../common/numbers.js'
import { type Market, openMarket } from '../market/market.js'
import { shortRate, zeroPrice } from '../market/term-structure.js'
import type { MarketChange } from '../scenario/market-schema.js'
import { changedAssumptions, resetsRate } from '../scenario/steps.js'
import { timelineOf } from '../scenario/timeline.js'
import { basisOf } from './basis.js'
import type { PortfolioEvent } from './events.js'
import { moveBonds } from './ladder.js'
import { productOf } from './products/index.js'
import { type Portfolio, rowOf } from './state.js'

/** The change applies to the market as it stands, whose curve may be an observed one. */
function changedMarket({ market, year }: Portfolio, change: MarketChange): Market {
  const assumptions = changedAssumptions(market, change)
  if (resetsRate(change)) return openMarket(assumptions, year)
  return { ...market, ...assumptions, x: assumptions.rates.model === 'cir' ? Math.max(0, market.x) : market.x }
}

export function changeAssumptions(state: Portfolio): PortfolioEvent[] {
  const { year } = state
  const step = timelineOf(state.scenario).steps.get(year)
  const market = step?.market ? changedMarket(state, step.market) : state.market
  const events: PortfolioEvent[] = []
  if (step?.market || step?.mortality) {
    const { table, pricing, actual } = step.mortality ?? {}
    const beliefs = {
      pricing: { ...state.beliefs.pricing, ...pricing },
      actual: { ...state.beliefs.actual, ...actual },
    } as Portfolio['beliefs']
    const mortality = step.mortality && { beliefs, tableYear: table ? year : state.tableYear }
    const basis = basisOf({ ...state, market, ...mortality }, year)
    const cohorts = state.cohorts.map((cohort) => ({
      cohort: cohort.contract.name,
      claim: productOf(cohort.contract).claim(cohort, basis),
    }))
    const data = { market, shortRate: shortRate(market, year), cohorts, ...(mortality && { mortality }) }
    events.push({ type: 'AssumptionsChanged', year, data })
  }
  const movesRates = Object.keys(step?.market?.rates ?? {}).length > 0
  return movesRates || step?.shock ? [...events, revalue(state, market, step?.shock?.stocks ?? 0)] : events
}

/** Each zero moves from its price in `state` to its price in `market`, and stocks move by `stocks`. */
export function revalue(state: Portfolio, market: Market, stocks: number): PortfolioEvent<'AssetsRevalued'> {
  const { year, mix, assets } = state
  const moved = moveBonds(state, (date) => zeroPrice(market, year, date) / zeroPrice(state.market, year, date), 1)
  const bonds = moved.growth - 1
  const revaluation = mix.stocks * stocks + mix.bonds * bonds
  const amount = assets * revaluation
  const cohorts = state.cohorts.map((cohort, index) =>
    rowOf(cohort, {
      backing: (assets + amount) * at(moved.weights, index),
      balances: productOf(cohort.contract).revalue?.(cohort, revaluation) ?? cohort.balances,
    }),
  )
  const growthSinceStart = state.growthSinceStart * (1 + revaluation)
  return { type: 'AssetsRevalued', year, data: { stocks, bonds, revaluation, amount, growthSinceStart, cohorts } }
}

/** New rules follow the year's assumptions. */
export function changeRules({ scenario, year }: Portfolio): PortfolioEvent[] {
  const { bonus, shareholders } = timelineOf(scenario).steps.get(year) ?? {}
  return bonus || shareholders ? [{ type: 'RulesChanged', year, data: { bonus, shareholders } }] : []
}
