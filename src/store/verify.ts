import { InputError, OperationError } from '../common/errors.js'
import { ensembleFaults, historyFault } from './checks/ensemble.js'
import type { Fault, RunVerdict } from './checks/fault.js'
import { verifyRun } from './checks/run.js'
import { ensembleHolding, headHashOf, selectDefinition } from './ensembles/registry.js'
import { findRun, runsNamed } from './log/read.js'
import { inSnapshot } from './projections/read.js'
import type { RecordedEvent, StoreOptions } from './store.js'
import { type Db, PROJECTION_NAMES } from './tables.js'

export type { Fault, RunVerdict } from './checks/fault.js'

export interface VerifyOptions extends StoreOptions {
  /** A head hash that was kept elsewhere. The run must end on it. */
  head?: string | undefined
  onProgress?: ((progress: { label: string; done: number; total: number }) => void) | undefined
}

export interface VerifyResult {
  ok: boolean
  runs: RunVerdict[]
}

export function checkedHash(text: string): string {
  const hash = text.trim().toLowerCase()
  if (/^[0-9a-f]{64}$/.test(hash)) return hash
  throw new InputError({
    field: '--head',
    message: 'must be a whole head hash of 64 digits, as "cliquet verify RUN" shows',
  })
}

export async function verifyRuns(db: Db, name: string | undefined, options: VerifyOptions): Promise<VerifyResult> {
  const named = await runsNamed(db, name)
  const holder =
    name === undefined ? undefined : ((await findRun(db, name))?.ensemble ?? (await ensembleHolding(db, name)))
  const isSingle = name !== undefined && holder === undefined
  const faults = isSingle
    ? new Map<string, Fault>()
    : await inSnapshot(db, (snapshot) => ensembleFaults(snapshot, holder))
  const isOwnHash =
    holder !== undefined && holder === name && faults.size === 0 && options.head === (await headHashOf(db, holder))
  const head = isOwnHash ? undefined : options.head
  const names = head === undefined || named.length === 1 ? named : await endingOn(db, head, named)
  const runs: RunVerdict[] = []
  for (const [done, run] of names.entries()) {
    options.onProgress?.({ label: 'verifying', done, total: names.length })
    const verdict = await inSnapshot(db, async (snapshot) => {
      const { ensemble = null } = (await findRun(snapshot, run)) ?? {}
      // An altered definition is one fault, and not one of each history.
      const definition =
        ensemble === null || faults.has(ensemble) ? undefined : await selectDefinition(snapshot, ensemble)
      return verifyRun(
        snapshot,
        run,
        (events) => headFault(events, head) ?? faults.get(run) ?? (definition && historyFault(definition, run, events)),
      )
    })
    if (verdict) runs.push(verdict)
  }
  if (name === holder && head === undefined) {
    const listed = new Set(names)
    for (const [run, fault] of faults) if (!listed.has(run)) runs.push({ run, events: 0, headHash: null, fault })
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

function headFault(events: readonly RecordedEvent[], head: string | undefined): Fault | undefined {
  if (head === undefined || head === events.at(-1)?.hash) return undefined
  const { seq = null, year = null } = events.find(({ hash }) => hash === head) ?? {}
  const message =
    seq === null
      ? 'no event has the given hash: the log was rewritten or shortened, or the hash is that of another run'
      : `the given hash holds up to event ${seq} (${year}), but the log goes on to event ${events.length}`
  return { check: 'head', seq, year, message }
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
