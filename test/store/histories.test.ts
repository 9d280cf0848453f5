import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { lastValueFrom } from 'rxjs'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { sumBy } from '../../src/common/numbers.js'
import { ENGINE_VERSION } from '../../src/common/package.js'
import { findEvent } from '../../src/portfolio/events.js'
import { fold } from '../../src/portfolio/evolve.js'
import { loadScenario } from '../../src/scenario/load.js'
import { openingEvent } from '../../src/simulation/record.js'
import { run } from '../../src/simulation/run.js'
import { playYears } from '../../src/simulation/stream.js'
import { openStore } from '../../src/store/open.js'
import { rebuild, verify } from '../../src/store/operations.js'
import { type Projections, readProjections } from '../../src/store/projections/read.js'
import type { Store } from '../../src/store/store.js'
import { cliquetJson } from '../support/cli.js'
import { BACKENDS, freshFolder, freshServer } from '../support/databases.js'
import { randomScenario } from './random-scenario.js'
import { SMALL_BOOK } from './small-book.js'

/** With enough paths for the work to be shared between threads. */
const THREADED_BOOK = { ...SMALL_BOOK, valuation: { paths: 8192 } }
let headOnTwoThreads: string

beforeAll(async () => {
  const file = join(freshFolder(), 'book.json')
  writeFileSync(file, JSON.stringify(THREADED_BOOK))
  headOnTwoThreads = (await cliquetJson(['run', file, '--threads', '2', '--db', await freshServer()])).headHash
})

/** From the tables alone, as an auditor would check it. */
function expectMoneyConserved(openingAssets: number, { balance_sheets, cohort_years, transfers }: Projections) {
  let assets = openingAssets
  for (const sheet of balance_sheets) {
    const ofYear = cohort_years.filter(({ year }) => year === sheet.year)
    const [premiums, benefits] = [sumBy(ofYear, (row) => row.premiums), sumBy(ofYear, (row) => row.benefits)]
    const grown = (assets + sheet.equity_paid_in + premiums) * (1 + sheet.fund_return)
    const rounding = 1e-9 * (1 + Math.abs(grown) + sheet.claims)
    expect(Math.abs(grown - benefits - sheet.assets)).toBeLessThan(rounding)
    expect(Math.abs(sumBy(ofYear, (row) => row.claim) + sheet.equity - sheet.assets)).toBeLessThan(rounding)
    expect(Math.abs(sumBy(transfers, (row) => (row.year === sheet.year ? row.amount : 0)))).toBeLessThan(rounding)
    assets = sheet.assets
  }
}

describe.each(BACKENDS)('on $name', ({ fresh, isServer }) => {
  let db: Store
  beforeAll(async () => {
    db = await openStore(await fresh())
  })
  afterAll(() => db.close())

  test('one thread gives the head hash that two gave on a server', async () => {
    expect((await run(THREADED_BOOK, { db, name: 'one thread', threads: 1 })).headHash).toBe(headOnTwoThreads)
  })

  test('folding the stored events gives the live state in every year', async () => {
    const preface = [openingEvent((await loadScenario(SMALL_BOOK)).scenario, [])]
    const live = []
    let version = 0
    await lastValueFrom(
      playYears({ state: undefined, preface }, { threads: 1 }, async ({ events, state }) => {
        version += (await db.append('live', version, events)).length
        live.push(state)
      }),
    )
    expect(live).toHaveLength(8)
    for (const state of live) {
      // JSON has one zero where a double has two.
      const expected = JSON.parse(JSON.stringify(state))
      expect(fold(undefined, await db.readEvents('live', { toYear: state.year - 1 }))).toEqual(expected)
    }
  })

  test('resuming under another engine version goes on record', async () => {
    const opening = openingEvent((await loadScenario(SMALL_BOOK)).scenario, [])
    await db.append('older', 0, [{ ...opening, data: { ...opening.data, engineVersion: '0.0.1' } }])
    expect(await run(SMALL_BOOK, { db, name: 'older', threads: 1 })).toMatchObject({ engineVersion: ENGINE_VERSION })
    expect(findEvent(await db.readEvents('older'), 'EngineChanged')).toEqual({ from: '0.0.1', to: ENGINE_VERSION })
  })

  test('in random scenarios money is conserved, no figure is NaN, and rebuilt tables equal the live ones', async () => {
    const endings = new Set<string>()
    const property = fc.asyncProperty(randomScenario, async (scenario) => {
      const { run: name, status } = await run(scenario, { db, name: 'random', threads: 1 })
      endings.add(status)
      const live = await readProjections(db, name)
      expectMoneyConserved(findEvent(await db.readEvents(name), 'PortfolioOpened').assets, live)
      const cells = Object.values(live).flatMap((rows) => rows.flatMap((row) => Object.values(row)))
      expect(cells.filter((cell) => typeof cell === 'number' && !Number.isFinite(cell))).toEqual([])
      expect(new Set(live.transfers.map((row) => `${row.year} ${row.party} ${row.cause}`)).size).toBe(
        live.transfers.length,
      )
      expect((await verify(name, { db })).runs).toMatchObject([{ fault: null }])
      await rebuild(name, { db })
      expect(await readProjections(db, name)).toEqual(live)
    })
    const numRuns = Number(process.env.CLIQUET_TEST_SCENARIOS ?? (isServer ? 20 : 8))
    await fc.assert(property, { seed: isServer ? 1 : 2, numRuns, endOnFailure: true })
    expect(endings).toEqual(new Set(['finished', 'defaulted']))
  })
})
