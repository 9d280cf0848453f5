// Draws a block of deaths, and what the insurer learns from them. Neither depends on any cohort's terms.

import { item } from '../job'
import { add, all, fill, get, larger, newRows, PAIR, ROW, Row, set } from '../lanes'
import { MortalityTerms } from '../layout'
import { exponentiate, log1p } from '../math'
import { Survival, valueAnnuities } from './annuities'
import { drawSurvivors } from './binomial'
import { EVERYONE, Lives } from './lives'
import { toNormals } from './normal'
import { drawHashed, SobolDimension } from './uniforms'

const UNIFORMS: Row = memory.data(<i32>ROW, 16)
const FRAILTY: Row = memory.data(<i32>ROW, 16)
/** The variance of the pooled cohorts' deaths in a year, and a normal to draw them with. */
const VARIANCE: Row = memory.data(<i32>ROW, 16)
const NORMALS: Row = memory.data(<i32>ROW, 16)
const POOLED_STREAM: u64 = 100

/** A mortal cohort as the pricing belief sees it. */
class Believed extends Survival {
  lives: Lives | null = null

  constructor(private readonly mortality: Mortality) {
    super()
  }

  hazard(year: i32): f64 {
    return changetype<Lives>(this.lives).hazard(year)
  }

  levelFactor(): f64 {
    const terms = this.mortality.terms
    return terms.variance === 0 && !terms.revealed ? terms.mean : -1
  }

  writeLog(date: i32, hazard: f64, into: Row): void {
    this.mortality.logSurvival(date, hazard, into)
  }
}

export class Mortality {
  readonly cohorts: Array<Lives> = []

  /** For each date the pricing belief's shape and rate, then each cohort's lives and annuities, then the pooled shares. */
  rows: Row = 0
  rowCount: i32 = 0
  private shares: Row = 0
  private firstYear: i32 = i32.MAX_VALUE
  private believed: Believed | null = null
  private readonly dimension: SobolDimension

  constructor(
    readonly terms: MortalityTerms,
    dimension: i32,
    private readonly years: i32,
  ) {
    this.dimension = new SobolDimension(dimension)
    if (terms.cohorts.length > 0) this.rowCount = 2 * (years + 1)
    for (let index = 0; index < terms.cohorts.length; index++) {
      const lives = new Lives(terms.cohorts[index])
      this.cohorts.push(lives)
      this.firstYear = min(this.firstYear, lives.terms.first)
      lives.rows = ROW * this.rowCount
      if (!lives.terms.pooled) this.rowCount += 2 * max(0, min(years, lives.terms.ends) - lives.terms.first)
      else if (terms.learnsFromPool) lives.expected = newRows(1)
      lives.annuityRows = ROW * this.rowCount
      if (lives.terms.annuity) this.rowCount += 2 * max(0, min(years, lives.terms.ends) - lives.terms.first + 1)
    }
    this.rows = newRows(this.rowCount + terms.pooledHazardCount)
    this.shares = this.rows + ROW * this.rowCount
    this.rowCount += terms.pooledHazardCount
    for (let index = 0; index < this.cohorts.length; index++) {
      this.cohorts[index].rows += this.rows
      this.cohorts[index].annuityRows += this.rows
      this.cohorts[index].shares = this.shares
    }
    fill(EVERYONE, 1)
    this.believed = new Believed(this)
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
    this.expectSurvival()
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
        if (!lives.terms.pooled && lives.isInForce(year)) this.drawYear(lives, year, block)
      }
      if (this.terms.learnsFromPool && !this.isFixed(year + 1)) this.learnFromPool(year, block)
    }
    for (let index = 0; index < this.cohorts.length; index++) this.valueAnnuitiesOf(this.cohorts[index])
  }

  private valueAnnuitiesOf(lives: Lives): void {
    const terms = lives.terms.annuity
    const believed = changetype<Believed>(this.believed)
    believed.lives = lives
    for (let date = lives.terms.first; terms && date <= min(this.years, terms.ends); date++) {
      valueAnnuities(terms, believed, date, lives.annuities(date))
    }
  }

  private expectSurvival(): void {
    for (let index = 0; index < this.terms.pooledHazardCount; index++) {
      const row = this.shares + ROW * index
      const hazard = item(this.terms.pooledHazards, index)
      for (let p: usize = 0; p < ROW; p += PAIR) set(row, p, get(FRAILTY, p) * all(-hazard))
      if (isFinite(hazard)) exponentiate(row, 1)
      else fill(row, 0)
    }
  }

  /** Chance is too small to move the pool's money, but it still misleads the insurer, so their total is drawn. */
  private learnFromPool(year: i32, block: i32): void {
    const shape = this.shape(year + 1)
    fill(VARIANCE, 0)
    for (let index = 0; index < this.cohorts.length; index++) {
      const lives = this.cohorts[index]
      if (!lives.terms.pooled || !lives.isInForce(year)) continue
      const expected = lives.expected
      const surviving = lives.surviving(year, 0)
      const halfHazard = all(lives.hazard(year) / 2)
      const staying = all(lives.terms.staying)
      if (year === lives.terms.first) fill(expected, lives.terms.initial)
      if (!isFinite(lives.hazard(year))) fill(expected, 0)
      for (let p: usize = 0; isFinite(lives.hazard(year)) && p < ROW; p += PAIR) {
        const opening = get(expected, p)
        const survivors = opening * get(surviving, p)
        add(shape, p, opening - survivors)
        add(shape + ROW, p, halfHazard * (opening + survivors))
        add(VARIANCE, p, (opening - survivors) * get(surviving, p))
        set(expected, p, survivors * staying)
      }
    }
    drawHashed(POOLED_STREAM, year, block, UNIFORMS)
    toNormals(UNIFORMS, NORMALS)
    const before = this.shape(year)
    for (let p: usize = 0; p < ROW; p += PAIR) {
      set(shape, p, larger(get(shape, p) + f64x2.sqrt(get(VARIANCE, p)) * get(NORMALS, p), get(before, p)))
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
