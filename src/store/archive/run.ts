// A run in an archive: a heading, then one line for each event as it is stored.

import { z } from 'zod'
import { InputError } from '../../common/errors.js'
import { canonicalJson } from '../../common/hash.js'
import { hasLabels, type Labels } from '../../common/labels.js'
import { nameProblem } from '../../scenario/fields.js'
import { ensembleHolding } from '../ensembles/registry.js'
import { labelsSchema } from '../labels.js'
import { hashHolds, NO_EVENTS } from '../log/chain.js'
import { checkLog } from '../log/check.js'
import { findRun, getRun } from '../log/read.js'
import { write } from '../log/write.js'
import type { RecordedEvent, RunInfo } from '../store.js'
import type { Db, StoredEvent } from '../tables.js'
import { checkLine, type Line } from './lines.js'

export const RUN_FORMAT = 'cliquet-archive'
export const VERSION = 1

/** A run is verified in memory. The largest that the other limits allow has a small part of this. */
const MOST_RUN_MEGABYTES = 1_000

export interface ImportResult extends RunInfo {
  /** False if the store already had this very run or ensemble under this name. */
  imported: boolean
  /** Only for an ensemble, of which the other fields then speak as a whole: how many histories it has recorded. */
  histories?: number
}

export const validName = z.string().refine((text) => nameProblem(text) === undefined, 'is not a valid name')
const headingSchema = z.object({
  format: z.literal(RUN_FORMAT),
  run: z.string(),
  createdAt: z.iso.datetime(),
  forkedFrom: validName.nullable(),
  events: z.int().min(1),
  headHash: z.string(),
  labels: labelsSchema.optional(),
})
const eventSchema = z.strictObject({
  seq: z.int32(),
  year: z.int32(),
  type: z.string(),
  version: z.int32().min(1),
  data: z.unknown(),
  hash: z.string(),
})

export interface ArchivedRun {
  heading: z.output<typeof headingSchema>
  stored: StoredEvent[]
  events: RecordedEvent[]
}

export function* runLines(
  { run, createdAt, forkedFrom, events, headHash }: RunInfo,
  stored: StoredEvent[],
  labels: Labels = {},
): Generator<string> {
  yield `${JSON.stringify({ format: RUN_FORMAT, version: VERSION, run, createdAt, forkedFrom, events, headHash, ...(hasLabels(labels) && { labels }) })}\n`
  for (const event of stored) yield `${canonicalJson(event)}\n`
}

/** Reads and verifies the run that `first` heads. It stops at the first event that breaks the chain. */
export async function readRun(
  first: Line,
  lines: AsyncIterator<Line, undefined>,
  endsFile: boolean,
): Promise<ArchivedRun> {
  const { file } = first
  const heading = checkLine(headingSchema, first)
  const [stored, places]: [StoredEvent[], number[]] = [[], []]
  for (let [bytes, holds] = [0, true]; holds && (endsFile || stored.length < heading.events); ) {
    const { value: line } = await lines.next()
    if (line === undefined) break
    bytes += line.bytes
    if (bytes > MOST_RUN_MEGABYTES * 1e6)
      throw new InputError({ file, message: `has a run of more than ${MOST_RUN_MEGABYTES} MB, which is the limit` })
    const event = checkLine(eventSchema, line)
    holds = hashHolds((stored.at(-1) ?? NO_EVENTS).hash, event)
    stored.push(event)
    places.push(line.line)
  }
  const log = checkLog(heading.run, stored, { seq: heading.events, hash: heading.headHash })
  if (log.fault === undefined) return { heading, stored, events: log.events }
  throw new InputError({
    file,
    line: places[(log.fault.seq ?? 0) - 1],
    message: `${log.fault.message}. Nothing was imported`,
  })
}

export function nameTaken(name: string): InputError {
  return new InputError(
    `the name ${JSON.stringify(name)} is taken by another run or an ensemble; choose one with --name`,
  )
}

/** A history of an ensemble arrives as a run of its own, since an ensemble of that name here may be another one. */
export async function recordRun(db: Db, run: string, { heading, stored }: ArchivedRun): Promise<ImportResult> {
  const { createdAt, forkedFrom, headHash, labels } = heading
  if (await db.selectFrom('runs').select('run').where('ensemble', '=', run).limit(1).executeTakeFirst())
    throw nameTaken(run)
  if ((await ensembleHolding(db, run)) && (await findRun(db, run))?.headHash !== headHash) throw nameTaken(run)
  const imported = await write(
    db,
    { run, after: NO_EVENTS, createdAt, forkedFrom: forkedFrom ?? undefined, labels },
    stored,
  )
  const info = await getRun(db, run)
  if (info.headHash !== headHash) throw nameTaken(run)
  return { ...info, imported }
}
