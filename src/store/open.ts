import { InputError, OperationError } from '../common/errors.js'
import { holdsPassword, serverUrlIn } from '../common/passwords.js'
import type { Database } from './database.js'
import type { Lease } from './embedded/open.js'
import type { Store, StoreOptions } from './store.js'

export type { StoreOptions } from './store.js'

export interface OpenOptions {
  /** Whether to create the store if there is none. By default that is an `InputError`. */
  create?: boolean | undefined
  /** Whether the work holds locks between transactions, which a pooler in transaction mode would strand. */
  needsSessions?: boolean | undefined
}

/** A mistyped URL or a connection string must not become a folder named after its password. */
const MEANT_AS_URL =
  /^\W*[\w+:.-]{2,}:\/|\w\w:\/\/|^\W*postgres(ql)?:|^[^/\\]*:[^/\\]*@|(^\W*|[\s;])(host|server|dbname|pwd)=/i

const targetOf = (db: string | undefined): string => db ?? (process.env.CLIQUET_DB || './.cliquet')

/** Whether the store is on a server, without opening it. */
export function namesServer({ db }: StoreOptions): boolean {
  return typeof db === 'object' ? db.isServer : serverUrlIn(targetOf(db)) !== undefined
}

/** Of a store that is not on a server. */
export function folderOf(options: StoreOptions): string {
  const db = typeof options.db === 'object' ? options.db.location : targetOf(options.db)
  if (db.trim() === '' || MEANT_AS_URL.test(db) || holdsPassword(db)) {
    throw new InputError({ field: '--db', message: 'must be a folder, or a URL that begins with postgres://' })
  }
  return db
}

async function lease(db: string, { create = false, needsSessions = false }: OpenOptions): Promise<Lease> {
  const url = serverUrlIn(db)
  if (url !== undefined) {
    const database = await (await import('./server/open.js')).openServer(url, create, needsSessions)
    return { ready: Promise.resolve(database), isCreating: () => false, release: database.close }
  }
  return (await import('./embedded/open.js')).openEmbedded(folderOf({ db }), create)
}

/**
 * Opens the store at a PostgreSQL URL or in a folder: by default `CLIQUET_DB`, else `./.cliquet`.
 * A new embedded store is returned at once and created meanwhile; the first write waits for it.
 */
export async function openStore(db?: string, options: OpenOptions = {}): Promise<Store> {
  const target = targetOf(db)
  const { ready, isCreating, release } = await lease(target, options)
  const [log, { append, fork }, { ensembleHolding }] = await Promise.all([
    import('./log/read.js'),
    import('./log/append.js'),
    import('./ensembles/registry.js'),
  ])
  const isServer = namesServer({ db: target })
  const location = isServer ? (await ready).location : target
  let closing: Promise<void> | undefined
  const database = (): Promise<Database> =>
    closing ? Promise.reject(new OperationError(`the store ${location} has been closed`)) : ready
  return {
    location,
    isServer,
    database,
    findRun: async (run) => (isCreating() ? undefined : log.findRun((await database()).db, run)),
    getRun: async (run) => log.getRun((await database()).db, run),
    listRuns: async () => (isCreating() ? [] : log.listRuns((await database()).db)),
    ensembleHolding: async (name) => (isCreating() ? undefined : ensembleHolding((await database()).db, name)),
    readEvents: async (run, options) => log.readEvents((await database()).db, run, options?.toYear),
    append: async (run, version, events, links) => append((await database()).db, run, version, events, links),
    fork: async (parent, year, run, next, labels) => fork((await database()).db, parent, year, run, next, labels),
    close: () => (closing ??= release()),
  }
}

/** Does some work on the store that `db` names and closes it, or borrows `db` if that is an open store. */
export async function withStore<Result>(
  { db }: StoreOptions,
  work: (store: Store) => Promise<Result>,
  options: OpenOptions = {},
): Promise<Result> {
  if (typeof db === 'object') return work(db)
  const store = await openStore(db, options)
  let result: Result
  try {
    result = await work(store)
  } catch (error) {
    // The first failure is the one that explains.
    await store.close().catch(() => {})
    throw error
  }
  await store.close()
  return result
}
