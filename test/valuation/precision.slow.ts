import { expect, test } from 'vitest'
import { value } from '../../src/analysis/value.js'
import { BATCHES } from '../../src/valuation/estimate.js'
import { MARKET, played, SAVER } from '../support/books.js'
import { expectIdentities } from '../support/identities.js'

const BOOK = { market: MARKET, fund: { stocks: 0.2, bonds: 0.7, equity: 100 }, cohorts: [SAVER] }
const timeless = ({ seconds: _, ...result }) => result

test('paths double until the precision is met, and no further', async () => {
  const book = { ...BOOK, valuation: { precision: '0.005%' } }
  const met = await value(book, { threads: 1 })
  const imprecision = ({ cohorts: [{ npv, stake }] }) => npv.se / stake.value
  expect(imprecision(met)).toBeLessThanOrEqual(5e-5)
  expect(imprecision(await value(book, { paths: met.paths / 2 }))).toBeGreaterThan(5e-5)
  expect(timeless(await value(book, { paths: met.paths }))).toEqual(timeless(met))
})

test('a precision out of reach stops at the cap, with a warning', async () => {
  const warnings = []
  const book = { ...BOOK, cohorts: [{ ...SAVER, term: 1 }], valuation: { precision: 1e-15, paths: 2 ** 21 } }
  expect((await value(book, { onWarning: ({ message }) => warnings.push(message) })).paths).toBe(2 ** 22)
  expect(warnings).toEqual([expect.stringMatching(/not met at the cap of 4194304 paths/)])
})

test('the audit adds up although the paths differ from year to year', async () => {
  const cohorts = [{ ...SAVER, term: 4, joins: '0..2', guarantee: 'fair' }]
  const years = await played({ ...BOOK, cohorts, valuation: { precision: '0.01%', paths: 256 } })
  expect(new Set(years.map(({ of }) => of('PortfolioValued').paths)).size).toBeGreaterThan(1)
  expectIdentities(years.flatMap(({ events }) => events))
})

/** Student's t at 97.5% with 15 degrees of freedom, as a standard error comes from 16 batches. */
const T_QUANTILE = 2.1314
const SEEDS = 1000
const FIRST_SEED = Number(process.env.CLIQUET_TEST_SEED ?? 2)

/** The chance that a bound fails although the coverage is as stated. */
const FALSE_ALARM = 1e-4

function binomialQuantile(trials, chance, level) {
  let [count, logMass] = [0, trials * Math.log(1 - chance)]
  for (let total = Math.exp(logMass); total < level; total += Math.exp(logMass)) {
    logMass += Math.log(((trials - count) * chance) / (++count * (1 - chance)))
  }
  return count
}

test('the binomial bounds are the tabulated ones', () => {
  expect([0.025, 0.5, 0.975].map((level) => binomialQuantile(100, 0.5, level))).toEqual([40, 50, 60])
})

// Where few paths default, the batches of the put are skewed, and its interval covers a little less than it should.
test.each([
  { defaults: 'common', equity: 10, least: { npv: 0.95, defaultPut: 0.95 } },
  { defaults: 'rare', equity: 100, least: { npv: 0.95, defaultPut: 0.92 } },
])(
  '95% intervals cover a precise value as often as they should, with defaults $defaults',
  async ({ equity, least }) => {
    expect(BATCHES).toBe(16)
    const book = { ...BOOK, fund: { ...BOOK.fund, equity } }
    const [precise] = (await value(book, { paths: 2 ** 21, threads: 1 })).cohorts
    const samples = []
    for (let seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++)
      samples.push((await value({ ...book, seed }, { paths: 4096, threads: 1 })).cohorts[0])
    for (const [figure, coverage] of Object.entries(least)) {
      const covered = samples.filter(
        ({ [figure]: { value, se } }) => Math.abs(value - precise[figure].value) <= T_QUANTILE * se,
      )
      expect(covered.length, figure).toBeGreaterThanOrEqual(binomialQuantile(SEEDS, coverage, FALSE_ALARM))
      expect(covered.length, figure).toBeLessThanOrEqual(binomialQuantile(SEEDS, 0.95, 1 - FALSE_ALARM))
    }
  },
)
