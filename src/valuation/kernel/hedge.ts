// A second control for cliquets that share in the year's return: a put on that return, bought at its exact price.
// It is written on a normal that resembles the return, so its gain has a mean of zero however poor the likeness.

import { Market } from './draws/market'
import { ASSETS, CLAIMS, WEIGHT } from './fund'
import { item, List } from './job'
import { add, all, fill, get, larger, PAIR, ROW, Row, set, smaller } from './lanes'
import { HedgeTerms } from './layout'
import { share } from './math'

/** Today's value of the put's payoff less its price, in standard deviations of the return. */
export const HEDGE: Row = memory.data(<i32>ROW, 16)

/** The assets less the claims at the last test, with any equity paid in since. */
const SURPLUS: Row = memory.data(<i32>ROW, 16)
const OUTCOME: Row = memory.data(<i32>ROW, 16)
const STRIKE: Row = memory.data(<i32>ROW, 16)

/** E[max(0, k − Z)] for a standard normal Z, to 6e-10: a minimax fit of its time value by a polynomial's −16th power. */
export function normalPut(k: v128): v128 {
  const x = smaller(f64x2.abs(k), all(8))
  const x2 = x * x
  const x4 = x2 * x2
  const low = all(1.05911500495) + x * all(0.082962729574) + x2 * (all(0.0221412854221) + x * all(0.00352188317984))
  const high =
    all(0.000258495604302) + x * all(2.29053511153e-5) + x2 * (all(1.01104817759e-5) + x * all(-7.98149514081e-7))
  const root = low + x4 * (high + x4 * all(1.3000949458e-7))
  const square = root * root
  const fourth = square * square
  const eighth = fourth * fourth
  return larger(k, all(0)) + all(1) / (eighth * eighth)
}

export class Hedge {
  constructor(
    private readonly terms: HedgeTerms,
    private readonly market: Market,
  ) {}

  /** Fills HEDGE. WEIGHT is still that of the year's start. */
  earn(year: i32, equity: f64): void {
    const market = this.market
    const deviation = item(this.terms.deviations, year)
    if (year === 0) fill(SURPLUS, this.terms.surplus)
    if (deviation === 0) {
      fill(HEDGE, 0)
      return
    }
    const ofStocks = all(item(this.terms.ofStocks, year))
    const ofRate = all(item(this.terms.ofRate, year))
    const level = all((item(this.terms.strikes, year) + market.logZero(year, year + 1)) / deviation)
    const slope = all(market.duration(1) / deviation)
    const x = market.x(year)
    const rateShocks = market.rateShocks(year)
    const stockShocks = market.stockShocks(year)
    let p: usize = 0
    do {
      const strike = level - slope * get(x, p)
      const outcome = ofStocks * get(stockShocks, p) + ofRate * get(rateShocks, p)
      set(HEDGE, p, get(WEIGHT, p) * (larger(strike - outcome, all(0)) - normalPut(strike)))
      set(OUTCOME, p, outcome)
      set(STRIKE, p, strike)
      p += PAIR
    } while (p < ROW)
    const sold = item(this.terms.defaultPuts, year)
    if (sold > 0) this.sellDefaultPuts(sold, deviation, equity)
  }

  /** The guarantee is good only as far as the surplus goes. */
  private sellDefaultPuts(sold: f64, deviation: f64, equity: f64): void {
    let p: usize = 0
    do {
      const cushion = share(larger(get(SURPLUS, p) + all(equity), all(0)), get(ASSETS, p) * all(deviation))
      const strike = get(STRIKE, p) - cushion
      add(HEDGE, p, all(-sold) * get(WEIGHT, p) * (larger(strike - get(OUTCOME, p), all(0)) - normalPut(strike)))
      p += PAIR
    } while (p < ROW)
  }

  /** After step 8. */
  noteSurplus(year: i32): void {
    if (year + 1 === this.market.years || item(this.terms.defaultPuts, year + 1) === 0) return
    for (let p: usize = 0; p < ROW; p += PAIR) set(SURPLUS, p, get(ASSETS, p) - get(CLAIMS, p))
  }

  /**
   * For each year to a cliquet's end, what its control takes of Σ claim·TRADING and of Σ claim·HEDGE, beyond its
   * trading gain. In its last year it holds its participation in the fund, and puts. With years to go, it pays for
   * part of its own guarantee through a weaker fund, and gets back part of what it leaves there.
   */
  holdings(guarantee: f64, participation: f64, ends: i32): List {
    const holdings = heap.alloc(<usize>ends * 16)
    for (let year = 0; year < min(ends, this.market.years); year++) {
      const deviation = item(this.terms.deviations, year)
      const weight = deviation > 0 ? this.terms.weight : 0
      const forgone = (1 - participation) * Math.max(0, 1 - <f64>(ends - year - 1) / 10)
      // The put says little of a guarantee far below its strike.
      const below = Math.max(0, item(this.terms.strikes, year) - guarantee / participation) / deviation
      const likeness = participation > 0 && deviation > 0 ? 1 / (1 + below * below * (1 + below * below)) : 0
      const puts = (0.55 + 0.5 / <f64>(1 + ends - year)) * participation * deviation * likeness
      store<f64>(holdings + <usize>year * 16, -weight * forgone)
      store<f64>(holdings + <usize>year * 16 + 8, weight * puts)
    }
    return holdings
  }
}

export function hedgeGain(holdings: List, year: i32, trading: f64, hedged: f64): f64 {
  return item(holdings, 2 * year) * trading + item(holdings, 2 * year + 1) * hedged
}
