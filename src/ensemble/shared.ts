// An ensemble on a server: its histories are queued, and this process is one of the workers that take them.

import { requireSoundEnsemble } from '../store/checks/ensemble.js'
import { countWorkers } from '../store/ensembles/presence.js'
import { hasJobs, queueHistories } from '../store/ensembles/queue.js'
import { type EnsembleDefinition, selectEnsemble } from '../store/ensembles/registry.js'
import { inSnapshot } from '../store/projections/read.js'
import type { Store } from '../store/store.js'
import type { Db } from '../store/tables.js'
import { pause } from './job-queue.js'
import type { EnsembleOptions } from './options.js'
import { progressMeter } from './progress.js'
import { serve } from './worker.js'

const POLL_MILLISECONDS = 250

/** Counting a very large ensemble takes a while, and must not keep the server busy. */
const IDLE_PER_BUSY = 20

/** Follows everyone's progress until no history is left to play. */
async function follow(
  db: Db,
  definition: EnsembleDefinition,
  options: EnsembleOptions,
  signal: AbortSignal,
): Promise<void> {
  const measure = progressMeter()
  while (!signal.aborted) {
    const began = performance.now()
    const info = await selectEnsemble(db, definition.ensemble)
    if (info?.scenarioHash !== definition.scenarioHash) return
    options.onProgress?.(measure({ ...info, workers: await countWorkers(db) }))
    if (info.status !== 'incomplete') return
    // A history may have been removed meanwhile, and would be waited for in vain.
    if (!(await hasJobs(db, definition))) {
      await inSnapshot(db, (snapshot) => requireSoundEnsemble(snapshot, definition.ensemble))
      await queueHistories(db, { ...definition, histories: info.histories }, signal)
    }
    await pause(Math.max(POLL_MILLISECONDS, IDLE_PER_BUSY * (performance.now() - began)), signal)
  }
}

export async function playShared(
  store: Store,
  definition: EnsembleDefinition,
  options: EnsembleOptions,
): Promise<void> {
  const database = await store.database()
  await queueHistories(database.db, definition, options.signal)
  if (options.detach) return
  const over = new AbortController()
  const signal = AbortSignal.any([over.signal, ...(options.signal ? [options.signal] : [])])
  const jobs = [serve(store, { ...options, signal }), follow(database.db, definition, options, signal)]
  const outcomes = await Promise.allSettled(jobs.map((job) => job.finally(() => over.abort())))
  for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason
}
