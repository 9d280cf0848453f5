// The bond ladder. A cohort's backing is its own row times SCALE, so that scaling them all costs one pass.
import { Cohort } from './cohort'
import { ASSETS, CLAIMS } from './fund'
import { above, add, addScaled, all, choose, fill, get, larger, PAIR, ROW, Row, set, smaller, where } from './lanes'
import { Market } from './market'
import { exponentiate, share } from './math'

/** The bonds' growth factor for the year. */
export const BONDS: Row = memory.data(<i32>ROW, 16)

const SCALE: Row = memory.data(<i32>ROW, 16)
/** The assets that no cohort backs. They go to the longest zero. */
const REST: Row = memory.data(<i32>ROW, 16)
/** The sum of the cohorts' rows. */
const BACKED: Row = memory.data(<i32>ROW, 16)
/** The growth of a zero in the middle of the ladder. The others are measured against it. */
const MIDDLE: Row = memory.data(<i32>ROW, 16)
/** One zero's growth against MIDDLE. */
const RELATIVE: Row = memory.data(<i32>ROW, 16)
/** The part of the rate's move that was not foreseen. */
const SHOCK: Row = memory.data(<i32>ROW, 16)

/** Up to here, e^y is within 2e-11 of the series in growBySeries. */
const SERIES_REACH: f64 = 0.16

/** SCALE is never quite 0, because amounts are divided by it. */
const LEAST_SCALE: f64 = 1e-100

export function openLadder(cohorts: StaticArray<Cohort>): void {
  let backed: f64 = 0
  for (let index = 0; index < cohorts.length; index++) backed += cohorts[index].terms.backing
  fill(BACKED, backed)
  fill(SCALE, 1)
}

/** Step 2: assets are allotted by claims. If there are none, the joiners share them by their first premiums. */
export function resetBacking(cohorts: StaticArray<Cohort>, year: i32): void {
  fill(CLAIMS, 0)
  fill(BACKED, 0)
  for (let index = 0; index < cohorts.length; index++) {
    if (cohorts[index].inForce(year)) addScaled(CLAIMS, cohorts[index].claim, 1)
  }
  for (let index = 0; index < cohorts.length; index++) {
    const cohort = cohorts[index]
    if (!cohort.inForce(year)) continue
    const joining = all(cohort.joins === year ? cohort.terms.lives : 0)
    for (let p: usize = 0; p < ROW; p += PAIR) {
      const part = choose(above(get(CLAIMS, p), all(0)), get(cohort.claim, p), joining * cohort.firstPremium(p))
      set(cohort.backing, p, part)
      add(BACKED, p, part)
    }
  }
  for (let p: usize = 0; p < ROW; p += PAIR) {
    set(SCALE, p, larger(share(get(ASSETS, p), get(BACKED, p)), all(LEAST_SCALE)))
  }
}

/** Writes exp(offset + opening·x − closing·x′). */
function affineGrowth(market: Market, year: i32, offset: f64, opening: f64, closing: f64, into: Row): void {
  const before = market.x(year)
  const after = market.x(year + 1)
  for (let p: usize = 0; p < ROW; p += PAIR) {
    set(into, p, all(offset) + all(opening) * get(before, p) - all(closing) * get(after, p))
  }
  exponentiate(into, 1)
}

function logCarry(market: Market, year: i32, maturity: i32): f64 {
  return market.logZero(year + 1, maturity) - market.logZero(year, maturity)
}

/** Z(t + 1, T)/Z(t, T) */
export function zeroGrowth(market: Market, year: i32, maturity: i32, into: Row): void {
  const term = maturity - year
  affineGrowth(market, year, logCarry(market, year, maturity), market.duration(term), market.duration(term - 1), into)
}

/** A level inflow is never below 0, and waits to be added to the backing as its zero moves. */
let inflowsWait = true

function levelInflow(cohort: Cohort): f64 {
  return inflowsWait && cohort.inflow.isLevel ? cohort.inflow.level : 0
}

