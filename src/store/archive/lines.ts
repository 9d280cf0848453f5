// An archive is JSON Lines. No line is held in memory beyond its limit.
import { createReadStream } from 'node:fs'
import type { z } from 'zod'
import { InputError } from '../../common/errors.js'
import { reasonOf } from '../../common/system-errors.js'
import type { FileKind } from '../../common/whole-files.js'

export const ARCHIVE: FileKind = { name: 'an archive', matches: (start) => /^\s*\{.*"format": ?"cliquet-/.test(start) }

export interface Line {
  file: string
  line: number
  bytes: number
  /** Undefined if it is not JSON. */
  value: unknown
}

/** A run's heading holds its labels, and so may name every cohort. */
const MOST_HEADING_BYTES = 3_000_000
const MOST_LINE_MEGABYTES = 100
const NEWLINE = 10
const FILE_ERRORS: Record<string, string> = { ENOENT: 'no such file or folder', EISDIR: 'is a folder' }

export function notAnArchive(file: string): InputError {
  return new InputError({ file, message: 'is not an archive; "cliquet export RUN -o RUN.jsonl" writes one' })
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}

async function* chunksOf(file: string): AsyncGenerator<Buffer> {
  try {
    yield* createReadStream(file, { highWaterMark: 2 ** 20 })
  } catch (error) {
    throw new InputError({ file, message: FILE_ERRORS[(error as NodeJS.ErrnoException).code ?? ''] ?? reasonOf(error) })
  }
  yield Buffer.of(NEWLINE)
}

/** Those that are not blank. */
export async function* linesOf(file: string): AsyncGenerator<Line, undefined> {
  let [pieces, bytes, line, isHeading] = [[] as Buffer[], 0, 1, true]
  for await (const chunk of chunksOf(file)) {
    for (let start = 0; start < chunk.length; ) {
      const found = chunk.indexOf(NEWLINE, start)
      const end = found < 0 ? chunk.length : found
      pieces.push(chunk.subarray(start, end))
      bytes += end - start
      if (isHeading && bytes > MOST_HEADING_BYTES) throw notAnArchive(file)
      if (bytes > MOST_LINE_MEGABYTES * 1e6) {
        throw new InputError({
          file,
          line,
          message: `is longer than ${MOST_LINE_MEGABYTES} MB, so this is not an archive`,
        })
      }
      start = end + 1
      if (found < 0) continue
      // Trimming also takes off a byte order mark.
      const text = Buffer.concat(pieces).toString().trim()
      if (text !== '') yield { file, line, bytes, value: parsed(text) }
      ;[pieces, bytes, line, isHeading] = [[], 0, line + 1, isHeading && text === '']
    }
  }
}

export function checkLine<Shape>(schema: z.ZodType<Shape>, { file, line, value }: Line): Shape {
  const { data, error } = schema.safeParse(value)
  if (error === undefined) return data
  if (value === undefined)
    throw new InputError({ file, line, message: 'is not JSON; the file may have been cut short' })
  throw new InputError({ file, line, field: error.issues[0]?.path.join('.'), message: `${error.issues[0]?.message}` })
}
