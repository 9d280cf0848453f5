import { item } from '../job'
import { get, PAIR, ROW, Row, set } from '../lanes'
import { LivesTerms } from '../layout'
import { share } from '../math'

/** The share that survives in a cohort with no age. */
export const EVERYONE: Row = memory.data(<i32>ROW, 16)

/** The lives of one mortal cohort. Years count from today. */
export class Lives {
  /** For each year, those who begin it and those who survive it. A pooled cohort has no such rows. */
  rows: Row = 0
  /** For an endowment, its two annuity values at each date. */
  annuityRows: Row = 0
  /** The share that survives each of the pooled cohorts' hazards. */
  shares: Row = 0
  /** A pooled cohort's lives, while the insurer learns from them. */
  expected: Row = 0

  constructor(readonly terms: LivesTerms) {}

  isInForce(year: i32): bool {
    return this.terms.first <= year && year < this.terms.ends
  }

  opening(year: i32): Row {
    return this.rows + ROW * 2 * (year - this.terms.first)
  }

  survivors(year: i32): Row {
    return this.opening(year) + ROW
  }

  annuities(date: i32): Row {
    return this.annuityRows + ROW * 2 * (date - this.terms.first)
  }

  hazard(year: i32): f64 {
    return item(this.terms.hazards, year - this.terms.first)
  }

  /** The share that survives the year. It may be written to the spare row. */
  surviving(year: i32, spare: Row): Row {
    if (this.terms.pooled) return this.shares + ROW * <i32>item(this.terms.places, year - this.terms.first)
    const opening = this.opening(year)
    for (let p: usize = 0; p < ROW; p += PAIR) set(spare, p, share(get(opening + ROW, p), get(opening, p)))
    return spare
  }
}
