import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest'
import { InputError } from '../../src/common/errors.js'
import { runEnsemble } from '../../src/ensemble/run-ensemble.js'
import { worker } from '../../src/ensemble/worker.js'
import { auditEnsemble } from '../../src/review/ensembles/operations.js'
import { audit, replay } from '../../src/review/operations.js'
import { advance } from '../../src/simulation/advance.js'
import { fork } from '../../src/simulation/fork.js'
import { run } from '../../src/simulation/run.js'
import { openStore } from '../../src/store/open.js'
import { exportArchive, importArchive, rebuild, remove, runs, sql, verify } from '../../src/store/operations.js'
import type { Store } from '../../src/store/store.js'
import { freshEmbedded, freshFolder } from '../support/databases.js'
import { headHashes, THIN } from './books.js'

/** Histories are played on this thread, which spares a thread's start in every test, and can be made to fail. */
const faults = vi.hoisted(() => ({ before: (_history: number): unknown => undefined }))
vi.mock('piscina', async () => {
  const { default: playHistory } = await import('../../src/ensemble/thread.js')
  class Piscina {
    on() {}
    async destroy() {}
    async run(task) {
      await faults.before(task.history)
      return playHistory(task)
    }
  }
  return { Piscina }
})

let db: Store
beforeAll(async () => {
  db = await openStore(await freshEmbedded())
})
afterAll(() => db.close())

function play(name: string, histories: number, more = {}, before = (_history: number): unknown => undefined) {
  faults.before = before
  return runEnsemble(THIN, { db, name, histories, threads: 2, ...more })
}

const single = (name: string, more = {}) => run(THIN, { db, name, threads: 1, ...more })

describe('histories', () => {
  test('each is the plain run of the seed SEED/number, and can be replayed, audited, verified and rebuilt', async () => {
    expect(await play('whole', 3)).toMatchObject({ status: 'complete', recorded: 3, historiesAdded: 3 })
    const hashes = await headHashes(db, 'whole')
    expect(new Set(Object.values(hashes)).size).toBe(3)
    expect((await single('alone', { set: ['seed=1/2'] })).headHash).toBe(hashes['whole/2'])
    expect((await replay('whole/2', { db })).years[0].year).toBe(2025)
    expect((await audit('whole/2', { db })).parties).toEqual((await audit('alone', { db })).parties)
    expect((await rebuild('whole', { db })).rebuilt).toHaveLength(3)
    expect(await verify('whole', { db })).toMatchObject({ ok: true, runs: { length: 3 } })
  })

  test('a larger N adds only the missing ones, and a smaller one deletes none', async () => {
    await play('grown', 3, { threads: 1 })
    await remove('grown/2', { db })
    const played: number[] = []
    expect(await play('grown', 5, {}, (history) => played.push(history))).toMatchObject({ historiesAdded: 3 })
    expect(played).toEqual([2, 4, 5])
    const onWarning = vi.fn()
    expect(await play('grown', 2, { onWarning })).toMatchObject({ histories: 5, recorded: 5, historiesAdded: 0 })
    expect(onWarning.mock.calls[0][0].message).toMatch(/keeps that size/)
    await play('at-once', 5)
    expect((await auditEnsemble('grown', { db })).headHash).toBe((await auditEnsemble('at-once', { db })).headHash)
  })

  test('a stop keeps those under way, and the ensemble can then be finished at a smaller size', async () => {
    const stop = new AbortController()
    const stopped = await play(
      'cut',
      1000,
      { threads: 1, signal: stop.signal },
      (history) => history === 2 && stop.abort(),
    )
    expect(stopped).toMatchObject({ status: 'incomplete', interrupted: true, recorded: 2 })
    expect((await auditEnsemble('cut', { db })).notes.coverage).toMatch(/2 of 1,000 histories.*998 are still to come/)
    expect(await play('cut', 3)).toMatchObject({ status: 'complete', histories: 3, interrupted: false })
  })

  test('no more are under way than there are threads, however slow the writer', async () => {
    let [done, ahead] = [0, 0]
    const onProgress = (progress) => {
      done = progress.done
    }
    await play('paced', 8, { onProgress }, (history) => {
      ahead = Math.max(ahead, history - done)
    })
    expect([done, ahead]).toEqual([8, 2])
  })

  test('one that keeps failing is marked after three tries, the others finish, and the next run tries again', async () => {
    const tries = { 1: 0, 2: 0, 3: 0 }
    const result = await play('faulty', 3, {}, (history) => {
      tries[history] += 1
      if (history === 2 || (history === 3 && tries[3] === 1)) throw new Error(`no luck in ${history}`)
    })
    expect(tries).toEqual({ 1: 1, 2: 3, 3: 2 })
    expect(result).toMatchObject({
      status: 'failed',
      recorded: 2,
      failures: [{ history: 2, attempts: 3, error: 'no luck in 2' }],
    })
    expect((await auditEnsemble('faulty', { db })).notes.coverage).toMatch(/1 failed.*may bias/)
    expect(await play('faulty', 3)).toMatchObject({ status: 'complete', historiesAdded: 1, failures: [] })
  })

  test('one cannot be advanced out of step with the others, but it can be forked', async () => {
    await play('short', 1, { set: ['until=2025', 'fund.equity=50'] })
    await expect(advance('short/1', { db, threads: 1 })).rejects.toThrow(/belongs to the ensemble "short".*fork/)
    expect(await fork('short/1', { db, year: 2026, name: 'longer', threads: 1 })).toMatchObject({ ensemble: null })
    expect(await auditEnsemble('short', { db })).toMatchObject({ recorded: 1, lastYear: 2025 })
  })
})

