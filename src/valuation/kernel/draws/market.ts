// Draws a block of market paths. They depend on no cohort, so a solver's steps can share them.

import { item } from '../job'
import { all, fill, get, newRows, PAIR, ROW, Row, set } from '../lanes'
import { MarketRow, MarketTerms, SamplingTerms } from '../layout'
import { exp, exponentiate, exponentiateRates } from '../math'
import { SUBSTEPS, stepSquareRoot } from './cir'
import { bridge, toNormals } from './normal'
import { drawHashed, SobolDimension } from './uniforms'

const UNIFORMS: Row = memory.data(<i32>ROW, 16)
/** The yields of the whole terms below and above a fractional one. */
const NEIGHBOURS: Row = memory.data(<i32>ROW * 2, 16)

/** One year's normals: the rate's, the stock's own, and those that shape the rate within the year. */
export const NORMALS: Row = memory.data(<i32>ROW * (SUBSTEPS + 1), 16)

export class Market {
  /** See MARKET_ROWS in ../../job/layout.ts. */
  readonly rows: Row
  readonly rowCount: i32
  /** For a Gaussian rate, x′ = decay·x + expectedShock + a surprise. */
  readonly decay: f64
  readonly expectedShock: f64
  /** The surprise's loadings on the first and third normals. */
  private readonly earned: f64
  private readonly shape: f64
  /** Three for each year of the runs that are drawn. */
  private readonly dimensions: Array<SobolDimension> = []

  constructor(
    readonly terms: MarketTerms,
    private readonly sampling: SamplingTerms,
    readonly years: i32,
  ) {
    const speed = terms.speed
    const earned = speed > 0 ? -Math.expm1(-speed) / speed : 1
    const drawn = ((years + sampling.run - 1) / sampling.run) * sampling.run
    this.rowCount = MarketRow.Count * years + 1
    this.rows = newRows(MarketRow.Count * drawn + 1)
    this.decay = Math.exp(-speed)
    this.expectedShock = terms.level * (1 - Math.exp(-speed))
    this.earned = earned
    this.shape = speed > 0 ? Math.sqrt(Math.max(0, -Math.expm1(-2 * speed) / (2 * speed) - earned * earned)) : 0
    for (let year = 0; year < drawn; year++) {
      this.dimensions.push(new SobolDimension(<i32>item(sampling.ofRate, year)))
      this.dimensions.push(new SobolDimension(<i32>item(sampling.ofStocks, year)))
      this.dimensions.push(new SobolDimension(sampling.firstOfThird + year))
    }
    fill(this.rows, this.terms.start)
    memory.fill(NORMALS, 0, ROW * (SUBSTEPS + 1))
  }

  x(date: i32): Row {
    return this.rows + ROW * (MarketRow.Count * date + MarketRow.X)
  }

  cash(year: i32): Row {
    return this.x(year) + ROW * MarketRow.Cash
  }

  stocks(year: i32): Row {
    return this.x(year) + ROW * MarketRow.Stocks
  }

  rateShocks(year: i32): Row {
    return this.x(year) + ROW * MarketRow.RateShock
  }

  stockShocks(year: i32): Row {
    return this.x(year) + ROW * MarketRow.StockShock
  }

  /** The part of ln Z(date, maturity) that is the same on every path. */
  logZero(date: i32, maturity: i32): f64 {
    return item(this.terms.logA, maturity - date) - (item(this.terms.shift, maturity) - item(this.terms.shift, date))
  }

  /** How much ln Z falls with x, for a zero with this term to run. */
  duration(term: i32): f64 {
    return item(this.terms.B, term)
  }

  /** Writes the annual yield of a whole term. A term of 0 has none. */
  yields(date: i32, term: i32, into: Row): void {
    const level = all(term > 0 ? -this.logZero(date, date + term) / term : 0)
    const slope = all(term > 0 ? this.duration(term) / term : 0)
    const x = this.x(date)
    for (let p: usize = 0; p < ROW; p += PAIR) set(into, p, exp(level + slope * get(x, p)) - all(1))
  }

  /** The same for a term of at least 1 that differs by path, linear between whole terms. */
  yieldsAt(date: i32, terms: Row, into: Row): void {
    const x = this.x(date)
    for (let path: usize = 0; path < ROW; path += 8) {
      // An overflow makes a term that is not a number, and is reported later.
      const below = max(1, <i32>load<f64>(terms + path))
      for (let term = below; term <= below + 1; term++) {
        const logPrice = this.logZero(date, date + term) - this.duration(term) * load<f64>(x + path)
        store<f64>(NEIGHBOURS + ROW * (term - below) + path, -logPrice / term)
      }
    }
    exponentiate(NEIGHBOURS, 2)
    for (let p: usize = 0; p < ROW; p += PAIR) {
      const low = get(NEIGHBOURS, p)
      set(into, p, low - all(1) + (get(terms, p) - f64x2.floor(get(terms, p))) * (get(NEIGHBOURS + ROW, p) - low))
    }
  }

