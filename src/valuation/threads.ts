import { availableParallelism } from 'node:os'
import { setImmediate } from 'node:timers/promises'
import type { Piscina } from 'piscina'
import { InputError } from '../common/errors.js'
import { LIMITS } from '../common/limits.js'
import { Recent } from '../common/recent.js'
import { workerModule } from '../common/workers.js'
import { type BatchResult, type Shift, takeBatches } from './batch.js'
import { BATCHES } from './estimate.js'
import type { Job } from './job/job.js'
import { kernel } from './kernel-host.js'

export interface Effort {
  /** By default, all cores. */
  threads?: number | undefined
  onBatch?: ((done: number, total: number) => void) | undefined
}

/** Starting a thread costs about as much as projecting this many cohort-years. */
const WORTH_A_THREAD = 4_000_000
const LONGEST_SILENCE_MS = 30

/** One pool for each thread, so that the same batches go to the thread that kept their draws. They stay warm. */
const pools: Piscina[] = []
let workSoFar = 0

/** A year's closing valuation is the next year's opening one, and a solver's last step is the year's valuation. */
const results = new Recent<BatchResult[]>(8)

export function threadCount(threads = availableParallelism()): number {
  if (Number.isInteger(threads) && threads >= 1) return Math.min(threads, LIMITS.threads)
  throw new InputError({ field: 'threads', message: `must be a whole number from 1, not ${threads}` })
}

async function helpers(job: Job, threads: number): Promise<Piscina[]> {
  workSoFar += job.pathsPerBatch * BATCHES * job.years * (job.cohorts + 4)
  if (threads === 1 || workSoFar < WORTH_A_THREAD) return []
  const { Piscina } = await import('piscina')
  const { url, execArgv } = workerModule('valuation/worker')
  while (pools.length < threads - 1) {
    const pool = new Piscina({
      filename: url.href,
      execArgv,
      minThreads: 1,
      maxThreads: 1,
      workerData: kernel().module,
    })
    // The other threads take over its batches, so this costs time and nothing else.
    pool.on('error', (error: Error) => process.emitWarning(`a valuation thread failed: ${error.message}`))
    pools.push(pool)
  }
  return pools.slice(0, threads - 1)
}

/** Projects all batches. They come back in their own order, so the thread count never changes a figure. */
export async function projectBatches(job: Job, { threads, onBatch }: Effort): Promise<BatchResult[]> {
  const known = results.get(job.keys.result)
  if (known) return known
  const others = await helpers(job, Math.min(threadCount(threads), BATCHES))
  const taken = new Int32Array(new SharedArrayBuffer(BATCHES * Int32Array.BYTES_PER_ELEMENT))
  const shift = (thread: number): Shift => ({ job, thread, threads: others.length + 1, taken })
  const done: BatchResult[] = []
  const pending = new Set<Promise<void>>()
  for (const [index, pool] of others.entries()) {
    const task: Promise<void> = pool.run(shift(index + 1)).then((batches: BatchResult[]) => {
      done.push(...batches)
      pending.delete(task)
    })
    // A failure matters only if its batches are missed, and is then thrown below.
    task.catch(() => {})
    pending.add(task)
  }
  let lastPause = performance.now()
  for (const result of takeBatches(shift(0))) {
    done.push(result)
    if (performance.now() - lastPause < LONGEST_SILENCE_MS) continue
    onBatch?.(taken.filter(Boolean).length, BATCHES)
    await setImmediate()
    lastPause = performance.now()
  }
  while (done.length < BATCHES) await Promise.race(pending)
  done.sort((a, b) => a.batch - b.batch)
  return job.detail === undefined ? results.set(job.keys.result, done) : done
}
