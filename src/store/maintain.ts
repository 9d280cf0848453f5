import { type RawBuilder, sql } from 'kysely'
import { InputError } from '../common/errors.js'
import type { Database } from './database.js'
import { unqueueHistories } from './ensembles/queue.js'
import { selectEnsemble } from './ensembles/registry.js'
import { checkLog } from './log/check.js'
import { type Db, damagedLog, headOf, readStored, runsNamed, selectRuns } from './log/read.js'
import { inBatches, insertProjections } from './log/write.js'
import { summarise } from './projections/project.js'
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
async function reclaim({ db, url }: Database): Promise<void> {
  if (url === undefined)
    await sql`vacuum ${sql.join(['runs', 'events', ...PROJECTION_NAMES].map((table) => sql.id(table)))}`.execute(db)
}

/** False if the run has been removed meanwhile. */
async function rebuildRun(trx: Db, run: string): Promise<boolean> {
  const info = await selectRuns(trx).where('run', '=', run).forUpdate().executeTakeFirst()
  if (info === undefined) return false
  // The head is never rebuilt: it is what shows that events have been cut from the end.
  const log = checkLog(run, await readStored(trx, run), headOf(info))
  if (log.fault) throw damagedLog(run, `${log.fault.message}. Nothing was rebuilt; restore the run from an archive`)
  await deleteProjections(trx, sql`run = ${run}`)
  for (const batch of inBatches(log.events)) {
    const clauses = [sql`head as (select ${run}::text as run)`, ...insertProjections(batch)]
    await sql`with ${sql.join(clauses)} select`.execute(trx)
  }
  const summary = summarise(log.events)
  const changes = { ...summary, scenario: JSON.stringify(summary.scenario) }
  await trx.updateTable('runs').set(changes).where('run', '=', run).execute()
  return true
}

export async function rebuildRuns(database: Database, name: string | undefined): Promise<RebuildResult> {
  const rebuilt = await database.db.transaction().execute(async (trx) => {
    const done: string[] = []
    for (const run of await runsNamed(trx, name)) if (await rebuildRun(trx, run)) done.push(run)
    if (name === undefined) await deleteProjections(trx, sql`not exists (select from runs where runs.run = old.run)`)
    return done
  })
  await reclaim(database)
  return { rebuilt }
}

/** Deletes runs by their own names, within a transaction. */
export async function deleteRuns(trx: Db, runs: readonly string[]): Promise<void> {
  const named = sql`run = any(${runs}::text[])`
  // Locked first, so that no writer adds a year between two of the deletions.
  await sql`select from runs where ${named} order by created_at, run for update`.execute(trx)
  await sql`set local cliquet.removing = 'whole runs'`.execute(trx)
  await deleteProjections(trx, named)
  await sql`delete from events where ${named}`.execute(trx)
  await sql`delete from runs where ${named}`.execute(trx)
}

export async function removeRuns(database: Database, name: string): Promise<RemoveResult> {
  // From plain JavaScript a name may be missing, which elsewhere means all runs.
  if (typeof name !== 'string') throw new InputError('name the run to remove')
  const removed = await database.db.transaction().execute(async (trx) => {
    // Locked before its runs are listed, so that no worker adds a history behind our back.
    if (!name.includes('\0')) await sql`select from ensembles where ensemble = ${name} for update`.execute(trx)
    const runs = await runsNamed(trx, name)
    const ensemble = await selectEnsemble(trx, name)
    if (ensemble) {
      await unqueueHistories(trx, ensemble, 0)
      await sql`delete from ensembles where ensemble = ${name}`.execute(trx)
    }
    await deleteRuns(trx, runs)
    return runs
  })
  await reclaim(database)
  return { removed }
}
