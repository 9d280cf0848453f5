// Moving a run or an ensemble between stores.

import { stat } from 'node:fs/promises'
import { Readable } from 'node:stream'
import { z } from 'zod'
import { InputError } from '../../common/errors.js'
import { holdsPassword } from '../../common/passwords.js'
import { writeWhole } from '../../common/whole-files.js'
import { nameProblem } from '../../scenario/fields.js'
import { ensembleHolding, historyName } from '../ensembles/registry.js'
import { selectLabels } from '../labels.js'
import { getRun, readChain } from '../log/read.js'
import { inSnapshot } from '../projections/read.js'
import type { Db } from '../tables.js'
import { ENSEMBLE_FORMAT, ensembleArchive, readEnsemble, recordEnsemble } from './ensemble.js'
import { ARCHIVE, linesOf, notAnArchive } from './lines.js'
import { type ImportResult, RUN_FORMAT, readRun, recordRun, runLines, VERSION } from './run.js'

export type { ImportResult } from './run.js'

export interface ArchiveResult {
  run: string
  file: string
  events: number
  headHash: string
}

export async function writeArchive(db: Db, run: string, file: string): Promise<ArchiveResult> {
  if ((await ensembleHolding(db, run)) === run) {
    return inSnapshot(db, async (snapshot) => {
      const { lines, ...size } = await ensembleArchive(snapshot, run)
      await writeWhole(file, lines, ARCHIVE)
      return { run, file, ...size }
    })
  }
  const info = await getRun(db, run)
  await writeWhole(file, Readable.from(runLines(info, await readChain(db, info), await selectLabels(db, run))), ARCHIVE)
  return { run, file, events: info.events, headHash: info.headHash }
}

const anyHeading = z.object({ format: z.enum([RUN_FORMAT, ENSEMBLE_FORMAT]), version: z.int().min(1) })

/** Verifies a whole archive without a store. It gives the step that records it, under `newName` if that is given. */
export async function readArchive(
  file: string,
  newName: string | undefined,
): Promise<(db: Db) => Promise<ImportResult>> {
  function checked(name: string): string {
    const message = holdsPassword(name) ? "looks like a server's URL, which belongs after --db" : nameProblem(name)
    if (message === undefined) return name
    throw new InputError(newName === undefined ? { file, field: 'run', message } : { field: '--name', message })
  }
  const lines = linesOf(file)
  try {
    const { value: first } = await lines.next()
    const heading = anyHeading.safeParse(first?.value).data
    if (first === undefined || heading === undefined) throw notAnArchive(file)
    if (heading.version > VERSION)
      throw new InputError({ file, message: 'comes from a newer release; upgrade cliquet to import it' })
    if (heading.format === RUN_FORMAT) {
      const archived = await readRun(first, lines, true)
      const run = checked(newName ?? archived.heading.run)
      return (db) => recordRun(db, run, archived)
    }
    if (!(await stat(file)).isFile())
      throw new InputError({ file, message: "an ensemble's archive is read twice, so it must be a file" })
    const { definition, histories } = await readEnsemble(first, lines, file)
    const name = checked(newName ?? definition.ensemble)
    checked(historyName(name, definition.histories))
    for await (const _ of histories);
    return (db) => recordEnsemble(db, name, file)
  } finally {
    await lines.return(undefined)
  }
}
