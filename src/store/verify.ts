import { InputError, OperationError } from '../common/errors.js'
import { canonicalJson } from '../common/hash.js'
import { checkLog } from './log/check.js'
import { findRun, headOf, readStored, runsNamed } from './log/read.js'
import { project, summarise } from './projections/project.js'
import { inSnapshot, selectRows } from './projections/read.js'
import type { RecordedEvent, StoreOptions } from './store.js'
import type { Db } from './tables.js'
import { PROJECTION_NAMES, type ProjectionName } from './tables.js'

export interface VerifyOptions extends StoreOptions {
  /** A head hash that was kept elsewhere. The run must end on it. */
  head?: string | undefined
  onProgress?: ((progress: { label: string; done: number; total: number }) => void) | undefined
}

export interface Fault {
  /** What failed. `rebuild` mends a `projection`, and nothing else. */
  check: 'chain' | 'events' | 'balance' | 'head' | 'projection'
  seq: number | null
  year: number | null
  message: string
}

export interface RunVerdict {
  run: string
  events: number
  /** The hash of the last event found. */
  headHash: string | null
  /** The first fault, or null if all holds. */
  fault: Fault | null
}

export interface VerifyResult {
  ok: boolean
  runs: RunVerdict[]
}

type Cells = Record<string, unknown>

export function checkedHash(text: string): string {
  const hash = text.trim().toLowerCase()
  if (/^[0-9a-f]{64}$/.test(hash)) return hash
  throw new InputError({
    field: '--head',
    message: 'must be a whole head hash of 64 digits, as "cliquet verify RUN" shows',
  })
}

export async function verifyRuns(db: Db, name: string | undefined, options: VerifyOptions): Promise<VerifyResult> {
  const { head, onProgress } = options
  const named = await runsNamed(db, name)
  const names = head === undefined || named.length === 1 ? named : await endingOn(db, head, named)
  const runs: RunVerdict[] = []
  for (const [done, run] of names.entries()) {
    onProgress?.({ label: 'verifying', done, total: names.length })
    const verdict = await inSnapshot(db, (snapshot) => verifyRun(snapshot, run, head))
    if (verdict) runs.push(verdict)
  }
  if (name === undefined && head === undefined) runs.push(...(await strayRows(db)))
  return { ok: runs.every(({ fault }) => fault === null), runs }
}

async function endingOn(db: Db, head: string, among: string[]): Promise<string[]> {
  const rows = await db.selectFrom('runs').select('run').where('head_hash', '=', head).execute()
  const matching = new Set(rows.map(({ run }) => run))
  const names = among.filter((run) => matching.has(run))
  if (names.length === 0) throw new OperationError(`no run ends on the hash ${head}; name the run to learn more`)
  return names
}

/** Undefined if the run has been removed meanwhile. */
async function verifyRun(db: Db, run: string, head: string | undefined): Promise<RunVerdict | undefined> {
  const info = await findRun(db, run)
  if (info === undefined) return undefined
  const stored = await readStored(db, run)
  const log = checkLog(run, stored, headOf(info))
  const fault = log.fault ?? headFault(log.events, head) ?? (await projectionFault(db, run, log.events))
  return { run, events: stored.length, headHash: stored.at(-1)?.hash ?? null, fault: fault ?? null }
}

function headFault(events: readonly RecordedEvent[], head: string | undefined): Fault | undefined {
  if (head === undefined || head === events.at(-1)?.hash) return undefined
  const { seq = null, year = null } = events.find(({ hash }) => hash === head) ?? {}
  const message =
    seq === null
      ? 'no event has the given hash: the log was rewritten or shortened, or the hash is that of another run'
      : `the given hash holds up to event ${seq} (${year}), but the log goes on to event ${events.length}`
  return { check: 'head', seq, year, message }
}

async function projectionFault(db: Db, run: string, events: readonly RecordedEvent[]): Promise<Fault | undefined> {
  const row: Cells = await db.selectFrom('runs').selectAll().where('run', '=', run).executeTakeFirstOrThrow()
  // JSON.stringify first, because jsonb can hold a number that has no canonical form.
  const canonical = (value: unknown): string => canonicalJson(JSON.parse(JSON.stringify(value)))
  const [column] =
    Object.entries(summarise(events)).find(([key, value]) => canonical(value) !== canonical(row[key])) ?? []
  if (column) return { check: 'projection', seq: null, year: null, message: `runs.${column} differs from the events` }
  const expected = project(events)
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

/** Rows under a name that `runs` does not have would count in any query over all runs. */
async function strayRows(db: Db): Promise<RunVerdict[]> {
  const verdicts = new Map<string, RunVerdict>()
  for (const table of ['events', ...PROJECTION_NAMES] as const) {
    const rows = await db
      .selectFrom(db.selectFrom(table).select('run').distinct().as('named'))
      .leftJoin('runs', 'runs.run', 'named.run')
      .select('named.run')
      .where('runs.run', 'is', null)
      .orderBy('named.run')
      .execute()
    for (const { run } of rows.filter((row) => !verdicts.has(row.run))) {
      const message = `${table} has rows for this run, but runs has none`
      const fault: Fault = { check: table === 'events' ? 'chain' : 'projection', seq: null, year: null, message }
      verdicts.set(run, { run, events: 0, headHash: null, fault })
    }
  }
  return [...verdicts.values()]
}
