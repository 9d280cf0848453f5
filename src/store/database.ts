import { Kysely, PostgresDialect, type PostgresPoolClient } from 'kysely'
import type { Pool, PoolClient } from 'pg'
import { explainFailure, isFatal } from './failures.js'
import { SESSION } from './session.js'
import type { Tables } from './tables.js'

/** What differs between a server and the embedded database. */
export interface Backend {
  /** For messages. It holds no password. */
  location: string
  /** The server's URL, password included. Undefined for the embedded database. */
  url: string | undefined
  pool: Pool
  /** Stops the running query, where the database cannot do so itself. */
  interrupt?: () => void
  /** Bounds the memory that the database takes, where that is this process's own. */
  capMemory?: (isCapped: boolean) => void
  /** Runs once the pool has ended. */
  release?: () => Promise<void>
}

export interface Database extends Pick<Backend, 'location' | 'url' | 'interrupt' | 'capMemory'> {
  /**
   * Its failures are `OperationError`s, with the driver's error as their cause.
   * The embedded database has one connection: inside a transaction, use that transaction alone.
   */
  db: Kysely<Tables>
  /** A bare connection, to be released. */
  connect(): Promise<PoolClient>
  close(): Promise<void>
}

/** With these a server notices within half a minute that a machine has vanished, and drops its locks. */
const KEEPALIVES = 'set tcp_keepalives_idle = 10; set tcp_keepalives_interval = 5; set tcp_keepalives_count = 3'

/** A lost connection is reported by the query that meets it. Unheard, these events would end the process. */
export function hushed(pool: Pool): Pool {
  return pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}))
}

export function createDatabase({ pool, release, ...backend }: Backend): Database {
  const prepared = new WeakSet<PoolClient>()

  async function connect(): Promise<PoolClient> {
    let client: PoolClient | undefined
    try {
      client = await pool.connect()
      if (!prepared.has(client)) await client.query(backend.url === undefined ? SESSION : `${SESSION}; ${KEEPALIVES}`)
      prepared.add(client)
      return client
    } catch (error) {
      client?.release(true)
      throw explainFailure(error, backend, 'connecting')
    }
  }

  async function close(): Promise<void> {
    await pool.end()
    await release?.()
  }

  const explained = async (): Promise<PostgresPoolClient> => explaining(await connect(), backend)
  const dialect = new PostgresDialect({ pool: { connect: explained, end: close } })
  return { ...backend, db: new Kysely<Tables>({ dialect }), connect, close }
}

function explaining(client: PoolClient, backend: Pick<Backend, 'location' | 'url'>): PostgresPoolClient {
  // Kept, so that the rollback which follows a fatal error does not hide its cause.
  let fatal: Error | undefined
  async function query(text: string, values: unknown[]): Promise<unknown> {
    if (fatal) throw fatal
    try {
      return await client.query(text, values)
    } catch (error) {
      const failure = explainFailure(error, backend, 'working')
      if (isFatal(error)) fatal = failure
      throw failure
    }
  }
  return { query, release: () => client.release(fatal) } as PostgresPoolClient
}
