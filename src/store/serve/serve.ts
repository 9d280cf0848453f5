import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { readFile } from 'node:fs/promises'
import { createRequire } from 'node:module'
import { type AddressInfo, createServer, type Server, type Socket } from 'node:net'
import { dirname, join } from 'node:path'
import { InputError, OperationError } from '../../common/errors.js'
import { reasonOf } from '../../common/system-errors.js'
import { folderOf, namesServer } from '../open.js'
import type { StoreOptions } from '../store.js'

export interface ServeOptions extends StoreOptions {
  /** By default 5433, or any free port if that is taken. */
  port?: number | undefined
}

export interface Serving {
  /** With the password, which is made anew each time. */
  url: string
  host: string
  port: number
  database: string
  user: string
  password: string
  /** What is recorded after this time is not in the copy. */
  copiedAt: string
  /** Ends every session. */
  close(): Promise<void>
}

const HOST = '127.0.0.1'
const USUAL_PORT = 5433
/** The embedded database's own name. Tools such as Power BI look for it among those that the server lists. */
const DATABASE = 'postgres'

async function listen(server: Server, port: number | undefined): Promise<number> {
  try {
    await once(server.listen(port ?? USUAL_PORT, HOST), 'listening')
    return (server.address() as AddressInfo).port
  } catch (error) {
    const isTaken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE'
    if (isTaken && port === undefined) return listen(server, 0)
    throw new OperationError(
      `cannot listen on port ${port ?? USUAL_PORT}: ${isTaken ? 'it is in use' : reasonOf(error)}; choose another with --port`,
    )
  }
}

/** Serves a read-only copy of an embedded store over PostgreSQL's protocol, to this machine alone, until it is closed. */
export async function serve(options: ServeOptions = {}): Promise<Serving> {
  if (namesServer(options)) {
    throw new InputError(
      'this store is on a PostgreSQL server already, and any SQL tool can connect to that. serve is for an embedded store',
    )
  }
  if (options.port !== undefined && !(Number.isInteger(options.port) && options.port >= 0 && options.port <= 65_535)) {
    throw new InputError({ field: '--port', message: 'must be a whole number from 0 to 65535' })
  }
  const [{ takeCopy, dropCopy, READER }, { attend }] = await Promise.all([
    import('./copy.js'),
    import('./connection.js'),
  ])
  const code = await WebAssembly.compile(
    await readFile(join(dirname(createRequire(import.meta.url).resolve('@electric-sql/pglite')), 'pglite.wasm')),
  )
  const copy = await takeCopy(folderOf(options))
  const service = { copy, code, password: randomBytes(16).toString('hex'), sessions: new Map() }
  const clients = new Map<Socket, Promise<unknown>>()
  const server = createServer((socket) =>
    clients.set(
      socket,
      attend(socket, service).then(() => clients.delete(socket)),
    ),
  )
  const port = await listen(server, options.port).catch((error) => {
    dropCopy(copy)
    throw error
  })
  let closing: Promise<void> | undefined
  async function close(): Promise<void> {
    server.close()
    for (const socket of clients.keys()) socket.destroy()
    await Promise.all(clients.values())
    dropCopy(copy)
  }
  const { password } = service
  const url = `postgres://${READER}:${password}@${HOST}:${port}/${DATABASE}`
  return {
    url,
    host: HOST,
    port,
    database: DATABASE,
    user: READER,
    password,
    copiedAt: copy.takenAt.toISOString(),
    close: () => (closing ??= close()),
  }
}
