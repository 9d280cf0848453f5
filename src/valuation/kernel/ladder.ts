// The bond ladder: one rung for each end date. A backing is its row times SCALE, so that scaling them all costs one pass.

import { Market } from './draws/market'
import { ASSETS } from './fund'
import { item, List } from './job'
import {
  above,
  add,
  addScaled,
  all,
  choose,
  fill,
  get,
  larger,
  newRows,
  PAIR,
  ROW,
  Row,
  set,
  smaller,
  where,
} from './lanes'
import { exponentiateRates, share } from './math'

/** The bonds' growth factor for the year. */
export const BONDS: Row = memory.data(<i32>ROW, 16)

/** SCALE as it was before step 5, and 1/SCALE. */
export const OPENING_SCALE: Row = memory.data(<i32>ROW, 16)
export const UNSCALE: Row = memory.data(<i32>ROW, 16)
const SCALE: Row = memory.data(<i32>ROW, 16)
/** The sum of the rungs' rows. */
const BACKED: Row = memory.data(<i32>ROW, 16)
/** The assets that no cohort backs, which go to the longest zero; and what scales the backings down if they exceed them. */
const REST: Row = memory.data(<i32>ROW, 16)
const FIT: Row = memory.data(<i32>ROW, 16)
/** The growth of a zero in the middle of the ladder. The others are measured against it. */
const MIDDLE: Row = memory.data(<i32>ROW, 16)
/** The part of the rate's move that was not foreseen. */
const SHOCK: Row = memory.data(<i32>ROW, 16)

/** Up to here, e^y is within 2e-11 of the series in growBySeries. */
const SERIES_REACH: f64 = 0.16

/** SCALE is never quite 0, because amounts are divided by it. */
const LEAST_SCALE: f64 = 1e-100

/** The backing of all cohorts that end at one date. A cohort keeps its own as well only if that can stop at 0. */
export class Rung {
  readonly backing: Row = newRows(3)
  /** Its zero's growth this year, against MIDDLE. */
  readonly growth: Row = this.backing + ROW
  /** This year's inflows that are never below 0: those that differ by path, and the level ones. */
  readonly inflows: Row = this.backing + 2 * ROW
  levelInflow: f64 = 0
  hasInflows: bool = false
  /** The first date at which it has a cohort, and its backing today. */
  opens: i32 = i32.MAX_VALUE
  opening: f64 = 0
  /** For each year, the part of `growth` that is the same on every path. */
  readonly carries: List

  constructor(
    market: Market,
    readonly ends: i32,
  ) {
    const carries = heap.alloc(<usize>ends * 8)
    for (let year = 0; year < ends; year++) {
      const expected = market.duration(ends - year - 1) * market.expectedShock
      store<f64>(carries + <usize>year * 8, Math.exp(logCarry(market, year, ends) - expected))
    }
    this.carries = carries
  }

  /** Step 4: adds an inflow, of either sign, for a cohort that keeps its own backing, which is never below 0. */
  change(own: Row, amounts: Row): void {
    const backing = this.backing
    for (let p: usize = 0; p < ROW; p += PAIR) {
      const changed = larger(get(own, p) + get(amounts, p) / get(SCALE, p), all(0))
      add(backing, p, changed - get(own, p))
      add(BACKED, p, changed - get(own, p))
      set(own, p, changed)
    }
  }

  /** Steps 5 and 9 for a cohort's own backing: it follows its zero, and pays the benefits as far as it can. */
  release(own: Row, waiting: f64, benefits: Row): void {
    const backing = this.backing
    const inflow = all(waiting)
    for (let p: usize = 0; p < ROW; p += PAIR) {
      const grown = (get(own, p) * get(OPENING_SCALE, p) + inflow) * get(backing + ROW, p)
      const released = smaller(get(benefits, p) * get(UNSCALE, p), grown)
      set(own, p, grown - released)
      set(backing, p, get(backing, p) - released)
    }
  }
}

function logCarry(market: Market, year: i32, maturity: i32): f64 {
  return market.logZero(year + 1, maturity) - market.logZero(year, maturity)
}

/** Writes exp(offset + opening·x − closing·x′). */
function affineGrowth(market: Market, year: i32, offset: f64, opening: f64, closing: f64, into: Row): void {
  const before = market.x(year)
  const after = market.x(year + 1)
  let p: usize = 0
  do {
    set(into, p, all(offset) + all(opening) * get(before, p) - all(closing) * get(after, p))
    p += PAIR
  } while (p < ROW)
  exponentiateRates(into)
}

