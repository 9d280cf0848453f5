import { join } from 'node:path'
import { expect, test } from 'vitest'
import { auditEnsemble, run, runEnsemble, sql } from '../../src/index.js'
import { storedScenario } from '../calibration/books.js'
import { scratch } from '../files/scratch.js'
import { SAMPLE_FOLDER } from './folder.js'

const db = join(scratch().folder, 'store')
const sample = (name) => join(SAMPLE_FOLDER, name)

const BOOK = {
  start: 2025,
  market: {
    rates: { model: 'vasicek', initial: '3%', mean: '4%', speed: 0.1, volatility: '1%' },
    stocks: { volatility: '18%' },
  },
  fund: { stocks: '20%', bonds: '60%', equity: 30 },
  cohorts: [{ name: 'savers', term: 3, premium: 100, guarantee: '1%', participation: '80%' }],
}

test("the Academy's generator gives an ensemble of 200, whose years end at every twelfth month", async () => {
  const [stocks, bonds, cash] = ['US', 'INTGOV', 'MONEY'].map((name) => ({
    file: sample(`scenarios-airg/${name}.csv`),
  }))
  const history = { scenarios: { stocks, bonds, cash, stepsPerYear: 12, levels: true } }
  const result = await runEnsemble({ ...BOOK, history, until: 2025 }, { db, name: 'airg', histories: 200, paths: 16 })
  expect(result).toMatchObject({ status: 'complete', recorded: 200 })
  const { years } = (await storedScenario('airg/1', db)).history
  expect(years).toHaveLength(30)
  // The first row has 1 at step 0, 1.12535 after 12 months, 1.00659 after 13 and 0.88868 after 24.
  expect(years[0].stocks).toBeCloseTo(0.12535, 12)
  expect(years[1].stocks).toBeCloseTo(0.88868 / 1.12535 - 1, 12)
}, 120_000)

test("Damodaran's history has 72 starts from 1929 to 2000, and that of 1981 is a single run's", async () => {
  const column = (heading) => ({ file: sample('history-damodaran-1928-2024.csv'), column: heading })
  const history = {
    rate: column('3-month T.Bill'),
    stocks: column('S&P 500 (includes dividends)'),
    bonds: column('US T. Bond (10-year)'),
  }
  const options = { db, paths: 512 }
  expect(await runEnsemble({ ...BOOK, history }, { ...options, name: 'past', starts: '1929..2000' })).toMatchObject({
    status: 'complete',
    recorded: 72,
  })
  await run(
    { ...BOOK, history, start: 1981 },
    { ...options, name: 'single', set: { 'market.rates.initial': 'history' } },
  )
  const both = (query) =>
    Promise.all(['past/53', 'single'].map((name) => sql(query.replace('RUN', `'${name}'`), { db })))
  const [ours, theirs] = await both(
    'select fund_return, short_rate, assets, equity from balance_sheets where run = RUN order by year',
  )
  expect([ours.length, ours]).toEqual([3, theirs])
  const [values, others] = await both('select npv, npv_se from valuations where run = RUN order by year, party')
  expect(values).toHaveLength(6)
  for (const [index, { npv, npv_se }] of values.entries()) {
    expect(Math.abs(npv - others[index].npv)).toBeLessThan(4 * Math.hypot(npv_se, others[index].npv_se))
  }
  expect((await auditEnsemble('past', { db })).starts.defaulted).toContain(1929)
}, 120_000)
