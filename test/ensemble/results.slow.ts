// The views and their reader, against the same figures worked out here from each history's events.
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { outlook } from '../../src/analysis/outlook.js'
import { mean, range, sum } from '../../src/common/numbers.js'
import { runEnsemble } from '../../src/ensemble/run-ensemble.js'
import { findEvent } from '../../src/portfolio/events.js'
import { summariseAudit } from '../../src/review/audit-summary.js'
import { auditEnsemble, diffEnsembles } from '../../src/review/ensembles/operations.js'
import { type EnsembleResults, readEnsembleResults } from '../../src/store/ensembles/results.js'
import { openStore } from '../../src/store/open.js'
import { sql } from '../../src/store/operations.js'
import type { Store } from '../../src/store/store.js'
import { freshEmbedded, freshServer } from '../support/databases.js'
import { CLOSED, THIN } from './books.js'

const N = 40
let db: Store
let results: EnsembleResults
let histories: Awaited<ReturnType<typeof historiesOf>>

async function historiesOf(name: string, count: number) {
  const all = []
  for (const number of range(1, count)) {
    const events = await db.readEvents(`${name}/${number}`)
    const { parties } = summariseAudit(events)
    all.push({
      ...(await db.getRun(`${name}/${number}`)),
      of: (type, year) =>
        findEvent(
          events.filter((event) => event.year === year),
          type,
        ),
      party: (wanted) => parties.find(({ party }) => party === wanted),
    })
  }
  return all
}

beforeAll(async () => {
  db = await openStore(await freshEmbedded())
  await runEnsemble(THIN, { db, histories: N, threads: 2 })
  results = await readEnsembleResults(db, 'thin')
  histories = await historiesOf('thin', N)
})
afterAll(() => db.close())

const standardError = (values) =>
  Math.sqrt(sum(values.map((value) => (value - mean(values)) ** 2)) / (values.length - 1) / values.length)

/** With quantiles as Excel's PERCENTILE.INC has them. */
function spreadOf(values: number[]) {
  const sorted = values.toSorted((a, b) => a - b)
  const quantile = (share) => {
    const place = share * (sorted.length - 1)
    const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]]
    return expect.closeTo(below + (place % 1) * (above - below), 10)
  }
  return {
    histories: values.length,
    mean: { value: expect.closeTo(mean(values), 10), se: expect.closeTo(standardError(values), 10) },
    ...{ p05: quantile(0.05), p25: quantile(0.25), p50: quantile(0.5), p75: quantile(0.75), p95: quantile(0.95) },
  }
}

const defaulted = (history) => history.status === 'defaulted'

test('the book has every kind of history that the figures must count', () => {
  expect(histories.filter((history) => defaulted(history) && history.lastYear < 2027).length).toBeGreaterThan(1)
  expect(histories.filter((history) => !defaulted(history)).length).toBeGreaterThan(10)
  expect(results.unfair.share).toBeGreaterThan(0)
  expect(results.unfair.share).toBeLessThan(1)
})

test("default frequencies are shares of all histories, and each interval's ends pass the score test exactly", () => {
  expect(results.defaultsByYear.map(({ year }) => year)).toEqual(range(2025, 2028))
  for (const { year, atRisk, inYear, cumulative } of results.defaultsByYear) {
    expect(atRisk).toBe(histories.filter(({ lastYear }) => lastYear >= year).length)
    expect(inYear.count).toBe(histories.filter(defaulted).filter(({ lastYear }) => lastYear === year).length)
    expect(cumulative.count).toBe(histories.filter(defaulted).filter(({ lastYear }) => lastYear <= year).length)
    for (const { count, of, value, low, high } of [inYear, cumulative]) {
      expect([of, value]).toEqual([N, count / N])
      expect(value - low).toBeCloseTo(1.959964 * Math.sqrt((low * (1 - low)) / N), 7)
      expect(high - value).toBeCloseTo(1.959964 * Math.sqrt((high * (1 - high)) / N), 7)
    }
  }
  expect(results.defaultFrequency.count).toBe(histories.filter(defaulted).length)
})

test('terms count the histories that reached the year, and equity counts a defaulted one as 0', () => {
  const onboarded = (year) => histories.flatMap((history) => history.of('CohortOnboarded', year)?.cohorts ?? [])
  expect(results.fans.guarantee).toEqual(
    range(2025, 2027).map((year) => ({
      year,
      cohort: `${year}`,
      ...spreadOf(onboarded(year).map(({ contract }) => contract.guarantee)),
    })),
  )
  expect(results.fans.stocks.at(-1)).toMatchObject({ year: 2027, histories: onboarded(2027).length, p50: 0.25 })
  const equity = (sheet) => (sheet ? sheet.assets - sheet.claims : 0)
  expect(results.fans.equity).toEqual(
    range(2025, 2028).map((year) => ({
      year,
      cohort: null,
      ...spreadOf(histories.map((history) => equity(history.of('YearClosed', year)))),
    })),
  )
})

test('the share with no fair terms is of the onboardings that took place', () => {
  const verdicts = histories.flatMap((history) =>
    range(2025, 2027).flatMap((year) => history.of('OnboardingCompleted', year) ?? []),
  )
  const count = verdicts.filter(({ fair }) => !fair).length
  expect(results.unfair).toMatchObject({ count, of: verdicts.length, share: count / verdicts.length })
})