/** Z(t + 1, T)/Z(t, T) */
export function zeroGrowth(market: Market, year: i32, maturity: i32, into: Row): void {
  const term = maturity - year
  affineGrowth(market, year, logCarry(market, year, maturity), market.duration(term), market.duration(term - 1), into)
}

/** Starts every backing anew, at its row. */
export function openLadder(rungs: Array<Rung>): void {
  addUpBacking(rungs, 0)
  fill(SCALE, 1)
}

function addUpBacking(rungs: Array<Rung>, beyond: i32): void {
  fill(BACKED, 0)
  for (let index = 0; index < rungs.length; index++) {
    if (rungs[index].ends > beyond) addScaled(BACKED, rungs[index].backing, 1)
  }
}

/** Step 2: the assets are allotted in proportion to the rungs' rows. */
export function allotAssets(rungs: Array<Rung>): void {
  addUpBacking(rungs, 0)
  for (let p: usize = 0; p < ROW; p += PAIR) {
    set(SCALE, p, larger(share(get(ASSETS, p), get(BACKED, p)), all(LEAST_SCALE)))
  }
}

function invertScale(): void {
  for (let p: usize = 0; p < ROW; p += PAIR) set(UNSCALE, p, all(1) / get(SCALE, p))
}

/** Step 4: adds the inflows that differ by path to their rungs. */
export function backInflows(rungs: Array<Rung>): void {
  invertScale()
  for (let index = 0; index < rungs.length; index++) {
    const backing = rungs[index].backing
    const inflows = rungs[index].inflows
    if (!rungs[index].hasInflows) continue
    for (let p: usize = 0; p < ROW; p += PAIR) {
      add(backing, p, get(inflows, p) * get(UNSCALE, p))
      add(BACKED, p, get(inflows, p) * get(UNSCALE, p))
    }
  }
}

/** The end of step 4. The level inflows are added as the zeros move, but count already. */
export function fitBacking(levelInflows: f64): void {
  for (let p: usize = 0; p < ROW; p += PAIR) {
    const assets = get(ASSETS, p)
    const backed = get(BACKED, p) * get(SCALE, p) + all(levelInflows)
    // They can exceed the assets only where some backing has stopped at 0.
    const exceeds = above(backed, assets * all(1 + 1e-12))
    set(FIT, p, v128.any_true(exceeds) ? choose(exceeds, assets / backed, all(1)) : all(1))
    set(REST, p, v128.andnot(assets - backed, exceeds))
  }
}

/** Writes a share of a rung's backing after step 4. */
export function measureRung(rung: Rung, part: f64, into: Row): void {
  for (let p: usize = 0; p < ROW; p += PAIR) {
    set(into, p, all(part) * get(FIT, p) * (get(rung.backing, p) * get(SCALE, p) + all(rung.levelInflow)))
  }
}

/** Step 5: moves every zero, and fills BONDS. The rungs are those in force, shortest first. */
export function growLadder(rungs: Array<Rung>, market: Market, year: i32): void {
  fill(BACKED, 0)
  if (rungs.length === 0) {
    memory.copy(BONDS, market.cash(year), ROW)
    fill(MIDDLE, 1)
    return
  }
  growZeros(rungs, market, year)
  const longest = rungs[rungs.length - 1].growth
  for (let p: usize = 0; p < ROW; p += PAIR) {
    const ofLongest = get(longest, p)
    const ladder = (get(BACKED, p) * get(FIT, p) + get(REST, p) * ofLongest) / get(ASSETS, p)
    set(BONDS, p, get(MIDDLE, p) * choose(above(get(ASSETS, p), all(0)), ladder, ofLongest))
  }
}

/**
 * Grows each backing relative to MIDDLE. For a Gaussian rate, ln g = constant + B(1)·x − B(s − 1)·(x′ − e^(−κ)·x),
 * so zeros differ only by a small multiple of one shock.
 */
