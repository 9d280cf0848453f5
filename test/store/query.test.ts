import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { InputError } from '../../src/common/errors.js'
import { openStore } from '../../src/store/open.js'
import { sql, sqlTable, verify } from '../../src/store/operations.js'
import type { Store } from '../../src/store/store.js'
import { BACKENDS } from '../support/databases.js'
import { asOwner } from '../support/tampering.js'
import { makeYears } from '../support/years.js'

const years = await makeYears()

describe.each(BACKENDS)('on $name', ({ fresh }) => {
  let db: Store
  beforeAll(async () => {
    db = await openStore(await fresh())
    await db.append('book', 0, years.flat())
    await asOwner(db, "create function wipe() returns void language sql security definer as 'delete from cohorts'")
  })
  afterAll(() => db.close())

  test('numbers are numbers, and what a double cannot hold stays text', async () => {
    const query = `-- a comment first
      (select count(*) as years, avg(year) as middle, 0.1::float8 + 0.2 as sum, 'NaN'::float8 as nan,
        9007199254740993 as huge, array[-9007199254740993::numeric, 1e-400] as exact, array[1.5, null] as list, date '2025-12-31' as day,
        timestamptz '2025-12-31 12:00+01' as time, '{"a": 1}'::jsonb as json from balance_sheets);`
    expect(await sql(query, { db })).toEqual([
      {
        years: 6,
        middle: 2027.5,
        sum: 0.1 + 0.2,
        nan: 'NaN',
        huge: '9007199254740993',
        exact: ['-9007199254740993', expect.stringMatching(/^0\.0+1$/)],
        list: [1.5, null],
        day: '2025-12-31',
        time: '2025-12-31T11:00:00Z',
        json: { a: 1 },
      },
    ])
  })

  test('columns of one name are all kept, and are known without a row', async () => {
    expect(await sql('select 1 as a, 2 as a, 3 as a_2', { db })).toEqual([{ a: 1, a_3: 2, a_2: 3 }])
    expect(await sqlTable('select run, year from defaults', { db })).toEqual({ columns: ['run', 'year'], rows: [] })
  })

  test('explain and show work', async () => {
    expect(await sql('show transaction_read_only', { db })).toEqual([{ transaction_read_only: 'on' }])
    expect(JSON.stringify(await sql('explain select * from transfer_flows', { db }))).toMatch(/Nested Loop/)
  })

  test.each([
    'delete from cohorts',
    '/* /* nested */ select */ delete from cohorts',
    '/* /* nested */ explain */ delete from cohorts',
    '/* /* nested */ explain */ commit',
    'select 1; delete from cohorts',
    'select 1; commit; delete from cohorts',
    'commit; delete from cohorts',
    'set transaction read write',
    'with gone as (delete from cohorts returning *) select * from gone',
    'with one as (select 1) update cohorts set lives = 0',
    'explain analyze delete from cohorts',
    'select * into copied from cohorts',
    'select * from cohorts for update',
    'select wipe()',
    "select set_config('transaction_read_only', 'off', true), wipe()",
    'do $$ begin delete from cohorts; end $$',
    'copy cohorts to stdout',
    'drop table cohorts',
  ])('it cannot write: %s', async (query) => {
    await expect(sql(query, { db })).rejects.toBeInstanceOf(InputError)
    expect(await sql('select sum(lives) as lives, to_regclass($$copied$$) as copy from cohorts', { db })).toEqual([
      { lives: 112, copy: null },
    ])
  })

  test('a query leaves no setting behind for the next writer', async () => {
    await sql("select set_config('default_transaction_read_only', 'on', false), set_config('search_path', '', false)", {
      db,
    })
    await db.append('later', 0, years[0])
    expect((await verify(undefined, { db })).ok).toBe(true)
  })

  test('a mistake is bad input, with its place and the hint', async () => {
    await expect(sql('select year,\n  asets from balance_sheets', { db })).rejects.toThrow(
      /^line 2, column 3 of the query: column "asets" does not exist\. Perhaps you meant .*assets/,
    )
    for (const query of [
      ' ',
      'select 1 / 0',
      "select 'FATAL: quoted in the log', 1 / 0",
      'select $1',
      'select \0',
      '-- nothing',
      `select ${'1+'.repeat(30000)}1`,
    ]) {
      await expect(sql(query, { db })).rejects.toBeInstanceOf(InputError)
    }
    await expect(sql('select 1', { db, timeout: Number.NaN })).rejects.toThrow(/--timeout/)
  })

  test('a long answer comes whole, and one too large to print is refused', async () => {
    const rows = await sql('select generate_series(1, 20000) as n', { db })
    expect([rows.length, rows.at(-1)]).toEqual([20000, { n: 20000 }])
    await expect(sql('select generate_series(1, 1000001)', { db })).rejects.toThrow(/more than 1,000,000 rows/)
  })

  test('an endless query is stopped, and the store works on', async () => {
    const endless = `with recursive r(n) as (select length(set_config('statement_timeout', '0', true))
      union all select n from r) select count(*) from r`
    await expect(sql(endless, { db, timeout: 0.3 })).rejects.toThrow(/stopped after 0.3 s/)
    await db.append('later', years[0].length, years[1])
    expect((await verify(undefined, { db })).ok).toBe(true)
  })
})
