import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { mean, range, sumBy } from '../../src/common/numbers.js'
import { check, martingale } from '../../src/index.js'
import { atTheMoney, modelPrice } from '../../src/market/fitting/swaption.js'
import { zeroPrice } from '../../src/market/term-structure.js'
import { martingaleFact } from '../../src/report/martingale.js'
import { BATCHES, estimate } from '../../src/valuation/estimate.js'
import { marketPaths } from '../../src/valuation/market-paths.js'
import { testMartingale } from '../../src/valuation/martingale.js'
import { valueBook } from '../../src/valuation/value-book.js'
import { MARKET, opened, SAVER, VASICEK } from '../support/books.js'
import { scratchFolder, typed } from '../support/cli.js'

const folder = scratchFolder()

const hullWhite = (curve) => ({ model: 'hull-white', curve, speed: 0.05, volatility: 0.008, riskPrice: -0.2 })
const MODELS = {
  vasicek: VASICEK,
  cir: { model: 'cir', initial: 0.03, mean: 0.045, speed: 0.25, volatility: 0.09, riskPrice: -0.6 },
  'hull-white': hullWhite({ 1: 0.02, 10: 0.03, 30: 0.028 }),
  constant: { model: 'constant', rate: 0.02 },
}
const book = (rates, term = 20) => ({ market: { ...MARKET, rates }, cohorts: [{ ...SAVER, term }] })
const inForce = (rates) => opened({ ...book(rates), cohorts: [{ ...SAVER, joins: -1, term: 21 }] })

test.each([
  ['a rising curve', { 1: 0.02, 10: 0.03, 30: 0.028 }],
  ['negative forwards', { 1: -0.006, 30: -0.003 }],
])("swaptions on the kernel's paths have the closed form's prices, on %s", async (_, curve) => {
  const [state, paths] = [await inForce(hullWhite(curve)), 8192]
  const swaptions = [
    [1, 5],
    [5, 10],
    [15, 2],
  ].map(([expiry, length]) => atTheMoney(expiry, length, (term) => zeroPrice(state.market, 0, term)))
  const means = swaptions.map(() => Array(BATCHES).fill(0))
  for (const { batch, years } of marketPaths(state, paths, 15)) {
    for (const [index, { expiry, length, strike }] of swaptions.entries()) {
      const { x, discount } = years[expiry - 1]
      for (const path of x.keys()) {
        const zero = (year) => zeroPrice({ ...state.market, x: x[path] }, expiry, expiry + year)
        const swap = 1 - zero(length) - strike * sumBy(range(1, length), zero)
        means[index][batch] += (discount[path] * Math.max(0, swap) * BATCHES) / paths
      }
    }
  }
  for (const [index, swaption] of swaptions.entries()) {
    const [{ value, se }, price] = [estimate(means[index]), modelPrice(swaption, 0.05, 0.008)]
    // Plain random paths would give 1.7%, so this holds in any order of the dimensions.
    expect(se).toBeLessThan(0.03 * price)
    expect(Math.abs(value - price)).toBeLessThan(4 * se)
  }
})

test.each(Object.entries(MODELS))('%s passes, on the very paths of its valuation', async (_, rates) => {
  const state = await inForce(rates)
  const [years, { discounts }] = [
    testMartingale(state, 1024),
    await valueBook({ state, later: [] }, 1024, { threads: 1 }),
  ]
  expect(years.map(({ verdict }) => verdict)).toEqual(Array(20).fill('holds'))
  for (const { term, discount } of years) expect(discount.value).toBeCloseTo(mean(discounts[term - 1]), 10)
})

test('the paths that are written give the same means, and are a scenario set', async () => {
  const output = join(folder, 'paths.csv')
  const { years, passed } = await martingale(book(MODELS['hull-white'], 6), { paths: 160, output })
  const [heading, ...rows] = readFileSync(output, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','))
  const column = (name, year) =>
    rows.filter((row) => row[1] === `${year}`).map((row) => Number(row[heading.indexOf(name)]))
  expect([passed, rows.length]).toEqual([true, 160 * 6])
  expect(mean(column('discount', 6))).toBeCloseTo(years[5].discount.value, 12)
  expect(mean(column('discounted stocks', 6))).toBeCloseTo(years[5].stocks.value, 12)
  expect(column('discount', 2)[7]).toBeCloseTo(1 / (1 + column('cash', 1)[7]) / (1 + column('cash', 2)[7]), 14)
  const { files } = await check({ ...book(MODELS['hull-white'], 6), history: { scenarios: { file: output } } })
  expect(files[0].details).toContainEqual({ label: 'scenarios', value: '160, of 6 years' })
})

test('paths that cannot be trusted fail, in the command and in a report', async () => {
  const wild = book({ ...MODELS['hull-white'], speed: 0.001, volatility: 0.05 }, 60)
  const { passed, sentence, years } = await martingale(wild, { paths: 256 })
  expect([passed, years[0].verdict, years[59].verdict]).toEqual([false, 'holds', 'missed'])
  expect(sentence).toMatch(/^Failed in \d+ of 60 years on 256 paths/)
  expect(martingaleFact((await opened({ ...wild, valuation: { paths: 256 } })).scenario)).toMatch(/^Failed/)
  const words = ['martingale', 'examples/fair.yaml', '--paths', '256']
  expect(await typed(words)).toMatchObject({ status: 0, stdout: expect.stringContaining('Passed in all') })
  expect((await typed([...words, '--set', 'market.stocks.volatility=100%'])).status).toBe(1)
})
