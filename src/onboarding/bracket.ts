import { clamp } from '../common/numbers.js'
import { isStopped, type Point, type Residual, type Unknown } from './equations.js'

const MOST_STEPS = 40

/** An unbounded search gives up this many strides from where it began. */
const FARTHEST = 10_000

export interface Sample {
  value: number
  /** With every other unknown solved for this value. */
  point: Point
  residual: Residual
  /** How many of those others miss their own equations. */
  misses: number
}

export type Sampler = (value: number) => Promise<Sample>

export const straddle = (a: Sample, b: Sample): boolean => a.residual.value > 0 !== b.residual.value > 0

/** Walks from `start` the way the equation asks, in growing steps, until it crosses the root or meets a bound. */
export async function walk(unknown: Unknown, start: number, sample: Sampler): Promise<Sample> {
  const { min, max, direction, stride, mostSteps = MOST_STEPS } = unknown
  const isRationed = unknown.mostSteps !== undefined
  let [last, length] = [await sample(start), stride / 4]
  for (let step = 0; step < mostSteps; step++) {
    if (last.residual.met || isStopped(unknown, last.value, last.residual)) return last
    if (last.value - start > FARTHEST * stride) return sample(isRationed ? start : min)
    const next = await sample(clamp(last.value - Math.sign(direction * last.residual.value) * length, min, max))
    if (straddle(last, next)) return narrow(unknown, last, next, sample)
    // A little past where the last two samples point, so that the next one is likely to cross.
    const gained = Math.abs(last.residual.value) - Math.abs(next.residual.value)
    length *= gained > 0 ? clamp((1.1 * Math.abs(next.residual.value)) / gained, 0.05, 6) : 6
    last = next
  }
  // Where the steps are rationed, the last one is an arbitrary amount and no better answer than the first.
  return isRationed && !last.residual.tolerable ? sample(start) : last
}

/** False position, with the Illinois rule: an end that is kept again counts for half. */
export async function narrow(
  { probe, mostSteps = MOST_STEPS }: Unknown,
  one: Sample,
  other: Sample,
  sample: Sampler,
): Promise<Sample> {
  let [kept, latest, weight] = [one, other, 1]
  const best = (): Sample => {
    const rank = ({ residual }: Sample): number => Math.abs(residual.value) + (residual.tolerable ? 0 : 1e30)
    return rank(kept) < rank(latest) ? kept : latest
  }
  for (let step = 0; step < mostSteps; step++) {
    if (latest.residual.met) return latest
    if (Math.abs(latest.value - kept.value) < probe * (best().residual.tolerable ? 1e-2 : 1e-6)) break
    const part = latest.residual.value / (latest.residual.value - weight * kept.residual.value)
    const next = await sample(latest.value + clamp(part, 1e-3, 1 - 1e-3) * (kept.value - latest.value))
    if (straddle(latest, next)) [kept, weight] = [latest, 1]
    else weight /= 2
    latest = next
  }
  return best()
}
