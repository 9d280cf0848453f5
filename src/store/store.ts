import type { Labels } from '../common/labels.js'
import type { PortfolioEvent } from '../portfolio/events.js'
import type { Status } from '../portfolio/state.js'
import type { Database } from './database.js'

export interface RunInfo {
  run: string
  status: Status
  startYear: number
  /** The last year recorded; `startYear − 1` for a fork that shares no year and has recorded none. */
  lastYear: number
  seed: string
  engineVersion: string
  createdAt: string
  forkedFrom: string | null
  ensemble: string | null
  headHash: string
  /** The number of events, which is the version that the next append must expect. */
  events: number
}

/** An event as the log holds it. `seq` counts from 1 within its run. */
export type RecordedEvent = PortfolioEvent & { run: string; seq: number; version: number; hash: string }

/** Set when a run's first year is appended. */
export interface RunLinks {
  forkedFrom?: string | undefined
  ensemble?: string | undefined
  labels?: Labels | undefined
}

export interface StoreOptions {
  /** A PostgreSQL URL, an embedded store's folder or an open store. By default `CLIQUET_DB`, else `./.cliquet`. */
  db?: string | Store | undefined
}

export interface Store {
  /** The folder, or the server's URL without its password. */
  readonly location: string
  readonly isServer: boolean
  /** For the SQL in src/store/ alone. It waits until a new store has been created. @internal */
  database(): Promise<Database>
  findRun(run: string): Promise<RunInfo | undefined>
  /** Like `findRun`, but an unknown name is an `InputError` that lists the nearest ones. */
  getRun(run: string): Promise<RunInfo>
  listRuns(): Promise<RunInfo[]>
  /** The ensemble that has this name, or keeps it for one of its histories. */
  ensembleHolding(name: string): Promise<string | undefined>
  /** In order, checked and upcast. */
  readEvents(run: string, options?: { toYear?: number }): Promise<RecordedEvent[]>
  /**
   * Appends whole years with their projections, in one transaction. An expected version of 0 creates the run.
   * Repeating an identical append is harmless; a different one at the same version is an `OperationError`.
   */
  append(
    run: string,
    expectedVersion: number,
    events: readonly PortfolioEvent[],
    links?: RunLinks,
  ): Promise<RecordedEvent[]>
  /** Creates `run` with its own copy of the parent's events before `year`, hashes unchanged, and then `next`. All or nothing. */
  fork(
    parent: string,
    year: number,
    run: string,
    next: readonly PortfolioEvent[],
    labels?: Labels,
  ): Promise<RecordedEvent[]>
  close(): Promise<void>
}
