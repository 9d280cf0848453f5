// An ensemble in an archive: a heading, its definition, and then each recorded history as a run. One history is in memory at a time.

import { createHash } from 'node:crypto'
import { z } from 'zod'
import { InputError } from '../../common/errors.js'
import { canonicalJson } from '../../common/hash.js'
import { hasLabels } from '../../common/labels.js'
import { LIMITS } from '../../common/limits.js'
import { sumBy } from '../../common/numbers.js'
import { damagedEnsemble, definitionFault, historyFault, requireSoundEnsemble } from '../checks/ensemble.js'
import { insertEnsemble } from '../ensembles/histories.js'
import { getEnsemble, listing } from '../ensembles/listing.js'
import {
  type EnsembleDefinition,
  headHashOf,
  historyName,
  lockEnsemble,
  selectDefinition,
} from '../ensembles/registry.js'
import { labelsSchema, selectLabels, updateLabels } from '../labels.js'
import { decode, NO_EVENTS } from '../log/chain.js'
import { findRun, readChain } from '../log/read.js'
import { write } from '../log/write.js'
import type { RunInfo } from '../store.js'
import type { Db } from '../tables.js'
import { checkLine, type Line, linesOf, notAnArchive } from './lines.js'
import { type ArchivedRun, type ImportResult, nameTaken, readRun, runLines, VERSION, validName } from './run.js'

export const ENSEMBLE_FORMAT = 'cliquet-ensemble'

const headingSchema = z.object({
  format: z.literal(ENSEMBLE_FORMAT),
  ensemble: validName,
  createdAt: z.iso.datetime(),
  histories: z.int().min(1).max(LIMITS.histories),
  recorded: z.int().min(0),
  scenarioHash: z.string(),
  engineVersion: validName,
  headHash: z.string(),
})
const definitionSchema = z.object({
  scenario: z.looseObject({ seed: z.string(), start: z.int32() }),
  inputs: z.array(z.looseObject({ field: z.string(), file: z.string(), sha256: z.string() })),
  failures: z.array(z.object({ history: z.int32().min(1), attempts: z.int32(), error: z.string() })),
  labels: labelsSchema.optional(),
})

const membersOf = async (db: Db, name: string): Promise<RunInfo[]> => (await listing(db, name)) as RunInfo[]

/** `db` must be a snapshot. */
export async function ensembleArchive(
  db: Db,
  name: string,
): Promise<{ events: number; headHash: string; lines: AsyncIterable<string> }> {
  await requireSoundEnsemble(db, name)
  const [{ createdAt }, members, headHash] = [
    await getEnsemble(db, name),
    await membersOf(db, name),
    await headHashOf(db, name),
  ]
  const definition = (await selectDefinition(db, name)) as EnsembleDefinition
  const { scenario, inputs, ...identity } = definition
  const failures = await db
    .selectFrom('ensemble_failures')
    .select(['history', 'attempts', 'error'])
    .where('ensemble', '=', name)
    .orderBy('history')
    .execute()
  const labels = await selectLabels(db, name)
  async function* lines(): AsyncIterable<string> {
    yield `${JSON.stringify({ format: ENSEMBLE_FORMAT, version: VERSION, ...identity, createdAt, recorded: members.length, headHash })}\n`
    yield `${canonicalJson({ scenario, inputs, failures, ...(hasLabels(labels) && { labels }) })}\n`
    for (const info of members) {
      const stored = await readChain(db, info)
      const fault = historyFault(
        definition,
        info.run,
        stored.slice(0, 1).map((event) => decode(info.run, event)),
      )
      if (fault) throw damagedEnsemble(name, info.run, fault)
      yield* runLines(info, stored)
    }
  }
  return { events: sumBy(members, ({ events }) => events), headHash, lines: lines() }
}

interface ArchivedEnsemble extends Pick<z.output<typeof definitionSchema>, 'failures' | 'labels'> {
  definition: EnsembleDefinition
  createdAt: string
  /** Each is verified as it is read, and the whole once the last has been. */
  histories: AsyncIterable<ArchivedRun & { history: number }>
}

