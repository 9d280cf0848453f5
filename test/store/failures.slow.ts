import { spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { type AddressInfo, connect, createServer } from 'node:net'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { run } from '../../src/simulation/run.js'
import { withStore } from '../../src/store/open.js'
import { runs, verify } from '../../src/store/operations.js'
import { COMMAND, cliquet, cliquetJson } from '../support/cli.js'
import { blankServer, freshEmbedded, freshFolder, freshServer } from '../support/databases.js'
import { SMALL_BOOK } from './small-book.js'

function scenarioFile(scenario: object) {
  const file = join(freshFolder(), 'book.json')
  writeFileSync(file, JSON.stringify(scenario))
  return file
}

function expectResumable(file: string, location: string) {
  return withStore({ db: location }, async (db) => {
    expect((await verify(undefined, { db })).ok).toBe(true)
    const clean = await run(file, { db, name: 'clean', threads: 1 })
    expect(await run(file, { db, threads: 1 })).toMatchObject({ run: 'book', headHash: clean.headHash })
  })
}

/** Stands between the command and the test's server, and hangs up as the fourth year is sent. */
async function failingLine(url: string) {
  const { hostname, port } = new URL(url)
  let years = 0
  const relay = createServer((client) => {
    const server = connect(Number(port || 5432), hostname)
    server.pipe(client).on('error', () => {})
    client.on('close', () => server.destroy())
    server.on('error', () => client.destroy())
    client.on('data', (bytes) => {
      if (bytes.includes('new_events as') && ++years === 4) client.destroy()
      else server.write(bytes)
    })
  })
  await once(relay.listen(0, '127.0.0.1'), 'listening')
  const host = `127.0.0.1:${(relay.address() as AddressInfo).port}`
  return { relay, url: Object.assign(new URL(url), { host, search: 'sslmode=disable' }).href }
}

test('a lost connection gives one line with no password, and leaves whole years', async () => {
  const [db, file] = [await freshServer(), scenarioFile(SMALL_BOOK)]
  const { relay, url } = await failingLine(db)
  const { status, stderr } = await cliquet(['run', file, '--threads', '1', '--db', url])
  relay.close()
  expect(status).toBe(1)
  expect(stderr).toMatch(/^error: lost the connection to postgres:\/\/[^:]+@127\.0\.0\.1:[^\n]+resumes\n$/)
  expect(await runs({ db })).toMatchObject([{ status: 'open', lastYear: 2027 }])
  await expectResumable(file, db)
})

test('a full disk gives one line, and leaves whole years', async () => {
  const cohorts = [{ joins: '2025..2054', term: 15, premium: 100, guarantee: 0, participation: 0.5 }]
  const [db, file] = [await freshEmbedded(), scenarioFile({ ...SMALL_BOOK, cohorts, valuation: { paths: 32 } })]
  // No file may grow past 1,000 kB, which the write-ahead log soon does. POSIX counts in blocks of 512 bytes.
  const limited = ['-c', 'ulimit -f 2000 && exec "$@"', 'sh', process.execPath, COMMAND]
  const { status, stderr } = spawnSync('sh', [...limited, 'run', file, '--threads', '1', '--db', db], {
    encoding: 'utf8',
  })
  expect(stderr).toMatch(/^error: the disk that holds [^\n]+ is full[^\n]+\n$/)
  expect(status).toBe(1)
  await expectResumable(file, db)
})

test('two commands that start the same run on a blank server both end on one history', async () => {
  const [db, file] = [await blankServer(), scenarioFile(SMALL_BOOK)]
  const [one, other] = await Promise.all([1, 2].map(() => cliquetJson(['run', file, '--threads', '1', '--db', db])))
  expect(other).toMatchObject({ run: 'book', status: 'finished', headHash: one.headHash })
  expect(await verify(undefined, { db })).toMatchObject({ ok: true, runs: [{ headHash: one.headHash }] })
})
