// Draws a block of market paths. They depend on no cohort, so a solver's steps can share them.

import { SUBSTEPS, stepSquareRoot } from './cir'
import { item } from './job'
import { all, fill, get, newRows, PAIR, ROW, Row, set } from './lanes'
import { MarketRow, MarketTerms } from './layout'
import { exp, exponentiate } from './math'
import { toNormals } from './normal'
import { drawHashed, SobolDimension } from './uniforms'

const UNIFORMS: Row = memory.data(<i32>ROW, 16)
/** The yields of the whole terms below and above a fractional one. */
const NEIGHBOURS: Row = memory.data(<i32>ROW * 2, 16)

/** One year's normals: the rate's, the stock's own, and those that shape the rate within the year. */
export const NORMALS: Row = memory.data(<i32>ROW * (SUBSTEPS + 1), 16)

/** The third normal matters least, so it leaves the early, better spread dimensions to the other two. */
const THIRD_DIMENSION: i32 = 512

/**
 * The stock takes so many dimensions in a row, then the rate as many, and so on. Taking turns year by year
 * more than doubles the variance of the benchmark book's NPVs at a million paths.
 */
const RUN: i32 = 20

export class Market {
  /** x today, then cash, stocks and the closing x of each year. */
  readonly rows: Row
  readonly rowCount: i32
  private readonly dimensions: StaticArray<SobolDimension>

  constructor(
    readonly terms: MarketTerms,
    readonly years: i32,
  ) {
    this.rowCount = MarketRow.Count * years + 1
    this.rows = newRows(MarketRow.Count * years + 1)
    this.dimensions = new StaticArray<SobolDimension>(3 * years)
    for (let year = 0; year < years; year++) {
      const ofStock = 2 * year - (year % RUN)
      this.dimensions[3 * year] = new SobolDimension(ofStock + RUN)
      this.dimensions[3 * year + 1] = new SobolDimension(ofStock)
      this.dimensions[3 * year + 2] = new SobolDimension(THIRD_DIMENSION + year)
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
    const moves = this.terms.volatility > 0
    for (let year = 0; year < this.years; year++) {
      if (moves || this.terms.correlation !== 0) this.drawNormals(year, 0, block)
      this.drawNormals(year, 1, block)
      if (moves) this.drawNormals(year, 2, block)
      for (let extra = 3; this.terms.squareRoot && extra <= SUBSTEPS; extra++) {
        drawHashed(extra, year, block, UNIFORMS)
        toNormals(UNIFORMS, NORMALS + ROW * extra)
      }
      this.step(year)
    }
  }

  private drawNormals(year: i32, which: i32, block: i32): void {
    this.dimensions[3 * year + which].draw(block, UNIFORMS)
    toNormals(UNIFORMS, NORMALS + ROW * which)
  }

  /** One year on from NORMALS. The cash row first holds the integrated short rate. */
  step(year: i32): void {
    const cash = this.cash(year)
    if (this.terms.squareRoot)
      stepSquareRoot(
        this.terms.speed,
        this.terms.level,
        this.terms.volatility,
        NORMALS,
        this.x(year),
        this.x(year + 1),
        cash,
      )
    else this.stepGaussian(year)
    // Under CIR only a stress test has a shift.
    const shift = item(this.terms.shift, year + 1) - item(this.terms.shift, year)
    if (this.terms.squareRoot && shift !== 0)
      for (let p: usize = 0; p < ROW; p += PAIR) set(cash, p, get(cash, p) + all(shift))
    const stocks = this.stocks(year)
    const sigma = this.terms.stockVolatility
    const carry = all(this.terms.stockCarry)
    const drift = all(this.terms.stockExcess - (sigma * sigma) / 2)
    const shared = all(sigma * this.terms.correlation)
    const own = all(sigma * Math.sqrt(1 - this.terms.correlation * this.terms.correlation))
    for (let p: usize = 0; p < ROW; p += PAIR) {
      set(stocks, p, carry * get(cash, p) + drift + shared * get(NORMALS, p) + own * get(NORMALS + ROW, p))
    }
    // The stocks row follows the cash row.
    exponentiate(cash, 2)
  }

  /** Exact: the closing rate and the integrated rate are jointly normal. */
  private stepGaussian(year: i32): void {
    const speed = this.terms.speed
    const earned = speed > 0 ? -Math.expm1(-speed) / speed : 1
    const shape = speed > 0 ? Math.sqrt(Math.max(0, -Math.expm1(-2 * speed) / (2 * speed) - earned * earned)) : 0
    const level = all(this.terms.level)
    const decay = all(Math.exp(-speed))
    const volatility = all(this.terms.volatility)
    const integratedVolatility = all(speed > 0 ? this.terms.volatility / speed : 0)
    const base = all(this.terms.level + item(this.terms.shift, year + 1) - item(this.terms.shift, year))
    const opening = this.x(year)
    const closing = this.x(year + 1)
    const integral = this.cash(year)
    for (let p: usize = 0; p < ROW; p += PAIR) {
      const gap = get(opening, p) - level
      const z = get(NORMALS, p)
      const shock = all(earned) * z + all(shape) * get(NORMALS + 2 * ROW, p)
      set(closing, p, level + gap * decay + volatility * shock)
      set(integral, p, base + gap * all(earned) + integratedVolatility * (z - shock))
    }
  }
}
