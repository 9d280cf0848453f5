// graphile-worker would keep a killed worker's job locked for four hours. So each worker holds an advisory lock, which
// the server drops with its connection, and a job whose holder has no such lock is freed at once.
import { sql } from 'kysely'
import pg from 'pg'
import { at } from '../../common/numbers.js'
import { type Database, hushed } from '../database.js'
import { explainFailure } from '../failures.js'
import type { Db } from '../tables.js'

/** A worker's own connection, which shows that it is alive. */
export interface Presence {
  /** Of workers that start together, one at a time sets up the queue's tables. */
  alone(work: () => Promise<void>): Promise<void>
  announce(workerId: string): Promise<void>
  /** Frees the jobs of dead workers. It fails once the connection is lost, and the worker must then stop. */
  sweep(): Promise<void>
  end(): void
}

const APPLICATION = 'cliquet worker'
const ANSWER_MILLISECONDS = 60_000

/** Keepalives do not run while an answer is unacknowledged, so that wait has a limit too. */
const SETTINGS = 'set tcp_user_timeout = 25000; set idle_session_timeout = 0'

// Finding the holders reads every job, so only the one worker that holds this lock does it each time.
// The others do so now and then, since the lock may be stuck with a stopped worker or in a pooler.
const SWEEPS_LEFT_TO_ANOTHER = 30
const TAKE_OVER_SWEEPING = `select pg_try_advisory_lock(hashtextextended('cliquet sweeper', 0)) as taken`

// A session can always take its own lock again, so the sweeper leaves itself out.
const FREE_JOBS = `
  with holders as materialized (select distinct locked_by from graphile_worker.jobs
    where locked_by <> $1 and starts_with(task_identifier, 'cliquet '))
  select graphile_worker.force_unlock_workers(array_agg(locked_by)) from holders
  where pg_try_advisory_xact_lock(hashtextextended(locked_by, 0)) having count(*) > 0`

export async function openPresence(database: Database): Promise<Presence> {
  const client = await database.connect()
  let [ownId, isSweeper, sweeps] = ['', false, 0]
  let lost: Error | undefined
  client.once('error', (error) => {
    lost = error
  })
  const query = (text: string, values: unknown[] = []): Promise<pg.QueryResult> =>
    client.query({ text, values, query_timeout: ANSWER_MILLISECONDS } as pg.QueryConfig).catch((error) => {
      throw explainFailure(lost ?? error, database, 'working')
    })
  return {
    async alone(work) {
      await query(`select pg_advisory_lock(hashtextextended('cliquet queue', 0))`)
      await work().catch((error) => {
        throw explainFailure(error, database, 'working')
      })
      await query(`select pg_advisory_unlock(hashtextextended('cliquet queue', 0))`)
    },
    async announce(workerId) {
      ownId = workerId
      await query(`${SETTINGS}; set application_name = '${APPLICATION}'`)
      await query('select pg_advisory_lock(hashtextextended($1, 0))', [workerId])
    },
    async sweep() {
      isSweeper ||= at((await query(TAKE_OVER_SWEEPING)).rows, 0).taken
      if (isSweeper || ++sweeps % SWEEPS_LEFT_TO_ANOTHER === 0) await query(FREE_JOBS, [ownId])
    },
    end: () => client.release(true),
  }
}

/** The queue's own connections: one listens for new jobs, and the other takes and completes them. */
export function queuePool({ url }: Database): pg.Pool {
  const pool = new pg.Pool({
    connectionString: url,
    fallback_application_name: 'cliquet',
    max: 2,
    allowExitOnIdle: true,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
    connectionTimeoutMillis: ANSWER_MILLISECONDS,
  })
  return hushed(pool)
}

/** Of every release. */
export async function countWorkers(db: Db): Promise<number> {
  const { rows } = await sql<{ count: number }>`select count(*)::integer from pg_stat_activity
    where datname = current_database() and application_name = ${APPLICATION}`.execute(db)
  return at(rows, 0).count
}
