import { expect, test } from 'vitest'
import { value } from '../../src/analysis/value.js'
import { estimate } from '../../src/valuation/estimate.js'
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

test('the standard errors are honest: over 200 seeds, the 95% interval covers a precise value 90% to 99% of the time', async () => {
  const [precise] = (await value(BOOK, { paths: 2 ** 21 })).cohorts
  const samples = []
  for (let seed = 2; seed < 202; seed++)
    samples.push((await value({ ...BOOK, seed }, { paths: 4096, threads: 1 })).cohorts[0])
  for (const figure of ['npv', 'defaultPut']) {
    const covered = samples.map((sample) =>
      Number(Math.abs(sample[figure].value - precise[figure].value) <= 1.96 * sample[figure].se),
    )
    expect(estimate(covered).value, figure).toBeGreaterThanOrEqual(0.9)
    expect(estimate(covered).value, figure).toBeLessThanOrEqual(0.99)
  }
})