  scramble(): void {
    for (let index = 0; index < this.dimensions.length; index++) this.dimensions[index].scramble()
  }

  draw(block: i32): void {
    for (let year = 0; year < this.years; year++) {
      if (year % this.sampling.run === 0) this.drawRun(year, block)
      if (this.terms.volatility > 0) this.drawNormals(3 * year + 2, block, NORMALS + 2 * ROW)
      for (let extra = 3; this.terms.squareRoot && extra <= SUBSTEPS; extra++) {
        drawHashed(extra, year, block, UNIFORMS)
        toNormals(UNIFORMS, NORMALS + ROW * extra)
      }
      this.step(year)
    }
  }

  /** The rate's normals and the stock's own for a run of years, even if the horizon falls inside it. */
  private drawRun(first: i32, block: i32): void {
    const run = this.sampling.run
    const needsRate = this.terms.volatility > 0 || this.terms.correlation !== 0
    for (let year = first; year < first + run; year++) {
      if (needsRate) this.drawNormals(3 * year, block, this.rateShocks(year))
      else fill(this.rateShocks(year), 0)
      this.drawNormals(3 * year + 1, block, this.stockShocks(year))
    }
    bridge(this.rateShocks(first), ROW * MarketRow.Count, run)
    bridge(this.stockShocks(first), ROW * MarketRow.Count, run)
  }

  private drawNormals(index: i32, block: i32, into: Row): void {
    this.dimensions[index].draw(block, UNIFORMS)
    toNormals(UNIFORMS, into)
  }

  /** The first year, from NORMALS. */
  stepOnce(): void {
    memory.copy(this.rateShocks(0), NORMALS, ROW)
    memory.copy(this.stockShocks(0), NORMALS + ROW, ROW)
    this.step(0)
  }

  /** The cash row first holds the integrated short rate, and the stock's shock its own normal. */
  private step(year: i32): void {
    const terms = this.terms
    const cash = this.cash(year)
    const rateShocks = this.rateShocks(year)
    if (terms.squareRoot) {
      memory.copy(NORMALS, rateShocks, ROW)
      stepSquareRoot(terms.speed, terms.level, terms.volatility, NORMALS, this.x(year), this.x(year + 1), cash)
      // Under CIR only a stress test has a shift.
      const shift = item(terms.shift, year + 1) - item(terms.shift, year)
      for (let p: usize = 0; shift !== 0 && p < ROW; p += PAIR) set(cash, p, get(cash, p) + all(shift))
    } else {
      this.stepGaussian(year)
    }
    const stocks = this.stocks(year)
    const shocks = this.stockShocks(year)
    const sigma = all(terms.stockVolatility)
    const carry = all(terms.stockCarry)
    const drift = all(terms.stockExcess - (terms.stockVolatility * terms.stockVolatility) / 2)
    const shared = all(terms.correlation)
    const own = all(Math.sqrt(1 - terms.correlation * terms.correlation))
    for (let p: usize = 0; p < ROW; p += PAIR) {
      const shock = shared * get(rateShocks, p) + own * get(shocks, p)
      set(shocks, p, shock)
      set(stocks, p, carry * get(cash, p) + drift + sigma * shock)
    }
    exponentiateRates(cash)
    exponentiate(stocks, 1)
  }

  /** Exact: the closing rate and the integrated rate are jointly normal. */
  private stepGaussian(year: i32): void {
    const speed = this.terms.speed
    const earned = all(this.earned)
    const shape = all(this.shape)
    const level = all(this.terms.level)
    const decay = all(this.decay)
    const volatility = all(this.terms.volatility)
    const integratedVolatility = all(speed > 0 ? this.terms.volatility / speed : 0)
    const base = all(this.terms.level + item(this.terms.shift, year + 1) - item(this.terms.shift, year))
    const opening = this.x(year)
    const closing = this.x(year + 1)
    const integral = this.cash(year)
    const normals = this.rateShocks(year)
    for (let p: usize = 0; p < ROW; p += PAIR) {
      const gap = get(opening, p) - level
      const z = get(normals, p)
      const shock = earned * z + shape * get(NORMALS + 2 * ROW, p)
      set(closing, p, level + gap * decay + volatility * shock)
      set(integral, p, base + gap * earned + integratedVolatility * (z - shock))
    }
  }
}
