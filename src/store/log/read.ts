import { type SelectQueryBuilder, sql } from 'kysely'
import { InputError, OperationError } from '../../common/errors.js'
import { nearest } from '../../common/nearest.js'
import { selectEnsemble } from '../ensembles/registry.js'
import type { RecordedEvent, RunInfo } from '../store.js'
import type { Db, StoredEvent, Tables } from '../tables.js'
import { chainFault, decode, type Head } from './chain.js'

export function selectRuns(db: Db): SelectQueryBuilder<Tables, 'runs', RunInfo> {
  return db
    .selectFrom('runs')
    .select([
      'run',
      'status',
      'start_year as startYear',
      'last_year as lastYear',
      'seed',
      'engine_version as engineVersion',
      sql<string>`to_char(created_at at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`.as('createdAt'),
      'forked_from as forkedFrom',
      'ensemble',
      'head_hash as headHash',
      'event_count as events',
    ])
}

export function headOf({ events, headHash }: RunInfo): Head {
  return { seq: events, hash: headHash }
}

export async function findRun(db: Db, run: string): Promise<RunInfo | undefined> {
  return run.includes('\0') ? undefined : selectRuns(db).where('run', '=', run).executeTakeFirst()
}

/** Oldest first. */
export function listRuns(db: Db): Promise<RunInfo[]> {
  return selectRuns(db).orderBy('created_at').orderBy('run').execute()
}

export async function getRun(db: Db, run: string): Promise<RunInfo> {
  const found = await findRun(db, run)
  if (found === undefined) throw await unknownRun(db, run)
  return found
}

export async function unknownRun(db: Db, run: string): Promise<InputError> {
  const { rows } = await sql<{ name: string; history: string | null }>`
    select coalesce(ensemble, run) as name, min(run) filter (where ensemble is not null) as history
    from runs group by 1
    union all select ensemble, null from ensembles e where not exists (select from runs where ensemble = e.ensemble)
    order by 1`.execute(db)
  const quoted = (name: string): string => JSON.stringify(name)
  const { history } = rows.find(({ name }) => name === run) ?? {}
  if (history === null) return new InputError(`${quoted(run)} is an ensemble, and has no history yet`)
  if (history) return new InputError(`${quoted(run)} is an ensemble; name one of its runs, such as ${quoted(history)}`)
  const names = rows.map(({ name }) => name)
  const hint = names.length === 0 ? 'the store is empty' : `nearest: ${nearest(run, names).map(quoted).join(', ')}`
  return new InputError(`there is no run ${quoted(run)}; ${hint}`)
}

/** The runs that a name stands for: one run, or an ensemble's histories. With no name, all runs. */
export async function runsNamed(db: Db, name: string | undefined): Promise<string[]> {
  const all = db.selectFrom('runs').select('run').orderBy('created_at').orderBy('run')
  if (name === undefined) return (await all.execute()).map(({ run }) => run)
  if (await findRun(db, name)) return [name]
  const histories = name.includes('\0') ? [] : await all.where('ensemble', '=', name).execute()
  if (histories.length === 0 && !(await selectEnsemble(db, name))) throw await unknownRun(db, name)
  return histories.map(({ run }) => run)
}

/** The rows as they are, unchecked. */
export function readStored(db: Db, run: string, toSeq?: number): Promise<StoredEvent[]> {
  const all = db.selectFrom('events').select(['seq', 'year', 'type', 'version', 'data', 'hash']).where('run', '=', run)
  return (toSeq === undefined ? all : all.where('seq', '<=', toSeq)).orderBy('seq').execute()
}

export function damagedLog(run: string, fault: string): OperationError {
  return new OperationError(`the log of run ${JSON.stringify(run)} is damaged: ${fault}`)
}

/** A run's rows. Its whole chain must hold, so that nothing is replayed, resumed or copied from an altered log. */
export async function readChain(db: Db, info: RunInfo, toYear?: number): Promise<StoredEvent[]> {
  // The bound leaves out what another writer has added since `info` was read.
  const stored = await readStored(db, info.run, info.events)
  const fault = chainFault(stored, headOf(info))
  if (fault) throw damagedLog(info.run, fault.message)
  return toYear === undefined ? stored : stored.filter(({ year }) => year <= toYear)
}

export async function readEvents(db: Db, run: string, toYear?: number): Promise<RecordedEvent[]> {
  return (await readChain(db, await getRun(db, run), toYear)).map((event) => decode(run, event))
}
