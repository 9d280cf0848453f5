// Real worker processes on a real server.
import type { ChildProcess } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import pg from 'pg'
import { afterEach, expect, test } from 'vitest'
import { ENGINE_VERSION } from '../../src/common/package.js'
import { MOST_STARTS } from '../../src/ensemble/limits.js'
import { runEnsemble } from '../../src/ensemble/run-ensemble.js'
import { taskName } from '../../src/store/ensembles/queue.js'
import { remove, verify } from '../../src/store/operations.js'
import { cliquet, scratchFolder, startCliquet } from '../support/cli.js'
import { blankServer, freshEmbedded, freshServer, onServer } from '../support/databases.js'
import { watchTable, when } from '../support/waiting.js'
import { headHashes, THIN } from './books.js'

const file = join(scratchFolder(), 'thin.json')
writeFileSync(file, JSON.stringify(THIN))

const children: ChildProcess[] = []
afterEach(() => {
  for (const child of children.splice(0)) child.kill('SIGKILL')
})

function start(words: string[], db: string) {
  const started = { ...startCliquet([...words, '--threads', '1', '--db', db]), log: '' }
  children.push(started.child)
  started.child.stderr?.on('data', (text) => {
    started.log += text
  })
  return started
}

const logged = (commands, condition) =>
  when(
    commands.map(({ child }) => child.stderr),
    'data',
    condition,
  )
const queue = (db: string, histories: number, more = {}) => runEnsemble(file, { db, histories, detach: true, ...more })
const count = async (db: string, rows: string) => (await onServer(db, `select count(*)::integer from ${rows}`))[0].count
const jobs = (db: string) => count(db, 'graphile_worker.jobs')
const recordedBy = (log: string) => [...log.matchAll(/(\S+) recorded$/gm)].map(([, run]) => run)

/** Keeps any attempt to record a history waiting in the server, until the connection that this returns is ended. */
async function holdBack(db: string, run: string) {
  const gate = new pg.Client({ connectionString: db })
  await gate.connect()
  await gate.query(
    `create table gate ();
     create function hold() returns trigger language plpgsql as $$ begin perform from gate; return new; end $$;
     create trigger hold before insert on runs for each row when (new.run = '${run}') execute function hold()`,
  )
  await gate.query('begin; lock table gate')
  return gate
}

test("a killed worker's history is taken over, and each is recorded once with the embedded store's hash", async () => {
  const db = await freshServer()
  const gate = await holdBack(db, 'thin/3')
  expect(await queue(db, 12)).toMatchObject({ status: 'incomplete', recorded: 0, interrupted: false })
  const changes = await watchTable(db, 'graphile_worker._private_jobs')
  const workers = [start(['worker'], db), start(['worker'], db)]
  await logged(workers, () => workers.some(({ log }) => log.includes('thin/3 started')))
  const [victim, survivor] = workers[0].log.includes('thin/3 started') ? workers : workers.toReversed()
  // While its holder lives, a job is left alone, however long it takes.
  await when([changes], 'notification', async () => (await jobs(db)) === 1)
  expect(survivor.log).not.toContain('thin/3')
  victim.child.kill('SIGKILL')
  await logged([survivor], () => survivor.log.includes('thin/3 started again, attempt 2'))
  await gate.end()
  await when([changes], 'notification', async () => (await jobs(db)) === 0)
  await changes.end()
  survivor.child.kill('SIGTERM')
  expect(await survivor.finished).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Stopped after recording/),
  })

  const embedded = await freshEmbedded()
  await runEnsemble(file, { db: embedded, histories: 12, threads: 1 })
  const hashes = await headHashes(embedded, 'thin')
  expect(await headHashes(db, 'thin')).toEqual(hashes)
  expect(recordedBy(victim.log + survivor.log).sort()).toEqual(Object.keys(hashes).sort())
  // A doubled row of any table would be a fault.
  expect(await verify('thin', { db })).toMatchObject({ ok: true, runs: { length: 12 } })
  expect(victim.log + survivor.log).not.toContain(new URL(db).password || '\0')
})

