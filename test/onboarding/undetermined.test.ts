import { expect, test } from 'vitest'
import { outlook } from '../../src/analysis/outlook.js'
import { value } from '../../src/analysis/value.js'
import { valueOutput } from '../../src/cli/views/value.js'
import { played } from '../support/books.js'

const JOINER = { name: 'c', term: 10, premium: 100, guarantee: 'fair', participation: '90%' }
const NO_EQUITY = {
  market: { rates: { model: 'constant', rate: '2%' }, stocks: { volatility: '20%' } },
  fund: { stocks: '20%' },
  cohorts: [JOINER],
  valuation: { paths: 1024 },
}

async function heard(command, book) {
  const warnings = []
  const result = await command(book, { threads: 1, onWarning: ({ message }) => warnings.push(message) })
  return { ...result, warnings }
}

test.each([
  ['guarantee', JOINER],
  ['participation', { ...JOINER, guarantee: '4%', participation: 'fair' }],
])('with no equity, default is all but certain and no %s is called fair', async (field, joiner) => {
  for (let seed = 1; seed <= Number(process.env.CLIQUET_TEST_RUNS ?? 10); seed++) {
    const { fair, warnings, defaultProbability } = await heard(value, { ...NO_EQUITY, cohorts: [joiner], seed })
    expect([fair, warnings.length], `seed ${seed}`).toEqual([false, 1])
    expect(warnings[0]).toMatch(new RegExp(`${field} of "c".*not determined.*under Q is (99|100).*more equity`))
    expect(defaultProbability.value).toBeGreaterThan(0.99)
  }
})

test('the outlook warns too, and a run records the year as not fair', async () => {
  expect((await heard(outlook, NO_EQUITY)).warnings).toEqual([expect.stringContaining('not determined')])
  const [{ of }] = await played({ ...NO_EQUITY, until: 0 })
  expect(of('TermsSolved')).toMatchObject({ fair: false, converged: true })
  expect(of('YearClosed').warnings).toEqual([expect.stringContaining('not determined')])
})

const AT_PAR = { ...JOINER, guarantee: '2%', participation: 0, compounding: 'continuous' }

test.each([
  ['a guarantee that never binds', { fund: { equity: 50 }, cohorts: [{ ...JOINER, participation: 1 }] }],
  ['a participation that never pays', { fund: { equity: 50 }, cohorts: [{ ...AT_PAR, participation: 'fair' }] }],
  ['stocks that only the shareholders bear', { fund: { equity: 1e6 }, plan: [{ year: 0, stocks: 'fair' }] }],
  ['bonds that earn what cash does', { fund: { equity: 50 }, plan: [{ year: 0, bonds: 'fair' }] }],
  ['equity where nothing can go wrong', { fund: {}, plan: [{ year: 0, equity: 'fair' }] }],
  ['a put ratio equal to itself', { plan: [{ year: 0, equity: { defaultPutRatio: 'equal' } }] }],
])('%s: not determined, with no default to blame', async (_, changes) => {
  const { fair, findings } = await heard(value, { ...NO_EQUITY, cohorts: [AT_PAR], ...changes })
  expect(fair).toBe(false)
  expect(findings[0]).toMatch(/is not determined/)
})

test('with equity the same guarantee is determined, even on few paths', async () => {
  for (let seed = 1; seed <= 10; seed++) {
    const book = { ...NO_EQUITY, fund: { stocks: '20%', equity: 100 }, valuation: { paths: 256 }, seed }
    expect(await heard(value, book)).toMatchObject({ fair: true, warnings: [] })
  }
})

test('value gives the default probability under Q, whatever the real world’s drift', async () => {
  // One year in stocks alone: the fund of 120 fails below 100, which is N(−d₂).
  const result = await value(
    {
      market: { rates: { model: 'constant', rate: 0 }, stocks: { volatility: '20%', drift: '30%' } },
      fund: { stocks: 1, equity: 20 },
      cohorts: [{ term: 1, premium: 100, guarantee: 0, participation: 0 }],
    },
    { threads: 1 },
  )
  expect(result.defaultProbability.value).toBeCloseTo(0.20851, 3)
  const { csv, text } = valueOutput(result)
  expect(Object.keys(csv()[0]).slice(-3, -1)).toEqual(['default_probability', 'default_probability_se'])
  expect(text().join(' ')).toMatch(/Default probability under Q.*20\.8/)
})
