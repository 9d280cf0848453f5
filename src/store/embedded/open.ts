import type { Database } from '../database.js'
import { explainFailure, NoStoreError } from '../failures.js'
import { FORMAT_VERSION, refuseNewerFormat } from '../format.js'
import { EmbeddedEngine } from './engine.js'
import * as folders from './folder.js'
import { closeLock, type FolderLock, lockFolder } from './lock.js'
import type { StoreSetup } from './worker.js'

/** One user's hold on a database. */
export interface Lease {
  ready: Promise<Database>
  /** True while the store is still being created, when it is known to hold no run. */
  isCreating(): boolean
  release(): Promise<void>
}

interface Shared {
  users: number
  opened: Promise<Lease>
  closing?: Promise<void>
}

/** By real path. Opens within one process share the engine, which spares them taking turns. */
const shared = new Map<string, Shared>()

export async function openEmbedded(location: string, create: boolean): Promise<Lease> {
  try {
    return await share(await folders.findFolder(location, create), location, create)
  } catch (error) {
    throw explainFailure(error, { location, url: undefined }, 'connecting')
  }
}

async function share(folder: string, location: string, create: boolean): Promise<Lease> {
  while (shared.get(folder)?.closing) await shared.get(folder)?.closing?.catch(() => {})
  const entry = shared.get(folder) ?? { users: 0, opened: start(folder, location, create) }
  shared.set(folder, entry)
  entry.users += 1
  const lease = await entry.opened.catch((error) => {
    if (shared.get(folder) === entry) shared.delete(folder)
    throw error
  })
  async function release(): Promise<void> {
    if (--entry.users > 0) return
    entry.closing = lease.release().finally(() => shared.delete(folder))
    await entry.closing
  }
  return { ...lease, release }
}

async function start(folder: string, location: string, create: boolean): Promise<Lease> {
  const lock = await lockFolder(folder, location)
  try {
    refuseNewerFormat(location, folders.notedFormat(folder))
    let creating = !folders.isCreated(folder)
    if (creating && !create) throw new NoStoreError(location)
    if (creating) folders.beginCreation(folder)
    const ready = startDatabase(folder, lock, creating).finally(() => {
      creating = false
    })
    // A new store is handed out at once, so that the caller can work while it is created.
    if (creating) ready.catch(() => {})
    else await ready
    const close = (database: Database): Promise<void> => database.close()
    return {
      ready,
      isCreating: () => creating,
      release: () => ready.then(close, () => {}).finally(() => closeLock(lock)),
    }
  } catch (error) {
    closeLock(lock)
    throw error
  }
}

async function startDatabase(folder: string, lock: FolderLock, creating: boolean): Promise<Database> {
  const { location } = lock
  const flag = (): Int32Array => new Int32Array(new SharedArrayBuffer(4))
  const setup: StoreSetup = { folder, lock, isOpen: flag(), isCapped: flag() }
  const thread = { module: 'store/embedded/worker', setup }
  const explain = (error: unknown): never => {
    throw explainFailure(error, { location, url: undefined }, 'connecting')
  }
  let engine = new EmbeddedEngine(thread)
  let used = false
  function nextEngine(): EmbeddedEngine<StoreSetup> {
    if (used) engine = new EmbeddedEngine(thread, engine.stopped)
    used = true
    return engine
  }
  async function release(): Promise<void> {
    engine.ref()
    await engine.stopped
  }
  // Loaded only now, while the engine starts on its own thread.
  const [{ default: pg }, { createDatabase, hushed }, { migrate }] = await Promise.all([
    import('pg'),
    import('../database.js'),
    import('../migrate.js'),
    import('../log/append.js'),
  ])
  // Everything is spelt out, so that no PG… variable meant for a server applies.
  const settings = { user: 'postgres', database: 'postgres', ssl: false, options: ' ', stream: nextEngine }
  const pool = hushed(new pg.Pool({ ...settings, max: 1, idleTimeoutMillis: 0, allowExitOnIdle: true }))
  const capMemory = (isCapped: boolean): void => void Atomics.store(setup.isCapped, 0, Number(isCapped))
  const database = createDatabase({
    location,
    url: undefined,
    pool,
    release,
    capMemory,
    interrupt: () => engine.destroy(),
  })
  try {
    await migrate(database, true)
    if (folders.notedFormat(folder) !== FORMAT_VERSION) await folders.noteFormat(folder, FORMAT_VERSION)
    if (creating) await folders.endCreation(folder)
    Atomics.store(setup.isOpen, 0, 1)
    return database
  } catch (error) {
    await database.close().catch(() => {})
    return explain(error)
  }
}
