import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from 'vitest'
import { InputError } from '../../src/common/errors.js'
import { defineEnsemble } from '../../src/ensemble/claim.js'
import { findEvent } from '../../src/portfolio/events.js'
import { loadScenario } from '../../src/scenario/load.js'
import { createEnsemble } from '../../src/store/ensembles/histories.js'
import { openStore } from '../../src/store/open.js'
import { rebuild, remove, verify } from '../../src/store/operations.js'
import { PROJECTION_NAMES, readProjections } from '../../src/store/projections/read.js'
import type { Store } from '../../src/store/store.js'
import { BACKENDS } from '../support/databases.js'
import { asOwner, pastTheGuard } from '../support/tampering.js'
import { MIXED_BOOK, makeYears } from '../support/years.js'

const years = await makeYears({ crashIn: 2028 })
const events = years.flat()
const last = events.length

describe.each(BACKENDS)('on $name', ({ fresh }) => {
  let db: Store
  beforeAll(async () => {
    db = await openStore(await fresh())
    await db.append('bystander', 0, events)
  })
  beforeEach(() => db.append('a', 0, events))
  afterEach(async () => {
    for (const { run } of await db.listRuns()) if (run !== 'bystander') await remove(run, { db })
  })
  afterAll(() => db.close())

  const faultOf = async (run: string, head?: string) => (await verify(run, { db, head })).runs[0].fault

  test('a sound store verifies', async () => {
    const { headHash } = await db.getRun('a')
    expect(await verify(undefined, { db })).toEqual({
      ok: true,
      runs: ['bystander', 'a'].map((run) => ({ run, events: last, headHash, fault: null })),
    })
  })

  test.each([
    "update events set data = '{}' where run = 'a'",
    "delete from events where run = 'a' and seq = 3",
    "delete from events where run = 'a'",
    'truncate events',
    'truncate runs cascade',
    'insert into events select * from events on conflict (run, seq) do update set year = 1',
    "delete from runs where run = 'a'",
    "update runs set run = 'b' where run = 'a'",
  ])('the database refuses: %s', async (statement) => {
    await expect(asOwner(db, statement)).rejects.toThrow(/append-only|foreign key/)
    expect(await faultOf('a')).toBeNull()
  })

  const ofA = "where run = 'a' and seq"
  test.each([
    [
      'altered',
      `update events set data = jsonb_set(data, '{paths}', '7') ${ofA} = 4`,
      4,
      /4 \(PortfolioValued, 2025\)/,
    ],
    ['given an endless number', `update events set data = '{"paths": 1e999}' ${ofA} = 4`, 4, /altered/],
    ['moved to another year', `update events set year = 2026 ${ofA} = 5`, 5, /altered/],
    ['removed', `delete from events ${ofA} = 7`, 7, /event 7 is missing/],
    ['removed from the end', `delete from events ${ofA} = ${last}`, last, /were recorded/],
    [
      'swapped with another',
      `update events set seq = -seq ${ofA} in (5, 6); update events set seq = 11 + seq ${ofA} < 0`,
      5,
      /altered or moved/,
    ],
    [
      'added',
      `insert into events select run, seq + 1, year, type, version, data, hash from events ${ofA} = ${last}`,
      last + 1,
      /altered/,
    ],
  ])('verify finds an event %s, and rebuild does not mend it', async (_, statement, seq, message) => {
    await pastTheGuard(db, statement)
    const found = { check: 'chain', seq, message: expect.stringMatching(message) }
    expect(await faultOf('a')).toMatchObject(found)
    await expect(rebuild('a', { db })).rejects.toThrow(/damaged.*Nothing was rebuilt/)
    const { ok, runs } = await verify(undefined, { db })
    expect([ok, ...runs.map(({ fault }) => fault)]).toMatchObject([false, null, found])
  })

  test('an altered log is neither read nor forked', async () => {
    await pastTheGuard(db, `update events set data = jsonb_set(data, '{assets}', '1') ${ofA} = ${last}`)
    await expect(db.readEvents('a', { toYear: 2025 })).rejects.toThrow(/log of run "a" is damaged/)
    await expect(db.fork('a', 2026, 'b', years[1])).rejects.toThrow(/damaged/)
  })

  test.each([
    ['update balance_sheets set assets = assets * (1 + 3e-16) where year = 2026 and', /balance_sheets.assets for 2026/],
    [
      "update cohorts set guarantee = 'NaN' where cohort = 'old' and",
      /cohorts.guarantee for "old" is NaN, but .* 0.03/,
    ],
    ["delete from transfers where party = 'zed' and year = 2027 and", /lacks the row for 2027, "zed", onboarding/],
    ['insert into defaults select * from defaults where', /defaults has a row for 2028, .* that no event explains/],
    ["update runs set status = 'open' where", /runs.status/],
    [`update runs set scenario = scenario || '{"start": 1e999}' where`, /runs.scenario/],
  ])('verify finds, and rebuild mends: %s …', async (statement, message) => {
    const before = [await db.getRun('a'), await readProjections(db, 'a')]
    await asOwner(db, `${statement} run = 'a'`)
    expect(await faultOf('a')).toMatchObject({ check: 'projection', message: expect.stringMatching(message) })
    expect(await rebuild('a', { db })).toEqual({ rebuilt: ['a'] })
    expect(await faultOf('a')).toBeNull()
    expect([await db.getRun('a'), await readProjections(db, 'a')]).toEqual(before)
  })

  test('rows that belong to no run are found and cleared', async () => {
    await asOwner(db, "insert into defaults values ('ghost', 2025, 'x', 1, 1, 0)")
    expect((await verify(undefined, { db })).runs.at(-1)).toMatchObject({
      run: 'ghost',
      fault: { check: 'projection' },
    })
    await rebuild(undefined, { db })
    expect((await verify(undefined, { db })).ok).toBe(true)
  })

  test('a rebuild that fails changes nothing', async () => {
    await db.append('b', 0, events)
    await asOwner(db, "update balance_sheets set equity = 1 where run = 'a'")
    await pastTheGuard(db, "delete from events where run = 'b' and seq = 2")
    await expect(rebuild(undefined, { db })).rejects.toThrow(/run "b" is damaged/)
    expect((await readProjections(db, 'a')).balance_sheets.map(({ equity }) => equity)).toEqual([1, 1, 1, 1])
  })

  test('a year that does not balance is found, though its hashes hold', async () => {
    const cooked = events.map((event) =>
      event.type === 'YearClosed' && event.year === 2026
        ? { ...event, data: { ...event.data, assets: event.data.assets + 0.01 } }
        : event,
    )
    await db.append('cooked', 0, cooked)
    expect(await faultOf('cooked')).toMatchObject({ check: 'balance', year: 2026 })
  })

  test('only a hash kept elsewhere catches a log that was rewritten or shortened whole', async () => {
    const { headHash } = await db.getRun('a')
    await db.append('rewritten', 0, (await makeYears({ seed: 2 })).flat())
    const early = (await db.append('shortened', 0, years[0])).at(-1).hash
    for (const run of ['rewritten', 'shortened']) {
      expect(await faultOf(run)).toBeNull()
      expect(await faultOf(run, headHash)).toMatchObject({ check: 'head', message: expect.stringMatching(/no event/) })
    }
    expect(await faultOf('a', headHash.toUpperCase())).toBeNull()
    expect(await faultOf('a', early)).toMatchObject({ check: 'head', year: 2025, seq: years[0].length })
    expect((await verify(undefined, { db, head: early })).runs).toMatchObject([{ run: 'shortened', fault: null }])
    await expect(verify(undefined, { db, head: '0'.repeat(64) })).rejects.toThrow(/no run ends on/)
    await expect(verify('a', { db, head: headHash.slice(0, 12) })).rejects.toBeInstanceOf(InputError)
  })

  test('remove takes a whole run and no other, and its fork stays whole', async () => {
    const { scenario } = findEvent(events, 'PortfolioOpened')
    const data = { scenario, inputs: [], changesPlan: false }
    await db.fork('a', 2027, 'fork', [{ type: 'ScenarioAmended', year: 2027, data }, ...years[2]])
    expect(await remove('a', { db })).toEqual({ removed: ['a'] })
    for (const table of ['runs', 'events', ...PROJECTION_NAMES]) {
      expect(await asOwner(db, `select 1 from ${table} where run = 'a'`)).toEqual([])
    }
    expect(await verify(undefined, { db })).toMatchObject({ ok: true, runs: [{ run: 'bystander' }, { run: 'fork' }] })
    await expect(asOwner(db, "delete from events where run = 'fork'")).rejects.toThrow(/append-only/)
    await expect(remove('a', { db })).rejects.toBeInstanceOf(InputError)
    await expect(remove(undefined, { db })).rejects.toBeInstanceOf(InputError)
  })

  test("an ensemble's name stands for its runs", async () => {
    for (const run of ['many/1', 'many/2']) await db.append(run, 0, events, { ensemble: 'many' })
    expect((await verify('many/1', { db })).runs[0].fault.message).toMatch(/no such ensemble holds this name/)
    await db.append('many/other', 0, events)
    expect((await verify('many', { db })).runs.map(({ run }) => run)).toEqual(['many/1', 'many/2'])
    expect(await remove('many', { db })).toEqual({ removed: ['many/1', 'many/2'] })
    expect(await db.findRun('many/other')).toBeDefined()
  })

  test('an ensemble with no history yet keeps its names until it is removed', async () => {
    await createEnsemble((await db.database()).db, defineEnsemble(await loadScenario(MIXED_BOOK), 'queued', 5))
    await expect(db.fork('a', 2026, 'queued/3', years[1])).rejects.toThrow(/ensemble "queued"/)
    expect(await verify('queued', { db })).toEqual({ ok: true, runs: [] })
    expect(await remove('queued', { db })).toEqual({ removed: [] })
    expect(await asOwner(db, 'select from ensembles')).toEqual([])
  })
})
