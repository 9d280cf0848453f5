// PGlite blocks its thread and ignores time limits, so it has a thread of its own, which can be stopped.
// The messages are PostgreSQL's wire protocol; null asks for a clean shutdown.
import { parentPort, workerData } from 'node:worker_threads'
import { type PGlite, protocol } from '@electric-sql/pglite'
import { startCluster } from './cluster.js'

export type Reply = { ready: true } | { bytes: Uint8Array } | { failure: string }

/** With no checkpointer process, the write-ahead log would grow until the store is closed. */
const CHECKPOINT_BYTES = 32 * 2 ** 20
const [QUERY, SYNC, READY, IDLE] = Buffer.from('QSZI')
const END_OF_BATCH = Buffer.from(protocol.serialize.sync())

let complaint: string | undefined
let written = 0

function reply(message: Reply): void {
  parentPort?.postMessage(message)
}

function fail(error: unknown): void {
  const { message, errno } = error as { message?: string; errno?: number }
  // Emscripten numbers its errors in its own way, and gives them no text.
  const full = errno !== undefined && [19, 22, 51].includes(errno)
  reply({ failure: complaint ?? (full ? 'No space left on device' : (message ?? `file error ${errno}`)) })
}

function noteComplaint(line: string): boolean {
  complaint ??= /(?:FATAL|PANIC): +(.*)/.exec(line)?.[1]
  return false
}

function answer(pglite: PGlite, request: Uint8Array): void {
  const chunks: Uint8Array[] = []
  // The streaming call is synchronous up to its first await, and spares PGlite parsing every row.
  pglite.execProtocolRawStream(request, { syncToFs: false, onRawData: (data) => chunks.push(data.slice()) }).catch(fail)
  const bytes = Buffer.concat(chunks)
  const awaitsReady = request[0] === QUERY || (request.at(-5) === SYNC && END_OF_BATCH.equals(request.subarray(-5)))
  // PGlite swallows a crash, after which the client would wait for ever.
  if (complaint !== undefined || (awaitsReady && bytes.at(-6) !== READY)) {
    fail(new Error('the database crashed'))
    return
  }
  reply({ bytes })
  written += request.length
  if (written > CHECKPOINT_BYTES && awaitsReady && bytes.at(-1) === IDLE) {
    written = 0
    pglite.execProtocolRawSync(protocol.serialize.query('checkpoint'))
  }
}

try {
  const pglite = await startCluster(workerData, noteComplaint)
  complaint = undefined
  parentPort?.on('message', (request: Uint8Array | null) => {
    if (request === null) pglite.close().then(() => process.exit(), fail)
    else answer(pglite, request)
  })
  reply({ ready: true })
} catch (error) {
  fail(error)
}
