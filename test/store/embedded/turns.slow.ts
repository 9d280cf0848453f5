import { execFileSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { run } from '../../../src/simulation/run.js'
import { closeLock, lockFolder } from '../../../src/store/embedded/lock.js'
import { FORMAT_VERSION } from '../../../src/store/format.js'
import { withStore } from '../../../src/store/open.js'
import { exportArchive, runs, verify } from '../../../src/store/operations.js'
import { COMMAND, cliquet } from '../../support/cli.js'
import { freshEmbedded, freshFolder } from '../../support/databases.js'
import { makeYears } from '../../support/years.js'
import { SMALL_BOOK } from '../small-book.js'

const years = await makeYears()

test('processes take turns on one embedded store, and lose no row', async () => {
  const [db, file] = [await freshEmbedded(), join(freshFolder(), 'book.jsonl')]
  await withStore({ db }, async (store) => {
    await store.append('holder', 0, years[0])
    await exportArchive('holder', file, { db: store })
    const imports = ['one', 'other'].map((name) => cliquet(['import', file, '--name', name, '--db', db]))
    expect(await Promise.all(imports)).toMatchObject([{ status: 0 }, { status: 0 }])
    await store.append('holder', years[0].length, years[1])
    expect((await runs({ db: store })).map(({ run }) => run).sort()).toEqual(['holder', 'one', 'other'])
    expect((await verify(undefined, { db: store })).ok).toBe(true)
  })
})

test('a command reads while a run is busy with a year, and the run ends on its clean hash', async () => {
  await withStore({ db: await freshEmbedded() }, async (db) => {
    const seen = []
    const onProgress = ({ done }) => {
      // This blocks the run's own thread, as a long valuation does.
      if (done === 3)
        seen.push(...JSON.parse(execFileSync(process.execPath, [COMMAND, 'runs', '--json', '--db', db.location])))
    }
    const { headHash } = await run(SMALL_BOOK, { db, name: 'watched', threads: 1, onProgress })
    expect(seen).toMatchObject([{ run: 'watched', status: 'open', lastYear: 2027 }])
    expect((await run(SMALL_BOOK, { db, name: 'clean', threads: 1 })).headHash).toBe(headHash)
  })
})

test('a process that gave way stops if a newer release has had the store meanwhile', async () => {
  const db = await freshEmbedded()
  await withStore({ db }, async (store) => {
    const lock = await lockFolder(db, db)
    await expect(lockFolder(db, db, 0.1)).rejects.toThrow(/is in use by another process, which has not made way/)
    writeFileSync(join(db, 'format'), `${FORMAT_VERSION + 1}`)
    closeLock(lock)
    await expect(store.append('a', 0, years[0])).rejects.toThrow(/from a newer release/)
  })
})
