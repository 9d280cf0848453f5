// A table a piece at a time, so that a set of any size is never held as text.
import { createHash } from 'node:crypto'
import { createReadStream } from 'node:fs'
import { stat } from 'node:fs/promises'
import { InputError } from '../../common/errors.js'
import { parseDelimited, SPACES } from '../formats/delimited.js'
import { gridOf, openSource } from '../formats/source.js'
import { decodeText, startsWithBytes } from '../formats/text.js'
import { type Grid, refuse } from '../grid.js'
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

/** Gives the first piece to `begin`, and each later one to the function that it returns. It returns the file's hash. */
export async function readInPieces(
  { file, sheet }: Pick<FileOptions, 'file' | 'sheet'>,
  begin: (first: Grid) => (later: Grid) => void,
): Promise<string> {
  if (sheet !== undefined || !(await isLongText(file))) {
    const source = await openSource(file)
    begin(await gridOf(source, sheet))
    return source.sha256
  }
  if ((await stat(file)).size > MOST_BYTES)
    refuse({ file }, `is larger than ${megabytes(MOST_BYTES)}, which is the limit`)
  const hash = createHash('sha256')
  let begun: { first: Grid; take: (later: Grid) => void } | undefined
  let lines = 0
  for await (const bytes of wholeLines(file, createReadStream(file, { highWaterMark: PIECE_BYTES }))) {
    hash.update(bytes)
    const { text, encoding } = decodeText(file, bytes)
    const grid = parsePiece(file, text, encoding, begun?.first, lines)
    if (begun) begun.take(grid)
    else begun = { first: { ...grid, rows: [] }, take: begin(grid) }
    for (let index = text.indexOf('\n'); index >= 0; index = text.indexOf('\n', index + 1)) lines++
  }
  return hash.digest('hex')
}
