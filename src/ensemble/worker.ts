import type { Task } from 'graphile-worker'
import { InputError, type Problem } from '../common/errors.js'
import { ENGINE_VERSION } from '../common/package.js'
import { definitionFault } from '../store/checks/ensemble.js'
import { recordFailure, recordHistory } from '../store/ensembles/histories.js'
import { definitionFor, foreignEnsembles, type HistoryJob } from '../store/ensembles/queue.js'
import { historyName, selectEnsemble } from '../store/ensembles/registry.js'
import { namesServer, withStore } from '../store/open.js'
import type { Store, StoreOptions } from '../store/store.js'
import type { Db } from '../store/tables.js'
import { threadCount } from '../valuation/threads.js'
import { MOST_STARTS, TRIES } from './limits.js'
import { messageOf, type Players, startPlayers } from './players.js'

/** What became of one attempt at a history. */
export interface WorkerStep {
  run: string
  /** After `error` it is tried again; after `failed` it is given up. */
  outcome: 'started' | 'recorded' | 'error' | 'failed'
  /** From 1. */
  attempt: number
  error: string | null
}

export interface WorkerOptions extends StoreOptions {
  /** Histories played at once. By default, all cores. */
  threads?: number | undefined
  /** Stops the worker once the histories under way are recorded. */
  signal?: AbortSignal | undefined
  /** Called once it takes jobs. The location holds no password. */
  onReady?: ((worker: { location: string; threads: number }) => void) | undefined
  onStep?: ((step: WorkerStep) => void) | undefined
  onWarning?: ((warning: Problem) => void) | undefined
}

export interface WorkerResult {
  recorded: number
  failed: number
}

export function requireServer(options: StoreOptions, what: string): void {
  if (namesServer(options)) return
  throw new InputError(
    `${what} needs a PostgreSQL server: give its URL with --db or CLIQUET_DB. An embedded store serves one process ` +
      'at a time, and there "cliquet run SCENARIO --histories N" already uses every core',
  )
}

function historyTask(db: Db, players: Players, tell: (step: WorkerStep) => void): Task {
  return async (payload, { job: { attempts } }) => {
    const { ensemble, history } = payload as HistoryJob
    const definition = await definitionFor(db, payload as HistoryJob)
    if (definition?.engineVersion !== ENGINE_VERSION) return
    const step = { run: historyName(ensemble, history), attempt: attempts, error: null }
    try {
      if (attempts > MOST_STARTS) throw new Error(`${MOST_STARTS} workers stopped while they played it`)
      const altered = definitionFault(definition)
      if (altered) throw new Error(altered.message)
      tell({ ...step, outcome: 'started' })
      const events = await players.play(definition, history)
      if (await recordHistory(db, definition, history, events)) tell({ ...step, outcome: 'recorded' })
    } catch (failure) {
      if (players.isClosed()) throw failure
      const error = messageOf(failure)
      if (attempts < TRIES) {
        tell({ ...step, outcome: 'error', error })
        throw failure
      }
      const given = { history, attempts: Math.min(attempts, MOST_STARTS), error }
      if (await recordFailure(db, definition, given)) tell({ ...step, outcome: 'failed', error })
    }
  }
}

/** Gives a check that says, once each time it is queued, why an ensemble of another release is left alone. */
function watchOtherReleases(db: Db, warn: WorkerOptions['onWarning']): () => Promise<void> {
  const seen = new Map<string, string>()
  return async () => {
    for (const { ensemble, revision } of await foreignEnsembles(db, ENGINE_VERSION)) {
      if (seen.get(ensemble) === revision) continue
      seen.set(ensemble, revision)
      const info = await selectEnsemble(db, ensemble)
      if (info?.status !== 'incomplete') continue
      warn?.({
        message:
          `leaving "${ensemble}" alone: it was queued by cliquet ${info.engineVersion}, and this is ${ENGINE_VERSION}, ` +
          `whose figures may differ. Start a worker of ${info.engineVersion} for it`,
      })
    }
  }
}

/** Plays any ensemble's queued histories until `signal` stops it. */
export async function serve(store: Store, options: WorkerOptions): Promise<WorkerResult> {
  const { signal = new AbortController().signal, onStep, onWarning } = options
  const threads = threadCount(options.threads)
  const [database, { takeJobs }] = await Promise.all([store.database(), import('./job-queue.js')])
  const players = startPlayers(threads, onWarning)
  const result = { recorded: 0, failed: 0 }
  const task = historyTask(database.db, players, (step) => {
    if (step.outcome === 'recorded' || step.outcome === 'failed') result[step.outcome] += 1
    onStep?.(step)
  })
  const onReady = (): void => options.onReady?.({ location: store.location, threads })
  const onSweep = watchOtherReleases(database.db, onWarning)
  try {
    await takeJobs(database, { task, concurrency: threads, signal, onReady, onSweep })
  } finally {
    await players.close()
  }
  return result
}

/** Takes histories from a server's queue until `signal` stops it. It needs nothing but the URL. */
export async function worker(options: WorkerOptions = {}): Promise<WorkerResult> {
  requireServer(options, 'a worker')
  return withStore(options, (store) => serve(store, options), { create: true, needsSessions: true })
}
