import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { addColumns, FIGURE, projectedTable, view, WHOLE } from '../../migrations/define.js'
import { MIGRATIONS } from '../../migrations/index.js'
import { migrate } from '../../src/store/migrate.js'
import { openStore } from '../../src/store/open.js'
import { sql, verify } from '../../src/store/operations.js'
import { foldYears } from '../../src/store/projections/project.js'
import type { Store } from '../../src/store/store.js'
import { BACKENDS } from '../support/databases.js'
import { makeYears } from '../support/years.js'

const years = await makeYears()

test('a projector sees the same states whether a history comes whole or year by year', () => {
  const whole = foldYears(years.flat())
  expect(years.flatMap((events, index) => foldYears(events, whole[index - 1]))).toEqual(whole)
  for (const { year, events, before, closing, after } of whole) {
    const sheet = events.find(({ type }) => type === 'YearClosed').data
    expect([before.year, closing.year, after.year]).toEqual([year, year, year + 1])
    expect(closing.assets).toBeCloseTo(sheet.assets, 9)
  }
  expect(whole.at(-1).after.assets).toBeCloseTo(0, 9)
})

describe.each(BACKENDS)('an upgrade on $name', ({ fresh }) => {
  let db: Store
  const change = async (statement) => {
    const client = await (await db.database()).connect()
    await client.query(statement).finally(() => client.release())
  }
  const upgrade = async (...scripts) => migrate(await db.database(), false, [...MIGRATIONS, ...scripts])
  const format = async () => (await sql('select max(version) from cliquet_internal.formats', { db }))[0].max
  beforeAll(async () => {
    db = await openStore(await fresh())
    for (const run of ['a', 'damaged', 'z']) await db.append(run, 0, years.flat())
    await change(`update runs set head_hash = 'x' where run = 'damaged'; alter table balance_sheets rename claims to was;
      create sequence sheets_written; alter table balance_sheets add written bigint default 0;
      alter table balance_sheets alter written set default nextval('sheets_written'), alter was drop not null`)
  })
  afterAll(() => db.close())
  const claims = addColumns('balance_sheets', { claims: [FIGURE, "The cohorts' claims."] })

  test('changes nothing if its last run cannot be projected', async () => {
    const trap = `alter table balance_sheets add check (run <> 'z') not valid`
    await expect(upgrade(claims, trap)).rejects.toThrow(/violates check/)
    expect(await format()).toBe(MIGRATIONS.length)
    expect(await sql('select distinct written from balance_sheets', { db })).toEqual([{ written: 0 }])
    await expect(sql('select claims from balance_sheets', { db })).rejects.toThrow(/does not exist/)
  })

  test('projects old runs anew, once, and leaves a damaged one its rows', async () => {
    await change('alter sequence sheets_written restart')
    await upgrade(
      claims,
      projectedTable('notes', 'Notes.', { year: [WHOLE, 'The year.'] }),
      view('sizes', 'Sizes.', { run: 'The run.', size: 'Its events.' }, 'select run, event_count from runs'),
    )
    expect(await format()).toBe(MIGRATIONS.length + 3)
    expect((await verify(undefined, { db })).runs.map(({ fault }) => fault?.check)).toEqual([
      undefined,
      'chain',
      undefined,
    ])
    const counts = `select max(written) as written, count(*) filter (where run = 'damaged') as kept from balance_sheets`
    expect(await sql(counts, { db })).toEqual([{ written: 2 * years.length, kept: years.length }])
    expect(await sql(`select size from sizes where run = 'a'`, { db })).toEqual([{ size: years.flat().length }])
  })
})
