// Writing an ensemble: its own row, and its histories, each whole or not at all.
import { sql } from 'kysely'
import type { PortfolioEvent } from '../../portfolio/events.js'
import { append } from '../log/append.js'
import type { Db } from '../log/read.js'
import {
  type EnsembleDefinition,
  ensembleHolding,
  type FailedHistory,
  HISTORY_NUMBER,
  historyName,
} from './registry.js'

/** False, with nothing written, if the name or that of one of its histories is in use. */
export function createEnsemble(db: Db, definition: EnsembleDefinition): Promise<boolean> {
  const { ensemble, histories, scenario, inputs, scenarioHash, engineVersion } = definition
  return db.transaction().execute(async (trx) => {
    await sql`select pg_advisory_xact_lock(hashtextextended('cliquet ensemble names', 0))`.execute(trx)
    // In byte order, ":" follows "9".
    const { rows } = await sql`
      select from (select run as name from runs union all select ensemble from ensembles) names
      where name = ${ensemble} or (name >= ${`${ensemble}/1`} and name < ${`${ensemble}/:`}
        and substr(name, length(${ensemble}::text) + 2) ~ '^[0-9]+$')
      limit 1`.execute(trx)
    if (rows.length > 0 || (await ensembleHolding(trx, ensemble)) !== undefined) return false
    await sql`insert into ensembles (ensemble, histories, seed, scenario, inputs, scenario_hash, engine_version)
      values (${ensemble}, ${histories}, ${scenario.seed}, ${JSON.stringify(scenario)}, ${JSON.stringify(inputs)},
        ${scenarioHash}, ${engineVersion})`.execute(trx)
    return true
  })
}

/** Sets the size, though never below a recorded history, and gives failed histories another chance. */
export function reopenEnsemble(db: Db, ensemble: string, histories: number): Promise<number> {
  return db.transaction().execute(async (trx) => {
    // This waits for histories that are being written, so that the next statement sees them.
    await sql`select from ensembles where ensemble = ${ensemble} for update`.execute(trx)
    await sql`delete from ensemble_failures where ensemble = ${ensemble}`.execute(trx)
    const { rows } = await sql<{ histories: number }>`
      update ensembles
      set histories = greatest(${histories}, (select max(${HISTORY_NUMBER}) from runs where ensemble = ${ensemble}))
      where ensemble = ${ensemble} returning histories`.execute(trx)
    return rows[0]?.histories ?? histories
  })
}

const NUMBERS_PER_PAGE = 5_000

/** The numbers that are neither recorded nor given up, a page at a time so that memory does not grow with them. */
export async function* missingHistories(
  db: Db,
  { ensemble, histories }: Pick<EnsembleDefinition, 'ensemble' | 'histories'>,
): AsyncGenerator<number[]> {
  for (let first = 1; first <= histories; first += NUMBERS_PER_PAGE) {
    const last = Math.min(histories, first + NUMBERS_PER_PAGE - 1)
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
    const { rows } = await sql`select from ensembles where ensemble = ${ensemble} and scenario_hash = ${scenarioHash}
      and engine_version = ${engineVersion} and histories >= ${history} for key share`.execute(trx)
    if (rows.length > 0) await work(trx)
    return rows.length > 0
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
    await sql`delete from ensemble_failures where ensemble = ${ensemble} and history = ${history}`.execute(trx)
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
