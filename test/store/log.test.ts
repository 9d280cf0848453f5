import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { InputError, OperationError } from '../../src/common/errors.js'
import { ENGINE_VERSION } from '../../src/common/package.js'
import { findEvent } from '../../src/portfolio/events.js'
import { fold } from '../../src/portfolio/evolve.js'
import { openStore } from '../../src/store/open.js'
import { readProjections } from '../../src/store/projections/read.js'
import type { Store } from '../../src/store/store.js'
import { BACKENDS } from '../support/databases.js'
import { makeYears } from '../support/years.js'

const years = await makeYears()
const otherYears = await makeYears({ seed: 2 })
const [first, second, third] = years
const heads = new Set<string>()

describe.each(BACKENDS)('on $name', ({ fresh }) => {
  let store: Store
  beforeAll(async () => {
    store = await openStore(await fresh())
    await store.append('whole', 0, years.flat())
  })
  afterAll(() => store.close())

  test('a run reads back as it was written, year by year', async () => {
    let version = 0
    for (const year of years) {
      const recorded = await store.append('yearly', version, year)
      expect(recorded.map(({ seq }) => seq)).toEqual(year.map((_, index) => version + index + 1))
      version += year.length
    }
    const events = await store.readEvents('yearly')
    expect(events.map(({ type, year, data }) => ({ type, year, data }))).toEqual(
      JSON.parse(JSON.stringify(years.flat())),
    )
    expect(fold(undefined, events).status).toBe('finished')
    expect(await store.getRun('yearly')).toEqual({
      run: 'yearly',
      status: 'finished',
      startYear: 2025,
      lastYear: 2030,
      seed: '1',
      engineVersion: ENGINE_VERSION,
      createdAt: expect.stringMatching(/^\d{4}-\d\d-\d\dT[\d:.]{12}Z$/),
      forkedFrom: null,
      ensemble: null,
      headHash: events.at(-1).hash,
      events: version,
    })
    expect(await store.readEvents('yearly', { toYear: 2026 })).toHaveLength(first.length + second.length)
  })

  test('neither the name, the size of the appends nor the database changes the hash or the projections', async () => {
    for (const run of ['whole', 'yearly']) heads.add((await store.getRun(run)).headHash)
    expect(heads.size).toBe(1)
    expect(await readProjections(store, 'yearly')).toEqual(await readProjections(store, 'whole'))
  })

  test('repeating an append is harmless, and a different one is an error', async () => {
    const before = await readProjections(store, 'whole')
    expect(await store.append('whole', 0, first)).toEqual(await store.readEvents('whole', { toYear: 2025 }))
    await store.append('whole', first.length, second)
    await expect(store.append('whole', 0, otherYears[0])).rejects.toThrow(/different year 2025/)
    await expect(store.append('whole', first.length, otherYears[1])).rejects.toThrow(/different year 2026/)
    expect(await readProjections(store, 'whole')).toEqual(before)
  })

  test('only whole, valid years in order are taken', async () => {
    await store.append('strict', 0, first)
    const notANumber = second.map((event) =>
      event.type === 'YearClosed' ? { ...event, data: { ...event.data, assets: Number.NaN } } : event,
    )
    const refusals = [
      [() => store.append('strict', first.length, second.slice(0, -1)), /2026 is not whole/],
      [() => store.append('strict', first.length, third), /next year is 2026, not 2027/],
      [() => store.append('strict', first.length, [...second, ...second]), /an event twice/],
      [() => store.append('strict', first.length, notANumber), /YearClosed of 2026 is not a valid event: assets/],
      [() => store.append('strict', 999, second), /not 999/],
      [() => store.append('unopened', 0, second), /PortfolioOpened/],
      [() => store.append('unopened', first.length, second), /no longer in the store/],
      [() => store.append('whole', years.flat().length, second), /it has finished/],
    ] as const
    for (const [attempt, reason] of refusals) {
      await expect(attempt()).rejects.toThrow(reason)
      await expect(attempt()).rejects.toBeInstanceOf(OperationError)
    }
    expect((await store.getRun('strict')).events).toBe(first.length)
    expect(await store.findRun('unopened')).toBeUndefined()
  })

  test("a fork has its own copy of the parent's earlier years, with their hashes", async () => {
    const scenario = { ...findEvent(first, 'PortfolioOpened').scenario, seed: 'other' }
    const amended = { type: 'ScenarioAmended', year: 2027, data: { scenario, inputs: [], changesPlan: false } } as const
    const events = await store.fork('whole', 2027, 'branch', [amended])
    const shared = await store.readEvents('whole', { toYear: 2026 })
    expect(events.slice(0, -1).map(({ hash }) => hash)).toEqual(shared.map(({ hash }) => hash))
    expect(await store.getRun('branch')).toMatchObject({ forkedFrom: 'whole', lastYear: 2026, status: 'open' })

    const changed = { type: 'EngineChanged', year: 2027, data: { from: ENGINE_VERSION, to: '9.0.0' } } as const
    await store.append('branch', events.length, [changed, ...third])
    expect(await store.getRun('branch')).toMatchObject({ lastYear: 2027, seed: 'other', engineVersion: '9.0.0' })
    expect((await readProjections(store, 'branch')).balance_sheets.map(({ year }) => year)).toEqual([2025, 2026, 2027])
    await expect(store.fork('whole', 2027, 'branch', [amended])).rejects.toBeInstanceOf(InputError)
  })

  test('a fork in the first year shares nothing', async () => {
    await store.fork('whole', 2025, 'restart', first.slice(0, 1))
    expect(await store.getRun('restart')).toMatchObject({ startYear: 2025, lastYear: 2024, events: 1 })
    await store.append('restart', 1, first.slice(1))
    expect((await readProjections(store, 'restart')).cohorts.map(({ cohort }) => cohort)).toEqual([
      'old',
      'zed',
      'pure',
    ])
  })

  test('an unknown name is bad input, with the nearest names', async () => {
    await store.append('many/1', 0, first, { ensemble: 'many' })
    await expect(store.getRun('hole')).rejects.toThrow(/there is no run "hole"; nearest: "whole"/)
    await expect(store.readEvents('a\0')).rejects.toBeInstanceOf(InputError)
    await expect(store.getRun('many')).rejects.toThrow(/is an ensemble.*"many\/1"/)
  })

  test('names stay text', async () => {
    const name = `Zoë's "run"; drop table runs; -- \\ {NULL,} 保険 $1`
    const cohorts = [name, 'NULL'].map((each) => ({ name: each, term: 1, premium: 1, guarantee: 0, participation: 0 }))
    const book = { market: { rates: { model: 'constant', rate: 0 }, stocks: { volatility: 0 } }, cohorts }
    await store.append(name, 0, (await makeYears({ book })).flat())
    expect((await store.listRuns()).at(-1).run).toBe(name)
    expect((await readProjections(store, name)).cohorts.map(({ cohort }) => cohort)).toEqual([name, 'NULL'])
  })
})