test('workers may start together on an empty database, and each exits when it loses its connection', async () => {
  const db = await blankServer()
  const workers = [start(['worker'], db), start(['worker'], db)]
  await logged(workers, () => workers.every(({ log }) => log.includes('takes histories')))
  const theirs = "datname = current_database() and application_name = 'cliquet worker'"
  await onServer(db, `select pg_terminate_backend(pid) from pg_stat_activity where ${theirs}`)
  for (const { finished } of workers) {
    const { status, stderr } = await finished
    expect([status, stderr.trim().split('\n').slice(1)]).toEqual([
      1,
      [expect.stringMatching(/^error: lost the connection/)],
    ])
  }
})

test('a history that keeps failing or killing its workers is marked, the others finish, and run exits 1', async () => {
  const db = await freshServer()
  await onServer(db, `alter table runs add constraint unlucky check (run <> 'thin/2')`)
  await queue(db, 4)
  await onServer(db, `update graphile_worker._private_jobs set attempts = ${MOST_STARTS} where key like '%/4'`)
  // The waits between tries are skipped.
  await onServer(
    db,
    `create function hurry() returns trigger language plpgsql as $$ begin new.run_at = now(); return new; end $$;
     create trigger hurry before insert or update on graphile_worker._private_jobs
       for each row when (new.run_at > now()) execute function hurry()`,
  )
  const { finished } = start(['run', file, '--histories', '4', '--json'], db)
  const { status, stdout, stderr } = await finished
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^error: 2 of 4 histories failed/m)])
  expect(JSON.parse(stdout)).toMatchObject({
    status: 'failed',
    recorded: 2,
    failures: [
      { history: 2, attempts: 3, error: expect.stringContaining('unlucky') },
      { history: 4, attempts: MOST_STARTS, error: expect.stringContaining('workers stopped') },
    ],
  })
  await onServer(db, 'alter table runs drop constraint unlucky')
  expect(await cliquet(['run', file, '--histories', '4', '--threads', '1', '--db', db])).toMatchObject({ status: 0 })
  expect([await count(db, 'runs'), await count(db, 'ensemble_failures'), await jobs(db)]).toEqual([4, 0, 0])
})

test("a worker leaves another release's jobs alone, and says why", async () => {
  const db = await freshServer()
  await queue(db, 2, { name: 'foreign' })
  await onServer(
    db,
    `update ensembles set engine_version = '9.9.9';
     update graphile_worker._private_tasks set identifier = '${taskName('9.9.9')}'`,
  )
  await queue(db, 2)
  const worker = start(['worker'], db)
  await logged([worker], () => recordedBy(worker.log).length === 2 && worker.log.includes('warning'))
  expect(worker.log).toContain(`leaving "foreign" alone: it was queued by cliquet 9.9.9, and this is ${ENGINE_VERSION}`)
  expect(await count(db, `graphile_worker.jobs where attempts = 0`)).toBe(2)
  expect(await headHashes(db, 'foreign')).toEqual({})
})

test('queueing again doubles no job, a smaller N takes jobs off, and remove takes the rest', async () => {
  const db = await freshServer()
  await Promise.all([queue(db, 30), queue(db, 30)])
  await queue(db, 3, { name: 'kept' })
  expect([await count(db, 'ensembles'), await jobs(db)]).toEqual([2, 33])
  await queue(db, 10)
  expect(await jobs(db)).toBe(13)
  await remove('thin', { db })
  expect([await count(db, 'ensembles'), await jobs(db)]).toEqual([1, 3])
})

test('Ctrl-C records the history under way, leaves the rest queued, and says how to go on', async () => {
  const db = await freshServer()
  const gate = await holdBack(db, 'thin/1')
  const run = start(['run', file, '--histories', '5'], db)
  // A server announces nothing from a transaction that has not ended, so here it must be asked.
  const waiting = () => count(db, "pg_locks where relation = 'gate'::regclass and not granted")
  await expect.poll(waiting, { timeout: 120_000 }).toBe(1)
  run.child.kill('SIGINT')
  await logged([run], () => run.log.includes('Stopping'))
  await gate.end()
  const { status, stderr } = await run.finished
  expect([status, await count(db, 'runs'), await jobs(db)]).toEqual([130, 1, 4])
  expect(stderr).toMatch(/stay queued.*To go on: .*run .*--histories 5/)
  expect(stderr).not.toContain(new URL(db).password || '\0')
})
