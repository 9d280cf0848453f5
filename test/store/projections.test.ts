import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { sumBy } from '../../src/common/numbers.js'
import { findEvent } from '../../src/portfolio/events.js'
import { inBatches } from '../../src/store/log/write.js'
import { openStore } from '../../src/store/open.js'
import { sql, verify } from '../../src/store/operations.js'
import { describeTables, readFlows, readProjections } from '../../src/store/projections/read.js'
import type { Store } from '../../src/store/store.js'
import { BACKENDS } from '../support/databases.js'
import { MIXED_BOOK, makeYears } from '../support/years.js'

const years = await makeYears({ crashIn: 2028 })
const flowsSeen = new Set<string>()

/** The first year, with chosen market transfers that are worth half as much at the start. */
function withTransfers(amounts: Record<string, number>) {
  const transfers = Object.entries(amounts).map(([party, amount]) => {
    return { party, cause: 'market' as const, amount, se: 0, amountAtStart: amount / 2 }
  })
  return years[0].map((event) =>
    event.type === 'TransfersMeasured' ? { ...event, data: { transfers, closing: [] } } : event,
  )
}

describe.each(BACKENDS)('on $name', ({ fresh }) => {
  let db: Store
  beforeAll(async () => {
    db = await openStore(await fresh())
    await db.append('book', 0, years.flat())
  })
  afterAll(() => db.close())

  test('cohorts come in joining order, with null where a contract has no such term', async () => {
    expect((await readProjections(db, 'book')).cohorts).toMatchObject([
      { cohort: 'old', product: 'cliquet', joins: 2020, ends: 2028, guarantee: 0.03, premium: 10, age: null },
      { cohort: 'zed', product: 'terminal-bonus', participation: 0.8, compounding: 'annual', lives: 1 },
      { cohort: 'pure', guarantee: null, participation: null, compounding: null, age: 60, lives: 100 },
      { cohort: 'late', joins: 2027, ends: 2031 },
    ])
  })

  test("a year's rows copy its events", async () => {
    const rows = await readProjections(db, 'book')
    const { fundReturn } = findEvent(years[0], 'ReturnsEarned')
    const rate = Math.max(0.03, 0.9 * fundReturn)
    expect(rows.cohort_years.slice(0, 2)).toMatchObject([
      { year: 2025, cohort: 'old', deaths: 0, premiums: 10, credited_rate: rate, benefits: 0, claim: 70 * (1 + rate) },
      { cohort: 'zed', premiums: 100, credited_rate: null, guarantee_bound: null },
    ])
    expect(rows.cohort_years[0].guarantee_bound).toBe(rate === 0.03)
    const mortal = rows.cohort_years[2]
    expect(mortal.deaths).toBeGreaterThan(0)
    expect(mortal.lives + mortal.deaths).toBeCloseTo(100, 12)
    expect(rows.experience_updates[0]).toMatchObject({
      deaths: mortal.deaths,
      frailty_mean: findEvent(years[0], 'ExperienceUpdated').beliefs.pricing.mean,
    })
    const [update] = rows.reserve_updates
    expect(update.gap).toBe(findEvent(years[0], 'ReservesUpdated').cohorts[0].gap)
    expect([update.required - update.available, 2 * update.policyholder_share]).toEqual([update.gap, update.gap])
    expect(rows.onboardings).toMatchObject([{ year: 2025, stocks: 0.2, fair: true, findings: null }, { year: 2027 }])
    const { shareholders, cohorts } = findEvent(years[0], 'PortfolioValued')
    expect(rows.valuations.slice(0, 4)).toMatchObject([
      { party: 'old', npv: cohorts[0].npv.value, default_put_se: cohorts[0].defaultPut.se, paths: 1024 },
      { party: 'zed' },
      { party: 'pure' },
      { party: 'shareholders', market_value: shareholders.marketValue, npv_se: shareholders.npv.se, stake: null },
    ])
  })

  test('the cohorts add up to the balance sheet, also in a default year', async () => {
    const { balance_sheets, cohort_years, defaults } = await readProjections(db, 'book')
    for (const sheet of balance_sheets) {
      const ofYear = cohort_years.filter(({ year }) => year === sheet.year)
      expect(sumBy(ofYear, (row) => row.premiums)).toBeCloseTo(sheet.premiums, 9)
      expect(sumBy(ofYear, (row) => row.benefits)).toBeCloseTo(sheet.benefits, 9)
      expect(sumBy(ofYear, (row) => row.claim)).toBeCloseTo(sheet.assets - sheet.equity, 9)
    }
    const final = balance_sheets.at(-1)
    expect(final).toMatchObject({ year: 2028, assets: 0, claims: 0, defaulted: true })
    expect(defaults.map(({ cohort }) => cohort)).toEqual(['zed', 'pure', 'late'])
    expect(sumBy(defaults, ({ claim, shortfall }) => claim - shortfall)).toBeCloseTo(final.benefits, 9)
    expect((await db.getRun('book')).status).toBe('defaulted')
  })

  test('each loser pays each gainer in proportion to the gains', async () => {
    await db.append('small', 0, withTransfers({ shareholders: -6, pure: 2, unborn: 0, zed: 6, old: -2 }))
    const flows = await readFlows(db, 'small')
    expect(
      flows.map(({ payer, receiver, amount, amount_at_start }) => [payer, receiver, amount, amount_at_start]),
    ).toEqual([
      ['old', 'zed', 1.5, 0.75],
      ['old', 'pure', 0.5, 0.25],
      ['shareholders', 'zed', 4.5, 2.25],
      ['shareholders', 'pure', 1.5, 0.75],
    ])
    expect(await readFlows(db, 'small', { cohort: 'pure', year: 2025, cause: 'market', by: ['cause'] })).toEqual([
      {
        cause: 'market',
        payer: 'old',
        receiver: 'pure',
        amount: 0.5,
        amount_at_start: 0.25,
        present_value: 0.5 / 1.03,
      },
      {
        cause: 'market',
        payer: 'shareholders',
        receiver: 'pure',
        amount: 1.5,
        amount_at_start: 0.75,
        present_value: 1.5 / 1.03,
      },
    ])
  })

  test("flows net to each party's transfers, and are the same to the last bit on either database", async () => {
    const [flows, transfers] = [await readFlows(db, 'book'), (await readProjections(db, 'book')).transfers]
    for (const party of ['old', 'late', 'shareholders']) {
      const net = sumBy(flows, ({ payer, receiver, amount }) => amount * (+(receiver === party) - +(payer === party)))
      expect(net).toBeCloseTo(
        sumBy(transfers, (row) => (row.party === party ? row.amount : 0)),
        12,
      )
    }
    flowsSeen.add(JSON.stringify([flows, await readFlows(db, 'book', { by: ['year', 'cause'] })]))
    expect(flowsSeen.size).toBe(1)
  })

  test('every public table, view and column has a comment, and the readers know every column', async () => {
    const columns = await sql(
      `select relname as name, attname as column, obj_description(c.oid) as about, col_description(c.oid, attnum) as comment
       from pg_class c join pg_attribute on attrelid = c.oid and attnum > 0 and not attisdropped
       where relnamespace = 'public'::regnamespace and relkind in ('r', 'v') order by attnum`,
      { db },
    )
    expect(columns.filter(({ about, comment }) => !about || !comment)).toEqual([])
    const tables = await describeTables(db)
    expect(tables).toHaveLength(13)
    for (const table of tables) {
      const [run, ...own] = columns.filter(({ name }) => name === table.name)
      expect(run).toMatchObject({ column: 'run', about: table.comment })
      expect(table.columns).toMatchObject(own.map(({ column, comment }) => ({ name: column, comment })))
    }
  })

  test('a history too large for one statement is still all or nothing', async () => {
    const cohort = { term: 12, premium: 1, guarantee: 0, participation: 0.5 }
    const cohorts = Array.from({ length: 200 }, (_, index) => ({ ...cohort, name: `c${index}` }))
    const events = (await makeYears({ book: { ...MIXED_BOOK, cohorts } })).flat()
    expect(inBatches(events).length).toBeGreaterThan(1)
    const data = { from: 'a', to: 'PostgreSQL refuses \0' }
    const spoilt = events.toSpliced(-2, 0, { type: 'EngineChanged', year: 2036, data })
    await expect(db.append('large', 0, spoilt)).rejects.toThrow(/refused/)
    expect(await db.findRun('large')).toBeUndefined()
    await db.append('large', 0, events)
    expect((await verify('large', { db })).ok).toBe(true)
  })
})
