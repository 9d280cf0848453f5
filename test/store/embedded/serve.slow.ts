import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import pg from 'pg'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { PACKAGE_ROOT } from '../../../src/common/package.js'
import { run, runEnsemble, runs, serve, sql, verify } from '../../../src/index.js'
import { openStore } from '../../../src/store/open.js'
import { blocksOf } from '../../docs/pages.js'
import { THIN } from '../../ensemble/books.js'
import { startCliquet } from '../../support/cli.js'
import { freshEmbedded, freshFolder, freshServer } from '../../support/databases.js'
import { when } from '../../support/waiting.js'

const [location, temporary] = [await freshEmbedded(), freshFolder()]
const db = await openStore(location)
let server: ReturnType<typeof startCliquet>
let url = ''
let before = []

function psql(target: string, ...commands: string[]) {
  const words = ['-X', '--csv', '-v', 'ON_ERROR_STOP=1', target, ...commands.flatMap((command) => ['-c', command])]
  return new Promise<{ ok: boolean; stdout: string; stderr: string }>((resolve) => {
    execFile('psql', words, (error, stdout, stderr) => resolve({ ok: error === null, stdout, stderr }))
  })
}

async function connected() {
  const client = new pg.Client({ connectionString: url }).on('error', () => {})
  await client.connect()
  return client
}

beforeAll(async () => {
  await run(join(PACKAGE_ROOT, 'examples', 'portfolio.yaml'), { db, paths: 256, set: { until: 2027 }, threads: 1 })
  await runEnsemble(THIN, { db, name: 'many', histories: 3, threads: 1 })
  before = await runs({ db })
  // This process has the store open, and must make way for the copy.
  server = startCliquet(['serve', '--port', '0', '--db', location], { env: { TMPDIR: temporary } })
  let printed = ''
  server.child.stdout.on('data', (text) => (printed += text))
  await Promise.race([when([server.child.stdout], 'data', () => printed.includes('Ctrl-C')), server.finished])
  expect(printed).toMatch(/taken just now at \d{4}-/)
  url = /^postgres:\/\/reader:\w{32}@127\.0\.0\.1:\d+\/postgres$/m.exec(printed)[0]
})

afterAll(async () => {
  server.child.kill('SIGKILL')
  await db.close()
})

test("psql lists the views and runs the manual's queries, two sessions at once, while a run is under way", async () => {
  const queries = ['docs/sql.md', 'docs/scale.md'].flatMap((page) => blocksOf(page, 'sql').map(({ code }) => code))
  expect(queries.length).toBeGreaterThan(3)
  const held = spawn('psql', ['-X', '--csv', url])
  held.stdin.write('begin; select count(*) as open from runs;\n')
  await once(held.stdout, 'data')
  const stop = new AbortController()
  const underWay = runEnsemble(THIN, { db, name: 'endless', histories: 100_000, threads: 1, signal: stop.signal })
  const { ok, stdout, stderr } = await psql(
    url,
    '\\dv',
    '\\d+ valuations',
    ...queries,
    '\\copy (select run from runs order by 1) to stdout',
  )
  stop.abort()
  expect(await underWay).toMatchObject({ interrupted: true })
  expect([ok, stderr]).toEqual([
    true,
    expect.stringMatching(/^NOTICE: +This is a read-only copy of the store, taken at /),
  ])
  expect(stdout).toMatch(/public,transfer_flows,view[\s\S]*The standard error of npv[\s\S]*many\/3\nportfolio\n$/)
  held.stdin.end('commit;\n')
  expect((await once(held, 'close'))[0]).toBe(0)
})

test('a wrong password is refused', async () => {
  const { ok, stderr } = await psql(url.replace(/:\w{32}@/, ':wrong@'), 'select 1')
  expect([ok, stderr]).toEqual([false, expect.stringContaining('password authentication failed')])
})

test("a client gets the store's figures, with statements of its own, and can change nothing and reach no file", async () => {
  const file = join(freshFolder(), 'private.txt')
  writeFileSync(file, 'private')
  const [client, other] = [await connected(), await connected()]
  const query = "select * from balance_sheets where run = 'portfolio' order by year"
  expect((await client.query({ name: 'same', text: query })).rows).toEqual(await sql(query, { db }))
  expect((await other.query({ name: 'same', text: 'select $1::integer as n', values: [7] })).rows).toEqual([{ n: 7 }])
  expect((await other.query("select repeat('x', 1000) from generate_series(1, 30000)")).rows).toHaveLength(30_000)
  await expect(client.query('delete from balance_sheets')).rejects.toThrow(/read-only transaction/)
  await client.query('set default_transaction_read_only = off; reset session authorization')
  for (const statement of [
    'delete from balance_sheets',
    'drop table defaults',
    'set role keeper',
    'set session authorization keeper',
    'alter role reader superuser',
    'update pg_authid set rolsuper = true',
    `select pg_read_file('${file}')`,
    `select lo_import('${file}')`,
    `copy cohorts to '${file}.csv'`,
    `load '${file}'`,
  ]) {
    await expect(client.query(statement), statement).rejects.toMatchObject({ code: '42501' })
  }
  await Promise.all([client.end(), other.end()])
  expect([readFileSync(file, 'utf8'), existsSync(`${file}.csv`)]).toEqual(['private', false])
  expect((await runs({ db })).slice(0, 2)).toEqual(before)
  expect((await verify('portfolio', { db })).ok).toBe(true)
})

test('Ctrl-C in psql ends an endless query, and Ctrl-C in serve ends its sessions and leaves no file', async () => {
  const endless = 'with recursive r(n) as (select 1 union all select n from r) select count(*) from r'
  const client = spawn('psql', ['-X', url, '-c', 'select 1', '-c', endless])
  let said = ''
  client.stderr.on('data', (text) => (said += text))
  await once(client.stdout, 'data')
  client.kill('SIGINT')
  await once(client, 'close')
  expect(said).toMatch(/cancel/i)
  await connected()
  expect(readdirSync(temporary)).toEqual([])
  server.child.kill('SIGINT')
  expect(await server.finished).toMatchObject({ status: 0, stderr: '' })
})

test('a server, or a place with no store, is not served', async () => {
  await expect(serve({ db: await freshServer() })).rejects.toThrow(/on a PostgreSQL server already/)
  await expect(serve({ db: freshFolder() })).rejects.toThrow(/there is no store at/)
})
