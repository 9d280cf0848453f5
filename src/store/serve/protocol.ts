// The few messages of PostgreSQL's protocol that are handled here. All others pass between client and session.
import type { Socket } from 'node:net'

export const PROTOCOL_3 = 3 << 16
export const CANCEL_REQUEST = 80_877_102
/** For TLS and for GSSAPI. Neither is offered, since nothing leaves the machine. */
export const ENCRYPTION_REQUESTS = [80_877_103, 80_877_104]

export function int32(value: number): Buffer {
  const bytes = Buffer.alloc(4)
  bytes.writeInt32BE(value)
  return bytes
}

/** The first message of a connection has no type. */
export function message(type: string, ...parts: (Buffer | string)[]): Buffer {
  const body = Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(`${part}\0`) : part)))
  return Buffer.concat([Buffer.from(type), int32(body.length + 4), body])
}

export function notice(severity: 'NOTICE' | 'FATAL', code: string, text: string): Buffer {
  return message(severity === 'NOTICE' ? 'N' : 'E', `S${severity}`, `V${severity}`, `C${code}`, `M${text}`, '')
}

/** Ends a connection, with this said to the client. */
export class Refusal extends Error {
  readonly code: string

  constructor(code: string, text: string) {
    super(text)
    this.code = code
  }
}

/** Reads a client's messages one at a time, whole. Undefined once it has gone. */
export function messagesOf(socket: Socket): (isTyped: boolean, mostBytes: number) => Promise<Buffer | undefined> {
  const chunks = socket.iterator({ destroyOnReturn: false })
  let rest = Buffer.alloc(0)
  async function has(count: number): Promise<boolean> {
    const pieces = [rest]
    for (let size = rest.length; size < count; ) {
      const { value, done } = await chunks.next()
      if (done) return false
      pieces.push(value)
      size += value.length
    }
    if (pieces.length > 1) rest = Buffer.concat(pieces)
    return true
  }
  return async (isTyped, mostBytes) => {
    const start = Number(isTyped)
    if (!(await has(start + 4))) return undefined
    const length = rest.readInt32BE(start)
    if (length < (isTyped ? 4 : 8) || length > mostBytes)
      throw new Refusal('08P01', 'the message is malformed or too long')
    if (!(await has(start + length))) return undefined
    const whole = rest.subarray(0, start + length)
    rest = rest.subarray(start + length)
    return whole
  }
}

/** Of bytes that hold only whole, typed messages. */
export function split(bytes: Buffer): Buffer[] {
  const messages: Buffer[] = []
  for (let at = 0; at < bytes.length; at += 1 + bytes.readInt32BE(at + 1)) {
    messages.push(bytes.subarray(at, at + 1 + bytes.readInt32BE(at + 1)))
  }
  return messages
}
