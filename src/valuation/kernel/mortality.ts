// Draws a block of deaths, and what the insurer learns from them. Neither depends on any cohort's terms.

import { drawSurvivors } from './binomial'
import { item } from './job'
import { add, all, fill, get, newRows, PAIR, ROW, Row, set } from './lanes'
import { LivesTerms, MortalityTerms } from './layout'
import { exponentiate, log1p } from './math'
import { toNormals } from './normal'
import { DIMENSIONS, drawHashed, SobolDimension } from './uniforms'

const UNIFORMS: Row = memory.data(<i32>ROW, 16)
const FRAILTY: Row = memory.data(<i32>ROW, 16)

/** The lives of one mortal cohort. Years count from today. */
export class Lives {
  /** For each year, those who begin it and those who survive it. */
  rows: Row = 0

  constructor(readonly terms: LivesTerms) {}

  opening(year: i32): Row {
    return this.rows + ROW * 2 * (year - this.terms.first)
  }

  survivors(year: i32): Row {
    return this.opening(year) + ROW
  }

  hazard(year: i32): f64 {
    return item(this.terms.hazards, year - this.terms.first)
  }
}

export class Mortality {
  readonly cohorts: StaticArray<Lives>

  /** For each date the pricing belief's shape and rate, then each cohort's lives. */
  rows: Row = 0
  rowCount: i32 = 0
  private firstYear: i32 = i32.MAX_VALUE
  private readonly dimension: SobolDimension = new SobolDimension(DIMENSIONS - 1)

  constructor(
    private readonly terms: MortalityTerms,
    private readonly years: i32,
  ) {
    this.cohorts = new StaticArray<Lives>(terms.cohorts.length)
    if (this.cohorts.length > 0) this.rowCount = 2 * (years + 1)
    for (let index = 0; index < this.cohorts.length; index++) {
      const lives = new Lives(terms.cohorts[index])
      this.cohorts[index] = lives
      this.firstYear = min(this.firstYear, lives.terms.first)
      lives.rows = ROW * this.rowCount
      this.rowCount += 2 * max(0, min(years, lives.terms.ends) - lives.terms.first)
    }
    this.rows = newRows(this.rowCount)
    for (let index = 0; index < this.cohorts.length; index++) this.cohorts[index].rows += this.rows
  }

  /** Whether the belief has no variance at this date. Its shape row then holds the factor itself. */
  private isFixed(date: i32): bool {
    return this.terms.variance === 0 || (this.terms.revealed && date > this.firstYear)
  }

  private shape(date: i32): Row {
    return this.rows + ROW * 2 * date
  }

  /** Writes ln of the survival that the pricing belief at `date` expects over a base hazard. */
  logSurvival(date: i32, hazard: f64, into: Row): void {
    const shape = this.shape(date)
    if (hazard === 0 || !isFinite(hazard)) {
      fill(into, -hazard)
    } else if (this.isFixed(date)) {
      for (let p: usize = 0; p < ROW; p += PAIR) set(into, p, get(shape, p) * all(-hazard))
    } else {
      let p: usize = 0
      do {
        set(into, p, f64x2.neg(get(shape, p)) * log1p(all(hazard) / get(shape + ROW, p)))
        p += PAIR
      } while (p < ROW)
    }
  }

  scramble(): void {
    this.dimension.scramble()
  }

  draw(block: i32): void {
    this.drawFrailty(block)
    fill(
      this.shape(0),
      this.terms.variance === 0 ? this.terms.mean : (this.terms.mean * this.terms.mean) / this.terms.variance,
    )
    fill(this.shape(0) + ROW, this.terms.variance === 0 ? 1 : this.terms.mean / this.terms.variance)
    for (let year = 0; year < this.years; year++) {
      memory.copy(this.shape(year + 1), this.shape(year), 2 * ROW)
      if (this.terms.revealed && year === this.firstYear) memory.copy(this.shape(year + 1), FRAILTY, ROW)
      for (let index = 0; index < this.cohorts.length; index++) {
        const lives = this.cohorts[index]
        if (lives.terms.first <= year && year < lives.terms.ends) this.drawYear(lives, year, block)
      }
    }
  }

  /** Cubic interpolation between the host's exact Gamma quantiles. */
  private drawFrailty(block: i32): void {
    this.dimension.draw(block, UNIFORMS)
    toNormals(UNIFORMS, FRAILTY)
    for (let path: usize = 0; path < ROW; path += 8) {
      const position = (load<f64>(FRAILTY + path) - this.terms.lowestScore) / this.terms.scoreStep
      const node = <i32>position
      const t = position - <f64>node
      const outer =
        (item(this.terms.logFrailty, node + 2) * (t + 1) - item(this.terms.logFrailty, node - 1) * (t - 2)) *
        t *
        (t - 1)
      const inner =
        (item(this.terms.logFrailty, node) * (t - 1) - item(this.terms.logFrailty, node + 1) * t) * (t + 1) * (t - 2)
      store<f64>(FRAILTY + path, outer / 6 + inner / 2)
    }
    exponentiate(FRAILTY, 1)
  }

  private drawYear(lives: Lives, year: i32, block: i32): void {
    const opening = lives.opening(year)
    const survivors = lives.survivors(year)
    const hazard = lives.hazard(year)
    const staying = all(lives.terms.staying)
    if (year === lives.terms.first) fill(opening, lives.terms.initial)
    else for (let p: usize = 0; p < ROW; p += PAIR) set(opening, p, get(opening - ROW, p) * staying)
    if (!isFinite(hazard)) {
      fill(survivors, 0)
      return
    }
    drawHashed(<u64>lives.terms.stream, year, block, UNIFORMS)
    drawSurvivors(opening, FRAILTY, hazard, UNIFORMS, survivors)
    if (this.isFixed(year + 1)) return
    const shape = this.shape(year + 1)
    for (let p: usize = 0; p < ROW; p += PAIR) {
      add(shape, p, get(opening, p) - get(survivors, p))
      add(shape + ROW, p, all(hazard / 2) * (get(opening, p) + get(survivors, p)))
    }
  }
}
