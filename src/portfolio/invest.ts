import { at } from '../common/numbers.js'
import { shortRate } from '../market/term-structure.js'
import type { PortfolioEvent } from './events.js'
import { holdBonds } from './ladder.js'
import { productOf } from './products/index.js'
import { type Portfolio, rowOf } from './state.js'

/** What the market did in one year. Returns are decimals; `bonds` and `fund` replace the model's own. */
export interface MarketOutcome {
  x: number
  cash: number
  stocks: number | null
  bonds?: number | undefined
  fund?: number | undefined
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

/** Step 5. */
export function earnReturns(state: Portfolio, outcome: MarketOutcome): PortfolioEvent[] {
  const { year, mix } = state
  const { x, cash, stocks } = outcome
  const closing = { ...state.market, x }
  const held = holdBonds(state, closing, 1 + cash)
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

/** Step 6. */
export function creditInterest(
  { year, cohorts, flows }: Portfolio,
  observed: ReadonlyMap<string, number>,
): PortfolioEvent[] {
  const rows = cohorts.flatMap((cohort) => {
    const { name } = cohort.contract
    const credit = productOf(cohort.contract).credit?.(cohort, flows.fundReturn, observed.get(name))
    return credit === undefined ? [] : [rowOf(cohort, credit)]
  })
  return rows.length === 0 ? [] : [{ type: 'InterestCredited', year, data: { cohorts: rows } }]
}