describe('names', () => {
  test('a changed scenario becomes NAME-2, and each resumes its own ensemble', async () => {
    const changed = { set: ['fund.equity=5'] }
    await play('base', 1)
    expect(await play('base', 1, changed)).toMatchObject({ ensemble: 'base-2' })
    expect(await play('base', 2, changed)).toMatchObject({ ensemble: 'base-2', historiesAdded: 1 })
    expect(await play('base', 1)).toMatchObject({ ensemble: 'base', recorded: 1, historiesAdded: 0 })
  })

  test("a run and an ensemble never share a name, nor does a run take a history's", async () => {
    await single('first')
    expect(await play('first', 1)).toMatchObject({ ensemble: 'first-2' })
    await single('slash/7')
    expect(await play('slash', 1)).toMatchObject({ ensemble: 'slash-2' })
    await play('held', 1)
    expect(await play('held/9', 1)).toMatchObject({ ensemble: 'held/9-2' })
    expect(await single('held')).toMatchObject({ run: 'held-2' })
    expect(await single('held/1', { set: ['seed=1/1'] })).toMatchObject({ run: 'held/1-2' })
    const file = join(freshFolder(), 'first.jsonl')
    await exportArchive('first', file, { db })
    for (const name of ['held', 'held/2']) {
      await expect(fork('first', { db, year: 2025, name, threads: 1 })).rejects.toThrow(/ensemble "held"/)
      await expect(importArchive(file, { db, name })).rejects.toThrow(InputError)
    }
  })

  test('another release reports a complete ensemble, and never adds to it', async () => {
    await play('old', 1)
    const client = await (await db.database()).connect()
    await client
      .query("update ensembles set engine_version = '0.0.1' where ensemble = 'old'")
      .finally(() => client.release())
    expect(await play('old', 1)).toMatchObject({ ensemble: 'old', engineVersion: '0.0.1' })
    const onWarning = vi.fn()
    expect(await play('old', 2, { onWarning })).toMatchObject({ ensemble: 'old-2', historiesAdded: 2 })
    expect(onWarning.mock.calls[0][0].message).toMatch(/begun by cliquet 0\.0\.1/)
  })

  test('runs lists an ensemble once, and its histories on request', async () => {
    await play('listed', 11)
    const listed = (await runs({ db })).filter((row) => row.run.startsWith('listed'))
    expect(listed).toMatchObject([{ run: 'listed', status: 'complete', histories: 11 }])
    expect((await runs({ db, ensemble: 'listed' })).map((row) => row.run).slice(8)).toEqual([
      'listed/9',
      'listed/10',
      'listed/11',
    ])
  })

  test('an ensemble is removed with its failures, also if it has no history', async () => {
    await play('gone', 2, {}, () => Promise.reject(new Error('no luck')))
    expect(await auditEnsemble('gone', { db })).toMatchObject({ recorded: 0, defaultFrequency: null, sentences: [] })
    expect(await verify('gone', { db })).toEqual({ ok: true, runs: [] })
    expect(await remove('gone', { db })).toEqual({ removed: [] })
    expect(await sql("select * from ensemble_failures where ensemble = 'gone'", { db })).toEqual([])
    await expect(auditEnsemble('gone', { db })).rejects.toThrow(/there is no run "gone"/)
  })

  test('a history is not written into another ensemble that took the name meanwhile', async () => {
    const swapped = play('swap', 1, {}, async () => {
      await remove('swap', { db })
      await play('swap', 1, { set: ['seed=2'] })
    })
    await expect(swapped).rejects.toThrow(/removed or changed while it ran/)
    expect(await db.getRun('swap/1')).toMatchObject({ seed: '2/1' })
  })
})

describe('bad input', () => {
  const years = [{ year: 2025, fund: 0.05 }]

  test.each([
    [{ history: 'average' }, {}, /average history draws nothing/],
    [{ history: { years } }, {}, /observed history happened only once/],
    [{ history: { years, otherwise: 'simulated' }, until: 2025 }, {}, /observed history happened only once/],
    [{}, { histories: 0 }, /from 1 to 1,000,000/],
    [{}, { histories: 1_000_001 }, /from 1 to 1,000,000/],
    [{}, { histories: 2.5 }, /whole number/],
    [{}, { threads: 0 }, /threads/],
    [{}, { name: 'x'.repeat(200) }, /at most 200 characters/],
    [{}, { detach: true }, /--detach needs a PostgreSQL server/],
  ])('%j with %j is refused before a store is made', async (fields, options, message) => {
    const folder = join(freshFolder(), 'store')
    const error = await runEnsemble({ ...THIN, ...fields }, { db: folder, histories: 2, ...options }).catch(
      (caught) => caught,
    )
    expect(error).toBeInstanceOf(InputError)
    expect(error.message).toMatch(message)
    expect(existsSync(folder)).toBe(false)
  })

  test('observed years may come before simulated ones', async () => {
    faults.before = () => undefined
    await runEnsemble({ ...THIN, history: { years, otherwise: 'simulated' } }, { db, name: 'onward', histories: 3 })
    const query =
      "select count(distinct fund_return) as returns from balance_sheets where run like 'onward/%' and year < 2027 group by year order by year"
    expect(await sql(query, { db })).toEqual([{ returns: 1 }, { returns: 3 }])
  })

  test('a worker needs a server, and a plain run takes no histories', async () => {
    await expect(worker({ db })).rejects.toThrow(/a worker needs a PostgreSQL server/)
    await expect(single('plain', { histories: 2 })).rejects.toThrow(/runEnsemble/)
  })
})
