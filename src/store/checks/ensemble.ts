// An ensemble against its definition: no event covers which runs belong to it, or what it says they are.
import { sql } from 'kysely'
import { OperationError } from '../../common/errors.js'
import { canonicalJson } from '../../common/hash.js'
import { findEvent, type PortfolioEvent } from '../../portfolio/events.js'
import { identify } from '../../scenario/inline/input-file.js'
import { scenarioWithDefaults } from '../../scenario/stored.js'
import { historyScenario, scenarioHashOf } from '../ensembles/definition.js'
import { type EnsembleDefinition, HISTORY_NUMBER, selectDefinition } from '../ensembles/registry.js'
import { decode } from '../log/chain.js'
import { readStored, runsNamed } from '../log/read.js'
import type { Db } from '../tables.js'
import type { Fault } from './fault.js'
import { refusalOf, verifyRun } from './run.js'

const fault = (message: string): Fault => ({ check: 'ensemble', seq: null, year: null, message })

export function definitionFault(definition: EnsembleDefinition): Fault | undefined {
  const isWhole = Array.isArray(definition.inputs) && scenarioHashOf(definition) === definition.scenarioHash
  return isWhole
    ? undefined
    : fault("the ensemble's scenario or inputs do not match its scenario_hash: they were altered")
}

/** Whether a history is the one that its ensemble defines under its number. */
export function historyFault(
  { ensemble, scenario, inputs }: EnsembleDefinition,
  run: string,
  events: readonly PortfolioEvent[],
): Fault | undefined {
  const opened = findEvent(events, 'PortfolioOpened')
  // A set's row is in the history alone, where the hash chain and the hashes of its files vouch for it.
  const row = typeof opened?.scenario.history === 'object' ? opened.scenario.history.years : undefined
  const defined = [historyScenario(scenario, Number(run.slice(ensemble.length + 1)), row), identify(inputs)]
  const isDefined =
    opened && canonicalJson([scenarioWithDefaults(opened.scenario), identify(opened.inputs)]) === canonicalJson(defined)
  if (isDefined && !findEvent(events, 'ScenarioAmended')) return undefined
  return fault(`it was not played from the scenario of the ensemble ${JSON.stringify(ensemble)}`)
}

/** By the name of the run or ensemble at fault; of one ensemble, or of all. It reads no event. */
export async function ensembleFaults(db: Db, name: string | undefined): Promise<Map<string, Fault>> {
  const faults = new Map<string, Fault>()
  const all = db.selectFrom('ensembles').select(['ensemble', 'seed']).orderBy('ensemble')
  for (const { ensemble, seed } of await (name === undefined ? all : all.where('ensemble', '=', name)).execute()) {
    const definition = await selectDefinition(db, ensemble)
    if (definition === undefined) continue
    const seeded = seed === definition.scenario?.seed ? undefined : fault("the ensemble's seed is not its scenario's")
    const found = definitionFault(definition) ?? seeded
    if (found) faults.set(ensemble, found)
  }
  // In byte order, ":" follows "9".
  const concerned =
    name === undefined ? sql`true` : sql`runs.ensemble = ${name} or (run >= ${`${name}/1`} and run < ${`${name}/:`})`
  const { rows } = await sql<{ run: string; marked: string | null; holder: string | null }>`
    select run, runs.ensemble as marked, holder.ensemble as holder
    from runs left join ensembles holder on holder.ensemble = substring(run from '^(.*)/[1-9][0-9]*$')
    where (${concerned}) and (runs.ensemble is distinct from holder.ensemble
      or substring(run from '[0-9]+$')::numeric > holder.histories)
    order by run`.execute(db)
  for (const { run, marked, holder } of rows) {
    if (name !== undefined && marked !== name && holder !== name) continue
    const [is, should] = [marked, holder].map((each) => JSON.stringify(each))
    const message =
      marked === holder
        ? `its number is beyond the size of the ensemble ${is}`
        : holder === null
          ? `runs.ensemble is ${is}, but no such ensemble holds this name`
          : `it has the name of a history of the ensemble ${should}, but runs.ensemble is ${is}`
    faults.set(run, fault(message))
  }
  return faults
}

export function damagedEnsemble(name: string, at: string, { message }: Fault): OperationError {
  const [quoted, place] = [JSON.stringify(name), at === name ? '' : ` at ${JSON.stringify(at)}`]
  return new OperationError(
    `the ensemble ${quoted} is damaged${place}: ${message}. Remove ${JSON.stringify(at)}, then import or run it again`,
  )
}

/** Checks what takes little time whatever the size: the definition, the members, and the scenario of the first and the last. */
export async function requireSoundEnsemble(db: Db, name: string): Promise<void> {
  for (const [at, found] of await ensembleFaults(db, name)) throw damagedEnsemble(name, at, found)
  const definition = await selectDefinition(db, name)
  for (const order of ['asc', 'desc'] as const) {
    const members = db.selectFrom('runs').select('run').where('ensemble', '=', name)
    const { run } = (await members.orderBy(HISTORY_NUMBER, order).limit(1).executeTakeFirst()) ?? {}
    const [opening] = run === undefined ? [] : await readStored(db, run, 1)
    const found = definition && run && opening && historyFault(definition, run, [decode(run, opening)])
    if (found) throw damagedEnsemble(name, run, found)
  }
}

/** Up to this size, checking takes a few seconds. */
const MOST_CHECKED = { histories: 200, events: 50_000 }

/** `db` must be a snapshot. False if the ensemble is too large to have had its tables checked against its events. */
export async function checkBeforeReading(db: Db, name: string, most = MOST_CHECKED): Promise<boolean> {
  await requireSoundEnsemble(db, name)
  const size = db
    .selectFrom('runs')
    .select((eb) => [eb.fn.countAll().as('histories'), eb.fn.sum('event_count').as('events')])
    .where('ensemble', '=', name)
  const { histories, events } = await size.executeTakeFirstOrThrow()
  if (Number(histories) > most.histories || Number(events) > most.events) return false
  const definition = await selectDefinition(db, name)
  for (const run of await runsNamed(db, name)) {
    const { fault: found } = (await verifyRun(db, run, (own) => definition && historyFault(definition, run, own))) ?? {}
    if (found) throw found.check === 'ensemble' ? damagedEnsemble(name, run, found) : refusalOf(run, found, name)
  }
  return true
}
