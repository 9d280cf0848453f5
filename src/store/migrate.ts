import { sql } from 'kysely'
import { PROJECT_ANEW } from '../../migrations/define.js'
import { MIGRATIONS } from '../../migrations/index.js'
import { OperationError } from '../common/errors.js'
import { ENGINE_VERSION } from '../common/package.js'
import type { Database } from './database.js'
import { lacksRights, NEEDS_UTF8, NoStoreError } from './failures.js'
import { refuseNewerFormat } from './format.js'
import type { Db } from './tables.js'

// Open to all, so that a role which may read only `public` can still open the store.
export const FORMAT_TABLE = `
  create schema if not exists cliquet_internal;
  create table cliquet_internal.formats (
    version integer primary key, engine_version text not null, applied_at timestamptz not null default now());
  grant usage on schema cliquet_internal to public;
  grant select on cliquet_internal.formats to public`

/** 0 where there is no store. */
async function formatOf(db: Db): Promise<number> {
  // A query on the catalogue sees what a rival has just committed; `to_regclass` may answer from a cache.
  const found = await sql`select from pg_class c join pg_namespace n on n.oid = c.relnamespace
    where c.relname = 'formats' and n.nspname = 'cliquet_internal'`.execute(db)
  if (found.rows.length === 0) return 0
  const newest = db.selectFrom('cliquet_internal.formats').select((eb) => eb.fn.max('version').as('version'))
  return (await newest.executeTakeFirst())?.version ?? 0
}

/** SQL_ASCII keeps whatever bytes it is given, and so serves as well. */
async function requireUnicode({ db, location }: Database): Promise<void> {
  const { rows } = await sql<{ encoding: string }>`select current_setting('server_encoding') as encoding
    where current_setting('server_encoding') not in ('UTF8', 'SQL_ASCII')`.execute(db)
  for (const { encoding } of rows) {
    throw new OperationError(`the database at ${location} has the encoding ${encoding}. ${NEEDS_UTF8}`)
  }
}

/** Brings a store up to this release's format, in one transaction. Of two first starts, one waits for the other. */
export async function migrate(database: Database, create: boolean, migrations = MIGRATIONS): Promise<void> {
  const { db, location } = database
  const found = await formatOf(db)
  if (found === migrations.length) return
  if (found === 0 && !create) throw new NoStoreError(location)
  refuseNewerFormat(location, found)
  if (found === 0) await requireUnicode(database)
  const projected = await db
    .transaction()
    .execute(async (trx) => {
      await sql`select pg_advisory_xact_lock(hashtextextended('cliquet migrations', 0))`.execute(trx)
      const format = await formatOf(trx)
      refuseNewerFormat(location, format)
      await sql`set local lock_timeout = '30s'`.execute(trx)
      const pending = migrations.slice(format)
      const projects = format > 0 && pending.some((script) => script.includes(PROJECT_ANEW))
      // Writers take their run's row first, so none is then halfway through a year.
      if (projects) await sql`lock table runs in exclusive mode`.execute(trx)
      if (format === 0) await sql.raw(FORMAT_TABLE).execute(trx)
      for (const [index, script] of pending.entries()) {
        await sql.raw(script).execute(trx)
        const applied = { version: format + index + 1, engine_version: ENGINE_VERSION }
        await trx.insertInto('cliquet_internal.formats').values(applied).execute()
      }
      // Only now do the tables have the columns that this release's projectors fill.
      if (projects) await (await import('./maintain.js')).projectAnew(trx)
      return projects
    })
    .catch((error) => {
      if (found === 0 || !lacksRights(error.cause)) throw error
      throw new OperationError(
        `the store at ${location} has format ${found}, and this role may not upgrade it. Have the role that created it ` +
          'run any command of this release once, such as "cliquet runs"',
      )
    })
  if (projected) await (await import('./maintain.js')).reclaim(database)
}