test("transfers are those of each history's audit, with 0 for a cohort that never joined, and add up to zero", () => {
  expect(results.parties.map(({ party }) => party)).toEqual(['2025', '2026', '2027', 'shareholders'])
  for (const { party, tookPart, total, causes } of results.parties) {
    const own = histories.map((history) => history.party(party))
    expect(tookPart).toBe(own.filter(Boolean).length)
    expect(total).toEqual(spreadOf(own.map((totals) => totals?.total.value ?? 0)))
    for (const cause of ['onboarding', 'market', 'default']) {
      expect(causes[cause]).toEqual(spreadOf(own.map((totals) => totals?.causes[cause]?.value ?? 0)))
    }
  }
  for (const cause of results.causes) {
    expect(sum(results.parties.map(({ causes }) => causes[cause]?.mean.value ?? 0))).toBeCloseTo(0, 10)
  }
})

test('the worst history has the largest shortfall, and the best pays the shareholders most', () => {
  const owners = (history) => history.party('shareholders')
  const order = [
    ...histories.filter(defaulted).sort((a, b) => owners(b).causes.default.value - owners(a).causes.default.value),
    ...histories.filter((each) => !defaulted(each)).sort((a, b) => owners(a).total.value - owners(b).total.value),
  ]
  expect(results.ranked).toMatchObject({
    worst: { run: order[0].run, rank: 1, shortfall: expect.closeTo(owners(order[0]).causes.default.value, 10) },
    median: { run: order[N / 2 - 1].run },
    best: { run: order[N - 1].run, rank: N, status: 'finished', shortfall: 0 },
  })
})

test('a server gives the very same results', async () => {
  const server = await freshServer()
  await runEnsemble(THIN, { db: server, histories: N, threads: 2 })
  expect(await auditEnsemble('thin', { db: server })).toMatchObject({ ...results, createdAt: expect.any(String) })
})

test('one history has no standard error, and is not called a gain or a loss', async () => {
  await runEnsemble(THIN, { db, histories: 1, name: 'one' })
  const { parties, ranked, sentences } = await auditEnsemble('one', { db })
  expect(parties[0].total.mean.se).toBeNull()
  expect([ranked.worst.run, ranked.median.run, ranked.best.run]).toEqual(['one/1', 'one/1', 'one/1'])
  expect(sentences.join(' ')).not.toMatch(/gained|lost/)
})

test('an audit can follow one cohort, and suggests the nearest name', async () => {
  const { parties, fans } = await auditEnsemble('thin', { db, cohort: '2026' })
  expect(parties).toEqual([results.parties[1]])
  expect(fans.guarantee).toEqual([results.fans.guarantee[1]])
  await expect(auditEnsemble('thin', { db, cohort: '2062' })).rejects.toThrow(/no history has a cohort "2062".*2026/)
  await expect(auditEnsemble('thin/1', { db })).rejects.toThrow(/is a single run/)
})

test('every table and view of an ensemble has a comment, and so has each column', async () => {
  const rows = await sql(
    `select relname, bool_and(obj_description(c.oid, 'pg_class') <> '' is true
       and col_description(c.oid, attnum) <> '' is true) as described
     from pg_class c join pg_attribute on attrelid = c.oid and attnum > 0
     where relname like 'ensemble%' and relkind in ('r', 'v') group by relname`,
    { db },
  )
  expect(rows.length).toBeGreaterThanOrEqual(7)
  expect(rows.filter(({ described }) => !described)).toEqual([])
})

describe('two ensembles', () => {
  test('with one seed are compared history for history', async () => {
    await runEnsemble(THIN, { db, histories: N, name: 'richer', set: ['fund.equity=8'], threads: 2 })
    const richer = await historiesOf('richer', N)
    const gapIn = (figure) => {
      const gaps = richer.map((history, index) => figure(history) - figure(histories[index]))
      return { value: expect.closeTo(mean(gaps), 10), se: expect.closeTo(standardError(gaps), 10) }
    }
    const diff = await diffEnsembles('thin', 'richer', { db })
    expect(diff).toMatchObject({ paired: N, scenario: [{ path: 'fund.equity', a: 4, b: 8 }] })
    expect(diff.defaultFrequency).toEqual(gapIn((history) => Number(defaulted(history))))
    expect(diff.defaultFrequency.value).toBeLessThan(0)
    for (const { party, difference } of diff.parties) {
      expect(difference).toEqual(gapIn((history) => history.party(party)?.total.value ?? 0))
    }
  })

  test('with different seeds are independent samples', async () => {
    await runEnsemble(THIN, { db, histories: 5, name: 'other', set: ['seed=2'], threads: 1 })
    const { paired, parties } = await diffEnsembles('thin', 'other', { db })
    const { a, b, difference } = parties[0]
    expect(paired).toBe(0)
    expect(difference.se).toBeCloseTo(Math.hypot(a.se, b.se), 12)
  })

  test('that are the same differ by exactly nothing', async () => {
    const { defaultFrequency, parties } = await diffEnsembles('thin', 'thin', { db })
    for (const gap of [defaultFrequency, ...parties.map(({ difference }) => difference)]) {
      expect(gap).toEqual({ value: 0, se: 0 })
    }
  })
})

test("a closed book's default frequency agrees with its outlook", async () => {
  const count = 200
  const { defaulted: defaults } = await runEnsemble(CLOSED, { db, histories: count, threads: 2 })
  const { value, se } = (await outlook(CLOSED, { paths: 65_536, threads: 1 })).defaultProbability
  const error = Math.sqrt((value * (1 - value)) / count + se ** 2)
  // So that neither no default at all nor twice as many could pass.
  expect(value).toBeGreaterThan(6 * error)
  expect(Math.abs(defaults / count - value)).toBeLessThan(4 * error)
})
