import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { remove, runEnsemble, verify, worker } from '../../src/index.js'
import { headHashes } from '../ensemble/books.js'
import { scratch } from '../files/scratch.js'
import { freshEmbedded, freshServer } from '../support/databases.js'
import { BOOK, setOf, storedScenario } from './books.js'

const { folder, write } = scratch()

test('a worker plays a set without its file, as one machine does, and never with the rows of a removed namesake', async () => {
  const [db, local, file] = [await freshServer(), await freshEmbedded(), join(folder, 'set.csv')]
  const play = (options) =>
    runEnsemble({ ...BOOK, history: { scenarios: { file } } }, { histories: 4, threads: 1, ...options })
  write(setOf(0.3), 'set.csv')
  await play({ db, detach: true })
  await remove('book', { db })
  write(setOf(), 'set.csv')
  await play({ db, detach: true })
  await play({ db: local })
  rmSync(file)
  const stop = new AbortController()
  let left = 4
  await worker({
    db,
    threads: 1,
    signal: stop.signal,
    onStep: ({ outcome }) => outcome === 'recorded' && --left === 0 && stop.abort(),
  })
  expect(await headHashes(db, 'book')).toEqual(await headHashes(local, 'book'))
  expect((await storedScenario('book/4', db)).history.years[0].stocks).toBe(0.02)
  expect((await verify('book', { db })).ok).toBe(true)
})
