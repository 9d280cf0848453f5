import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmdirSync, rmSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { csvLine } from '../common/csv.js'
import { syncFolder } from '../common/disk.js'
import { InputError } from '../common/errors.js'
import { draftIn, refuseUrlAsOutput, tidily, writeSynced } from '../common/whole-files.js'
import { TABLE_NAMES } from '../store/tables.js'
import type { RunExport } from './export-tables.js'

/** Without it, Excel reads UTF-8 as the local code page. */
const BYTE_ORDER_MARK = '\uFEFF'

const SCENARIO = 'scenario.yaml'
const PROVENANCE = 'provenance.csv'
const GLOSSARY = 'columns.csv'

/** The files of an earlier export. But cohorts.csv or scenario.yaml may as well be the user's own input. */
function earlierExport(folder: string, files: readonly string[]): string[] {
  const entries = readdirSync(folder, { withFileTypes: true })
  const textOf = (file: string): string =>
    entries.some((entry) => entry.name === file && entry.isFile()) ? readFileSync(join(folder, file), 'utf8') : ''
  // Its own list counts, since a later release may write a table whose name the user has given to a file.
  const listed = TABLE_NAMES.filter((table) => new RegExp(`^${table}[,;]`, 'm').test(textOf(GLOSSARY)))
  const isExport = /^Head hash[,;]/m.test(textOf(PROVENANCE))
  const own = isExport ? [PROVENANCE, GLOSSARY, SCENARIO, ...listed.map((table) => `${table}.csv`)] : []
  const isOwn = ({ name }: { name: string }): boolean => own.includes(name.toLowerCase())
  const taken = entries.find(
    (entry) => files.includes(entry.name.toLowerCase()) && (entry.isDirectory() || !isOwn(entry)),
  )
  if (taken === undefined) return entries.filter(isOwn).map(({ name }) => name)
  throw new InputError(
    `cannot write ${folder}: it has a ${taken.name} that is not from an export; choose another folder`,
  )
}

/** All the moves or none, in one turn of the event loop. The provenance leaves first and arrives last. */
function swap(folder: string, draft: string, old: readonly string[], files: readonly string[]): void {
  const provenanceFirst = (names: readonly string[]): string[] =>
    names.toSorted((a, b) => +(b === PROVENANCE) - +(a === PROVENANCE))
  const moves = [
    ...provenanceFirst(old).map((file) => [join(folder, file), join(draft, `old-${file}`)] as const),
    ...provenanceFirst(files)
      .reverse()
      .map((file) => [join(draft, file), join(folder, file)] as const),
  ]
  for (const [done, [from, to]] of moves.entries()) {
    try {
      renameSync(from, to)
    } catch (error) {
      for (const [back, moved] of moves.slice(0, done).reverse()) renameSync(moved, back)
      throw error
    }
  }
  syncFolder(folder)
}

/** A file for each table and one for the scenario, which replace an earlier export as a set. It gives the rows in each. */
export async function writeCsvFolder(folder: string, { tables, scenario }: RunExport): Promise<Record<string, number>> {
  refuseUrlAsOutput(folder)
  const [files, draft] = [[...tables.map(({ name }) => `${name}.csv`), SCENARIO], draftIn(folder)]
  const counts: Record<string, number> = {}
  const made: string[] = []
  async function write(): Promise<void> {
    for (let path = resolve(folder); !existsSync(path); path = dirname(path)) made.push(path)
    mkdirSync(folder, { recursive: true })
    const old = earlierExport(folder, files)
    mkdirSync(draft)
    for (const { name, columns, parts } of tables) {
      let count = 0
      async function* lines(): AsyncIterable<string> {
        yield `${BYTE_ORDER_MARK}${csvLine(columns.map((column) => column.name))}\n`
        for await (const rows of parts()) {
          count += rows.length
          yield rows.map((row) => `${csvLine(columns.map((column) => row[column.name]))}\n`).join('')
        }
      }
      await writeSynced(join(draft, `${name}.csv`), lines())
      counts[name] = count
    }
    await writeSynced(join(draft, SCENARIO), scenario)
    swap(folder, draft, old, files)
    made.length = 0
  }
  await tidily(folder, write, () => {
    rmSync(draft, { recursive: true, force: true })
    for (const path of made) rmdirSync(path)
  })
  return counts
}
