import { at, clamp, sumBy } from '../common/numbers.js'
import { isStopped, type Point, type Residual, type Unknown } from './equations.js'

const MOST_STEPS = 30
const MOST_SETBACKS = 4

/** Slopes by equation, then by unknown, both counted among the free ones. */
export type Slopes = number[][]

interface Trial {
  point: Point
  residuals: Residual[]
  /** The free unknowns, by position, that are not stopped at a bound. */
  moving: number[]
  miss: number
}

export interface NewtonResult {
  point: Point
  /** Whether each equation is met, or its unknown stopped at a bound. */
  settled: boolean
  slopes: Slopes | undefined
}

/** Broyden's method with bounded steps, on the `free` unknowns. Slopes from a nearby point save measuring them. */
export async function newton(
  system: readonly Unknown[],
  free: readonly number[],
  start: Point,
  known?: Slopes,
): Promise<NewtonResult> {
  const unknowns = free.map((index) => at(system, index))
  const tryAt = async (point: Point): Promise<Trial> => {
    const residuals: Residual[] = []
    for (const unknown of unknowns) residuals.push(await unknown.residual(point))
    const moving = [...free.keys()].filter((k) => !isStopped(at(unknowns, k), at(point, at(free, k)), at(residuals, k)))
    return {
      point,
      residuals,
      moving,
      miss: sumBy(moving, (k) => (at(residuals, k).value / at(residuals, k).unit) ** 2),
    }
  }
  const holds = ({ moving, residuals }: Trial, test: 'met' | 'tolerable'): boolean =>
    moving.every((k) => at(residuals, k)[test])
  const standing = (trial: Trial): number => Number(holds(trial, 'tolerable')) + Number(holds(trial, 'met'))

  let [current, slopes, reach, setbacks] = [await tryAt(start), known, 1, 0]
  for (let step = 0; step < MOST_STEPS && setbacks < MOST_SETBACKS && !holds(current, 'met'); step++) {
    slopes ??= await measureSlopes(unknowns, free, current, tryAt)
    const next = await tryAt(stepFrom(current, slopes, unknowns, free, reach))
    const stalled = next.miss > 0.8 * current.miss
    slopes = updateSlopes(slopes, unknowns, free, current, next)
    // Among jumps, the smallest sum of squares need not be the point at which every equation is close enough.
    const closer = standing(next) - standing(current)
    const improved = closer === 0 ? next.miss <= current.miss : closer > 0
    if (improved) current = next
    if (stalled && holds(current, 'tolerable')) break
    reach = improved ? 1 : reach / 2
    // A first setback may only show that the slopes needed that update. A second has them measured again.
    if (!improved && ++setbacks % 2 === 0) slopes = undefined
  }
  return { point: current.point, settled: holds(current, 'tolerable'), slopes }
}

async function measureSlopes(
  unknowns: Unknown[],
  free: readonly number[],
  from: Trial,
  tryAt: (point: Point) => Promise<Trial>,
): Promise<Slopes> {
  const slopes: Slopes = unknowns.map(() => unknowns.map(() => 0))
  for (const [k, { min, max, probe, direction }] of unknowns.entries()) {
    const value = at(from.point, at(free, k))
    const towardsRoot = direction * at(from.residuals, k).value > 0 ? -probe : probe
    const inRange = value + towardsRoot >= min && value + towardsRoot <= max
    const moved = clamp(value + (inRange ? towardsRoot : -towardsRoot), min, max) - value
    if (moved === 0) continue
    const { residuals } = await tryAt(from.point.with(at(free, k), value + moved))
    for (const [row, residual] of residuals.entries())
      at(slopes, row)[k] = (residual.value - at(from.residuals, row).value) / moved
  }
  return slopes
}

function stepFrom(
  { point, residuals, moving }: Trial,
  slopes: Slopes,
  unknowns: Unknown[],
  free: readonly number[],
  reach: number,
): Point {
  // A flat or wrongly signed slope is replaced by one that sends the unknown a full stride the known way.
  const slopeOf = (row: number, k: number): number => {
    const [measured, { direction, stride }, { value, unit }] = [
      at(at(slopes, row), k),
      at(unknowns, k),
      at(residuals, row),
    ]
    return row === k
      ? direction * Math.max(direction * measured, (Math.abs(value) + 1e-12 * unit) / (4 * stride))
      : measured
  }
  const moves = solveLinear(moving.map((row) => [...moving.map((k) => slopeOf(row, k)), -at(residuals, row).value]))
  const length = Math.max(1, ...moving.map((k, place) => Math.abs(at(moves, place)) / at(unknowns, k).stride))
  const next = [...point]
  for (const [place, k] of moving.entries()) {
    const { min, max } = at(unknowns, k)
    next[at(free, k)] = clamp(at(point, at(free, k)) + (reach * at(moves, place)) / length, min, max)
  }
  return next
}

/** Broyden's update, in units of each unknown's probe. A step far shorter than that would mostly measure jumps. */
function updateSlopes(slopes: Slopes, unknowns: Unknown[], free: readonly number[], from: Trial, to: Trial): Slopes {
  const moves = free.map((index) => at(to.point, index) - at(from.point, index))
  const squaredLength = sumBy(unknowns.entries(), ([k, { probe }]) => (at(moves, k) / probe) ** 2)
  if (squaredLength < 0.02 ** 2) return slopes
  return slopes.map((row, equation) => {
    const surprise =
      at(to.residuals, equation).value -
      at(from.residuals, equation).value -
      sumBy(row.entries(), ([k, slope]) => slope * at(moves, k))
    return row.map((slope, k) => slope + (surprise * at(moves, k)) / at(unknowns, k).probe ** 2 / squaredLength)
  })
}

/** Gauss-Jordan elimination on rows that end in their right-hand side. An unknown with no pivot stays at 0. */
export function solveLinear(rows: number[][]): number[] {
  for (const column of rows.keys()) {
    const size = (row: number): number => Math.abs(at(at(rows, row), column))
    const best = [...rows.keys()].slice(column).reduce((a, b) => (size(b) > size(a) ? b : a))
    const pivot = at(rows, best)
    rows[best] = at(rows, column)
    rows[column] = pivot
    for (const [index, row] of rows.entries()) {
      const factor = index === column || at(pivot, column) === 0 ? 0 : at(row, column) / at(pivot, column)
      if (factor !== 0) rows[index] = row.map((entry, k) => entry - factor * at(pivot, k))
    }
  }
  return rows.map((row, index) => (at(row, index) === 0 ? 0 : at(row, -1) / at(row, index)))
}