export async function readEnsemble(
  first: Line | undefined,
  lines: AsyncGenerator<Line, undefined>,
  file: string,
): Promise<ArchivedEnsemble> {
  const { value: second } = await lines.next()
  if (first === undefined || second === undefined) throw notAnArchive(file)
  const { createdAt, recorded, headHash, format: _, ...identity } = checkLine(headingSchema, first)
  const { failures, labels, ...given } = checkLine(definitionSchema, second)
  const definition = { ...identity, ...given } as unknown as EnsembleDefinition
  const refuse = (line: number | undefined, message: string): never => {
    throw new InputError({ file, line, message: `${message}. Nothing was imported` })
  }
  const altered = definitionFault(definition)
  if (altered) refuse(second.line, altered.message)
  async function* histories(): ArchivedEnsemble['histories'] {
    const heads = createHash('sha256')
    let [count, last] = [0, 0]
    for await (const line of lines) {
      const archived = await readRun(line, lines, false)
      const { run, headHash: head } = archived.heading
      const history = Number(/\/([1-9]\d*)$/.exec(run)?.[1])
      if (!(history > last && history <= identity.histories && run === historyName(identity.ensemble, history))) {
        refuse(line.line, `${JSON.stringify(run)} is not the next history of ${JSON.stringify(identity.ensemble)}`)
      }
      const fault = historyFault(definition, run, archived.events)
      if (fault) refuse(line.line, `${run}: ${fault.message}`)
      heads.update(head)
      ;[count, last] = [count + 1, history]
      yield { ...archived, history }
    }
    if (count !== recorded) refuse(undefined, `there are ${count} histories, but ${recorded} were exported`)
    if (heads.digest('hex') !== headHash) refuse(undefined, "the histories do not give the ensemble's head hash")
  }
  return { definition, createdAt, failures, labels, histories: histories() }
}

/** Joins the same ensemble if the store has it, so that histories played elsewhere can be brought back. True if anything changed. */
async function claim(trx: Db, wanted: EnsembleDefinition, createdAt: string): Promise<boolean> {
  if (await insertEnsemble(trx, wanted, createdAt)) return true
  const { ensemble, histories, scenarioHash, engineVersion } = wanted
  await lockEnsemble(trx, ensemble)
  const found = await selectDefinition(trx, ensemble)
  if (found?.scenarioHash !== scenarioHash || found.engineVersion !== engineVersion) throw nameTaken(ensemble)
  await requireSoundEnsemble(trx, ensemble)
  if (found.histories >= histories) return false
  await trx.updateTable('ensembles').set({ histories }).where('ensemble', '=', ensemble).execute()
  return true
}

/** Reads the file a second time, verifying it again, and records all or nothing. */
export function recordEnsemble(db: Db, ensemble: string, file: string): Promise<ImportResult> {
  const lines = linesOf(file)
  async function record(trx: Db): Promise<ImportResult> {
    const { definition, createdAt, failures, labels, histories } = await readEnsemble(
      (await lines.next()).value,
      lines,
      file,
    )
    let imported = await claim(trx, { ...definition, ensemble }, createdAt)
    // An ensemble that is here already keeps its own.
    if (labels && !hasLabels(await selectLabels(trx, ensemble))) await updateLabels(trx, ensemble, labels)
    const ownFailures = trx.deleteFrom('ensemble_failures').where('ensemble', '=', ensemble)
    for (const failure of imported ? failures : []) {
      if (await findRun(trx, historyName(ensemble, failure.history))) continue
      await trx
        .insertInto('ensemble_failures')
        .values({ ensemble, ...failure })
        .onConflict((conflict) => conflict.doNothing())
        .execute()
    }
    for await (const { heading, stored, history } of histories) {
      const run = historyName(ensemble, history)
      if (await write(trx, { run, after: NO_EVENTS, createdAt: heading.createdAt, ensemble }, stored)) imported = true
      else if ((await findRun(trx, run))?.headHash !== heading.headHash) throw nameTaken(ensemble)
      await ownFailures.where('history', '=', history).execute()
    }
    const {
      status,
      startYear,
      lastYear,
      seed,
      engineVersion,
      recorded,
      createdAt: since,
    } = await getEnsemble(trx, ensemble)
    const [headHash, events] = [
      await headHashOf(trx, ensemble),
      sumBy(await membersOf(trx, ensemble), (run) => run.events),
    ]
    const whole = {
      startYear,
      lastYear,
      seed,
      engineVersion,
      createdAt: since,
      forkedFrom: null,
      ensemble,
      headHash,
      events,
    }
    return {
      run: ensemble,
      status: status === 'complete' ? 'finished' : 'open',
      ...whole,
      imported,
      histories: recorded,
    }
  }
  return db
    .transaction()
    .execute(record)
    .finally(() => lines.return(undefined))
}
