// An ensemble that was edited by hand, and one that moves between stores.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest'
import {
  auditEnsemble,
  exportRun,
  importArchive,
  rebuild,
  remove,
  report,
  runEnsemble,
  runs,
  verify,
} from '../../src/index.js'
import { checkBeforeReading } from '../../src/store/checks/ensemble.js'
import { scenarioHashOf } from '../../src/store/ensembles/definition.js'
import { notesOn } from '../../src/store/ensembles/notes.js'
import { openStore } from '../../src/store/open.js'
import type { Store } from '../../src/store/store.js'
import { freshEmbedded, freshFolder, freshServer } from '../support/databases.js'
import { asOwner } from '../support/tampering.js'
import { CLOSED } from './books.js'

const file = join(freshFolder(), 'closed.jsonl')
let laptop: Store
let db: Store
let original: Awaited<ReturnType<typeof auditEnsemble>>

beforeAll(async () => {
  ;[laptop, db] = await Promise.all([freshEmbedded().then(openStore), freshServer().then(openStore)])
  await runEnsemble(CLOSED, { db: laptop, histories: 3, threads: 1 })
  await asOwner(
    laptop,
    "update ensembles set histories = 5; insert into ensemble_failures values ('closed', 4, 3, 'bad luck')",
  )
  original = await auditEnsemble('closed', { db: laptop })
  expect(await exportRun('closed', { db: laptop, output: file })).toMatchObject({ headHash: original.headHash })
})
beforeEach(async () => {
  for (const { run } of await runs({ db })) await remove(run, { db })
  await importArchive(file, { db })
})
afterAll(() => Promise.all([laptop.close(), db.close()]))

test('an ensemble begun on a laptop goes on on a server, and its new histories come back', async () => {
  expect(await auditEnsemble('closed', { db })).toEqual(original)
  expect(await importArchive(file, { db })).toMatchObject({
    imported: false,
    histories: 3,
    headHash: original.headHash,
  })
  expect(await runEnsemble(CLOSED, { db, histories: 5, threads: 1 })).toMatchObject({
    ensemble: 'closed',
    historiesAdded: 2,
  })
  const { headHash, file: back } = await exportRun('closed', { db, output: join(freshFolder(), 'back.jsonl') })
  expect(await importArchive(back, { db: laptop })).toMatchObject({ imported: true, status: 'finished', headHash })
  expect(await auditEnsemble('closed', { db: laptop })).toMatchObject({ recorded: 5, failed: 0, checked: true })
  expect(await verify('closed', { db: laptop, head: headHash })).toMatchObject({ ok: true, runs: { length: 5 } })
  await expect(verify('closed', { db: laptop, head: original.headHash })).rejects.toThrow(/no run ends on/)
})

test('it takes another name, and never joins a different ensemble', async () => {
  await runEnsemble({ ...CLOSED, seed: 2 }, { db, name: 'other', histories: 1, detach: true })
  await expect(importArchive(file, { db, name: 'other' })).rejects.toThrow(/"other" is taken.*--name/)
  expect(await importArchive(file, { db, name: 'copy' })).toMatchObject({ run: 'copy', headHash: original.headHash })
  expect((await verify(undefined, { db })).ok).toBe(true)
})

const startOf = (lines, run) => lines.findIndex((line) => line.includes(`"run":"closed/${run}"`))

test.each([
  ['its last history cut off', (lines) => lines.slice(0, startOf(lines, 3)), /2 histories, but 3 were exported/],
  ['half a history', (lines) => lines.slice(0, -3), /were recorded/],
  ['another scenario', (lines) => lines.with(1, lines[1].replace('"equity":5', '"equity":6')), /:2: .*scenario_hash/],
  ['a renumbered history', (lines) => lines.map((line) => line.replace('"closed/3"', '"closed/5"')), /not played from/],
  ['a history twice', (lines) => [...lines, ...lines.slice(startOf(lines, 3))], /not the next history/],
])('an archive with %s is refused before any store is made', async (_, edit, message) => {
  const [copy, place] = [join(freshFolder(), 'edited.jsonl'), freshFolder()]
  writeFileSync(copy, edit(readFileSync(file, 'utf8').trimEnd().split('\n')).join('\n'))
  await expect(importArchive(copy, { db: place })).rejects.toThrow(message)
  expect(readdirSync(place)).toEqual([])
})

test.each([
  ["update ensembles set scenario = jsonb_set(scenario, '{fund,equity}', '6')", 'closed'],
  ["update ensembles set seed = 'other'", 'closed'],
  ['update ensembles set histories = 2', 'closed/3'],
  ["update runs set ensemble = null where run = 'closed/2'", 'closed/2'],
])('after "%s", verify names %s, and nothing is added or goes out', async (edit, run) => {
  await asOwner(db, edit)
  for (const name of ['closed', undefined]) {
    const faulty = (await verify(name, { db })).runs.filter(({ fault }) => fault)
    expect(faulty).toMatchObject([{ run, fault: { check: 'ensemble' } }])
  }
  const output = join(freshFolder(), 'out.jsonl')
  for (const work of [
    () => runEnsemble(CLOSED, { db, histories: 5, threads: 1 }),
    () => auditEnsemble('closed', { db }),
    () => exportRun('closed', { db, output }),
  ]) {
    await expect(work()).rejects.toThrow(/the ensemble "closed" is damaged/)
  }
})

test('a scenario edited together with its hash no longer fits the histories', async () => {
  const scenario = { ...original.scenario, fund: { ...original.scenario.fund, equity: 6 } }
  await asOwner(
    db,
    `update ensembles set scenario = '${JSON.stringify(scenario)}', scenario_hash = '${scenarioHashOf({ scenario, inputs: [] })}'`,
  )
  expect((await verify('closed', { db })).runs.map(({ fault }) => fault?.check)).toEqual([
    'ensemble',
    'ensemble',
    'ensemble',
  ])
})

test('edited tables stop an audit and a report until they are rebuilt, unless the ensemble is too large to check', async () => {
  await asOwner(db, "update runs set status = 'open' where run = 'closed/2'")
  const refusal = /runs.status differs from the events.*cliquet rebuild "closed"$/
  await expect(auditEnsemble('closed', { db })).rejects.toThrow(refusal)
  await expect(report('closed', { db, output: join(freshFolder(), 'page.html') })).rejects.toThrow(refusal)
  for (const most of [
    { histories: 2, events: 1000 },
    { histories: 3, events: 10 },
  ]) {
    expect(await checkBeforeReading((await db.database()).db, 'closed', most)).toBe(false)
  }
  expect(notesOn(original, false).coverage).toMatch(/tables were not checked against the events/)
  await rebuild('closed', { db })
  expect(await auditEnsemble('closed', { db })).toEqual(original)
})
