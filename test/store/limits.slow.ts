import { spawnSync } from 'node:child_process'
import { closeSync, ftruncateSync, openSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { withStore } from '../../src/store/open.js'
import { sql } from '../../src/store/operations.js'
import { COMMAND } from '../support/cli.js'
import { BACKENDS, freshEmbedded, freshFolder } from '../support/databases.js'
import { SMALL_BOOK } from './small-book.js'

const PEAK = 'data:text/javascript,process.on("exit", () => console.log(process.resourceUsage().maxRSS / 1000))'

/** A command that fails, with its peak memory in MB. */
function measured(...words: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--import', PEAK, COMMAND, ...words], {
    encoding: 'utf8',
  })
  return { status, stderr, megabytes: Number(stdout) }
}

function limited(limit: string, ...words: string[]) {
  const script = `ulimit ${limit} && exec "$@" > out`
  return spawnSync('sh', ['-c', script, 'sh', process.execPath, COMMAND, ...words], {
    encoding: 'utf8',
    cwd: freshFolder(),
  })
}

test.each([
  ["select repeat('x', 1000000) from generate_series(1, 2000)", /more than 1,000,000 rows or 200 MB/],
  ["select repeat('x', 900000000)", /needs more memory/],
])('%s is refused before its memory is spent', async (query, message) => {
  const { status, stderr, megabytes } = measured('sql', query, '--db', await freshEmbedded())
  expect([status, stderr]).toEqual([1, expect.stringMatching(message)])
  expect(megabytes).toBeLessThan(900)
})

describe.each(BACKENDS)('on $name', ({ fresh }) => {
  test('rows that grow only later are refused too, and the store works on', async () => {
    await withStore({ db: await fresh() }, async (db) => {
      const query = "select case when n > 6000 then repeat('x', 100000) end from generate_series(1, 8200) n"
      await expect(sql(query, { db })).rejects.toThrow(/200 MB/)
      expect(await sql('select 1 as one', { db })).toEqual([{ one: 1 }])
    })
  })
})

test.each([
  ['', /is not an archive/],
  [
    '{"format":"cliquet-archive","version":1,"run":"a","createdAt":"2030-01-01T00:00:00Z","forkedFrom":null,"events":1,"headHash":""}\n',
    /:2: is longer than/,
  ],
])('import refuses a line of 600 MB without reading it', (heading, message) => {
  const file = join(freshFolder(), 'long.jsonl')
  writeFileSync(file, heading)
  const fd = openSync(file, 'r+')
  ftruncateSync(fd, 600e6)
  closeSync(fd)
  const { status, stderr, megabytes } = measured('import', file, '--db', freshFolder())
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)])
  expect(megabytes).toBeLessThan(500)
})

test('standard output that is cut short fails the command', () => {
  // No file may grow past 512 bytes.
  expect(limited('-f 1', 'init', '--list', '--json')).toMatchObject({
    status: 1,
    stderr: 'error: cannot write the output: the disk is full\n',
  })
})

test.each(['value', 'run'])('%s under a limit on address space says what is needed', (command) => {
  const file = join(freshFolder(), 'book.json')
  writeFileSync(file, JSON.stringify(SMALL_BOOK))
  const { status, stderr } = limited('-v 4000000', command, file, '--threads', '1')
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/^error: [^\n]*WebAssembly needs more address space[^\n]*\n$/),
  ])
})
