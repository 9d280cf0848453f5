// An equation that holds over a wide range of its term fixes nothing: the solver stops wherever the noise crosses zero.
import { at, clamp } from '../common/numbers.js'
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

  for (const far of [value + wide, value - wide].map((each) => clamp(each, min, max))) {
    if (Math.abs(far - value) < wide / 2) continue
    const there = (await read(index, await solver.move(point, index, far))).gaps
    if (there === undefined) continue
    // Both are read on the same paths, so their difference shows even a slope that few paths would hide in each.
    const change = there.map((gap, batch) => gap - at(gaps, batch))
    const isFlat =
      defaultProbability >= CERTAIN_DEFAULT
        ? isNoise(there, rounding, 2 * NOISE)
        : isNoise(there, rounding) && isNoise(change, rounding)
    if (isFlat) return far
  }
  return undefined
}
