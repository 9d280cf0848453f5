// A table a piece at a time, so that a set of any size is never held as text.
import { createHash } from 'node:crypto'
import { createReadStream } from 'node:fs'
import { stat } from 'node:fs/promises'
import { InputError } from '../../common/errors.js'
import { parseDelimited, SPACES } from '../formats/delimited.js'
import { gridOf, openSource } from '../formats/source.js'
import { decodeText, startsWithBytes } from '../formats/text.js'
import { type Grid, type Row, refuse } from '../grid.js'
import { megabytes } from '../limits.js'
import type { FileOptions } from '../reading.js'

const PIECE_BYTES = 2 ** 19
const MOST_BYTES = 4_000_000_000

const [LF, CR] = [10, 13]

/** Where the last whole line ends. In little-endian UTF-16 a zero belongs to the line end too. */
function endOfLines(bytes: Buffer, isLittleEndian: boolean): number {
  const feed = bytes.lastIndexOf(isLittleEndian ? Buffer.of(LF, 0) : LF)
  if (feed >= 0) return feed + (isLittleEndian ? 2 : 1)
  return isLittleEndian ? 0 : bytes.lastIndexOf(CR, -2) + 1
}

async function* wholeLines(file: string, chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let rest: Buffer = Buffer.alloc(0)
  let isLittleEndian: boolean | undefined
  for await (const chunk of chunks) {
    isLittleEndian ??= startsWithBytes(chunk, 'fffe') || chunk[1] === 0
    const bytes = Buffer.concat([rest, chunk])
    const end = endOfLines(bytes, isLittleEndian)
    if (end === 0 && bytes.length > 2 * PIECE_BYTES)
      refuse({ file }, 'has a row that is longer than 1 MB, which is the limit')
    if (end > 0) yield bytes.subarray(0, end)
    rest = bytes.subarray(end)
  }
  if (rest.length > 0) yield rest
}

/** Whether it is a text file that is too large for one piece. Whatever is wrong with it is left for `openSource`. */
async function isLongText(file: string): Promise<boolean> {
  try {
    if ((await stat(file)).size <= PIECE_BYTES) return false
    for await (const head of createReadStream(file, { end: 3 })) return !startsWithBytes(head, '504b0304')
  } catch {}
  return false
}

function parsePiece(file: string, text: string, encoding: string, first: Grid | undefined, linesBefore: number): Grid {
  const hint = first === undefined || first.separator === SPACES ? '' : `sep=${first.separator}\n`
  const moved = (line: number): number => line + linesBefore - Number(hint !== '')
  try {
    const grid = parseDelimited(file, hint + text, encoding)
    for (const row of grid.rows) row.line = moved(row.line)
    return grid
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    throw new InputError(error.problems.map((each) => (each.line ? { ...each, line: moved(each.line) } : each)))
  }
}

/** Takes a table's rows one by one. */
export interface Gatherer<Result> {
  /** Those of the first piece that hold data. */
  rows: Row[]
  add: (row: Row) => void
  finish: (sha256: string) => Result
}

/** `begin` sees the first piece, and settles the layout on it. */
export async function readInPieces<Result>(
  { file, sheet }: Pick<FileOptions, 'file' | 'sheet'>,
  begin: (first: Grid) => Gatherer<Result>,
): Promise<Result> {
  const begun = (first: Grid): Gatherer<Result> => {
    const gatherer = begin(first)
    for (const row of gatherer.rows) gatherer.add(row)
    return gatherer
  }
  if (sheet !== undefined || !(await isLongText(file))) {
    const source = await openSource(file)
    return begun(await gridOf(source, sheet)).finish(source.sha256)
  }
  if ((await stat(file)).size > MOST_BYTES)
    refuse({ file }, `is larger than ${megabytes(MOST_BYTES)}, which is the limit`)
  const hash = createHash('sha256')
  let [first, gatherer, lines] = [undefined as Grid | undefined, undefined as Gatherer<Result> | undefined, 0]
  for await (const bytes of wholeLines(file, createReadStream(file, { highWaterMark: PIECE_BYTES }))) {
    hash.update(bytes)
    const { text, encoding } = decodeText(file, bytes)
    const grid = parsePiece(file, text, encoding, first, lines)
    if (gatherer) for (const row of grid.rows) gatherer.add(row)
    first ??= grid
    gatherer ??= begun(grid)
    for (let index = text.indexOf('\n'); index >= 0; index = text.indexOf('\n', index + 1)) lines++
  }
  return gatherer?.finish(hash.digest('hex')) ?? refuse({ file }, 'is empty')
}
