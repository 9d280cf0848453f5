// The one place that speaks to graphile-worker.
import { EventEmitter } from 'node:events'
import { setTimeout } from 'node:timers/promises'
import { Logger, type RunnerOptions, run, runMigrations, type Task, type WorkerEvents } from 'graphile-worker'
import type { Pool } from 'pg'
import { OperationError } from '../common/errors.js'
import { ENGINE_VERSION } from '../common/package.js'
import type { Database } from '../store/database.js'
import { openPresence, type Presence, queuePool } from '../store/ensembles/presence.js'
import { QUEUE_SCHEMA, requireQueueRights, taskName } from '../store/ensembles/queue.js'
import { explainFailure } from '../store/failures.js'

const SWEEP_MILLISECONDS = 1_000

export interface Shift {
  task: Task
  concurrency: number
  /** No job is taken after this, and those under way are finished. */
  signal: AbortSignal
  onReady: () => void
  onSweep: () => Promise<void>
}

/** Waits, but no longer than until `signal` is aborted. */
export function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  return setTimeout(milliseconds, undefined, { signal }).catch(() => {})
}

function settingsFor(pgPool: Pool): RunnerOptions {
  // Whatever matters is reported by our own code, in one line and with no password.
  return { pgPool, schema: QUEUE_SCHEMA, logger: new Logger(() => () => {}), noHandleSignals: true }
}

/** Creates the queue's tables if they are missing. It refuses a role that could not use them. */
export async function prepareQueue(database: Database): Promise<void> {
  const presence = await openPresence(database)
  const pool = queuePool(database)
  try {
    await presence.alone(async () => {
      await requireQueueRights(database)
      await runMigrations(settingsFor(pool))
    })
  } finally {
    presence.end()
    await pool.end()
  }
}

interface Taking {
  /** Settles once the server knows this worker by its lock. */
  announced: Promise<void>
  /** Aborted once no job is under way and none will be taken, or the queue has failed. */
  ended: AbortSignal
  stop: () => void
}

async function startTaking(database: Database, presence: Presence, { task, concurrency }: Shift): Promise<Taking> {
  const [pool, events, ended] = [queuePool(database), new EventEmitter() as WorkerEvents, new AbortController()]
  const announced = new Promise<void>((resolve) => {
    events.once('pool:create', ({ workerPool }) => resolve(presence.announce(workerPool.id)))
  })
  const ready = announced.then(
    () => null,
    () => null,
  )
  // Whatever the logger, it would print a stack trace for a query that fails while it stops. The cause is reported below.
  events.on('worker:create', ({ worker }) => Object.assign(worker, { promise: worker.promise.catch(() => {}) }))
  events.once('pool:fatalError', () => ended.abort())
  const endPool = (): Promise<void> => pool.end().catch(() => {})
  const runner = await run({
    ...settingsFor(pool),
    events,
    concurrency,
    taskList: { [taskName(ENGINE_VERSION)]: task },
    parsedCronItems: [],
    pollInterval: SWEEP_MILLISECONDS,
    // This is awaited before each job is taken. One taken before the lock is held would look abandoned.
    forbiddenFlags: () => ready,
    // Unbatched, a failure to complete or release a job is an unhandled rejection.
    preset: { worker: { completeJobBatchDelay: 0, failJobBatchDelay: 0 } },
  }).catch(async (error) => {
    await endPool()
    throw explainFailure(error, database, 'working')
  })
  runner.promise
    .catch(() => {})
    .then(() => ended.abort())
    .then(endPool)
  return { announced, ended: ended.signal, stop: () => void runner.stop().catch(() => {}) }
}

/** Takes this release's jobs until told to stop. It fails as soon as the server can no longer tell that it is alive. */
export async function takeJobs(database: Database, shift: Shift): Promise<void> {
  await prepareQueue(database)
  const presence = await openPresence(database)
  let stop = (): void => {}
  try {
    const { announced, ended, ...taking } = await startTaking(database, presence, shift)
    stop = taking.stop
    await announced
    shift.signal.addEventListener('abort', stop)
    if (shift.signal.aborted) stop()
    else shift.onReady()
    while (!ended.aborted) {
      await presence.sweep()
      await shift.onSweep()
      await pause(SWEEP_MILLISECONDS, ended)
    }
    if (shift.signal.aborted) return
    // A lost connection is the likeliest cause, and has the better message.
    await presence.sweep()
    throw new OperationError(`the job queue at ${database.location} failed, so this worker stopped`)
  } finally {
    shift.signal.removeEventListener('abort', stop)
    stop()
    presence.end()
  }
}
