import { at } from '../common/numbers.js'
import { type Market, openMarket } from '../market/market.js'
import { shortRate, zeroPrice } from '../market/term-structure.js'
import type { PortfolioEvent } from './events.js'
import { moveBonds } from './ladder.js'
import { productOf } from './products/index.js'
import { type Portfolio, rowOf } from './state.js'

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

/** Rates that replace the model's own in step 6. */
export interface Crediting {
  credited?: ReadonlyMap<string, number> | undefined
}

/** Step 4. */
export function collectPremiums({ year, cohorts }: Portfolio): PortfolioEvent[] {
  const rows = cohorts.flatMap((cohort) => {
    const { premium, balances } = productOf(cohort.contract).collect(cohort, year)
    const amount = cohort.lives * premium
    return amount === 0 ? [] : [rowOf(cohort, { amount, backing: Math.max(0, cohort.backing + amount), balances })]
  })
  return rows.length === 0 ? [] : [{ type: 'PremiumsPaid', year, data: { cohorts: rows } }]
}

/** The end of step 4: the assets never go below 0. */
export function coverOverdraft({ year, assets }: Portfolio): PortfolioEvent[] {
  return assets < 0 ? [{ type: 'OverdraftCovered', year, data: { amount: -assets } }] : []
}

export function closingMarket({ market, year }: Portfolio, { x, curve }: Pick<MarketOutcome, 'x' | 'curve'>): Market {
  if (curve === undefined || market.rates.model !== 'hull-white') return { ...market, x }
  return openMarket({ ...market, rates: { ...market.rates, curve } }, year + 1)
}

/** Step 5. */
export function earnReturns(state: Portfolio, outcome: MarketOutcome): PortfolioEvent[] {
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
  return [{ type: 'ReturnsEarned', year, data }]
}

/** A revaluation is part of the year's return. `assets` are those after step 4. */
export function returnWithRevaluation(
  { assets, revalued }: Pick<Portfolio, 'assets' | 'revalued'>,
  fundReturn: number,
): number {
  if (revalued === 0) return fundReturn
  return assets > revalued ? (revalued + assets * fundReturn) / (assets - revalued) : 0
}

/** Step 6. */
export function creditInterest(state: Portfolio, { credited }: Crediting): PortfolioEvent[] {
  const { fundReturn } = state.flows
  const rates = {
    fundReturn,
    shared: returnWithRevaluation({ assets: state.invested, revalued: state.revalued }, fundReturn),
  }
  const rows = state.cohorts.flatMap((cohort) => {
    const credit = productOf(cohort.contract).credit?.(cohort, rates, credited?.get(cohort.contract.name))
    return credit === undefined ? [] : [rowOf(cohort, credit)]
  })
  return rows.length === 0 ? [] : [{ type: 'InterestCredited', year: state.year, data: { cohorts: rows } }]
}
