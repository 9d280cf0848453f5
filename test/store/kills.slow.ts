import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import seedrandom from 'seedrandom'
import { describe, expect, test } from 'vitest'
import { range } from '../../src/common/numbers.js'
import { run } from '../../src/simulation/run.js'
import { withStore } from '../../src/store/open.js'
import { verify } from '../../src/store/operations.js'
import { BACKENDS } from '../support/databases.js'
import { NODE_FLAGS } from '../support/engine.js'
import { when } from '../support/waiting.js'
import { SMALL_BOOK } from './small-book.js'

const KILLS = Number(process.env.CLIQUET_TEST_KILLS ?? 20)
const KILLS_PER_STORE = 20
const YEARS = 8
const SCRIPT = fileURLToPath(new URL('./announced-run.mjs', import.meta.url))

/** A random delay after a line of output or a file has appeared. That aims alike on a fast machine and a slow one. */
interface Moment {
  line?: string
  file?: string
  milliseconds: number
}

function drawMoment(random: () => number, kill: number, db: string, isServer: boolean): Moment {
  const within = (most: number) => random() * most
  // The first two meet a store that is being created or migrated.
  if (kill < 2 && isServer) return { line: 'opening', milliseconds: 100 + within(200) }
  if (kill === 0) return { file: join(db, 'creating'), milliseconds: within(600) }
  if (kill === 1) return { file: join(db, 'data', 'PG_VERSION'), milliseconds: within(1200) }
  // After the kill before, opening an embedded store means recovering it.
  if (kill % 6 === 0) return { line: 'opening', milliseconds: within(isServer ? 300 : 1200) }
  if (kill % 6 === 1) return { line: `done ${YEARS}`, milliseconds: within(isServer ? 5 : 100) }
  return { line: `done ${Math.floor(within(YEARS))}`, milliseconds: within(60) }
}

/** Whether the kill came before the run's own end. */
async function killAt({ line, file, milliseconds }: Moment, name: string, db: string) {
  const child = spawn(process.execPath, [...NODE_FLAGS, SCRIPT, JSON.stringify(SMALL_BOOK), name, db])
  const [output, closed] = [{ stdout: '', stderr: '' }, once(child, 'close')]
  child.stdout.on('data', (text) => (output.stdout += text))
  child.stderr.on('data', (text) => (output.stderr += text))
  if (line) await Promise.race([when([child.stdout], 'data', () => output.stdout.includes(`${line}\n`)), closed])
  // A file cannot be watched for in a folder that does not exist yet.
  else while (!existsSync(file) && child.exitCode === null && child.signalCode === null) await setTimeout(2)
  await setTimeout(milliseconds)
  child.kill('SIGKILL')
  const [status] = await closed
  expect({ status: status ?? 0, stderr: output.stderr }).toEqual({ status: 0, stderr: '' })
  return status === null
}

describe.each(BACKENDS)('on $name', ({ name: backend, blank, isServer }) => {
  test.each(range(1, Math.ceil(KILLS / KILLS_PER_STORE)))(
    `${KILLS_PER_STORE} killed runs leave whole years, and resume to the clean run's hash (store %i)`,
    async (round) => {
      const [random, location] = [seedrandom.alea(`kills ${round} ${backend}`).double, await blank()]
      const names: string[] = []
      for (let kills = 0; kills < KILLS_PER_STORE; ) {
        names.push(`run-${names.length}`)
        if (await killAt(drawMoment(random, kills, location, isServer), names.at(-1), location)) kills++
        expect(names.length).toBeLessThan(3 * KILLS_PER_STORE)
      }
      await withStore({ db: location }, async (db) => {
        expect((await verify(undefined, { db })).runs.filter(({ fault }) => fault)).toEqual([])
        const clean = await run(SMALL_BOOK, { db, name: 'clean', threads: 1 })
        expect(clean).toMatchObject({ status: 'finished', yearsAdded: YEARS })
        const kept: number[] = []
        for (const name of names) {
          const resumed = await run(SMALL_BOOK, { db, name, threads: 1 })
          expect(resumed).toMatchObject({ run: name, headHash: clean.headHash })
          expect((await verify(name, { db, head: clean.headHash })).ok).toBe(true)
          kept.push(YEARS - resumed.yearsAdded)
        }
        expect(kept.filter((years) => years > 0 && years < YEARS).length).toBeGreaterThan(3)
        if (process.env.CLIQUET_TEST_KILLS) console.log(`${backend}, years kept by each run: ${kept.join(' ')}`)
      })
    },
    600_000,
  )
})
