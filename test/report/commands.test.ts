import { existsSync, realpathSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { scratchFolder, typed, typedJson } from '../support/cli.js'
import { storeWith } from './books.js'

const store = storeWith(['crash'])
const cwd = realpathSync(scratchFolder())
const surroundings = () => ({ cwd, env: { CLIQUET_DB: store.db.location } })

test('report writes RUN.html and prints its path', async () => {
  const { status, stdout } = await typed(['report', 'crash'], surroundings())
  expect([status, stdout.split('\n')[1]]).toEqual([0, join(cwd, 'crash.html')])
  expect(existsSync(join(cwd, 'crash.html'))).toBe(true)
})

test('a path that cannot be written gives one line and exit status 2', async () => {
  const finished = await typed(['report', 'crash', '-o', 'no/page.html'], surroundings())
  expect(finished).toEqual({
    status: 2,
    stdout: '',
    stderr: 'error: cannot write no/page.html: its folder does not exist\n',
  })
})

test('export writes RUN.xlsx', async () => {
  expect(await typedJson(['export', 'crash'], surroundings())).toMatchObject({
    format: 'xlsx',
    file: join(cwd, 'crash.xlsx'),
    rows: { balance_sheets: 3, defaults: 2 },
  })
})
