import { createReadStream } from 'node:fs'
import { InputError } from '../../common/errors.js'
import { FILE_LIMITS, megabytes } from '../limits.js'

const READ_FAILURES: Record<string, string> = {
  ENOENT: 'no such file',
  ENOTDIR: 'no such file',
  ENAMETOOLONG: 'no such file',
  ERR_INVALID_ARG_VALUE: 'no such file',
  EISDIR: 'is a folder, not a file',
  EACCES: 'cannot be read: permission denied',
  EPERM: 'cannot be read: permission denied',
  EBUSY: 'cannot be read: another program has locked it',
}

/** A file's bytes. It reads no further than the limit, so an endless pipe is refused like a large file. */
export async function readBytes(file: string, maxBytes: number = FILE_LIMITS.bytes): Promise<Buffer> {
  const chunks: Buffer[] = []
  try {
    for await (const chunk of createReadStream(file, { end: maxBytes, highWaterMark: 2 ** 20 })) chunks.push(chunk)
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException
    throw new InputError({ file, message: READ_FAILURES[code] ?? `cannot be read (${code})` })
  }
  const bytes = Buffer.concat(chunks)
  if (bytes.length > maxBytes) {
    throw new InputError({ file, message: `is larger than ${megabytes(maxBytes)}, which is the limit` })
  }
  return bytes
}

const BINARY_FORMATS = {
  d0cf11e0: 'is a binary .xls workbook, or one with a password; save it as .xlsx without a password, or as CSV',
  '504b0304': 'is a workbook or a zip archive, not a text file',
  '1f8b': 'is compressed with gzip; unpack it first',
  '255044462d': 'is a PDF document; save the figures as CSV or .xlsx',
  fffe0000: 'is in UTF-32; save it as UTF-8',
  '0000feff': 'is in UTF-32; save it as UTF-8',
}

export function startsWithBytes(bytes: Buffer, hex: string): boolean {
  return bytes.toString('hex', 0, hex.length / 2) === hex
}

/** Bytes 0x80 to 0x9F. Node 20's own decoder reads Windows-1252 as Latin-1, which has controls there. */
const WINDOWS_1252 = '€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ'

/** An accented letter, a dash or a quotation mark in UTF-8. No Western text has these pairs in Windows-1252. */
const UTF8_LETTER = /\xc3[\x80-\xbf]|\xe2\x80[\x80-\xbf]/

function fromWindows1252(bytes: Buffer): string {
  const wide = Buffer.alloc(2 * bytes.length)
  for (let index = 0; index < bytes.length; index++) {
    const byte = bytes[index] ?? 0
    const code = byte >> 5 === 4 ? WINDOWS_1252.charCodeAt(byte - 0x80) : byte
    wide[2 * index] = code
    wide[2 * index + 1] = code >> 8
  }
  return wide.toString('utf16le')
}

const [CR, LF] = [13, 10]

/** It works on bytes, because replacing in a string takes some fifty times the size of a file of short lines. */
function withLineFeeds(text: string): string {
  if (!text.includes('\r')) return text
  const bytes = Buffer.from(text)
  let length = 0
  for (let index = 0; index < bytes.length; index++) {
    const byte = bytes[index] ?? 0
    const beforeFeed = byte === CR && bytes[index + (bytes[index + 1] === CR ? 2 : 1)] === LF
    if (!beforeFeed) bytes[length++] = byte === CR ? LF : byte
  }
  return bytes.toString('utf8', 0, length)
}

function utf16Order(bytes: Buffer): 'UTF-16LE' | 'UTF-16BE' | undefined {
  if (startsWithBytes(bytes, 'fffe')) return 'UTF-16LE'
  if (startsWithBytes(bytes, 'feff')) return 'UTF-16BE'
  // Without a mark, Latin text shows in every second byte being zero.
  const head = bytes.subarray(0, 200)
  const zeros = (side: number): number => head.filter((byte, index) => byte === 0 && index % 2 === side).length
  if (zeros(1) > head.length / 4 && zeros(0) === 0) return 'UTF-16LE'
  return zeros(0) > head.length / 4 && zeros(1) === 0 ? 'UTF-16BE' : undefined
}

function decode(file: string, bytes: Buffer): { text: string; encoding: string } {
  const encoding = utf16Order(bytes) ?? 'UTF-8'
  try {
    return { text: new TextDecoder(encoding, { fatal: true }).decode(bytes), encoding }
  } catch {
    if (encoding !== 'UTF-8' || startsWithBytes(bytes, 'efbbbf')) {
      throw new InputError({ file, message: `begins as ${encoding}, but is cut short or damaged` })
    }
    const latin = bytes.toString('latin1')
    if (UTF8_LETTER.test(latin)) {
      const lossy = bytes.toString('utf8')
      const line = lossy.slice(0, lossy.indexOf('\uFFFD')).split('\n').length
      throw new InputError({ file, line, message: 'mixes UTF-8 with another encoding; save it all as UTF-8' })
    }
    return { text: fromWindows1252(bytes), encoding: 'Windows-1252' }
  }
}

/** Text with `\n` line ends and no byte-order mark. Bytes that are not valid UTF-8 or UTF-16 are Windows-1252. */
export function decodeText(file: string, bytes: Buffer): { text: string; encoding: string } {
  const binary = Object.entries(BINARY_FORMATS).find(([hex]) => startsWithBytes(bytes, hex))
  if (binary) throw new InputError({ file, message: binary[1] })
  const { text, encoding } = decode(file, bytes)
  if (text.includes('\0')) throw new InputError({ file, message: 'is not a text file: it holds binary data' })
  return { text: withLineFeeds(text), encoding }
}

/** A text file's content with `\n` line ends. */
export async function readTextFile(file: string, maxBytes?: number): Promise<string> {
  return decodeText(file, await readBytes(file, maxBytes)).text
}
