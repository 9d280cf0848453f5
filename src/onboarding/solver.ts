import { at } from '../common/numbers.js'
import { type Sample, type Sampler, walk } from './bracket.js'
import type { Point, Search, Unknown } from './equations.js'
import { newton, type Slopes, solveLinear } from './newton.js'
import { closerBound, type Scanned, scan } from './scan.js'

/** How much wider the differences are each time Newton's method starts again. */
const WIDER_PROBES = [3, 6]
const MOST_SWEEPS = 3

/**
 * Solves a system in which each unknown has its own equation and range. An unknown whose root lies outside its
 * range stops at a bound, and the other equations are still met. The caller checks the residuals at the end.
 *
 * Smooth equations go to Newton's method together. An awkward one is bracketed, with the rest solved inside
 * each of its steps. Both follow the usual direction, so the whole range is then searched for what they passed by.
 */
export class Solver {
  readonly #system: Unknown[]
  readonly #all: number[]
  /** By the set of unknowns that were solved together. */
  readonly #slopes = new Map<string, Slopes | undefined>()
  /** For each unknown, the set with which Newton's method last settled it. */
  readonly #settledWith = new Map<number, number[]>()

  constructor(system: readonly Unknown[]) {
    this.#system = [...system]
    this.#all = [...system.keys()]
  }

  async solve(): Promise<Point> {
    let point = await this.#solveFor(
      this.#all,
      this.#system.map(({ start }) => start),
    )
    for (const [index, { search }] of this.#system.entries()) {
      if (search) point = await this.#search(index, search, point)
    }
    return point
  }

  /** The point with one unknown moved. If that one is `coupled`, the others are solved again. */
  move(point: Point, index: number, value: number): Promise<Point> {
    const others = at(this.#system, index).coupled ? this.#others(index) : []
    return this.#solveFor(others, point.with(index, value))
  }

  /** How fast its residual changes under such a move, as last seen on the way to the root; 0 if that is unknown. */
  slope(index: number): number {
    const free = this.#settledWith.get(index) ?? []
    const [slopes, own] = [this.#slopes.get(String(free)), free.indexOf(index)]
    if (slopes === undefined) return 0
    if (!at(this.#system, index).coupled) return at(at(slopes, own), own)
    const moved = at(solveLinear(slopes.map((row, k) => [...row, Number(k === own)])), own)
    return moved === 0 ? 0 : 1 / moved
  }

  #others(index: number, free = this.#all): number[] {
    return free.filter((other) => other !== index)
  }

  async #sampleAt(point: Point, index: number, others: readonly number[]): Promise<Sample> {
    let misses = 0
    for (const other of others) misses += Number(!(await at(this.#system, other).residual(point)).tolerable)
    return { value: at(point, index), point, residual: await at(this.#system, index).residual(point), misses }
  }

  /** The others start from where they were at the nearest value so far. */
  #sampler(index: number, others: number[], start: Point): Sampler {
    const seen = [start]
    return async (value) => {
      const gap = (point: Point): number => Math.abs(at(point, index) - value)
      const nearest = seen.reduce((best, point) => (gap(point) <= gap(best) ? point : best))
      seen.push(await this.#solveFor(others, nearest.with(index, value)))
      return this.#sampleAt(at(seen, -1), index, others)
    }
  }

  async #bracket(index: number, free: number[], start: Point): Promise<Point> {
    const [unknown, from] = [at(this.#system, index), at(start, index)]
    const sample = this.#sampler(index, this.#others(index, free), start)
    this.#settledWith.delete(index)
    if (!unknown.grid) return (await walk(unknown, from, sample)).point
    const sides: Scanned[] = []
    for (const side of [1, -1]) {
      const marks = unknown.grid.filter((mark) => side * (mark - from) > 0)
      sides.push(await scan(unknown, { from, marks }, sample))
      const { root, jump } = at(sides, -1)
      const found = root ?? jump
      if (found) return found.point
    }
    return closerBound(
      unknown,
      sides.flatMap(({ samples }) => samples),
    ).point
  }

  async #smooth(free: number[], start: Point): Promise<{ point: Point; settled: boolean }> {
    const result = await newton(this.#system, free, start, this.#slopes.get(String(free)))
    this.#slopes.set(String(free), result.slopes)
    for (const index of free) this.#settledWith.set(index, result.settled ? free : [])
    return result
  }

  /** A bracket can close on a jump between two solutions of the other equations. Newton's method may get on from there. */
  async #leaveJump(index: number, free: number[], point: Point): Promise<Point> {
    const { min, max, residual } = at(this.#system, index)
    const isInside = at(point, index) > min && at(point, index) < max
    if (free.length === 1 || !isInside || (await residual(point)).tolerable) return point
    const again = await newton(this.#system, free, point)
    return again.settled && (await residual(again.point)).tolerable ? again.point : point
  }

  async #solveFor(free: number[], start: Point): Promise<Point> {
    if (free.length === 0) return start
    const system = this.#system
    const awkward = free.findLast((index) => at(system, index).bracketed)
    if (awkward !== undefined) return this.#bracket(awkward, free, start)
    let { point, settled } = await this.#smooth(free, start)
    // Jumps can blur the slopes of a large system, where wider differences do better than nested brackets.
    for (const factor of WIDER_PROBES) {
      if (settled || free.length <= 2) break
      const widened = system.map((unknown) => ({ ...unknown, probe: factor * unknown.probe }))
      ;({ point, settled } = await newton(widened, free, point))
    }
    // Where the direction is only a guess, stopping at a bound does not yet show that there is no root.
    const doubtful = free.findLast((index) => at(system, index).grid)
    if (doubtful !== undefined && !(settled && (await at(system, doubtful).residual(point)).tolerable)) {
      return this.#leaveJump(doubtful, free, await this.#bracket(doubtful, free, point))
    }
    if (!settled && free.length <= 2) return this.#bracket(at(free, -1), free, point)
    for (let sweep = 0; sweep < MOST_SWEEPS && !settled; sweep++) {
      for (const index of free) point = await this.#bracket(index, [], point)
      ;({ point, settled } = await this.#smooth(free, point))
    }
    return point
  }

  /** Looks for a root where none was found, or for one nearer to the preferred value. */
  async #search(index: number, { marks, preferred, eitherBound }: Search, point: Point): Promise<Point> {
    const [unknown, others] = [at(this.#system, index), this.#others(index)]
    const scanWith = async (solved: number[]): Promise<Scanned> => {
      const here = await this.#sampleAt(point, index, solved)
      const known = here.residual.tolerable ? here : undefined
      const from = preferred ?? here.value
      if (known?.misses === 0 && Math.abs(here.value - from) <= unknown.probe)
        return { root: known, jump: undefined, samples: [] }
      return scan(unknown, { from, marks, known }, this.#sampler(index, solved, point))
    }
    // With the others held, a sample costs one trial, and that is enough to see that there is nothing to find.
    const isNew = (root: Sample | undefined): root is Sample => root !== undefined && root.point !== point
    let scanned = await scanWith(unknown.coupled ? others : [])
    if (!unknown.coupled && others.length > 0 && isNew(scanned.root)) scanned = await scanWith(others)
    const { root, jump, samples } = scanned
    if (root === undefined) return eitherBound ? (jump ?? closerBound(unknown, samples)).point : point
    if (!isNew(root)) return point
    // While later unknowns are searched, this one must stay at the root that was chosen.
    const above = samples.find(({ value }) => value > root.value)
    if (above) this.#system[index] = { ...unknown, direction: above.residual.value > 0 ? 1 : -1 }
    this.#settledWith.clear()
    return root.point
  }
}
