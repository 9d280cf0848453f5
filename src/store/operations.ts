// The library's operations on a store. Each loads what it needs when called, so that importing this costs nothing.

import type { ArchiveResult, ImportResult } from './archive/archive.js'
import type { RunListing } from './ensembles/listing.js'
import { NoStoreError } from './failures.js'
import type { RebuildResult, RemoveResult } from './maintain.js'
import { withStore } from './open.js'
import type { QueryResult } from './query.js'
import type { StoreOptions } from './store.js'
import type { VerifyOptions, VerifyResult } from './verify.js'

export type { ArchiveResult, ImportResult } from './archive/archive.js'
export type { RunListing } from './ensembles/listing.js'
export type { RebuildResult, RemoveResult } from './maintain.js'
export type { Fault, RunVerdict, VerifyOptions, VerifyResult } from './verify.js'

export interface ImportOptions extends StoreOptions {
  /** By default, the name that the run was exported under. */
  name?: string | undefined
}

export interface SqlOptions extends StoreOptions {
  /** In seconds; 60 by default. */
  timeout?: number | undefined
}

export interface RunsOptions extends StoreOptions {
  /** Lists this ensemble's histories instead. */
  ensemble?: string | undefined
}

/** Every single run and every ensemble, oldest first. Where there is no store there are none. */
export async function runs(options: RunsOptions = {}): Promise<RunListing[]> {
  try {
    return await withStore(options, async (store) =>
      (await import('./ensembles/listing.js')).listing((await store.database()).db, options.ensemble),
    )
  } catch (error) {
    if (error instanceof NoStoreError && options.ensemble === undefined) return []
    throw error
  }
}

/** Like `sql`, with the column names in order, which rows alone do not give when there are none. */
export function sqlTable(query: string, options: SqlOptions = {}): Promise<QueryResult> {
  return withStore(options, async (store) => {
    const { readOnlyQuery, DEFAULT_TIMEOUT_SECONDS } = await import('./query.js')
    return readOnlyQuery(await store.database(), query, options.timeout ?? DEFAULT_TIMEOUT_SECONDS)
  })
}

/** Runs one read-only SQL statement. Numbers come back as numbers. */
export async function sql(query: string, options: SqlOptions = {}): Promise<Record<string, unknown>[]> {
  return (await sqlTable(query, options)).rows
}

/**
 * Checks the hash chain, each year's balance sheet and the projections: of one run, of an ensemble, or of all runs.
 * A fault is a result, not an error.
 */
export async function verify(run?: string, options: VerifyOptions = {}): Promise<VerifyResult> {
  const { checkedHash, verifyRuns } = await import('./verify.js')
  const head = options.head === undefined ? undefined : checkedHash(options.head)
  return withStore(options, async (store) => verifyRuns((await store.database()).db, run, { ...options, head }))
}

/** Derives the projections afresh from the events, all or nothing. It refuses a damaged log. */
export function rebuild(run?: string, options: StoreOptions = {}): Promise<RebuildResult> {
  return withStore(options, async (store) => (await import('./maintain.js')).rebuildRuns(await store.database(), run))
}

/** Deletes a whole run, or all the runs of an ensemble. Forks keep their own copies of what they shared. */
export function remove(run: string, options: StoreOptions = {}): Promise<RemoveResult> {
  return withStore(options, async (store) => (await import('./maintain.js')).removeRuns(await store.database(), run))
}

/** Writes the events of a run or an ensemble to a `.jsonl` file, from which `importArchive` restores it with the same hash. */
export function exportArchive(run: string, file: string, options: StoreOptions = {}): Promise<ArchiveResult> {
  return withStore(options, async (store) =>
    (await import('./archive/archive.js')).writeArchive((await store.database()).db, run, file),
  )
}

/** Verifies an archive, and only then opens or creates the store and records its run or ensemble, all or nothing. */
export async function importArchive(file: string, options: ImportOptions = {}): Promise<ImportResult> {
  const { readArchive } = await import('./archive/archive.js')
  const record = await readArchive(file, options.name)
  return withStore(options, async (store) => record((await store.database()).db), { create: true })
}
