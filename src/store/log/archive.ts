// An archive is JSON Lines: a heading, then one line for each event as it is stored.
import { createReadStream } from 'node:fs'
import { open, rename, rm, writeFile } from 'node:fs/promises'
import { createInterface } from 'node:readline'
import { z } from 'zod'
import { InputError, OperationError } from '../../common/errors.js'
import { canonicalJson } from '../../common/hash.js'
import { nameProblem } from '../../scenario/fields.js'
import { ensembleHolding } from '../ensembles/registry.js'
import { isDiskFull, reasonOf } from '../failures.js'
import type { RunInfo } from '../store.js'
import type { Db, StoredEvent } from '../tables.js'
import { NO_EVENTS } from './chain.js'
import { checkLog } from './check.js'
import { findRun, getRun, readChain } from './read.js'
import { write } from './write.js'

export interface ArchiveResult {
  run: string
  file: string
  events: number
  headHash: string
}

export interface ImportResult extends RunInfo {
  /** False if the store already had this very run under this name. */
  imported: boolean
}

const FORMAT = 'cliquet-archive'
const VERSION = 1

const name = z.string().refine((text) => nameProblem(text) === undefined, 'is not a valid name')
const anyHeading = z.object({ format: z.literal(FORMAT), version: z.int().min(1) })
const headingSchema = anyHeading.extend({
  run: z.string(),
  createdAt: z.iso.datetime(),
  forkedFrom: name.nullable(),
  events: z.int().min(1),
  headHash: z.string(),
})
const eventSchema = z.strictObject({
  seq: z.int32(),
  year: z.int32(),
  type: z.string(),
  version: z.int32().min(1),
  data: z.unknown(),
  hash: z.string(),
})

type Heading = z.output<typeof headingSchema>

export interface Archive {
  heading: Heading
  stored: StoredEvent[]
}

const FILE_ERRORS: Record<string, string> = { ENOENT: 'no such file or folder', EISDIR: 'is a folder' }

function fileFailure(file: string, error: unknown): unknown {
  if (!(error instanceof Error && 'syscall' in error)) return error
  if (isDiskFull(error)) return new OperationError(`cannot write ${file}: the disk is full`)
  return new InputError({ file, message: FILE_ERRORS[(error as NodeJS.ErrnoException).code ?? ''] ?? reasonOf(error) })
}

export async function writeArchive(db: Db, run: string, file: string): Promise<ArchiveResult> {
  const info = await getRun(db, run)
  const stored = await readChain(db, info)
  const { createdAt, forkedFrom, events, headHash } = info
  function* lines(): Generator<string> {
    yield `${JSON.stringify({ format: FORMAT, version: VERSION, run, createdAt, forkedFrom, events, headHash })}\n`
    for (const event of stored) yield `${canonicalJson(event)}\n`
  }
  // Written beside its place, so that a failure leaves an older archive as it was.
  const draft = `${file}.${process.pid}.part`
  try {
    const handle = await open(draft, 'w')
    await writeFile(handle, lines())
      .then(() => handle.sync())
      .finally(() => handle.close())
    await rename(draft, file)
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {})
    throw fileFailure(file, error)
  }
  return { run, file, events, headHash }
}

function parseLine(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ''))
  } catch {
    return undefined
  }
}

function checkLine<Shape>(schema: z.ZodType<Shape>, value: unknown, file: string, line: number): Shape {
  const { data, error } = schema.safeParse(value)
  if (error === undefined) return data
  if (value === undefined)
    throw new InputError({ file, line, message: 'is not JSON; the file may have been cut short' })
  throw new InputError({ file, line, field: error.issues[0]?.path.join('.'), message: `${error.issues[0]?.message}` })
}

function checkHeading(value: unknown, file: string, line: number): Heading {
  const version = anyHeading.safeParse(value).data?.version
  if (version === undefined) {
    throw new InputError({ file, message: 'is not an archive; "cliquet export RUN -o RUN.jsonl" writes one' })
  }
  if (version > VERSION)
    throw new InputError({ file, message: 'comes from a newer release; upgrade cliquet to import it' })
  return checkLine(headingSchema, value, file, line)
}

async function readLines(file: string): Promise<Archive & { lines: number[] }> {
  let heading: Heading | undefined
  const [stored, lines]: [StoredEvent[], number[]] = [[], []]
  const input = createReadStream(file)
  let line = 0
  try {
    for await (const text of createInterface({ input, crlfDelay: Number.POSITIVE_INFINITY })) {
      line += 1
      if (text.trim() === '') continue
      if (heading === undefined) heading = checkHeading(parseLine(text), file, line)
      else {
        stored.push(checkLine(eventSchema, parseLine(text), file, line))
        lines.push(line)
      }
    }
  } catch (error) {
    throw fileFailure(file, error)
  } finally {
    input.destroy()
  }
  return { heading: heading ?? checkHeading(undefined, file, line), stored, lines }
}

/** Reads and verifies an archive, whose run is then called `newName` if that is given. */
export async function readArchive(file: string, newName: string | undefined): Promise<Archive> {
  const { heading, stored, lines } = await readLines(file)
  const run = newName ?? heading.run
  const message = nameProblem(run)
  if (message)
    throw new InputError(newName === undefined ? { file, field: 'run', message } : { field: '--name', message })
  const { fault } = checkLog(run, stored, { seq: heading.events, hash: heading.headHash })
  if (fault) {
    const line = lines[(fault.seq ?? 0) - 1]
    throw new InputError({ file, line, message: `${fault.message}. Nothing was imported` })
  }
  return { heading: { ...heading, run }, stored }
}

/** A history of an ensemble arrives as a run of its own, since an ensemble of that name here may be another one. */
export async function recordArchive(db: Db, { heading, stored }: Archive): Promise<ImportResult> {
  const { run, createdAt, forkedFrom, headHash } = heading
  const taken = new InputError(
    `the name ${JSON.stringify(run)} is taken by another run or an ensemble; choose one with --name`,
  )
  if (await db.selectFrom('runs').select('run').where('ensemble', '=', run).limit(1).executeTakeFirst()) throw taken
  if ((await ensembleHolding(db, run)) && (await findRun(db, run))?.headHash !== headHash) throw taken
  const imported = await write(db, { run, after: NO_EVENTS, createdAt, forkedFrom: forkedFrom ?? undefined }, stored)
  const info = await getRun(db, run)
  if (info.headHash !== headHash) throw taken
  return { ...info, imported }
}
