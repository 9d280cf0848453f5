import { expect, test } from 'vitest'
import { mean, range } from '../../src/common/numbers.js'
import { businessWith, fillTerms } from '../../src/onboarding/terms.js'
import { projectBatch } from '../../src/valuation/batch.js'
import { estimate } from '../../src/valuation/estimate.js'
import { writeJob } from '../../src/valuation/job/job.js'
import { poolsDeaths } from '../../src/valuation/job/pooling.js'
import { samplingTerms } from '../../src/valuation/job/sampling.js'
import { Kernel, kernel } from '../../src/valuation/kernel-host.js'
import { readSums } from '../../src/valuation/sums.js'
import { projectBatches } from '../../src/valuation/threads.js'
import { valueBook } from '../../src/valuation/value-book.js'
import { MARKET, opened, SAVER } from '../support/books.js'
import { LARGE_BOOKS } from '../support/large-books.js'

const [thin, sharing, annuitants] = Object.values(LARGE_BOOKS)

async function business(document) {
  const state = await opened(document)
  return businessWith(state, fillTerms(state, []))
}

/** The first block of a job's draws, from a kernel that has kept none. */
function drawn(book, measure = 'Q') {
  const host = new Kernel(kernel().module)
  host.load(writeJob(book, { measure, paths: 2048 }))
  host.call.beginBatch(1, 2)
  host.call.scramble()
  host.call.drawMarket(0)
  host.call.drawDeaths(0)
  return { host, surviving: (cohort, year) => [...host.rows(host.call.survivingRow(cohort, year), 1)] }
}

test.each([
  ['drawn deaths', thin(50)],
  ['a bridge and pooled deaths', sharing(1e6)],
])('with %s, a book meets the same markets and deaths without its longer cohorts', async (_, document) => {
  const book = await business(document)
  const short = {
    ...book,
    state: { ...book.state, cohorts: book.state.cohorts.filter(({ contract }) => contract.ends <= 2) },
  }
  const place = book.state.cohorts.indexOf(short.state.cohorts[0])
  const [all, few] = [drawn(book), drawn(short)]
  for (const figure of ['cash', 'stocks', 'x'])
    expect(few.host.marketRow(figure, 1)).toEqual(all.host.marketRow(figure, 1))
  expect(few.surviving(0, 1)).toEqual(all.surviving(place, 1))
})

test('no two normals of a path come from one Sobol dimension', () => {
  for (const scenario of [{}, { bonus: {} }]) {
    const { ofRate, ofStocks, firstOfThird, ofFrailty } = samplingTerms(scenario, 200)
    const dimensions = [...ofRate, ...ofStocks, ...range(firstOfThird, firstOfThird + 199), ofFrailty]
    expect(new Set(dimensions).size).toBe(601)
    expect(Math.max(...dimensions)).toBeLessThan(1024)
  }
})

test('deaths are pooled only where markets dwarf their chance, and never under P', async () => {
  const pools = async (document, year = 0) => poolsDeaths((await opened(document)).scenario, year)
  const certain = { rates: { model: 'constant', rate: 0.02 }, stocks: { volatility: 0 } }
  const giant = { ...SAVER, name: 'giant', age: 60, lives: 1, deathBenefit: 1e8 }
  expect(await pools(thin(1e6))).toBe(true)
  expect(await pools(thin(500))).toBe(false)
  expect(await pools({ ...thin(1e6), market: certain })).toBe(false)
  expect(await pools({ ...thin(1e6), cohorts: [...thin(1e6).cohorts, giant] })).toBe(false)

  const book = await business({
    ...thin(1e6),
    mortality: { ...thin(1).mortality, pricing: { mean: 1 }, actual: { mean: 1 } },
  })
  const spread = (shares) => Math.max(...shares) - Math.min(...shares)
  expect(spread(drawn(book).surviving(0, 0))).toBeLessThan(1e-12)
  expect(spread(drawn(book, 'P').surviving(0, 0))).toBeGreaterThan(1e-4)
})

test('the insurer is misled by pooled deaths as much as by drawn ones', async () => {
  const document = annuitants(1e5)
  const book = await business({
    ...document,
    mortality: { ...document.mortality, pricing: { mean: 1, variance: 0.1 } },
  })
  // Both meet the same Δ, which the pooled share that survives gives away.
  const frailties = drawn({ ...book, pooled: true })
    .surviving(0, 0)
    .map(Math.log)
  const spreadOfErrors = (pooled) => {
    const { host } = drawn({ ...book, pooled })
    const belief = host.rows(host.call.deathRows(), 4).subarray(2 * host.blockSize)
    const errors = frailties.map((frailty, path) => Math.log(belief[path] / belief[host.blockSize + path] / -frailty))
    return estimate(errors).se
  }
  expect(spreadOfErrors(true) / spreadOfErrors(false)).toBeGreaterThan(0.75)
  expect(spreadOfErrors(true) / spreadOfErrors(false)).toBeLessThan(1.33)
})

const CIR = { model: 'cir', initial: 0.03, mean: 0.04, speed: 0.2, volatility: 0.08 }

test.each([
  ['Vasicek', MARKET],
  ['CIR', { rates: CIR, stocks: { volatility: 0.2, correlation: 0.6 } }],
  ['a constant rate', { rates: { model: 'constant', rate: 0.02 }, stocks: { volatility: 0.2 } }],
])('the puts in the control gain nothing on average, under %s', async (_, market) => {
  const cohorts = [1, 5].map((term) => ({ ...SAVER, name: `for-${term}`, term, guarantee: 0.004 * term }))
  const book = await business({ market, fund: { stocks: 0.2, bonds: 0.7, equity: 20 }, cohorts })
  const job = writeJob(book, { measure: 'Q', paths: 2 ** 17 })
  const sums = readSums(job, await projectBatches(job, { threads: 1 }))
  for (const cohort of [0, 1]) {
    const { value, se } = estimate(sums.cohort(cohort).of('hedgeGain'))
    expect(se).toBeGreaterThan(0)
    expect(se).toBeLessThan(0.005)
    expect(Math.abs(value)).toBeLessThan(4 * se)
  }
})

test('with pooled deaths the market values add up to the assets, and kept draws change nothing', async () => {
  for (const book of [await business(sharing(1e6)), await business(annuitants(1e6))]) {
    const { cohorts, estate, shareholders } = await valueBook(book, 256, { threads: 1 })
    const values = [...cohorts, ...(estate ? [estate] : []), shareholders].map(({ marketValue }) => mean(marketValue))
    expect(values.reduce((total, value) => total + value) / book.state.assets).toBeCloseTo(1, 10)
    const job = writeJob(book, { measure: 'Q', paths: 4000 })
    expect(projectBatch(job, 3).sums).toEqual(projectBatch(job, 3).sums)
  }
})
