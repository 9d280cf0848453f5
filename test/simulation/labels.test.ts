import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import {
  advance,
  audit,
  auditEnsemble,
  exportArchive,
  fork,
  importArchive,
  rebuild,
  run,
  runEnsemble,
  sql,
  verify,
} from '../../src/index.js'
import { loadScenario } from '../../src/scenario/load.js'
import { readLabels } from '../../src/store/labels.js'
import { openStore } from '../../src/store/open.js'
import type { Store } from '../../src/store/store.js'
import { GOMPERTZ, MARKET } from '../support/books.js'
import { scratchFolder } from '../support/cli.js'
import { freshServer } from '../support/databases.js'

const folder = scratchFolder()
let db: Store
beforeAll(async () => {
  db = await openStore(await freshServer())
})
afterAll(() => db.close())

const SAVER = { term: 2, age: 70, lives: 100, premium: 1, guarantee: 0.01, participation: 0.9 }
const BOOK = {
  start: 2025,
  market: MARKET,
  mortality: { table: GOMPERTZ },
  fund: { stocks: 0.1, equity: 200 },
  cohorts: [{ ...SAVER, joins: '2025..2028' }],
  valuation: { paths: 64 },
}
const LABELLED = {
  ...BOOK,
  title: 'Two <b>generations</b>',
  currency: 'EUR',
  cohorts: [
    { ...SAVER, joins: '2025..2026', group: 'early' },
    { ...SAVER, joins: '2027..2028', group: "late'" },
  ],
}
const as = (name, more = {}) => ({ db, name, threads: 1, ...more })
const groupsOf = async (name) =>
  (await sql(`select cohort_group from cohorts where run = '${name}' order by joins`, { db })).map(
    (row) => row.cohort_group,
  )
const GROUPS = ['early', 'early', "late'", "late'"]

test('a finished run takes new labels and stays the same run, through verify, rebuild and an archive', async () => {
  const plain = await run(BOOK, as('book'))
  expect(await groupsOf('book')).toEqual([null, null, null, null])
  const again = await run(LABELLED, as('book'))
  expect(again).toMatchObject({ run: 'book', headHash: plain.headHash, yearsAdded: 0, relabelled: true })
  expect((await run(LABELLED, as('book'))).relabelled).toBeUndefined()
  await rebuild('book', { db })
  await exportArchive('book', join(folder, 'book.jsonl'), { db })
  await importArchive(join(folder, 'book.jsonl'), { db, name: 'copy' })
  for (const name of ['book', 'copy']) {
    expect(await groupsOf(name)).toEqual(GROUPS)
    expect(await readLabels(db, name)).toMatchObject({ title: LABELLED.title, currency: 'EUR' })
    expect((await verify(name, { db, head: plain.headHash })).ok).toBe(true)
  }
  expect((await audit('copy', { db, by: 'group' })).sentences.join(' ')).toMatch(/of any group: €\d/)
})

test('labels move no hash of a new run, and reach the cohorts that join later', async () => {
  const labelled = await run(
    BOOK,
    as('titled', { set: ['title=Ours', 'cohorts.0.group=all', 'cohorts.2028.group=last'] }),
  )
  const whole = await run(BOOK, as('whole', { set: ['title=Ours', 'cohorts.0.group=all'] }))
  expect(whole.headHash).toBe((await run(BOOK, as('bare'))).headHash)
  expect(await groupsOf(labelled.run)).toEqual(['all', 'all', 'all', 'last'])
})

test('advance and fork change labels, of recorded cohorts too, and record no amendment', async () => {
  await run({ ...LABELLED, until: 2026 }, as('open'))
  await advance('open', { db, threads: 1, until: 2027, set: ['cohorts.2025.group=first', 'currency=null'] })
  await fork('open', as('branch', { year: 2027, set: ['title=Branch'] }))
  const ended = await advance('open', { db, threads: 1 })
  const renamed = await advance('open', { db, set: ['cohorts.2026.group=null'] })
  expect(renamed).toMatchObject({ status: 'finished', headHash: ended.headHash, relabelled: true })
  expect(await groupsOf('open')).toEqual(['first', null, "late'", "late'"])
  expect(await readLabels(db, 'branch')).toEqual({
    title: 'Branch',
    groups: { 2025: 'first', 2026: 'early', 2027: "late'", 2028: "late'" },
  })
  expect(await sql(`select run from events where type = 'ScenarioAmended'`, { db })).toEqual([])
  await expect(advance('open', { db, set: ['title=x', 'fund.stocks=5%'] })).rejects.toThrow('no year to add')
})

test('model points may gain a group column, and rows of different groups do not merge', async () => {
  const file = join(folder, 'points.csv')
  const book = { ...BOOK, cohorts: [{ file, term: 2, premium: 1, guarantee: 0.01, participation: 0.9 }] }
  writeFileSync(file, 'age,lives\n60,10\n70,20\n70,30\n')
  const plain = await run(book, as('points'))
  writeFileSync(file, 'age,lives,group\n60,10,young\n70,20,old\n70,30,old\n')
  expect(await run(book, as('points'))).toMatchObject({ run: 'points', headHash: plain.headHash })
  expect((await readLabels(db, 'points')).groups).toEqual({ 'points-age60': 'young', 'points-age70': 'old' })
  writeFileSync(file, 'age,lives,group\n60,10,young\n70,20,old\n70,30,older\n')
  expect(Object.values((await loadScenario(book)).labels.groups)).toEqual(['young', 'old', 'older'])
  expect((await run(book, as('points'))).run).toBe('points-2')
})

test('an ensemble takes new labels too, and its groups are added up within each history', async () => {
  await runEnsemble(BOOK, as('many', { histories: 2 }))
  const again = await runEnsemble(LABELLED, as('many', { histories: 3 }))
  expect(again).toMatchObject({ ensemble: 'many', historiesAdded: 1, relabelled: true })
  await exportArchive('many', join(folder, 'many.jsonl'), { db })
  await importArchive(join(folder, 'many.jsonl'), { db, name: 'moved' })
  for (const name of ['many/1', 'many/3', 'moved/2']) expect(await groupsOf(name)).toEqual(GROUPS)
  expect((await verify(undefined, { db })).ok).toBe(true)

  const { parties } = await auditEnsemble('moved', { db, by: 'group' })
  const [expected] = await sql(
    `select avg(total) as value, stddev_samp(total) / sqrt(3) as se from (
       select sum(amount_at_start) as total from transfers where run like 'moved/%' and party in ('2025', '2026') group by run) sums`,
    { db },
  )
  expect(parties.map(({ party }) => party)).toEqual(['early', "late'", 'shareholders'])
  expect(parties[0].total.mean).toEqual({
    value: expect.closeTo(expected.value, 9),
    se: expect.closeTo(expected.se, 9),
  })
})

test('a group cannot take the name of another party', async () => {
  await expect(loadScenario(BOOK, { set: ['cohorts.0.group=shareholders'] })).rejects.toThrow('name of another party')
})
