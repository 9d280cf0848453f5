// Under Q, whatever is traded is worth its mean discounted payoff. This tests that of zeros and of stocks.
import { OperationError } from '../common/errors.js'
import { at, range } from '../common/numbers.js'
import type { Portfolio } from '../portfolio/state.js'
import { timelineOf } from '../scenario/timeline.js'
import { BATCHES, type Estimate, estimate } from './estimate.js'
import { marketPaths } from './market-paths.js'
import { type Repricing, reprice, verdictOn } from './repricing.js'

export interface MartingaleYear {
  /** The figures are for the end of this year, which is `term` years from the valuation. */
  year: number
  term: number
  /** Today's price of 1 due then, and the paths' mean discount factor, which should equal it. */
  zeroPrice: number
  discount: Estimate
  /** The mean discounted value of 1 put in stocks today, which should be 1. */
  stocks: Estimate
  /** `too-few`: the mean rests on paths too rare to be drawn, so it proves nothing that it comes close. */
  verdict: Repricing['verdict']
}

export function yearsLeft({ scenario, year }: Portfolio): number {
  return Math.max(1, timelineOf(scenario).end - year)
}

/** `state` is the one after the year's step 1, and `paths` make whole batches. */
export function testMartingale(state: Portfolio, paths: number): MartingaleYear[] {
  const [years, share] = [yearsLeft(state), BATCHES / paths]
  const [discounts, stocks] = [0, 1].map(() => range(1, years).map(() => Array<number>(BATCHES).fill(0))) as [
    number[][],
    number[][],
  ]
  for (const block of marketPaths(state, paths, years)) {
    for (const [year, { discount, stockIndex }] of block.years.entries()) {
      let [zeros, shares] = [0, 0]
      for (let path = 0; path < discount.length; path++) {
        zeros += discount[path] as number
        shares += (discount[path] as number) * (stockIndex[path] as number)
      }
      const [ofZeros, ofStocks] = [at(discounts, year), at(stocks, year)]
      ofZeros[block.batch] = at(ofZeros, block.batch) + share * zeros
      ofStocks[block.batch] = at(ofStocks, block.batch) + share * shares
    }
  }
  return reprice(state.market, state.year, discounts, paths).map(({ term, price, discount, verdict }) => {
    const mean = estimate(at(stocks, term - 1))
    if (!Number.isFinite(price + discount.value + discount.se + mean.value + mean.se)) {
      throw new OperationError(
        `the paths overflow in ${state.year + term - 1}: the rates or volatilities are too extreme`,
      )
    }
    const spread = Math.sqrt(Math.expm1(state.market.stocks.volatility ** 2 * term) / paths)
    const ofStocks = verdictOn(mean, 1, spread)
    const worse = verdict === 'holds' || ofStocks === 'missed' ? ofStocks : verdict
    return { year: state.year + term - 1, term, zeroPrice: price, discount, stocks: mean, verdict: worse }
  })
}
