import { expect, test } from 'vitest'
import { rankEnsembles, varyEnsemble } from '../../src/index.js'
import { layoutFaults, PHONE } from '../support/browser.js'
import { storeWith } from './books.js'
import { dataOf, expectShown, reportsOf, resize, rowsOf } from './pages.js'

const store = storeWith([], { risky: 16, single: 1 })
const open = reportsOf(store)

test.each([
  ['risky', undefined],
  ['single', undefined],
  ['risky', 'single'],
])('%s against %s has no label cut off or overlapping, on a laptop or a phone', async (name, against) => {
  const page = await open(name, { against })
  expect(await page.locator('.chart svg').count()).toBeGreaterThanOrEqual(6)
  expect(await layoutFaults(page)).toEqual([])
  await resize(page, PHONE)
  expect(await layoutFaults(page)).toEqual([])
})

test('default frequencies and fans are those of the histories', async () => {
  const page = await open('risky')
  const runs = await store.rows("select status, last_year from runs where ensemble = 'risky'")
  const defaulted = runs.filter(({ status }) => status === 'defaulted')
  expect(defaulted.length).toBeGreaterThan(0)
  expect(await page.locator('.headline').textContent()).toContain(`defaulted in ${defaulted.length} of 16 histories`)
  const years = await dataOf(page, 'cumulative')
  expect(years).toHaveLength(3)
  for (const { Year, Frequency } of years) {
    expectShown(Frequency, defaulted.filter(({ last_year }) => last_year <= Number(Year)).length / 16)
  }
  const [guarantees] = await store.rows(
    `select avg(guarantee) as mean, percentile_cont(0.5) within group (order by guarantee) as median
     from cohorts where run like 'risky/%' and cohort = '2026'`,
  )
  const shown = (await dataOf(page, 'guarantee')).find(({ Cohort }) => Cohort === '2026')
  expectShown(shown.Mean, guarantees.mean)
  expectShown(shown.Median, guarantees.median)
})

test("the filter gives one cause's mean transfers, over all histories", async () => {
  const page = await open('risky')
  await page.locator('select[name=cause]').selectOption('default')
  const [{ mean }] = await store.rows(
    "select sum(present_value) / 16 as mean from transfers where run like 'risky/%' and cause = 'default' and party = '2025'",
  )
  expect(mean).toBeLessThan(0)
  expectShown((await dataOf(page, 'means')).find(({ Party }) => Party === '2025').Mean, mean)
  expectShown((await rowsOf(page.locator('#transfers .cohorts table').first()))[0].Default, mean)
})

test('it names the worst, median and best histories, and says how a default counts', async () => {
  const page = await open('risky')
  const ranked = await store.rows(
    "select run from ensemble_histories where ensemble = 'risky' and rank in (1, 8, 16) order by rank",
  )
  expect((await rowsOf(page.locator('#histories table'))).map(({ Run }) => Run)).toEqual(ranked.map(({ run }) => run))
  for (const id of ['defaults', 'terms', 'transfers', 'histories']) {
    expect((await page.locator(`section#${id} .note`).allTextContents()).join(' ')).toMatch(/default/i)
  }
})

test('three rules share one chart, which marks the dominated ones', async () => {
  const cohort = (name, guarantee) => ({ name, term: 1, premium: 100, guarantee, participation: 0 })
  const market = { rates: { model: 'constant', rate: 0.03 }, stocks: { volatility: 0.2 } }
  const book = {
    name: 'rules',
    start: 2025,
    market,
    fund: { stocks: 0, equity: 50 },
    cohorts: [cohort('x', 0.02), cohort('y', 0)],
  }
  // The first two cost and pay the same in all, but the first is less even. The third pays the cohorts more.
  const pairs = [
    [0.02, 0],
    [0.01, 0.01],
    [0.025, 0.02],
  ].map(([x, y]) => [cohort('x', x), cohort('y', y)])
  const recorded = await varyEnsemble(book, { cohorts: pairs }, { db: store.db, histories: 2, paths: 16, threads: 1 })
  const [first, against, ...alsoAgainst] = recorded.map(({ ensemble }) => ensemble)
  const { rules } = await rankEnsembles([first, against, ...alsoAgainst], { db: store.db })
  const page = await open(first, { against, alsoAgainst })
  const shown = await dataOf(page, 'unevenness')
  expect(shown.map(({ Rule }) => Rule)).toEqual(['A: rules-a', 'B: rules-b', 'C: rules-c'])
  for (const [index, { figures }] of rules.entries())
    expectShown(shown[index]['Decided unevenness'].split(' ± ')[0], figures.decidedUnevenness.value)
  expect(rules.map(({ dominatedBy }) => dominatedBy)).toEqual([['rules-b'], [], []])
  expect(await page.locator('#unevenness [aria-description=dominated] circle').count()).toBe(2)
  expect(await layoutFaults(page)).toEqual([])
  await resize(page, PHONE)
  expect(await layoutFaults(page)).toEqual([])
})
