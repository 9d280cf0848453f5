// What goes out is checked against the events, arrives whole, and replaces nothing of another kind.
import { readdirSync, readFileSync, readlinkSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import writeExcelFile from 'write-excel-file/node'
import { writeFailure } from '../../src/common/whole-files.js'
import { audit, exportRun, init, rebuild, report } from '../../src/index.js'
import { writeCsvFolder } from '../../src/report/csv-folder.js'
import { readExport } from '../../src/report/export-tables.js'
import { fileNameFor, ownFileName } from '../../src/report/output-file.js'
import { openStore } from '../../src/store/open.js'
import type { Store } from '../../src/store/store.js'
import { CLOSED } from '../ensemble/books.js'
import { played } from '../support/books.js'
import { freshFolder, freshServer } from '../support/databases.js'
import { asOwner } from '../support/tampering.js'

const events = (await played(CLOSED)).flatMap((year) => year.events)
let db: Store
beforeAll(async () => {
  db = await openStore(await freshServer())
  for (const run of ['book', 'edited']) await db.append(run, 0, events)
})
afterAll(() => db.close())

const contents = (folder: string) => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')])
const systemError = (code: string) => Object.assign(new Error(code), { code, syscall: 'write' })

test('tables that were edited are not exported, and an audit takes no figure from them', async () => {
  const [folder, clean] = [freshFolder(), await audit('edited', { db })]
  await asOwner(db, "update balance_sheets set equity = 999999 where run = 'edited'")
  for (const output of [join(folder, 'a.xlsx'), join(folder, 'tables')]) {
    await expect(exportRun('edited', { db, output })).rejects.toThrow(
      /equity for 2025 is 999999.*cliquet rebuild "edited"$/,
    )
  }
  expect(readdirSync(folder)).toEqual([])
  await asOwner(db, "update runs set status = 'open', seed = 'other' where run = 'edited'")
  expect(await audit('edited', { db })).toEqual(clean)
  await rebuild('edited', { db })
  expect(await exportRun('edited', { db, output: folder })).toMatchObject({ headHash: clean.headHash })
})

test('runs with like names get distinct files, under names that Windows allows', async () => {
  const names = ['rate<2%', 'rate>2%', 'Book', `${'a'.repeat(50)}1`, `${'a'.repeat(50)}2`, 'con', 'run-con', 'NUL.x']
  for (const run of names) await db.append(run, 0, events)
  const files = await Promise.all(['book', ...names].map((run) => ownFileName(db, run)))
  expect(new Set(files.map((file) => file.toLowerCase())).size).toBe(names.length + 1)
  expect(files.slice(0, 3)).toEqual(['book', 'rate-2', expect.stringMatching(/^rate-2-[0-9a-f]{8}$/)])
  expect(['con', 'NUL.x', 'com1', 'control'].map(fileNameFor)).toEqual(['run-con', 'run-NUL.x', 'run-com1', 'control'])
  expect(Buffer.byteLength(fileNameFor('年'.repeat(60)))).toBeLessThanOrEqual(100)
})

test('a file of another kind is never replaced, and one of the same kind is, also through a link', async () => {
  const folder = freshFolder()
  const path = (name: string) => join(folder, name)
  for (const name of ['scenario.yaml', 'data.jsonl', 'text.xlsx']) writeFileSync(path(name), 'mine')
  writeFileSync(path('points.xlsx'), await writeExcelFile([[{ value: 'age' }]]).toBuffer())
  const before = contents(folder)
  await expect(report('book', { db, output: path('scenario.yaml') })).rejects.toThrow(/exists and is not a web page/)
  for (const name of ['data.jsonl', 'text.xlsx', 'points.xlsx']) {
    await expect(exportRun('book', { db, output: path(name) })).rejects.toThrow(/exists and is not /)
  }
  expect(contents(folder)).toEqual(before)
  for (const name of ['own.xlsx', 'own.jsonl', 'own.xlsx']) await exportRun('book', { db, output: path(name) })
  symlinkSync('own.jsonl', path('link.jsonl'))
  await exportRun('edited', { db, output: path('link.jsonl') })
  expect([readlinkSync(path('link.jsonl')), readFileSync(path('own.jsonl'), 'utf8')]).toEqual([
    'own.jsonl',
    expect.stringContaining('"run":"edited"'),
  ])
})

test('a CSV export that fails halfway leaves the older set whole, and no new folder', async () => {
  const folder = freshFolder()
  await exportRun('book', { db, output: folder })
  const before = contents(folder)
  const read = await readExport(db, 'edited', Number.POSITIVE_INFINITY)
  const parts = () => {
    throw systemError('ENOSPC')
  }
  const failing = { ...read, tables: read.tables.with(5, { ...read.tables[5], parts }) }
  for (const place of [folder, join(folder, 'new', 'deeper')]) {
    await expect(writeCsvFolder(place, failing)).rejects.toThrow(/^cannot write .*: the disk is full$/)
    expect(contents(folder)).toEqual(before)
  }
})

test('a place that init cannot write is bad input', async () => {
  const refusal = { name: 'InputError', message: expect.stringMatching(/^cannot write /) }
  await expect(init(undefined, { output: join(freshFolder(), 'a'.repeat(300)) })).rejects.toMatchObject(refusal)
  // Root, as which tests may run, is never denied a folder.
  expect(writeFailure('a.yaml', systemError('EACCES'))).toMatchObject(refusal)
})
