import { crc32, inflateRawSync } from 'node:zlib'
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

function unpack(bytes: Buffer, { stored, checksum, size, packedSize, offset }: Entry): Buffer {
  const start = offset + 30 + bytes.readUInt16LE(offset + 26) + bytes.readUInt16LE(offset + 28)
  const packed = bytes.subarray(start, start + packedSize)
  const part = stored ? packed : inflateRawSync(packed, { maxOutputLength: size + 1, chunkSize: size + 64 })
  if (crc32(part) !== checksum) throw new RangeError('wrong checksum')
  return part
}

/**
 * Gives an archive's parts one at a time. The zip libraries at hand check no checksum, and go on
 * unpacking a part that is larger than it claims; zlib stops at the size that was checked.
 */
export function openZip(file: string, bytes: Buffer): (name: string) => Buffer | undefined {
  const guarded = <Result>(step: () => Result): Result => {
    try {
      return step()
    } catch {
      return refuse({ file }, DAMAGED)
    }
  }
  const entries = guarded(() => readDirectory(bytes))
  let unpacked = 0
  return (name) => {
    const entry = entries.get(name)
    if (entry === undefined) return undefined
    unpacked += entry.size
    if (unpacked > FILE_LIMITS.unpackedBytes) {
      const limit = megabytes(FILE_LIMITS.unpackedBytes)
      refuse({ file }, `unpacks to more than ${limit}, which is the limit; save the sheet as CSV`)
    }
    return guarded(() => unpack(bytes, entry))
  }
}
