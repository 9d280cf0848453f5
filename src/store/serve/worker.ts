// One client's session: a database of its own on the copy, so that it can hold up no other.
import { parentPort, workerData } from 'node:worker_threads'
import { PGlite } from '@electric-sql/pglite'
import { asOptions } from '../embedded/cluster.js'
import { memoryCap } from '../embedded/hooks.js'
import { answer, type EngineData, fail, noteComplaint, reply } from '../embedded/wire.js'
import type { CopiedFile } from './copy.js'
import { filesOf } from './overlay.js'

export interface SessionSetup {
  files: CopiedFile[]
  /** Compiled once, which halves the time that a session takes to start. */
  code: WebAssembly.Module
  /** What the client asked for as it connected, such as its time zone, and what it is told of the copy. */
  settings: [name: string, value: string][]
}

const { files, code, settings } = (workerData as EngineData<SessionSetup>).setup

/** Temporary files are in memory too. */
const LIMITS = ['shared_buffers=32MB', 'temp_file_limit=1GB', 'jit=off', 'default_transaction_read_only=on']

try {
  const pglite = await PGlite.create({
    // `-O` would allow changes to the catalogue.
    startParams: [...PGlite.defaultStartParams.filter((word) => word !== '-O'), ...asOptions(LIMITS)],
    pgliteWasmModule: code,
    onStderr: noteComplaint,
    extensions: { copy: filesOf(files), memory: memoryCap(() => true) },
  })
  const { rows } = await pglite.query<{ may: boolean }>(`select has_table_privilege('public.events', 'delete') as may`)
  if (rows[0]?.may !== false)
    throw new Error('this build of PGlite cannot keep a client to reading; install cliquet again')
  // One that does not apply is left out, and the client is told those that hold.
  for (const setting of settings) await pglite.query('select set_config($1, $2, false)', setting).catch(() => {})
  parentPort?.on('message', (request: Uint8Array | null) => {
    if (request === null) process.exit()
    try {
      answer(pglite, request)
    } catch (error) {
      fail(error)
    }
  })
  reply({ ready: true })
} catch (error) {
  fail(error)
}
