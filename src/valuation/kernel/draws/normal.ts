import { above, all, BLOCK, choose, get, PAIR, ROW, Row, set } from '../lanes'
import { log } from '../math'

// Peter Acklam's rational approximations to the normal quantile, good to 1.2e-9 of the result.
const CENTRAL_REACH: f64 = 0.5 - 0.02425

const TAIL_PAIRS: usize = memory.data(BLOCK * 2 + 4, 16)

function central(centred: v128): v128 {
  const r = centred * centred
  const r2 = r * r
  const top =
    all(2.506628277459239) +
    r * all(-30.66479806614716) +
    r2 *
      (all(138.357751867269) +
        r * all(-275.9285104469687) +
        r2 * (all(220.9460984245205) + r * all(-39.69683028665376)))
  const bottom =
    all(1) +
    r * all(-13.28068155288572) +
    r2 *
      (all(66.80131188771972) +
        r * all(-155.6989798598866) +
        r2 * (all(161.5858368580409) + r * all(-54.47609879822406)))
  return (centred * top) / bottom
}

function lowerTail(probability: v128): v128 {
  const q = f64x2.sqrt(all(-2) * log(probability))
  const q2 = q * q
  const top =
    all(2.938163982698783) +
    q * all(4.374664141464968) +
    q2 *
      (all(-2.549732539343734) +
        q * all(-2.400758277161838) +
        q2 * (all(-0.3223964580411365) + q * all(-0.007784894002430293)))
  const bottom =
    all(1) +
    q * all(3.754408661907416) +
    q2 * (all(2.445134137142996) + q * all(0.3224671290700398) + q2 * all(0.007784695709041462))
  return top / bottom
}

/** Turns a row of centred uniforms, u − ½, into normals. */
export function toNormals(uniforms: Row, normals: Row): void {
  // One draw in twenty lies in a tail. Listing those without a branch keeps the logarithm out of the main loop.
  let tails: usize = 0
  let p: usize = 0
  do {
    const centred = get(uniforms, p)
    set(normals, p, central(centred))
    store<u32>(TAIL_PAIRS + tails, <u32>p)
    tails += (<usize>v128.any_true(above(f64x2.abs(centred), all(CENTRAL_REACH)))) << 2
    p += PAIR
  } while (p < ROW)
  if (tails > 0) mendTails(uniforms, normals, tails)
}

function mendTails(uniforms: Row, normals: Row, tails: usize): void {
  let index: usize = 0
  do {
    const p = <usize>load<u32>(TAIL_PAIRS + index)
    const centred = get(uniforms, p)
    const distance = f64x2.abs(centred)
    const tail = lowerTail(all(0.5) - distance)
    const signed = choose(above(centred, all(0)), f64x2.neg(tail), tail)
    set(normals, p, choose(above(distance, all(CENTRAL_REACH)), signed, get(normals, p)))
    index += 4
  } while (index < tails)
}

/**
 * A Brownian bridge, in place: `count` rows of normals, a power of 2, become as many steps. The first row fixes their
 * sum, the middle one the difference of the two halves, and so on.
 */
export function bridge(rows: Row, stride: usize, count: i32): void {
  for (let width = count; width > 1; width /= 2) {
    for (let first = 0; first < count; first += width) {
      const left = rows + stride * first
      const right = left + stride * (width / 2)
      for (let p: usize = 0; p < ROW; p += PAIR) {
        const whole = get(left, p)
        set(left, p, (whole + get(right, p)) * all(Math.SQRT1_2))
        set(right, p, (whole - get(right, p)) * all(Math.SQRT1_2))
      }
    }
  }
}

/** P(Z > z), to 8e-8 (Abramowitz and Stegun, 26.2.17). */
export function upperProbability(z: f64): f64 {
  const t = 1 / (1 + 0.2316419 * Math.abs(z))
  const series = t * (0.31938153 + t * (-0.356563782 + t * (1.781477937 + t * (-1.821255978 + t * 1.330274429))))
  const tail = (series * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI)
  return z > 0 ? tail : 1 - tail
}
