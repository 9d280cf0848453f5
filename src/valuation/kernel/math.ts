import { above, all, choose, get, larger, PAIR, ROW, Row, set, smaller, where } from './lanes'

const LN2_HIGH: f64 = 0.6931471803691238
const LN2_LOW: f64 = 1.9082149292705877e-10

/** Adding 1.5·2⁵² rounds to a whole number, and leaves that number in the lowest bits. */
const ROUNDER: f64 = 6755399441055744

/** e^x to 14 digits, as 2^k·e^r with |r| ≤ ln(2)/2. It stays finite and above 0 whatever x is. */
export function exp(unbounded: v128): v128 {
  const x = smaller(larger(unbounded, all(-700)), all(700))
  const rounded = x * all(Math.LOG2E) + all(ROUNDER)
  const k = rounded - all(ROUNDER)
  const r = x - k * all(LN2_HIGH) - k * all(LN2_LOW)
  return i64x2.add(expNearZero(r), i64x2.shl(rounded, 52))
}

function expNearZero(r: v128): v128 {
  const r2 = r * r
  const r4 = r2 * r2
  const low = all(1) + r + r2 * (all(1.0 / 2) + r * all(1.0 / 6))
  const middle = all(1.0 / 24) + r * all(1.0 / 120) + r2 * (all(1.0 / 720) + r * all(1.0 / 5040))
  const high = all(1.0 / 40320) + r * all(1.0 / 362880) + r2 * (all(1.0 / 3628800) + r * all(1.0 / 39916800))
  return low + r4 * (middle + r4 * high)
}

/** Replaces each number of some rows by its exponential. */
export function exponentiate(rows: Row, count: i32): void {
  const end = rows + ROW * count
  let p = rows
  do {
    v128.store(p, exp(v128.load(p)))
    p += PAIR
  } while (p < end)
}

/** The same for one row, of rates or the like: if all lie near 0, as they mostly do, no power of 2 is split off. */
export function exponentiateRates(row: Row): void {
  let far = all(0)
  for (let p: usize = 0; p < ROW; p += PAIR) far = v128.or(far, above(f64x2.abs(get(row, p)), all(Math.LN2 / 2)))
  if (v128.any_true(far)) {
    exponentiate(row, 1)
    return
  }
  let p: usize = 0
  do {
    set(row, p, expNearZero(get(row, p)))
    p += PAIR
  } while (p < ROW)
}

/** ln(1 + f) = 2·atanh(f/(2 + f)), for 1 + f between 1/√2 and √2. */
function logNearOne(f: v128): v128 {
  const s = f / (all(2) + f)
  const s2 = s * s
  const s4 = s2 * s2
  const low = all(2) + s2 * all(2.0 / 3) + s4 * (all(2.0 / 5) + s2 * all(2.0 / 7))
  const high = all(2.0 / 9) + s2 * all(2.0 / 11) + s4 * (all(2.0 / 13) + s2 * all(2.0 / 15))
  return s * (low + s4 * s4 * high)
}

/** ln x for x > 0, to 13 digits. */
export function log(x: v128): v128 {
  const biased = i64x2.shr_u(x * all(Math.SQRT2), 52)
  const k = v128.or(biased, all(4503599627370496)) - all(4503599627370496 + 1023)
  const mantissa = i64x2.sub(x, i64x2.shl(i64x2.sub(biased, i64x2.splat(1023)), 52))
  return k * all(Math.LN2) + logNearOne(mantissa - all(1))
}

/** ln(1 + x) for x ≥ 0, which keeps its digits when x is tiny. */
export function log1p(x: v128): v128 {
  const far = above(x, all(0.4))
  const near = logNearOne(x)
  return v128.any_true(far) ? choose(far, log(all(1) + x), near) : near
}

/** a/b where b is above 0, and 0 elsewhere. */
export function share(a: v128, b: v128): v128 {
  return where(above(b, all(0)), a / b)
}
