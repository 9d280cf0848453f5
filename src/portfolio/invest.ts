import { at } from '../common/numbers.js'
import { type Market, openMarket } from '../market/market.js'
import { shortRate, zeroPrice } from '../market/term-structure.js'
import type { PortfolioEvent } from './events.js'
import { moveBonds } from './ladder.js'
import type { Portfolio } from './state.js'

/** What the market did in one year. Returns are decimals; `bonds` and `fund` replace the model's own. */
export interface MarketOutcome {
  x: number
  /** A Hull-White curve dated the year's end. */
  curve?: Record<string, number> | undefined
  cash: number
  stocks: number | null
  bonds?: number | undefined
  fund?: number | undefined
}

export function closingMarket({ market, year }: Portfolio, { x, curve }: Pick<MarketOutcome, 'x' | 'curve'>): Market {
  if (curve === undefined || market.rates.model !== 'hull-white') return { ...market, x }
  return openMarket({ ...market, rates: { ...market.rates, curve } }, year + 1)
}

/** Step 5. */
export function earnReturns(state: Portfolio, outcome: MarketOutcome): PortfolioEvent<'ReturnsEarned'> {
  const { year, mix } = state
  const { x, cash, stocks } = outcome
  const closing = closingMarket(state, outcome)
  const held = moveBonds(
    state,
    (date) => zeroPrice(closing, year + 1, date) / zeroPrice(state.market, year, date),
    1 + cash,
  )
  const bonds = outcome.bonds ?? held.growth - 1
  const fundReturn =
    outcome.fund ?? (1 - mix.stocks - mix.bonds) * cash + mix.stocks * (stocks ?? 0) + mix.bonds * bonds
  const income = state.assets * fundReturn
  const cohorts = state.cohorts.map(({ contract }, index) => ({
    cohort: contract.name,
    backing: (state.assets + income) * at(held.weights, index),
  }))
  const growthSinceStart = state.growthSinceStart * (1 + fundReturn)
  const data = {
    ...(outcome.curve && { market: closing }),
    x,
    shortRate: shortRate(closing, year + 1),
    cash,
    stocks,
    bonds,
    fundReturn,
    income,
    growthSinceStart,
    cohorts,
  }
  return { type: 'ReturnsEarned', year, data }
}
