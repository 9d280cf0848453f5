// One process's writes and syncs are recorded once. The disk at each cut is then built from that record.
import { execFileSync } from 'node:child_process'
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import seedrandom from 'seedrandom'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { sha256 } from '../../../src/common/hash.js'
import { range } from '../../../src/common/numbers.js'
import { run } from '../../../src/simulation/run.js'
import { withStore } from '../../../src/store/open.js'
import { runs, verify } from '../../../src/store/operations.js'
import { freshFolder } from '../../support/databases.js'
import { NODE_FLAGS } from '../../support/engine.js'
import { SMALL_BOOK } from '../small-book.js'
import { newDisk, readSteps } from './disk.js'

const CUTS = Number(process.env.CLIQUET_TEST_CUTS ?? 200)
const COHORT = { joins: '2025..2027', term: 4, premium: 100, guarantee: 0.01, participation: 0.8 }
const BOOK = { ...SMALL_BOOK, cohorts: [COHORT], valuation: { paths: 16 } }
/** The second finds a store that has been closed. */
const NAMES = ['earlier', 'later']
const beside = (name: string) => fileURLToPath(new URL(name, import.meta.url))

const [original, record] = [freshFolder(), join(freshFolder(), 'steps')]
/** In memory where the system has room for that, since each recovery syncs every file. */
const scratch = mkdtempSync(join(existsSync('/dev/shm') ? '/dev/shm' : freshFolder(), 'cliquet-cuts-'))
afterAll(() => rmSync(scratch, { recursive: true }))
let steps = []
/** While this is held, each new thread finds the database's code compiled. */
const compiled = []

beforeAll(() => {
  const preload = `--require ${JSON.stringify(beside('record-disk.cjs'))}`
  const env = { ...process.env, CUT_FOLDER: original, CUT_RECORD: record, NODE_OPTIONS: preload }
  const words = [beside('recorded-work.mjs'), JSON.stringify(BOOK), join(original, 'store'), ...NAMES]
  execFileSync(process.execPath, [...NODE_FLAGS, ...words], { env })
  steps = readSteps(record)
  const pglite = dirname(createRequire(import.meta.url).resolve('@electric-sql/pglite'))
  compiled.push(new WebAssembly.Module(readFileSync(join(pglite, 'pglite.wasm'))))
})

function contents(folder: string) {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort()
  return names.map((name) => [name, statSync(join(folder, name)).isFile() && sha256(readFileSync(join(folder, name)))])
}

test('the record misses no write, and has log files being recycled', () => {
  expect(steps.some(([kind, from]) => kind === 'rename' && /pg_wal.[0-9A-F]{24}$/.test(from))).toBe(true)
  const [disk, copy] = [newDisk(), freshFolder()]
  for (const step of steps) if (step[0] !== 'reported') disk.apply(step)
  disk.cut(copy, () => 'kept', undefined)
  expect(contents(copy)).toEqual(contents(original))
})

/** Creating and closing a store take most of the steps, so each stretch between two reports gets its share of cuts. */
function drawCuts(random: () => number) {
  const reports = [...steps.keys()].filter((index) => steps[index][0] === 'reported' && steps[index][2] > 0)
  const ends = [0, ...reports, steps.length]
  return range(1, CUTS)
    .map((count) => {
      if (count % 10 === 0) return Math.floor(random() * steps.length)
      const stretch = Math.floor(random() * (ends.length - 1))
      return ends[stretch] + Math.floor(random() * (ends[stretch + 1] - ends[stretch]))
    })
    .sort((a, b) => a - b)
}

test(`after each of ${CUTS} power cuts, every reported year is there and the run resumes to the clean hash`, async () => {
  const [{ headHash }] = await runs({ db: join(original, 'store') })
  const [random, disk, reported] = [seedrandom.alea('power cuts').double, newDisk(), new Map()]
  const yearsAtCuts = new Set()
  let next = 0
  for (const last of drawCuts(random)) {
    for (; next <= last; next++) {
      if (steps[next][0] === 'reported') reported.set(steps[next][1], steps[next][2])
      else disk.apply(steps[next])
    }
    const [folder, loss] = [join(scratch, 'cut'), [1, 0.5, 0.1][Math.floor(random() * 3)]]
    disk.cut(folder, () => (random() < loss ? 'dropped' : random() < 0.5 ? 'torn' : 'kept'), random)
    async function check(db) {
      for (const [name, years] of reported) {
        const resumed = await run(BOOK, { db, name, threads: 1 })
        const kept = resumed.lastYear - resumed.startYear + 1 - resumed.yearsAdded
        expect(kept, `years of ${name} after step ${last}`).toBeGreaterThanOrEqual(years)
        expect(resumed).toMatchObject({ run: name, headHash })
      }
      expect((await verify(undefined, { db })).ok, `after step ${last}`).toBe(true)
    }
    await withStore({ db: join(folder, 'store') }, check, { create: true })
    rmSync(folder, { recursive: true })
    yearsAtCuts.add(JSON.stringify([...reported]))
  }
  expect(yearsAtCuts.size).toBeGreaterThan(Math.min(12, CUTS / 8))
}, 1_800_000)
