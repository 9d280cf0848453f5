// One run against its own events.

import { OperationError } from '../../common/errors.js'
import { canonicalJson } from '../../common/hash.js'
import { groupOf } from '../../common/labels.js'
import { selectLabels } from '../labels.js'
import { checkLog } from '../log/check.js'
import { damagedLog, findRun, headOf, readStored } from '../log/read.js'
import { project, summarise } from '../projections/project.js'
import { inSnapshot, selectRows } from '../projections/read.js'
import type { RecordedEvent, Store } from '../store.js'
import { type Db, PROJECTION_NAMES, type ProjectionName } from '../tables.js'
import type { Fault, RunVerdict } from './fault.js'

type Cells = Record<string, unknown>

/** `db` must be a snapshot. Undefined if the run has been removed meanwhile. `further` is asked once the log holds. */
export async function verifyRun(
  db: Db,
  run: string,
  further?: (events: readonly RecordedEvent[]) => Fault | undefined,
): Promise<RunVerdict | undefined> {
  const info = await findRun(db, run)
  if (info === undefined) return undefined
  const stored = await readStored(db, run)
  const log = checkLog(run, stored, headOf(info))
  const fault = log.fault ?? further?.(log.events) ?? (await projectionFault(db, run, log.events))
  return { run, events: stored.length, headHash: stored.at(-1)?.hash ?? null, fault: fault ?? null }
}

/** Why figures of a run with this fault must not go out, and what to do about it. */
export function refusalOf(run: string, { check, message }: Fault, rebuilt = run): OperationError {
  if (check !== 'projection') return damagedLog(run, message)
  return new OperationError(
    `the tables of run ${JSON.stringify(run)} differ from its events: ${message}. ` +
      `To derive them afresh: cliquet rebuild ${JSON.stringify(rebuilt)}`,
  )
}

/** For whatever is about to put a run's tables under its head hash. */
export async function requireSoundRun(store: Store, run: string): Promise<void> {
  const verdict = await inSnapshot((await store.database()).db, (db) => verifyRun(db, run))
  if (verdict?.fault) throw refusalOf(run, verdict.fault)
}

async function projectionFault(db: Db, run: string, events: readonly RecordedEvent[]): Promise<Fault | undefined> {
  const row: Cells = await db.selectFrom('runs').selectAll().where('run', '=', run).executeTakeFirstOrThrow()
  // JSON.stringify first, because jsonb can hold a number that has no canonical form.
  const canonical = (value: unknown): string => canonicalJson(JSON.parse(JSON.stringify(value)))
  const [column] =
    Object.entries(summarise(events)).find(([key, value]) => canonical(value) !== canonical(row[key])) ?? []
  if (column) return { check: 'projection', seq: null, year: null, message: `runs.${column} differs from the events` }
  const [expected, labels] = [project(events), await selectLabels(db, run)]
  for (const each of expected.cohorts) each.cohort_group = groupOf(labels, each.cohort) ?? null
  for (const table of PROJECTION_NAMES) {
    const fault = firstDifference(table, expected[table], await selectRows(db, run, table))
    if (fault) return fault
  }
  return undefined
}

function firstDifference(table: ProjectionName, expected: Cells[], found: Cells[]): Fault | undefined {
  const keyOf = (row: Cells): string =>
    [row.year, JSON.stringify(row.cohort ?? row.party), row.cause].filter((part) => part !== undefined).join(', ')
  const fault = (row: Cells, message: string): Fault => {
    return { check: 'projection', seq: null, year: typeof row.year === 'number' ? row.year : null, message }
  }
  const unmatched = new Map<string, Cells[]>()
  for (const row of found) unmatched.set(keyOf(row), [...(unmatched.get(keyOf(row)) ?? []), row])
  for (const row of expected) {
    const match = unmatched.get(keyOf(row))?.shift()
    if (match === undefined) return fault(row, `${table} lacks the row for ${keyOf(row)}`)
    const column = Object.keys(row).find((name) => row[name] !== match[name])
    if (column === undefined) continue
    return fault(row, `${table}.${column} for ${keyOf(row)} is ${match[column]}, but the events give ${row[column]}`)
  }
  const [extra] = [...unmatched.values()].flat()
  return extra && fault(extra, `${table} has a row for ${keyOf(extra)} that no event explains`)
}
