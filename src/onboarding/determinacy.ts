// An equation that holds over a wide range of its term fixes nothing: the solver stops wherever the noise crosses zero.
import { at, clamp, mean } from '../common/numbers.js'
import { estimate } from '../valuation/estimate.js'
import type { Point } from './equations.js'
import { type Reading, ROUNDING } from './goals.js'
import type { Lever } from './levers.js'
import type { Solver } from './solver.js'

/** So many standard errors may be noise. The errors come from 16 batches, so their tails are heavy. */
const NOISE = 4

/** Where default is this likely, a term moves little but the date of the default. */
export const LIKELY_DEFAULT = 0.8
const CERTAIN_DEFAULT = 0.99

/** A miss of this share of the stake is no sign of a flat, even where few paths leave it within the noise. */
const MATERIAL = 0.0025

/** In wide steps. Equity has no upper bound. */
const FARTHEST = 10

export interface Solved {
  solver: Solver
  levers: readonly Lever[]
  point: Point
  read: (index: number, point: Point) => Promise<Reading>
  /** Under Q, at the point. */
  defaultProbability: number
}

function isNoise(batches: readonly number[], rounding: number, errors = NOISE): boolean {
  const { value, se } = estimate(batches)
  return Math.abs(value) <= errors * se + rounding
}

/** A value far from the solved one that meets the lever's equation just as well; undefined if there is none. */
export async function rivalOf(index: number, solved: Solved): Promise<number | undefined> {
  const { solver, levers, point, read, defaultProbability } = solved
  const [{ min, max, wide }, value] = [at(levers, index), at(point, index)]
  const here = await read(index, point)
  const { gaps } = here
  const rounding = ROUNDING * (here.isRate ? 1 : here.unit)
  if (gaps === undefined || !(here.tolerable || isNoise(gaps, rounding))) return undefined

  // A steep slope on the way to the root saves looking, unless nothing is random and the root may be a flat's edge.
  const { se } = estimate(gaps)
  const rise = Math.abs(solver.slope(index)) * wide * (here.isRate ? Math.abs(here.target) : 1)
  if (defaultProbability < LIKELY_DEFAULT && se > rounding && rise > NOISE ** 2 * se) return undefined

  const isCertain = defaultProbability >= CERTAIN_DEFAULT
  const holdsAt = async (far: number): Promise<boolean> => {
    const there = (await read(index, await solver.move(point, index, far))).gaps
    if (there === undefined) return false
    if (isCertain) return isNoise(there, rounding, 2 * NOISE)
    if (!here.isRate && Math.abs(mean(there)) > MATERIAL * here.unit) return false
    // Both are read on the same paths, so their difference shows even a slope that few paths would hide in each.
    const change = there.map((gap, batch) => gap - at(gaps, batch))
    return isNoise(there, rounding) && isNoise(change, rounding)
  }
  for (const side of [1, -1]) {
    // A weak slope, or a hump between two roots, can pass for flat nearby. A real flat goes on to the bound.
    const end = clamp(value + side * (isCertain ? wide : FARTHEST * wide), min, max)
    const shortest = isCertain ? wide / 2 : clamp((max - min) / 2, wide / 2, 2 * wide)
    if (Math.abs(end - value) < shortest) continue
    let isFlat = true
    for (const part of [1, 1 / 3, 2 / 3]) isFlat &&= await holdsAt(end + (1 - part) * (value - end))
    if (isFlat) return end
  }
  return undefined
}
