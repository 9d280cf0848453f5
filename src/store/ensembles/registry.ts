// Which ensembles there are, and which names they hold.

import { type RawBuilder, sql } from 'kysely'
import { at } from '../../common/numbers.js'
import type { ObservedYear } from '../../scenario/history-schema.js'
import type { InputFile } from '../../scenario/inline/input-file.js'
import type { Scenario } from '../../scenario/schema.js'
import type { Store } from '../store.js'
import type { Db } from '../tables.js'

export interface EnsembleInfo {
  ensemble: string
  /** `failed` once nothing is left to do but histories that were given up. */
  status: 'complete' | 'incomplete' | 'failed'
  /** How many were asked for. */
  histories: number
  recorded: number
  /** Of those recorded. */
  defaulted: number
  /** Given up after errors. */
  failed: number
  startYear: number
  /** The last year of the longest history; `startYear − 1` while none is recorded. */
  lastYear: number
  seed: string
  scenarioHash: string
  engineVersion: string
  createdAt: string
}

/** All that a worker needs to play any of an ensemble's histories. */
export interface EnsembleDefinition
  extends Pick<EnsembleInfo, 'ensemble' | 'histories' | 'scenarioHash' | 'engineVersion'> {
  scenario: Scenario
  inputs: InputFile[]
  /** For a scenario set: one history's years. They are not stored here, but come from the set's files or with a job. */
  rowOf?: ((history: number) => ObservedYear[]) | undefined
}

export interface FailedHistory {
  history: number
  attempts: number
  error: string
}

export function historyName(ensemble: string, history: number): string {
  return `${ensemble}/${history}`
}

/** Of a row in `runs`. */
export const HISTORY_NUMBER: RawBuilder<number> = sql`substr(run, length(ensemble) + 2)::integer`

async function selectInfo(db: Db, condition: RawBuilder<unknown>): Promise<EnsembleInfo[]> {
  const { rows } = await sql<EnsembleInfo>`
    select ensemble,
      case when recorded >= histories then 'complete' when recorded + failed >= histories then 'failed'
        else 'incomplete' end as status,
      histories, recorded, defaulted, failed, (scenario -> 'start')::integer as "startYear",
      coalesce(last_year, (scenario -> 'start')::integer - 1) as "lastYear", seed, scenario_hash as "scenarioHash",
      engine_version as "engineVersion",
      to_char(created_at at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"') as "createdAt"
    from ensembles e,
      lateral (select count(*)::integer as recorded, (count(*) filter (where status = 'defaulted'))::integer as defaulted,
        max(last_year) as last_year from runs where ensemble = e.ensemble) done,
      lateral (select count(*)::integer as failed from ensemble_failures where ensemble = e.ensemble) lost
    where ${condition} order by created_at, ensemble`.execute(db)
  return rows
}

export async function selectEnsemble(db: Db, name: string): Promise<EnsembleInfo | undefined> {
  return name.includes('\0') ? undefined : (await selectInfo(db, sql`ensemble = ${name}`))[0]
}

export async function findEnsemble(store: Store, name: string): Promise<EnsembleInfo | undefined> {
  return selectEnsemble((await store.database()).db, name)
}

/** Oldest first. */
export function selectEnsembles(db: Db): Promise<EnsembleInfo[]> {
  return selectInfo(db, sql`true`)
}

export async function selectDefinition(db: Db, name: string): Promise<EnsembleDefinition | undefined> {
  return db
    .selectFrom('ensembles')
    .select([
      'ensemble',
      'histories',
      'scenario_hash as scenarioHash',
      'engine_version as engineVersion',
      'scenario',
      'inputs',
    ])
    .where('ensemble', '=', name)
    .executeTakeFirst()
}

/** Within a transaction. It waits for histories that are being written, so that the next statement sees them. */
export async function lockEnsemble(trx: Db, name: string): Promise<void> {
  await trx.selectFrom('ensembles').select('ensemble').where('ensemble', '=', name).forUpdate().execute()
}

/** The ensemble that has this name, or keeps it for one of its histories. */
export async function ensembleHolding(db: Db, name: string): Promise<string | undefined> {
  if (name.includes('\0')) return undefined
  const names = [name, name.replace(/\/[1-9]\d*$/, '')]
  return (await db.selectFrom('ensembles').select('ensemble').where('ensemble', 'in', names).executeTakeFirst())
    ?.ensemble
}

/** SHA-256 of the histories' head hashes, joined in the order of their numbers. */
export async function headHashOf(db: Db, name: string): Promise<string> {
  const { rows } = await sql<{ hash: string }>`
    select encode(sha256(convert_to(coalesce(string_agg(head_hash, '' order by ${HISTORY_NUMBER}), ''), 'UTF8')), 'hex')
      as hash
    from runs where ensemble = ${name}`.execute(db)
  return at(rows, 0).hash
}
