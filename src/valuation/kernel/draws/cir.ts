// Andersen's quadratic-exponential scheme (2008), which stays accurate where the rate can reach zero.
import { above, add, all, fill, get, larger, PAIR, ROW, Row, set } from '../lanes'
import { upperProbability } from './normal'

export const SUBSTEPS: i32 = 16

const INCREMENTS: Row = memory.data(<i32>ROW * SUBSTEPS, 16)

/** A Brownian bridge: the steps add up to the year's first normal, which the stock is correlated with. */
function splitYear(normals: Row): void {
  memory.copy(INCREMENTS, normals, ROW)
  let fresh = normals + 2 * ROW
  for (let width = SUBSTEPS; width > 1; width /= 2) {
    for (let first = 0; first < SUBSTEPS; first += width, fresh += ROW) {
      const left = INCREMENTS + ROW * first
      const right = left + ROW * (width / 2)
      for (let p: usize = 0; p < ROW; p += PAIR) {
        const whole = get(left, p)
        set(left, p, (whole + get(fresh, p)) * all(Math.SQRT1_2))
        set(right, p, (whole - get(fresh, p)) * all(Math.SQRT1_2))
      }
    }
  }
}

/** Near zero: a mass at 0 and an exponential tail, with the same mean and variance. */
function nearZero(mean: f64, variance: f64, z: f64): f64 {
  const positive = (2 * mean * mean) / (variance + mean * mean)
  const beyond = upperProbability(z)
  return beyond >= positive ? 0 : (mean / positive) * Math.log(positive / beyond)
}

export function stepSquareRoot(
  speed: f64,
  level: f64,
  volatility: f64,
  normals: Row,
  opening: Row,
  rate: Row,
  integral: Row,
): void {
  const step = 1.0 / SUBSTEPS
  const decay = Math.exp(-speed * step)
  const spread = (volatility * volatility * (1 - decay)) / speed
  // The integral's mean given both ends, less half its variance, so that discounting is right on average.
  const endWeight = Math.tanh((speed * step) / 2) / speed
  const weight = all(endWeight - (volatility * volatility * step * step * step) / 48)
  splitYear(normals)
  memory.copy(rate, opening, ROW)
  fill(integral, level * (1 - 2 * endWeight * SUBSTEPS))
  for (let z = INCREMENTS; z < INCREMENTS + ROW * SUBSTEPS; z += ROW) {
    for (let p: usize = 0; p < ROW; p += PAIR) {
      const before = get(rate, p)
      const mean = before * all(decay) + all(level * (1 - decay))
      const variance = before * all(spread * decay) + all((spread * level * (1 - decay)) / 2)
      const centre = f64x2.sqrt(larger(mean * mean - variance * all(0.5), all(0)))
      const root = f64x2.sqrt(centre) + f64x2.sqrt(larger(mean - centre, all(0))) * get(z, p)
      set(rate, p, root * root)
      const low = i64x2.bitmask(above(variance, all(1.5) * mean * mean))
      if (low & 1)
        store<f64>(rate + p, nearZero(f64x2.extract_lane(mean, 0), f64x2.extract_lane(variance, 0), load<f64>(z + p)))
      if (low & 2)
        store<f64>(
          rate + p + 8,
          nearZero(f64x2.extract_lane(mean, 1), f64x2.extract_lane(variance, 1), load<f64>(z + p + 8)),
        )
      add(integral, p, weight * (before + get(rate, p)))
    }
  }
}
