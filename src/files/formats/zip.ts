import { crc32, createInflateRaw } from 'node:zlib'
import { refuse } from '../grid.js'
import { FILE_LIMITS, megabytes } from '../limits.js'

interface Entry {
  stored: boolean
  checksum: number
  size: number
  packedSize: number
  offset: number
}

const DIRECTORY_END = Buffer.from('504b0506', 'hex')
const DIRECTORY_ENTRY = 0x02014b50
const SEE_ZIP64 = 0xffffffff

export const DAMAGED = 'is not a readable .xlsx workbook: it is cut short or damaged'

function readEntry(bytes: Buffer, start: number, extra: Buffer): Entry {
  let field = 0
  while (field + 4 <= extra.length && extra.readUInt16LE(field) !== 1) field += 4 + extra.readUInt16LE(field + 2)
  let wide = 0
  const [size = 0, packedSize = 0, offset = 0] = [24, 20, 42].map((position) => {
    const value = bytes.readUInt32LE(start + position)
    return value === SEE_ZIP64 ? Number(extra.readBigUInt64LE(field + 4 + 8 * wide++)) : value
  })
  const stored = bytes.readUInt16LE(start + 10) === 0
  return { stored, checksum: bytes.readUInt32LE(start + 16), size, packedSize, offset }
}

function readDirectory(bytes: Buffer): Map<string, Entry> {
  const end = bytes.lastIndexOf(DIRECTORY_END)
  let start = bytes.readUInt32LE(end + 16)
  if (start === SEE_ZIP64) start = Number(bytes.readBigUInt64LE(Number(bytes.readBigUInt64LE(end - 12)) + 48))
  const entries = new Map<string, Entry>()
  while (bytes.readUInt32LE(start) === DIRECTORY_ENTRY) {
    const nameEnd = start + 46 + bytes.readUInt16LE(start + 28)
    const extraEnd = nameEnd + bytes.readUInt16LE(start + 30)
    entries.set(bytes.toString('utf8', start + 46, nameEnd), readEntry(bytes, start, bytes.subarray(nameEnd, extraEnd)))
    start = extraEnd + bytes.readUInt16LE(start + 32)
  }
  return entries
}

const CHUNK = 2 ** 16

function* slices(bytes: Buffer): Generator<Buffer> {
  for (let start = 0; start < bytes.length; start += CHUNK) yield bytes.subarray(start, start + CHUNK)
}

async function* unpack(file: string, bytes: Buffer, entry: Entry): AsyncGenerator<Buffer> {
  const { stored, checksum, size, packedSize, offset } = entry
  let [seen, sum] = [0, 0]
  try {
    const start = offset + 30 + bytes.readUInt16LE(offset + 26) + bytes.readUInt16LE(offset + 28)
    const packed = bytes.subarray(start, start + packedSize)
    for await (const chunk of stored ? slices(packed) : createInflateRaw({ chunkSize: CHUNK }).end(packed)) {
      seen += chunk.length
      if (seen > size) break
      sum = crc32(chunk, sum)
      yield chunk
    }
  } catch {
    refuse({ file }, DAMAGED)
  }
  if (seen !== size || sum !== checksum) refuse({ file }, DAMAGED)
}

/**
 * Gives an archive's parts one at a time, in chunks. The zip libraries at hand check no checksum,
 * and go on unpacking a part that is larger than it claims; this stops at the size that was checked.
 */
export function openZip(file: string, bytes: Buffer): (name: string) => AsyncIterable<Buffer> | undefined {
  let entries: Map<string, Entry>
  try {
    entries = readDirectory(bytes)
  } catch {
    refuse({ file }, DAMAGED)
  }
  let unpacked = 0
  return (name) => {
    const entry = entries.get(name)
    if (entry === undefined) return undefined
    unpacked += entry.size
    if (unpacked > FILE_LIMITS.unpackedBytes) {
      const limit = megabytes(FILE_LIMITS.unpackedBytes)
      refuse({ file }, `unpacks to more than ${limit}, which is the limit; save the sheet as CSV`)
    }
    return unpack(file, bytes, entry)
  }
}
