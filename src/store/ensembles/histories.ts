// Writing an ensemble: its own row, and its histories, each whole or not at all.
import { sql } from 'kysely'
import type { PortfolioEvent } from '../../portfolio/events.js'
import { append } from '../log/append.js'
import type { Db } from '../tables.js'
import {
  type EnsembleDefinition,
  ensembleHolding,
  type FailedHistory,
  HISTORY_NUMBER,
  historyName,
  lockEnsemble,
} from './registry.js'

/** Within a transaction. False, with nothing written, if the name or that of one of its histories is in use. */
export async function insertEnsemble(trx: Db, definition: EnsembleDefinition, createdAt?: string): Promise<boolean> {
  const { ensemble, histories, scenario, inputs, scenarioHash, engineVersion } = definition
  await sql`select pg_advisory_xact_lock(hashtextextended('cliquet ensemble names', 0))`.execute(trx)
  // In byte order, ":" follows "9".
  const { rows } = await sql`
      select from (select run as name from runs union all select ensemble from ensembles) names
      where name = ${ensemble} or (name >= ${`${ensemble}/1`} and name < ${`${ensemble}/:`}
        and substr(name, length(${ensemble}::text) + 2) ~ '^[0-9]+$')
      limit 1`.execute(trx)
  if (rows.length > 0 || (await ensembleHolding(trx, ensemble)) !== undefined) return false
  const documents = { scenario: JSON.stringify(scenario), inputs: JSON.stringify(inputs) }
  const origin = { seed: scenario.seed, scenario_hash: scenarioHash, engine_version: engineVersion }
  await trx
    .insertInto('ensembles')
    .values({
      ensemble,
      histories,
      ...documents,
      ...origin,
      created_at: createdAt === undefined ? undefined : new Date(createdAt),
    })
    .execute()
  return true
}

export function createEnsemble(db: Db, definition: EnsembleDefinition): Promise<boolean> {
  return db.transaction().execute((trx) => insertEnsemble(trx, definition))
}

/** Sets the size, though never below a recorded history, and gives failed histories another chance. */
export function reopenEnsemble(db: Db, ensemble: string, histories: number): Promise<number> {
  return db.transaction().execute(async (trx) => {
    await lockEnsemble(trx, ensemble)
    await trx.deleteFrom('ensemble_failures').where('ensemble', '=', ensemble).execute()
    const highest = trx
      .selectFrom('runs')
      .select((eb) => eb.fn.max(HISTORY_NUMBER).as('highest'))
      .where('ensemble', '=', ensemble)
    const resized = await trx
      .updateTable('ensembles')
      .set({ histories: sql`greatest(${histories}, ${highest})` })
      .where('ensemble', '=', ensemble)
      .returning('histories')
      .executeTakeFirst()
    return resized?.histories ?? histories
  })
}

const NUMBERS_PER_PAGE = 5_000

/** The numbers that are neither recorded nor given up, a page at a time so that memory does not grow with them. */
export async function* missingHistories(
  db: Db,
  { ensemble, histories }: Pick<EnsembleDefinition, 'ensemble' | 'histories'>,
  perPage = NUMBERS_PER_PAGE,
): AsyncGenerator<number[]> {
  for (let first = 1; first <= histories; first += perPage) {
    const last = Math.min(histories, first + perPage - 1)
    const { rows } = await sql<{ number: number }>`
      select number from generate_series(${first}::integer, ${last}::integer) number
      where not exists (select from runs where run = ${`${ensemble}/`}::text || number offset 0)
        and not exists (select from ensemble_failures where ensemble = ${ensemble} and history = number offset 0)
      order by number`.execute(db)
    if (rows.length > 0) yield rows.map(({ number }) => number)
  }
}

/** While a history was played its ensemble may have been cut short, or removed and its name used again. */
function ifStillWanted(
  db: Db,
  { ensemble, scenarioHash, engineVersion }: EnsembleDefinition,
  history: number,
  work: (trx: Db) => Promise<unknown>,
): Promise<boolean> {
  return db.transaction().execute(async (trx) => {
    const wanted = await trx
      .selectFrom('ensembles')
      .select('ensemble')
      .where((eb) => eb.and({ ensemble, scenario_hash: scenarioHash, engine_version: engineVersion }))
      .where('histories', '>=', history)
      .forKeyShare()
      .executeTakeFirst()
    if (wanted) await work(trx)
    return wanted !== undefined
  })
}

/** Recording a history twice is harmless. False if it is no longer wanted. */
export function recordHistory(
  db: Db,
  definition: EnsembleDefinition,
  history: number,
  events: readonly PortfolioEvent[],
): Promise<boolean> {
  const { ensemble } = definition
  return ifStillWanted(db, definition, history, async (trx) => {
    await append(trx, historyName(ensemble, history), 0, events, { ensemble })
    await trx
      .deleteFrom('ensemble_failures')
      .where((eb) => eb.and({ ensemble, history }))
      .execute()
  })
}

export function recordFailure(db: Db, definition: EnsembleDefinition, failure: FailedHistory): Promise<boolean> {
  const [{ ensemble }, { history, attempts, error }] = [definition, failure]
  return ifStillWanted(db, definition, history, (trx) =>
    sql`insert into ensemble_failures (ensemble, history, attempts, error)
      select ${ensemble}, ${history}, ${attempts}, ${error.replaceAll('\0', '')}
      where not exists (select from runs where run = ${historyName(ensemble, history)})
      on conflict do nothing`.execute(trx),
  )
}
