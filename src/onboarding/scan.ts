// Searches the whole range of an equation that need not be monotone.
import { at, clamp } from '../common/numbers.js'
import { narrow, type Sample, type Sampler, straddle } from './bracket.js'
import type { Unknown } from './equations.js'

/** The most samples spent on places where the residual nears zero between two marks. */
const MOST_DIPS = 8

export interface Scan {
  /** Where it looks first. Of several roots, the one nearest to this is taken. */
  from: number
  marks: readonly number[]
  /** A root that is known already, so that only a better one is looked for. */
  known?: Sample | undefined
}

export interface Scanned {
  root: Sample | undefined
  /** Beside a jump across zero, where there is no root. */
  jump: Sample | undefined
  /** In rising order. */
  samples: Sample[]
}

const size = ({ residual }: Sample): number => Math.abs(residual.value)

/** The middle of a gap in which two roots could hide: beside a sample that is nearer to zero than to a neighbour. */
function dipAmong(samples: readonly Sample[], probe: number): number | undefined {
  const gaps = samples.flatMap((sample, index) => {
    const neighbours = [samples[index - 1], samples[index + 1]].flatMap((other) => other ?? [])
    const sizes = neighbours.map(size)
    const dips = Math.min(...sizes) >= size(sample) && Math.max(...sizes) > 2 * size(sample)
    if (!dips || sample.residual.tolerable || neighbours.some((other) => straddle(sample, other))) return []
    return neighbours.map(({ value }) => ({
      middle: (value + sample.value) / 2,
      width: Math.abs(value - sample.value),
    }))
  })
  return gaps.filter(({ width }) => width > probe).sort((a, b) => b.width - a.width)[0]?.middle
}

/** Works outwards along the marks, and no farther than the nearest root at which every other equation holds too. */
export async function scan(unknown: Unknown, { from, marks, known }: Scan, sample: Sampler): Promise<Scanned> {
  const distance = (value: number): number => Math.abs(value - from)
  const found: Scanned = { root: known, jump: undefined, samples: known ? [known] : [] }
  const { samples } = found
  const radius = (): number => (found.root?.misses === 0 ? distance(found.root.value) : Number.POSITIVE_INFINITY)
  const consider = (root: Sample): void => {
    const best = found.root
    if (!root.residual.tolerable) found.jump ??= root
    else if (!best || (root.misses - best.misses || distance(root.value) - distance(best.value)) < 0) found.root = root
  }
  const visit = async (value: number): Promise<void> => {
    if (samples.some((other) => Math.abs(other.value - value) < 1e-6 * unknown.probe)) return
    const next = await sample(value)
    const place = samples.filter((other) => other.value < value).length
    const neighbours = [samples[place - 1], samples[place]].flatMap((other) => other ?? [])
    samples.splice(place, 0, next)
    if (next.residual.met) return consider(next)
    const crossed = neighbours.filter((other) => other !== known && !other.residual.met && straddle(other, next))
    for (const other of crossed) consider(await narrow(unknown, other, next, sample))
    if (crossed.length === 0 && next.residual.tolerable) consider(next)
  }

  for (const mark of [from, ...marks].sort((a, b) => distance(a) - distance(b))) {
    const reach = radius()
    // The side of the root has been searched up to it.
    const isBeyond = distance(mark) > reach && (mark - from) * ((found.root?.value ?? from) - from) >= 0
    if (!isBeyond) await visit(clamp(mark, from - reach, from + reach))
  }
  for (let dips = 0; dips < MOST_DIPS; dips++) {
    const middle = dipAmong(samples, unknown.probe)
    if (middle === undefined || distance(middle) >= radius()) break
    await visit(middle)
  }
  return found
}

/** Of the samples at the unknown's bounds, the one that misses least. */
export function closerBound({ min, max }: Unknown, samples: readonly Sample[]): Sample {
  const ends = samples.filter(({ value }) => value === min || value === max)
  return at([...ends.sort((a, b) => size(a) - size(b)), ...samples], 0)
}
