import type { GroupingOptions } from '../common/generations.js'
import type { Labels } from '../common/labels.js'
import { type Roster, rosterOf } from '../common/parties.js'
import { rosterOfRun } from '../portfolio/ledger/ledger.js'
import { selectYears } from '../portfolio/ledger/years.js'
import { readLabels } from '../store/labels.js'
import { vouchedFor } from '../store/log/vouched.js'
import { type StoreOptions, withStore } from '../store/open.js'
import type { RecordedEvent, RunInfo, Store } from '../store/store.js'
import { type AuditScope, type AuditSummary, auditOf } from './audit-summary.js'
import { type Comparison, compareHistories, sharedLabels } from './comparison.js'
import { type ReplayedYear, replayYears } from './replay-years.js'

export interface ReplayResult extends RunInfo {
  currency?: string
  years: ReplayedYear<RecordedEvent>[]
}

export interface AuditResult extends RunInfo, AuditSummary {}

export interface DiffResult extends Comparison {
  a: RunInfo
  b: RunInfo
}

/** A result names its parties and no more. Whoever puts it into words needs their kinds as well. */
export interface WithRoster<Result> {
  result: Result
  roster: Roster
}

export interface Recorded {
  info: RunInfo
  events: RecordedEvent[]
  labels: Labels
}

/** A run as it stood at one moment, even while another process appends to it. */
export async function readRun(store: Store, run: string): Promise<Recorded> {
  const listed = await store.getRun(run)
  const events = (await store.readEvents(run)).slice(0, listed.events)
  return { info: vouchedFor(listed, events), events, labels: await readLabels(store, run) }
}

/** A run's state and events year by year, or in one year. It never simulates. */
export async function replay(
  run: string,
  options: StoreOptions & { year?: number | undefined } = {},
): Promise<ReplayResult> {
  const { info, events, labels } = await withStore(options, (store) => readRun(store, run))
  const { currency } = labels
  return { ...info, years: selectYears(replayYears(events), options.year), ...(currency && { currency }) }
}

export async function auditWithRoster(
  run: string,
  options: StoreOptions & AuditScope,
): Promise<WithRoster<AuditResult>> {
  const { info, events, labels } = await withStore(options, (store) => readRun(store, run))
  const { summary, roster } = auditOf(events, options, labels)
  return { result: { ...info, ...summary }, roster }
}

/** Transfers by party and cause, and who paid whom. */
export async function audit(run: string, options: StoreOptions & AuditScope = {}): Promise<AuditResult> {
  return (await auditWithRoster(run, options)).result
}

export async function diffWithRoster(
  first: string,
  second: string,
  options: StoreOptions & GroupingOptions,
): Promise<WithRoster<DiffResult>> {
  const [a, b] = await withStore(
    options,
    async (store) => [await readRun(store, first), await readRun(store, second)] as const,
  )
  const labels = sharedLabels(a.labels, b.labels)
  const result = { a: a.info, b: b.info, ...compareHistories(a.events, b.events, { by: options.by, labels }) }
  const { list } = result.generations ?? {}
  return { result, roster: list ? rosterOf(list) : rosterOfRun([...a.events, ...b.events]) }
}

/** Two runs side by side. */
export async function diff(
  first: string,
  second: string,
  options: StoreOptions & GroupingOptions = {},
): Promise<DiffResult> {
  return (await diffWithRoster(first, second, options)).result
}
