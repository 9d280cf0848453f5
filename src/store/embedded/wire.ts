// The thread's side of an engine. The messages are PostgreSQL's wire protocol.
import { parentPort, workerData } from 'node:worker_threads'
import type { PGlite } from '@electric-sql/pglite'

export type Reply = { ready: true } | { bytes: Uint8Array } | { failure: string; isExplained?: boolean }

export interface EngineData<Setup> {
  setup: Setup
  /** The bytes that have been sent and not yet taken. */
  unread: Int32Array
}

const PIECE_BYTES = 2 ** 20
const MOST_UNREAD_BYTES = 8 * 2 ** 20
const [QUERY, READY, IDLE] = Buffer.from('QZI')
const SYNC = Buffer.from('S\0\0\0\x04')
/** The length of ReadyForQuery, which ends an answer. */
const READY_BYTES = 6

let complaint: string | undefined

export function reply(message: Reply): void {
  parentPort?.postMessage(message)
}

export function fail(error: unknown): void {
  const { name, message, errno } = error as { name?: string; message?: string; errno?: number }
  // Emscripten numbers its errors in its own way, and gives them no text.
  const full = errno !== undefined && [19, 22, 51].includes(errno)
  const failure = complaint ?? (full ? 'No space left on device' : (message ?? `file error ${errno}`))
  reply({ failure, isExplained: name === 'OperationError' })
}

/** For PGlite's `onStderr`. */
export function noteComplaint(line: string): boolean {
  // Only at a line's start, since the log also quotes users' queries.
  complaint ??= /^(?:\S+ \S+ \S+ \[\d+\] )?(?:FATAL|PANIC): +(.*)/.exec(line)?.[1]
  return false
}

/** A long answer waits for its reader, and so never piles up in memory. */
function send(bytes: Uint8Array): void {
  const { unread } = workerData as EngineData<unknown>
  for (let now = Atomics.load(unread, 0); now > MOST_UNREAD_BYTES; now = Atomics.load(unread, 0)) {
    Atomics.wait(unread, 0, now)
  }
  Atomics.add(unread, 0, bytes.length)
  reply({ bytes })
}

/** Sends the answer to whole messages, and says whether the session is then between two transactions. */
export function answer(pglite: PGlite, request: Uint8Array): boolean {
  let [chunks, size] = [[] as Uint8Array[], 0]
  function onRawData(data: Uint8Array): void {
    for (let start = 0; start < data.length; start += PIECE_BYTES) {
      const piece = data.slice(start, start + PIECE_BYTES)
      if (size >= PIECE_BYTES && piece.length >= READY_BYTES) {
        send(Buffer.concat(chunks))
        ;[chunks, size] = [[], 0]
      }
      chunks.push(piece)
      size += piece.length
    }
  }
  // The streaming call is synchronous up to its first await, and spares PGlite parsing every row.
  pglite.execProtocolRawStream(request, { syncToFs: false, onRawData }).catch(fail)
  const rest = Buffer.concat(chunks)
  // The first message of a connection has no type.
  const awaitsReady = request[0] === 0 || request[0] === QUERY || SYNC.equals(request.subarray(-SYNC.length))
  // PGlite swallows a crash, after which the client would wait for ever.
  if (complaint !== undefined || (awaitsReady && rest.at(-READY_BYTES) !== READY))
    throw new Error('the database crashed')
  send(rest)
  return awaitsReady && rest.at(-1) === IDLE
}
