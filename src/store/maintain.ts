import { type RawBuilder, sql } from 'kysely'
import { InputError } from '../common/errors.js'
import { at } from '../common/numbers.js'
import type { Database } from './database.js'
import { unqueueHistories } from './ensembles/queue.js'
import { lockEnsemble, selectEnsemble } from './ensembles/registry.js'
import { LABELS_OF_RUN } from './labels.js'
import { checkLog, type LogFault } from './log/check.js'
import { damagedLog, headOf, readStored, runsNamed, selectRuns } from './log/read.js'
import { inBatches, insertProjections } from './log/write.js'
import { foldYears, summarise } from './projections/project.js'
import type { Folded } from './projections/projection.js'
import type { Db } from './tables.js'
import { PROJECTION_NAMES } from './tables.js'

export interface RebuildResult {
  rebuilt: string[]
}

export interface RemoveResult {
  removed: string[]
}

async function deleteProjections(db: Db, condition: RawBuilder<unknown>): Promise<void> {
  const deletions = PROJECTION_NAMES.map(
    (table) => sql`${sql.id(`old_${table}`)} as (delete from ${sql.id(table)} old where ${condition})`,
  )
  await sql`with ${sql.join(deletions)} select`.execute(db)
}

/** The embedded database has no autovacuum, and would never reuse the room of deleted rows. */
export async function reclaim({ db, url }: Database): Promise<void> {
  if (url === undefined)
    await sql`vacuum ${sql.join(['runs', 'events', ...PROJECTION_NAMES].map((table) => sql.id(table)))}`.execute(db)
}

/** Projects one run anew, within a transaction. A run that is gone or damaged is left as it is. */
async function rebuildRun(trx: Db, run: string): Promise<'rebuilt' | 'removed' | LogFault> {
  const info = await selectRuns(trx).where('run', '=', run).forUpdate().executeTakeFirst()
  if (info === undefined) return 'removed'
  // The head is never rebuilt: it is what shows that events have been cut from the end.
  const log = checkLog(run, await readStored(trx, run), headOf(info))
  if (log.fault) return log.fault
  await deleteProjections(trx, sql`run = ${run}`)
  let state: Folded | undefined
  for (const batch of inBatches(log.events)) {
    const years = foldYears(batch, state)
    await sql`with ${sql.join([sql`head as (select run, ${LABELS_OF_RUN} as labels from runs where run = ${run})`, ...insertProjections(years)])} select`.execute(
      trx,
    )
    state = at(years, -1)
  }
  const summary = summarise(log.events)
  const changes = { ...summary, scenario: JSON.stringify(summary.scenario) }
  await trx.updateTable('runs').set(changes).where('run', '=', run).execute()
  return 'rebuilt'
}

/**
 * For an upgrade, within its transaction. A damaged run keeps the rows that it has, and `verify` goes on reporting it:
 * to refuse would lock its owner out of the whole store.
 */
export async function projectAnew(trx: Db): Promise<void> {
  for (const run of await runsNamed(trx, undefined)) await rebuildRun(trx, run)
}

export async function rebuildRuns(database: Database, name: string | undefined): Promise<RebuildResult> {
  const rebuilt = await database.db.transaction().execute(async (trx) => {
    const done: string[] = []
    for (const run of await runsNamed(trx, name)) {
      const outcome = await rebuildRun(trx, run)
      if (outcome === 'rebuilt') done.push(run)
      else if (outcome !== 'removed')
        throw damagedLog(run, `${outcome.message}. Nothing was rebuilt; restore the run from an archive`)
    }
    if (name === undefined) await deleteProjections(trx, sql`not exists (select from runs where runs.run = old.run)`)
    return done
  })
  await reclaim(database)
  return { rebuilt }
}

/** Deletes runs by their own names, within a transaction. */
export async function deleteRuns(trx: Db, runs: readonly string[]): Promise<void> {
  const named = sql<boolean>`run = any(${runs}::text[])`
  // Locked first, so that no writer adds a year between two of the deletions.
  await trx.selectFrom('runs').select('run').where(named).orderBy('created_at').orderBy('run').forUpdate().execute()
  await sql`set local cliquet.removing = 'whole runs'`.execute(trx)
  await deleteProjections(trx, named)
  await trx.deleteFrom('events').where(named).execute()
  await trx.deleteFrom('runs').where(named).execute()
}

export async function removeRuns(database: Database, name: string): Promise<RemoveResult> {
  // From plain JavaScript a name may be missing, which elsewhere means all runs.
  if (typeof name !== 'string') throw new InputError('name the run to remove')
  const removed = await database.db.transaction().execute(async (trx) => {
    // Locked before its runs are listed, so that no worker adds a history behind our back.
    if (!name.includes('\0')) await lockEnsemble(trx, name)
    const runs = await runsNamed(trx, name)
    const ensemble = await selectEnsemble(trx, name)
    if (ensemble) {
      await unqueueHistories(trx, ensemble, 0)
      await trx.deleteFrom('ensembles').where('ensemble', '=', name).execute()
    }
    await deleteRuns(trx, runs)
    return runs
  })
  await reclaim(database)
  return { removed }
}
