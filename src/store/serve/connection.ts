// One client, from its password to its leaving.
import { randomBytes, timingSafeEqual } from 'node:crypto'
import { once } from 'node:events'
import type { Socket } from 'node:net'
import { formatCount, plural } from '../../common/format.js'
import { sha256 } from '../../common/hash.js'
import { reasonOf } from '../../common/system-errors.js'
import { EmbeddedEngine } from '../embedded/engine.js'
import { type Copy, READER } from './copy.js'
import {
  CANCEL_REQUEST,
  ENCRYPTION_REQUESTS,
  int32,
  message,
  messagesOf,
  notice,
  PROTOCOL_3,
  Refusal,
  split,
} from './protocol.js'
import type { SessionSetup } from './worker.js'

export interface Service {
  copy: Copy
  code: WebAssembly.Module
  password: string
  /** By the key with which a client may cancel. */
  sessions: Map<string, EmbeddedEngine<SessionSetup>>
}

type Next = ReturnType<typeof messagesOf>

/** Each is a database of its own, of about 200 MB. */
const MOST_SESSIONS = 10
const GREETING_MILLISECONDS = 60_000
const MOST_GREETING_BYTES = 10_000
const MOST_REQUEST_BYTES = 64_000_000
const [ASK_FOR_PASSWORD, PASSWORD_ACCEPTED] = [3, 0]
/** Query, Sync, Flush and FunctionCall: the messages after which a client waits. */
const AWAITING = Buffer.from('QSHF')
const [TERMINATE, AUTHENTICATION, KEY, READY] = Buffer.from('XRKZ')

export function ageOf(takenAt: Date, now = new Date()): string {
  const minutes = Math.floor((now.getTime() - takenAt.getTime()) / 60_000)
  const ago = minutes < 120 ? plural(minutes, 'minute') : `${formatCount(Math.floor(minutes / 60))} hours`
  return `taken at ${takenAt.toISOString().slice(0, 19).replace('T', ' ')} UTC, ${minutes < 1 ? 'just now' : `${ago} ago`}`
}

/** The client's settings, once it has given the password. Undefined if it wants no session. */
async function greet(
  socket: Socket,
  next: Next,
  { password, sessions }: Service,
): Promise<SessionSetup['settings'] | undefined> {
  let first = await next(false, MOST_GREETING_BYTES)
  for (const _ of ENCRYPTION_REQUESTS) {
    if (!(first && ENCRYPTION_REQUESTS.includes(first.readInt32BE(4)))) break
    socket.write('N')
    first = await next(false, MOST_GREETING_BYTES)
  }
  if (first === undefined) return undefined
  const version = first.readInt32BE(4)
  if (version === CANCEL_REQUEST) {
    // The database cannot be interrupted, only ended.
    sessions
      .get(first.toString('hex', 8))
      ?.destroy(new Refusal('57014', 'the query was cancelled, which ends the session; connect again'))
    return undefined
  }
  if (version >> 16 !== 3) throw new Refusal('0A000', 'only version 3 of the protocol is spoken here')
  const words = first.toString('utf8', 8).split('\0')
  const given = words.flatMap((name, index): SessionSetup['settings'] =>
    index % 2 === 0 && name ? [[name, words[index + 1] ?? '']] : [],
  )
  const unknown = given.map(([name]) => name).filter((name) => name.startsWith('_pq_.'))
  if (version !== PROTOCOL_3 || unknown.length > 0)
    socket.write(message('v', int32(PROTOCOL_3), int32(unknown.length), ...unknown))
  socket.write(message('R', int32(ASK_FOR_PASSWORD)))
  const reply = await next(true, MOST_GREETING_BYTES)
  if (reply === undefined) return undefined
  const digest = (text: string): Buffer => Buffer.from(sha256(text))
  if (!timingSafeEqual(digest(reply.toString('utf8', 5, reply.length - 1)), digest(password))) {
    throw new Refusal(
      '28P01',
      'password authentication failed: "cliquet serve" prints a new password each time it starts',
    )
  }
  // PGlite cannot convert text, so the client is told that it is in UTF-8.
  return given.filter(([name]) => !['user', 'database', 'options', 'client_encoding', ...unknown].includes(name))
}

/** Passes on whole batches, since the database cannot wait for the rest of one. */
async function relay(next: Next, engine: EmbeddedEngine<SessionSetup>): Promise<void> {
  let [batch, bytes] = [[] as Buffer[], 0]
  for (;;) {
    const each = await next(true, MOST_REQUEST_BYTES - bytes)
    if (each === undefined || each[0] === TERMINATE) return
    batch.push(each)
    bytes += each.length
    if (!AWAITING.includes(each.readUInt8())) continue
    engine.write(Buffer.concat(batch))
    ;[batch, bytes] = [[], 0]
  }
}

async function converse(
  socket: Socket,
  next: Next,
  settings: SessionSetup['settings'],
  { copy, code, sessions }: Service,
): Promise<void> {
  if (sessions.size >= MOST_SESSIONS)
    throw new Refusal('53300', `too many sessions: at most ${MOST_SESSIONS} are served at once`)
  const setup: SessionSetup = {
    files: copy.files,
    code,
    settings: [['cliquet.copied_at', copy.takenAt.toISOString()], ...settings],
  }
  const [engine, key] = [new EmbeddedEngine({ module: 'store/serve/worker', setup }), randomBytes(8)]
  sessions.set(key.toString('hex'), engine)
  try {
    await engine.started
    engine.write(message('', int32(PROTOCOL_3), 'user', READER, 'database', 'postgres', ''))
    const [welcome] = await once(engine, 'data')
    const statuses = split(welcome).filter(([type]) => ![AUTHENTICATION, KEY, READY].includes(type))
    const age = notice('NOTICE', '00000', `This is a read-only copy of the store, ${ageOf(copy.takenAt)}.`)
    socket.write(
      Buffer.concat([
        message('R', int32(PASSWORD_ACCEPTED)),
        ...statuses,
        message('K', key),
        age,
        message('Z', Buffer.from('I')),
      ]),
    )
    engine.pipe(socket, { end: false })
    await Promise.race([relay(next, engine), once(engine, 'close')])
  } finally {
    engine.destroy()
    await engine.stopped
    sessions.delete(key.toString('hex'))
  }
}

/** It never fails: what goes wrong is told to the client. */
export async function attend(socket: Socket, service: Service): Promise<void> {
  socket.setNoDelay().on('error', () => {})
  const limit = setTimeout(() => socket.destroy(), GREETING_MILLISECONDS)
  try {
    const next = messagesOf(socket)
    const settings = await greet(socket, next, service).finally(() => clearTimeout(limit))
    if (settings) await converse(socket, next, settings, service)
  } catch (error) {
    socket.write(notice('FATAL', error instanceof Refusal ? error.code : '58000', reasonOf(error)))
  }
  socket.destroySoon()
}
