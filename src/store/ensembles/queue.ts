// On a server, each missing history is a graphile-worker job. Only that library's public view and functions are used.

import { type RawBuilder, sql } from 'kysely'
import { OperationError } from '../../common/errors.js'
import { sha256 } from '../../common/hash.js'
import type { ObservedYear } from '../../scenario/history-schema.js'
import { sourceOf } from '../../scenario/sets/sources.js'
import type { Database } from '../database.js'
import { findRun } from '../log/read.js'
import type { Db } from '../tables.js'
import { missingHistories } from './histories.js'
import { type EnsembleDefinition, historyName, selectDefinition } from './registry.js'

export const QUEUE_SCHEMA = 'graphile_worker'

export interface HistoryJob {
  ensemble: string
  history: number
  /** For a scenario set: this history's years, and the hash of the definition that they belong to. */
  row?: ObservedYear[]
  scenarioHash?: string
}

type Identity = Pick<EnsembleDefinition, 'ensemble' | 'scenarioHash' | 'engineVersion'>

/** A worker takes only the tasks that it knows, and so leaves another release's jobs alone. */
export function taskName(engineVersion: string): string {
  return `cliquet ${engineVersion} history`
}

/** A job's key is this and the history's number. */
function keyPrefix({ ensemble, scenarioHash, engineVersion }: Identity): string {
  return `cliquet/${sha256(JSON.stringify([ensemble, scenarioHash, engineVersion])).slice(0, 16)}/`
}

function jobsOf(identity: Identity): RawBuilder<unknown> {
  return sql`graphile_worker.jobs where starts_with(key, ${keyPrefix(identity)})`
}

/** Low numbers go first in every ensemble, so a small one need not wait for the whole of a large one. */
const HISTORIES_PER_PRIORITY = 50

/** The worker decides when to give a history up, and records why. The queue must never do so silently. */
const NO_LIMIT_ON_ATTEMPTS = 32_767

/** A job with a row takes some kilobytes. */
const ROWS_PER_PAGE = 250

/** Queues the missing histories that have no job yet. */
export async function queueHistories(db: Db, definition: EnsembleDefinition, signal?: AbortSignal): Promise<void> {
  const { ensemble, engineVersion, scenarioHash, rowOf } = definition
  const jobOf = (history: number): string =>
    JSON.stringify({ ensemble, history, ...(rowOf && { row: rowOf(history), scenarioHash }) } satisfies HistoryJob)
  const prefix = keyPrefix(definition)
  // Due at once, yet each at a time of its own, so that a freed job keeps its place at the front.
  const inTurn = sql`now() - interval '1 second' + number * interval '1 microsecond'`
  for await (const numbers of missingHistories(db, definition, rowOf && ROWS_PER_PAGE)) {
    if (signal?.aborted) return
    await db.transaction().execute(async (trx) => {
      // Adding a job again while a worker holds it would have it played twice.
      await sql`select pg_advisory_xact_lock(hashtextextended(${prefix}, 0))`.execute(trx)
      await sql`select count(*) from graphile_worker.add_jobs(array(
        select row(${taskName(engineVersion)}, job::json,
          null, ${inTurn}, ${NO_LIMIT_ON_ATTEMPTS}, ${prefix}::text || number,
          number / ${HISTORIES_PER_PRIORITY}::integer, null)::graphile_worker.job_spec
        from unnest(${numbers}::integer[], ${numbers.map(jobOf)}::text[]) page (number, job)
        where not exists (select from graphile_worker.jobs where key = ${prefix}::text || number offset 0)
        order by number))`.execute(trx)
    })
  }
}

/** Takes the histories above a number off the queue. A job under way stays, and then finds its history unwanted. */
export async function unqueueHistories(db: Db, identity: Identity, above: number): Promise<void> {
  const { rows } = await sql`select where to_regclass('graphile_worker.jobs') is not null`.execute(db)
  if (rows.length === 0) return
  await sql`select count(*) from graphile_worker.complete_jobs(array(
    select id from ${jobsOf(identity)} and substring(key from '[0-9]+$')::numeric > ${above}))`.execute(db)
}

export async function hasJobs(db: Db, identity: Identity): Promise<boolean> {
  return (await sql`select from ${jobsOf(identity)} limit 1`.execute(db)).rows.length > 0
}

/** Undefined if the job has nothing left to do: its history is recorded, or its ensemble was removed or cut short. */
export async function definitionFor(
  db: Db,
  { ensemble, history, row, scenarioHash }: HistoryJob,
): Promise<EnsembleDefinition | undefined> {
  if (await findRun(db, historyName(ensemble, history))) return undefined
  const definition = await selectDefinition(db, ensemble)
  if (definition === undefined || history > definition.histories) return undefined
  if (sourceOf(definition.scenario)?.kind !== 'set') return definition
  // A job may outlive its ensemble, whose name another set then takes.
  return row && scenarioHash === definition.scenarioHash ? { ...definition, rowOf: () => row } : undefined
}

/** The ensembles of other releases. `revision` changes whenever one is run again. */
export async function foreignEnsembles(
  db: Db,
  engineVersion: string,
): Promise<{ ensemble: string; revision: string }[]> {
  return db
    .selectFrom('ensembles')
    .select(['ensemble', sql<string>`xmin::text`.as('revision')])
    .where('engine_version', '<>', engineVersion)
    .execute()
}

/** graphile-worker turns row-level security on, so a role without the owner's rights sees no job, whatever its grants. */
export async function requireQueueRights({ db, location }: Database): Promise<void> {
  const { rows } = await sql<{ owner: string; role: string }>`
    select relowner::regrole::text as owner, quote_ident(current_user) as role
    from pg_class join pg_namespace schema on schema.oid = relnamespace
    where nspname = ${QUEUE_SCHEMA} and relname = '_private_jobs'
      and (row_security_active(pg_class.oid) or not has_schema_privilege(schema.oid, 'usage')
        or not has_table_privilege(pg_class.oid, 'update'))`.execute(db)
  for (const { owner, role } of rows) {
    throw new OperationError(
      `the job queue at ${location} belongs to the role ${owner}, and ${role} cannot take part. ` +
        `Connect as ${owner}, or have an administrator run: grant ${owner} to ${role}`,
    )
  }
}