function growZeros(rungs: Array<Rung>, market: Market, year: i32): void {
  const middle = market.terms.squareRoot ? 0 : market.duration(rungs[rungs.length - 1].ends - year - 1) / 2
  const opening = market.duration(1) + middle * market.decay
  const largestShock = market.terms.squareRoot ? 0 : measureShock(market, year)
  affineGrowth(market, year, middle * market.expectedShock, opening, middle, MIDDLE)
  for (let index = 0; index < rungs.length; index++) {
    const rung = rungs[index]
    const slope = middle - market.duration(rung.ends - year - 1)
    if (!market.terms.squareRoot && Math.abs(slope) * largestShock <= SERIES_REACH) {
      growBySeries(rung, item(rung.carries, year), slope)
      continue
    }
    const offset = logCarry(market, year, rung.ends) - middle * market.expectedShock
    affineGrowth(market, year, offset, market.duration(rung.ends - year) - opening, -slope, rung.growth)
    for (let p: usize = 0; p < ROW; p += PAIR) grow(rung.backing, p, all(rung.levelInflow), get(rung.growth, p))
  }
}

function measureShock(market: Market, year: i32): f64 {
  const before = market.x(year)
  const after = market.x(year + 1)
  const decay = all(market.decay)
  const expected = all(market.expectedShock)
  let largest = all(0)
  for (let p: usize = 0; p < ROW; p += PAIR) {
    const shock = get(after, p) - decay * get(before, p) - expected
    set(SHOCK, p, shock)
    largest = larger(largest, f64x2.abs(shock))
  }
  return Math.max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1))
}

function grow(backing: Row, p: usize, inflow: v128, growth: v128): void {
  const grown = (get(backing, p) * get(SCALE, p) + inflow) * growth
  set(backing, p, grown)
  add(BACKED, p, grown)
}

/** The relative growth is scale·e^(slope·shock), with the slope folded into the series' coefficients. */
function growBySeries(rung: Rung, scale: f64, slope: f64): void {
  // The seventh power is left out, and its best approximation by the lower odd ones put in (Chebyshev's economisation).
  const r2 = SERIES_REACH * SERIES_REACH
  const s2 = slope * slope
  const c1 = scale * slope * (1 + (r2 * r2 * r2 * 7) / 64 / 5040)
  const c2 = scale * s2 * (1.0 / 2)
  const c3 = scale * s2 * slope * (1.0 / 6 - (r2 * r2 * 7) / 8 / 5040)
  const c4 = scale * s2 * s2 * (1.0 / 24)
  const c5 = scale * s2 * s2 * slope * (1.0 / 120 + (r2 * 7) / 4 / 5040)
  const c6 = scale * s2 * s2 * s2 * (1.0 / 720)
  const backing = rung.backing
  const inflow = all(rung.levelInflow)
  let p: usize = 0
  do {
    const y = get(SHOCK, p)
    const y2 = y * y
    const growth = all(scale) + y * all(c1) + y2 * (all(c2) + y * all(c3) + y2 * (all(c4) + y * all(c5) + y2 * all(c6)))
    set(backing + ROW, p, growth)
    grow(backing, p, inflow, growth)
    p += PAIR
  } while (p < ROW)
}

/** After step 5, each backing is its zero's part of the bonds, times the assets. */
export function rescaleBacking(invested: Row): void {
  for (let p: usize = 0; p < ROW; p += PAIR) {
    const scale = (get(ASSETS, p) * get(MIDDLE, p) * get(FIT, p)) / (get(invested, p) * get(BONDS, p))
    set(OPENING_SCALE, p, get(SCALE, p))
    set(SCALE, p, larger(where(above(get(invested, p), all(0)), scale), all(LEAST_SCALE)))
  }
}

/** Before step 9, if some cohort keeps its own backing. */
export function prepareRelease(): void {
  invertScale()
}

/** Step 9: a rung that ends leaves the ladder, and the others cannot be backed by more than there is. */
export function capBacking(rungs: Array<Rung>, date: i32, rungsChanged: bool): void {
  if (rungsChanged) addUpBacking(rungs, date)
  else if (rungs.length > 0 && rungs[0].ends === date) addScaled(BACKED, rungs[0].backing, -1)
  for (let p: usize = 0; p < ROW; p += PAIR) {
    const fitting = get(ASSETS, p) / larger(get(BACKED, p), all(LEAST_SCALE))
    set(SCALE, p, larger(smaller(get(SCALE, p), fitting), all(LEAST_SCALE)))
  }
}