/** Step 4: adds each cohort's inflow to its backing, and fills REST. */
export function backInflows(cohorts: StaticArray<Cohort>, year: i32): void {
  let waiting: f64 = 0
  inflowsWait = true
  for (let index = 0; index < cohorts.length; index++) {
    const cohort = cohorts[index]
    if (!cohort.inForce(year)) continue
    waiting += levelInflow(cohort)
    if (!cohort.inflow.isLevel) changeBacking(cohort.backing, cohort.inflow.row, 1)
  }
  if (!measureRest(waiting)) return
  // A backing stopped at 0, so the others now exceed the assets.
  for (let index = 0; index < cohorts.length; index++) {
    if (!cohorts[index].inForce(year)) continue
    fill(RELATIVE, levelInflow(cohorts[index]))
    changeBacking(cohorts[index].backing, RELATIVE, 1)
  }
  inflowsWait = false
  // Nothing is divided by SCALE again this year, so it may go below its least.
  capBacking(0)
  measureRest(0)
}

/** Returns whether the backings exceed the assets on any path, by more than rounding. */
function measureRest(waiting: f64): bool {
  let overdrawn = all(0)
  for (let p: usize = 0; p < ROW; p += PAIR) {
    const rest = get(ASSETS, p) - get(BACKED, p) * get(SCALE, p) - all(waiting)
    set(REST, p, rest)
    overdrawn = v128.or(overdrawn, above(get(ASSETS, p) * all(-1e-12), rest))
  }
  return v128.any_true(overdrawn)
}

/** Adds a share of the backing, after step 4, of the cohorts that end this year. */
export function addMaturing(cohorts: StaticArray<Cohort>, year: i32, bondShare: f64, into: Row): void {
  for (let index = 0; index < cohorts.length; index++) {
    const cohort = cohorts[index]
    if (cohort.ends !== year + 1) continue
    const waiting = all(levelInflow(cohort))
    for (let p: usize = 0; p < ROW; p += PAIR)
      add(into, p, all(bondShare) * (get(cohort.backing, p) * get(SCALE, p) + waiting))
  }
}

/** Step 5: moves every zero, and fills BONDS. */
export function growLadder(cohorts: StaticArray<Cohort>, market: Market, year: i32, longest: i32): void {
  fill(BACKED, 0)
  if (longest === year) {
    memory.copy(BONDS, market.cash(year), ROW)
    fill(MIDDLE, 1)
    return
  }
  growZeros(cohorts, market, year, longest)
  for (let p: usize = 0; p < ROW; p += PAIR) {
    const ofLongest = get(BONDS, p)
    const ladder = (get(BACKED, p) + get(REST, p) * ofLongest) / get(ASSETS, p)
    set(BONDS, p, get(MIDDLE, p) * choose(above(get(ASSETS, p), all(0)), ladder, ofLongest))
  }
}

/**
 * Grows each backing relative to MIDDLE, and leaves the longest zero's relative growth in BONDS. For a Gaussian rate,
 * ln g = constant + B(1)·x − B(s − 1)·(x′ − e^(−κ)·x), so zeros differ only by a small multiple of one shock.
 */
function growZeros(cohorts: StaticArray<Cohort>, market: Market, year: i32, longest: i32): void {
  const middle = market.terms.squareRoot ? 0 : market.duration(longest - year - 1) / 2
  const decay = Math.exp(-market.terms.speed)
  const expectedShock = market.terms.level * (1 - decay)
  const opening = market.duration(1) + middle * decay
  const bySeries = !market.terms.squareRoot && middle * measureShock(market, year, decay, expectedShock) <= SERIES_REACH
  affineGrowth(market, year, middle * expectedShock, opening, middle, MIDDLE)
  for (let index = 0; index < cohorts.length; index++) {
    const cohort = cohorts[index]
    if (!cohort.inForce(year)) continue
    const duration = market.duration(cohort.ends - year - 1)
    const carry = logCarry(market, year, cohort.ends)
    const relative = cohort.ends === longest ? BONDS : RELATIVE
    if (bySeries) {
      growBySeries(cohort, Math.exp(carry - duration * expectedShock), middle - duration, relative)
      continue
    }
    affineGrowth(
      market,
      year,
      carry - middle * expectedShock,
      market.duration(cohort.ends - year) - opening,
      duration - middle,
      relative,
    )
    growBy(cohort, relative)
  }
}

