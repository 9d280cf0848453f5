import { join } from 'node:path'
import type { Database } from '../database.js'
import { explainFailure, NoStoreError } from '../failures.js'
import { FORMAT_VERSION, refuseNewerFormat } from '../format.js'
import { EmbeddedEngine } from './engine.js'
import * as folders from './folder.js'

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

/** By real path. Opens within one process share the engine, because the lock would make them wait for each other. */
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
  const lock = await folders.lockFolder(folder, location)
  try {
    refuseNewerFormat(location, await folders.notedFormat(folder))
    let creating = !folders.isCreated(folder)
    if (creating && !create) throw new NoStoreError(location)
    if (creating) await folders.beginCreation(folder)
    const ready = startDatabase(folder, location, creating).finally(() => {
      creating = false
    })
    // A new store is handed out at once, so that the caller can work while it is created.
    if (creating) ready.catch(() => {})
    else await ready
    const close = (database: Database): Promise<void> => database.close()
    return { ready, isCreating: () => creating, release: () => ready.then(close, () => {}).finally(() => lock.close()) }
  } catch (error) {
    await lock.close()
    throw error
  }
}

async function startDatabase(folder: string, location: string, creating: boolean): Promise<Database> {
  const data = join(folder, folders.DATA)
  const explain = (error: unknown): never => {
    throw explainFailure(error, { location, url: undefined }, 'connecting')
  }
  let engine = new EmbeddedEngine(data, undefined)
  let used = false
  function nextEngine(): EmbeddedEngine {
    if (used) engine = new EmbeddedEngine(data, engine.stopped)
    used = true
    return engine
  }
  async function release(): Promise<void> {
    engine.ref()
    await engine.stopped
    await folders.syncFolder(folder).catch(explain)
  }
  // Loaded only now, while the engine starts on its own thread.
  const [{ default: pg }, { createDatabase }, { migrate }] = await Promise.all([
    import('pg'),
    import('../database.js'),
    import('../migrate.js'),
    import('../log/append.js'),
  ])
  // Everything is spelt out, so that no PG… variable meant for a server applies.
  const settings = { user: 'postgres', database: 'postgres', ssl: false, options: ' ', stream: nextEngine }
  const pool = new pg.Pool({ ...settings, max: 1, idleTimeoutMillis: 0, allowExitOnIdle: true })
  const database = createDatabase({ location, url: undefined, pool, release, interrupt: () => engine.destroy() })
  try {
    await migrate(database, true)
    if ((await folders.notedFormat(folder)) !== FORMAT_VERSION) await folders.noteFormat(folder, FORMAT_VERSION)
    if (creating) await folders.endCreation(folder)
    return database
  } catch (error) {
    await database.close().catch(() => {})
    return explain(error)
  }
}
