import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { withStore } from '../../src/store/open.js'
import { exportArchive, runs } from '../../src/store/operations.js'
import { cliquet, cliquetJson, typed } from '../support/cli.js'
import { freshFolder, freshServer, onServer } from '../support/databases.js'
import { makeYears } from '../support/years.js'

const file = join(freshFolder(), 'book.jsonl')
let db: string
const command = (args: string[]) => typed(args, { env: { CLIQUET_DB: db } })

beforeAll(async () => {
  db = await freshServer()
  await withStore({ db }, async (store) => {
    await store.append('book', 0, (await makeYears()).flat())
    await exportArchive('book', file, { db: store })
  })
})

test('sql prints a table, JSON or CSV, and reads standard input', async () => {
  const query =
    "select * from (values (2025, 0.25, E'a\\033[2J', null), (2026, 1e-12, '=1+1', true)) t (year, rate, note, ok)"
  expect((await command(['sql', query])).stdout.split('\n')).toEqual([
    'year       rate  note        ok',
    '----  ---------  ----------  ----',
    '2025  0.2500000  a\\u001b[2J  -',
    '2026    1.0e-12  =1+1        true',
    '',
    '2 rows',
    '',
  ])
  expect(await cliquetJson(['sql', '-', '--db', db], { input: '\uFEFFselect count(*) from cohorts;\r\n' })).toEqual([
    { count: 4 },
  ])
  expect((await command(['sql', 'select run, paid from defaults', '--csv'])).stdout).toBe('run,paid\n')
})

test('sql exits 2 on a write and 1 on its time limit', async () => {
  expect(await command(['sql', 'delete from cohorts'])).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/only reads/),
  })
  expect(await command(['sql', 'select pg_sleep(30)', '--timeout', '0.1'])).toMatchObject({ status: 1, stdout: '' })
})

test('verify exits 1 and names the fault, and the rebuild that it suggests mends it', async () => {
  await onServer(db, 'update balance_sheets set premiums = 7 where year = 2027')
  const { status, stdout } = await command(['verify'])
  expect(status).toBe(1)
  expect(stdout).toMatch(
    /^book: balance_sheets.premiums for 2027 is 7, but the events give [\s\S]*cliquet rebuild book\n$/,
  )
  expect((await command(['rebuild', 'book'])).stdout).toBe('Rebuilt the tables of 1 run.\n')
  const [{ headHash }] = await runs({ db })
  expect(await command(['verify', 'book', '--head', headHash])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(headHash),
  })
})

test('import adds a run, and remove takes it only with --yes where it cannot ask', async () => {
  expect((await command(['import', file, '--name', 'copy'])).stdout).toMatch(/^Verified and imported "copy": 6 years/)
  expect(await cliquet(['remove', 'copy', '--db', db], { input: 'y\n' })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/--yes/),
  })
  expect(await runs({ db })).toHaveLength(2)
  expect(await command(['remove', 'copy', '--yes'])).toMatchObject({ status: 0, stdout: 'Removed the run "copy".\n' })
  expect(await runs({ db })).toMatchObject([{ run: 'book' }])
})