function measureShock(market: Market, year: i32, decay: f64, expected: f64): f64 {
  const before = market.x(year)
  const after = market.x(year + 1)
  let largest = all(0)
  for (let p: usize = 0; p < ROW; p += PAIR) {
    const shock = get(after, p) - all(decay) * get(before, p) - all(expected)
    set(SHOCK, p, shock)
    largest = larger(largest, f64x2.abs(shock))
  }
  return Math.max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1))
}

function grow(backing: Row, p: usize, premium: v128, relativeGrowth: v128): void {
  const grown = (get(backing, p) * get(SCALE, p) + premium) * relativeGrowth
  set(backing, p, grown)
  add(BACKED, p, grown)
}

function growBy(cohort: Cohort, relativeGrowth: Row): void {
  const premium = all(levelInflow(cohort))
  for (let p: usize = 0; p < ROW; p += PAIR) grow(cohort.backing, p, premium, get(relativeGrowth, p))
}

/** The relative growth is scale·e^(slope·shock), with the slope folded into the series' coefficients. */
function growBySeries(cohort: Cohort, scale: f64, slope: f64, relativeGrowth: Row): void {
  // The seventh power is left out, and its best approximation by the lower odd ones put in (Chebyshev's economisation).
  const r2 = SERIES_REACH * SERIES_REACH
  const s2 = slope * slope
  const c1 = scale * slope * (1 + (r2 * r2 * r2 * 7) / 64 / 5040)
  const c2 = scale * s2 * (1.0 / 2)
  const c3 = scale * s2 * slope * (1.0 / 6 - (r2 * r2 * 7) / 8 / 5040)
  const c4 = scale * s2 * s2 * (1.0 / 24)
  const c5 = scale * s2 * s2 * slope * (1.0 / 120 + (r2 * 7) / 4 / 5040)
  const c6 = scale * s2 * s2 * s2 * (1.0 / 720)
  const backing = cohort.backing
  const premium = all(levelInflow(cohort))
  let p: usize = 0
  do {
    const y = get(SHOCK, p)
    const y2 = y * y
    const growth = all(scale) + y * all(c1) + y2 * (all(c2) + y * all(c3) + y2 * (all(c4) + y * all(c5) + y2 * all(c6)))
    set(relativeGrowth, p, growth)
    grow(backing, p, premium, growth)
    p += PAIR
  } while (p < ROW)
}

/** After step 5, each backing is its zero's part of the bonds, times the assets. */
export function rescaleBacking(invested: Row): void {
  for (let p: usize = 0; p < ROW; p += PAIR) {
    const scale = (get(ASSETS, p) * get(MIDDLE, p)) / (get(invested, p) * get(BONDS, p))
    set(SCALE, p, larger(where(above(get(invested, p), all(0)), scale), all(LEAST_SCALE)))
  }
}

/** Adds or takes off an amount. A backing is never below 0. */
function changeBacking(backing: Row, amounts: Row, sign: f64): void {
  for (let p: usize = 0; p < ROW; p += PAIR) {
    const changed = larger(get(backing, p) + (all(sign) * get(amounts, p)) / get(SCALE, p), all(0))
    add(BACKED, p, changed - get(backing, p))
    set(backing, p, changed)
  }
}

/** Step 9: a cohort's benefits come off its backing, and a cohort that ends leaves the ladder. */
export function releaseBacking(cohort: Cohort, ends: bool): void {
  if (ends) addScaled(BACKED, cohort.backing, -1)
  else changeBacking(cohort.backing, cohort.due, -1)
}

/** The cohorts that remain cannot be backed by more than there is. */
export function capBacking(leastScale: f64 = LEAST_SCALE): void {
  for (let p: usize = 0; p < ROW; p += PAIR) {
    const fitting = get(ASSETS, p) / larger(get(BACKED, p), all(LEAST_SCALE))
    set(SCALE, p, larger(smaller(get(SCALE, p), fitting), all(leastScale)))
  }
}
