import { formatCount, plural } from '../common/format.js'
import type { Progress } from '../simulation/results.js'
import type { EnsembleInfo } from '../store/ensembles/registry.js'

type Counts = Pick<EnsembleInfo, 'histories' | 'recorded' | 'failed'> & { workers?: number }

/** The pace is taken over this many of the latest counts, so that it follows workers as they come and go. */
const PACE_SAMPLES = 60

export function duration(seconds: number): string {
  const minutes = Math.round(seconds / 60)
  if (seconds < 90) return `${Math.ceil(seconds)} s`
  return minutes < 90 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`
}

/** Turns successive counts into progress with the time left. */
export function progressMeter(now: () => number = () => performance.now()): (counts: Counts) => Progress {
  const samples: { at: number; done: number }[] = []
  return ({ histories: total, recorded, failed, workers }) => {
    const sample = { at: now(), done: recorded + failed }
    const { done } = sample
    if (samples.at(-1)?.done !== done) samples.push(sample)
    if (samples.length > PACE_SAMPLES) samples.shift()
    const [first = sample] = samples
    const secondsLeft =
      done > first.done ? ((total - done) * (sample.at - first.at)) / (done - first.done) / 1000 : null
    const parts = [
      `${formatCount(done)} of ${plural(total, 'history', 'histories')}`,
      failed > 0 && `${formatCount(failed)} failed`,
      workers !== undefined && plural(workers, 'worker'),
      secondsLeft !== null && done < total && `${duration(secondsLeft)} left`,
    ]
    return { label: parts.filter(Boolean).join(', '), done, total }
  }
}
