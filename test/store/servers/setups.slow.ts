// A server of this file's own, which can be restarted, given TLS and put behind pgbouncer.
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { appendFileSync, chmodSync, chownSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import pg from 'pg'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { runEnsemble } from '../../../src/ensemble/run-ensemble.js'
import { worker } from '../../../src/ensemble/worker.js'
import { run } from '../../../src/simulation/run.js'
import { sql, verify } from '../../../src/store/operations.js'
import { CLOSED } from '../../ensemble/books.js'
import { cliquet, startCliquet } from '../../support/cli.js'
import { freshFolder, onServer } from '../../support/databases.js'
import { freePort, restartServer, startServer, stopServer } from '../../support/server.js'
import { when } from '../../support/waiting.js'

const folder = freshFolder()
const data = join(folder, 'server', 'data')
let db = ''

beforeAll(async () => {
  chmodSync(folder, 0o711)
  db = await startServer(folder)
  await run(CLOSED, { db, name: 'first', threads: 1 })
})
afterAll(() => stopServer(folder))

async function pooled(mode: string) {
  const [{ port, password }, own, home] = [new URL(db), await freePort(), freshFolder()]
  chmodSync(home, 0o755)
  writeFileSync(join(home, 'users'), `"postgres" "${password}"\n`)
  const settings = `listen_addr = 127.0.0.1\nlisten_port = ${own}\nunix_socket_dir =\nauth_type = plain\nauth_file = users`
  writeFileSync(
    join(home, 'ini'),
    `[databases]\n* = host=127.0.0.1 port=${port}\n[pgbouncer]\n${settings}\npool_mode = ${mode}\n`,
  )
  const { uid, gid } = statSync(data)
  const child = spawn('/usr/sbin/pgbouncer', ['ini'], { cwd: home, uid, gid })
  onTestFinished(() => void child.kill('SIGKILL'))
  let log = ''
  child.stderr.on('data', (text) => (log += text))
  await Promise.race([when([child.stderr], 'data', () => log.includes('process up')), once(child, 'close')])
  return Object.assign(new URL(db), { port: own }).href
}

test('through a transaction pooler a run works, and the queue is refused by name before any lock is taken', async () => {
  const url = await pooled('transaction')
  const refusal = /is a pooler in transaction mode, such as pgbouncer/
  await expect(runEnsemble(CLOSED, { db: url, histories: 2, threads: 1 })).rejects.toThrow(refusal)
  await expect(worker({ db: url, threads: 1 })).rejects.toThrow(refusal)
  expect(
    await onServer(db, "select from pg_locks where locktype = 'advisory' union all select from ensembles"),
  ).toEqual([])
  await run(CLOSED, { db: url, name: 'pooled', threads: 1 })
  expect((await verify('pooled', { db: url })).ok).toBe(true)
})

test('through a session pooler an ensemble works', async () => {
  const result = await runEnsemble(CLOSED, { db: await pooled('session'), name: 'sessions', histories: 2, threads: 1 })
  expect(result).toMatchObject({ status: 'complete', recorded: 2 })
})

test('a restart of the server during an ensemble gives the error alone', async () => {
  const file = join(freshFolder(), 'closed.json')
  writeFileSync(file, JSON.stringify(CLOSED))
  const { child, finished } = startCliquet(['run', file, '--histories', '5000', '--threads', '2', '--db', db])
  onTestFinished(() => void child.kill('SIGKILL'))
  const recorded = async () => (await onServer(db, "select from runs where ensemble = 'closed'")).length
  await expect.poll(recorded, { timeout: 120_000, interval: 200 }).toBeGreaterThan(3)
  restartServer(folder)
  expect(await finished).toMatchObject({ status: 1, stderr: expect.stringMatching(/^error: [^\n]+\n$/) })
  expect(await onServer(db, 'select from ensemble_failures')).toEqual([])
})

test('so does one that finds a worker asking for a job as it stops', async () => {
  // Also those that the last test's worker still holds, which this one would take over.
  await onServer(db, 'delete from graphile_worker._private_jobs')
  const { child, finished } = startCliquet(['worker', '--threads', '1', '--db', db])
  onTestFinished(() => void child.kill('SIGKILL'))
  await once(child.stderr, 'data')
  const gate = new pg.Client({ connectionString: db }).on('error', () => {})
  await gate.connect()
  await gate.query('begin; lock table graphile_worker._private_jobs in exclusive mode')
  const asking = "select from pg_stat_activity where wait_event_type = 'Lock' and application_name = 'cliquet'"
  await expect.poll(async () => (await onServer(db, asking)).length, { timeout: 120_000 }).toBeGreaterThan(0)
  const failed = once(child.stderr, 'data')
  await onServer(db, "select pg_terminate_backend(pid) from pg_stat_activity where application_name = 'cliquet worker'")
  await failed
  restartServer(folder)
  expect((await finished).stderr.split('\n').slice(1)).toEqual([
    expect.stringMatching(/^error: lost the connection/),
    '',
  ])
})

test('sslmode means what it means to psql, and pg has nothing to add', async () => {
  const query = 'select ssl from pg_stat_ssl where pid = pg_backend_pid()'
  // As the superuser, sql takes a role that does not see the session's details.
  const usesTls = async (parameters: string) => {
    const url = `${db.replace('//postgres:', '//plain:')}?${parameters}`
    return (await sql(query, { db: url }))[0].ssl
  }
  await onServer(db, `create role plain login password '${new URL(db).password}'`)
  expect(await usesTls('sslmode=prefer')).toBe(false)
  await expect(usesTls('sslmode=require')).rejects.toThrow(/^cannot connect to [^\n]+does not support SSL[^\n]*$/)

  const names = ['-subj', '/CN=elsewhere', '-keyout', 'server.key', '-out', 'server.crt']
  execFileSync('openssl', ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', ...names], { cwd: data, stdio: 'pipe' })
  chownSync(join(data, 'server.key'), statSync(data).uid, statSync(data).gid)
  appendFileSync(join(data, 'postgresql.conf'), 'ssl = on\n')
  restartServer(folder)
  const root = `sslrootcert=${join(data, 'server.crt')}`
  const modes = ['disable', 'allow', 'prefer', 'require', `verify-ca&${root}`]
  expect(await Promise.all(modes.map((mode) => usesTls(`sslmode=${mode}`)))).toEqual([false, false, true, true, true])
  await expect(usesTls('sslmode=verify-full')).rejects.toThrow(/self.signed certificate/)
  await expect(usesTls(`sslmode=verify-full&${root}`)).rejects.toThrow(/does not match/)
  expect(await cliquet(['runs', '--db', `${db}?sslmode=require`])).toMatchObject({ status: 0, stderr: '' })

  writeFileSync(join(data, 'pg_hba.conf'), 'hostssl all all 127.0.0.1/32 password\n')
  restartServer(folder)
  expect(await usesTls('')).toBe(true)
})
