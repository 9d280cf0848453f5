import { readFileSync } from 'node:fs'
import { stat } from 'node:fs/promises'
import { extname, resolve } from 'node:path'
import { InputError } from '../common/errors.js'
import type { GroupingOptions } from '../common/generations.js'
import { type FileKind, refuseUrlAsOutput, writeWhole } from '../common/whole-files.js'
import { type StoreOptions, withStore } from '../store/open.js'
import { exportArchive } from '../store/operations.js'
import type { Store } from '../store/store.js'
import { ownFileName } from './output-file.js'

export interface ExportOptions extends StoreOptions, GroupingOptions {
  /** A `.xlsx` workbook, a `.jsonl` archive, or a folder for CSV files. By default it is named after the run: a workbook, or for an ensemble an archive. */
  output?: string | undefined
}

export interface ExportResult {
  run: string
  format: 'xlsx' | 'csv' | 'jsonl'
  /** The absolute path of the file or folder. */
  file: string
  headHash: string
  /** The number of rows in each table; in an archive, of `events`. */
  rows: Record<string, number>
  /** What a workbook has summed or left out for want of room. */
  notes: string[]
}

type By = GroupingOptions['by']
type Written = Pick<ExportResult, 'headHash' | 'rows' | 'notes'>

async function formatOf(output: string): Promise<ExportResult['format']> {
  const ending = extname(output).slice(1).toLowerCase()
  if (/[/\\]$/.test(output)) return 'csv'
  if (ending === 'xlsx' || ending === 'jsonl') return ending
  if (!/^[a-z]/.test(ending) || (await stat(output).catch(() => undefined))?.isDirectory()) return 'csv'
  const message = `cannot write a .${ending} file; name a .xlsx workbook, a .jsonl archive, or a folder for CSV files`
  throw new InputError({ field: '--output', message })
}

async function writeArchive(db: Store, run: string, output: string, by: By): Promise<Written> {
  if (by !== undefined && by !== 'cohort') {
    throw new InputError({
      field: '--by',
      message: 'an archive holds the events as they are; name a workbook or a folder',
    })
  }
  const { headHash, events } = await exportArchive(run, output, { db })
  return { headHash, rows: { events }, notes: [] }
}

async function writeWorkbook(store: Store, run: string, output: string, by: By): Promise<Written> {
  const [{ readExport }, { MAX_FLOW_ROWS, workbookOf }, { unzipSync }] = await Promise.all([
    import('./export-tables.js'),
    import('./workbook.js'),
    import('fflate'),
  ])
  const read = await readExport(store, run, MAX_FLOW_ROWS, by)
  const { content, rows } = await workbookOf(read)
  // A workbook of that name may as well hold the user's model points.
  const matches: FileKind['matches'] = (_, file) => {
    try {
      const [listing] = Object.values(
        unzipSync(readFileSync(file), { filter: ({ name }) => name === 'xl/workbook.xml' }),
      )
      return /<sheet [^>]*name="provenance"/.test(new TextDecoder().decode(listing))
    } catch {
      return false
    }
  }
  await writeWhole(output, content, { name: 'a workbook that export wrote', matches })
  return { headHash: read.info.headHash, rows, notes: read.notes }
}

async function writeFolder(store: Store, run: string, output: string, by: By): Promise<Written> {
  const [{ readExport }, { writeCsvFolder }] = await Promise.all([
    import('./export-tables.js'),
    import('./csv-folder.js'),
  ])
  const read = await readExport(store, run, Number.POSITIVE_INFINITY, by)
  return { headHash: read.info.headHash, rows: await writeCsvFolder(output, read), notes: read.notes }
}

const WRITERS = { xlsx: writeWorkbook, csv: writeFolder, jsonl: writeArchive }

/** Writes a run's tables as a workbook or as CSV files, or its events as an archive. The name of `output` decides. */
export async function exportRun(run: string, options: ExportOptions = {}): Promise<ExportResult> {
  if (options.output !== undefined) {
    refuseUrlAsOutput(options.output)
    await formatOf(options.output)
  }
  return withStore(options, async (store) => {
    const isEnsemble = (await store.ensembleHolding(run)) === run
    const output = options.output ?? `${await ownFileName(store, run)}.${isEnsemble ? 'jsonl' : 'xlsx'}`
    const format = await formatOf(output)
    if (format !== 'jsonl' && isEnsemble) {
      const one = JSON.stringify(`${run}/1`)
      throw new InputError(
        `${JSON.stringify(run)} is an ensemble; export it to a .jsonl archive, or name one of its runs, such as ${one}`,
      )
    }
    if (format !== 'jsonl') await (await import('../store/checks/run.js')).requireSoundRun(store, run)
    return { run, format, file: resolve(output), ...(await WRITERS[format](store, run, output, options.by)) }
  })
}
