import { expect, test } from 'vitest'
import { outlook } from '../../src/analysis/outlook.js'
import { value } from '../../src/analysis/value.js'
import { GOMPERTZ, MARKET, played, SAVER } from '../support/books.js'

const OLD = { ...SAVER, name: 'old', joins: -2, account: 220 }
const businessWith = (step, joiner = { guarantee: 'fair' }) => ({
  market: MARKET,
  mortality: { table: GOMPERTZ, pricing: { variance: 0.1 } },
  fund: { stocks: 0.15, bonds: 0.7, equity: 100 },
  cohorts: [OLD, { ...SAVER, name: 'new', ...joiner }],
  plan: [{ year: 0, equity: 80, ...step }],
})
const options = { threads: 1 }

/** The same book with its solved terms written in. */
function settled({ solved }) {
  return Object.fromEntries(
    solved.map(({ field, cohort, value }) => [cohort ? `cohorts.1.${field}` : `plan.0.${field}`, value]),
  )
}

test.each([
  ['stocks', businessWith({ stocks: 'fair' })],
  ['stocks and bonds', businessWith({ stocks: 'fair', bonds: 'fair' })],
  ['participation', businessWith({ stocks: 'fair' }, { participation: 'fair' })],
  [
    'a mortal terminal bonus',
    businessWith(
      { stocks: 'fair' },
      { product: 'terminal-bonus', lives: 5, age: 50, participation: 0.5, guarantee: 'fair' },
    ),
  ],
  ['capital and stocks', businessWith({ stocks: 'fair', equity: { defaultProbability: 0.02 } })],
])('terms solved for %s are still fair on fresh paths', async (_, book) => {
  const solved = await value(book, options)
  const fresh = await value(book, { ...options, set: { ...settled(solved), seed: 'fresh' } })
  expect(solved.fair).toBe(true)
  expect(solved.projections).toBeLessThanOrEqual(40)
  for (const npvOf of [(result) => result.cohorts[1].npv, (result) => result.shareholders.npv]) {
    expect(Math.abs(npvOf(solved).value)).toBeLessThanOrEqual(0.5 * npvOf(solved).se)
    expect(Math.abs(npvOf(fresh).value)).toBeLessThan(4 * Math.hypot(npvOf(solved).se, npvOf(fresh).se))
  }
})

test('a neutral lever still leaves the shareholders as they were on fresh paths', async () => {
  const book = businessWith({ stocks: 'neutral' })
  const solved = await value(book, options)
  const after = await value(book, { ...options, set: { ...settled(solved), seed: 'fresh' } })
  const before = await value({ ...book, cohorts: [OLD], plan: [], seed: 'fresh' }, options)
  const se = Math.hypot(...[solved, after, before, before].map(({ shareholders }) => shareholders.npv.se))
  expect(Math.abs(after.shareholders.npv.value - before.shareholders.npv.value)).toBeLessThan(4 * se)
})

test('a target default probability gets the least equity that meets it', async () => {
  const book = businessWith({ equity: { defaultProbability: 0.005 } }, {})
  const { plan, defaultProbability } = await outlook(book, options)
  expect(defaultProbability.value).toBeLessThanOrEqual(0.005)
  const less = await outlook(book, { ...options, set: { 'plan.0.equity': plan[0].equity * 0.97 } })
  expect(less.defaultProbability.value).toBeGreaterThan(0.005)
  const ample = await value(book, { ...options, set: ['fund.equity=5000'] })
  expect([ample.fair, ample.plan[0].equity]).toEqual([true, 0])
})

test('no fair terms says which term stopped where, who is left with what, and what is still free', async () => {
  const book = { ...businessWith({}, { guarantee: { solve: 'fair', max: '-2%' } }), until: 0 }
  const [{ of }] = await played(book)
  const { fair, residual, findings } = of('OnboardingCompleted')
  expect([fair, of('TermsSolved').converged]).toEqual([false, true])
  expect(residual).toBe(of('PortfolioValued').cohorts[1].npv.value)
  expect(findings.join(' ')).toMatch(
    /guarantee of "new".*upper bound \(-2%\).*for "new".*Still free.*participation \(now 90%\), stocks/,
  )
})

test('an equation that jumps over its root is never reported as fair', async () => {
  // With no risk at all, the joiner's NPV jumps where its guarantee moves the default to another year.
  const book = {
    market: { rates: { model: 'constant', rate: 0.02 }, stocks: { volatility: 0 } },
    fund: { equity: 20 },
    cohorts: [
      { ...OLD, guarantee: 0.03 },
      { ...SAVER, name: 'new', guarantee: 'fair' },
    ],
    until: 0,
    valuation: { paths: 16 },
  }
  const [{ of }] = await played(book)
  expect(of('TermsSolved')).toMatchObject({ fair: false, converged: false })
  expect(of('TermsSolved').findings[0]).toMatch(/did not converge/)
})

test('alone in the fund, a fair joiner leaves the shareholders’ lever where it is', async () => {
  const { fair, plan } = await value(
    { ...businessWith({ stocks: 'fair', equity: 'fair' }), cohorts: [{ ...SAVER, guarantee: 'fair' }] },
    options,
  )
  expect([fair, plan]).toEqual([true, [{ year: 0, stocks: 0.15, bonds: 0.7, equity: 0 }]])
})

test('planned terms are all solved at the start, and used as their years arrive', async () => {
  const cohorts = [{ ...SAVER, term: 4, joins: '0..2', guarantee: 'fair' }]
  const years = await played({
    ...businessWith({}),
    cohorts,
    until: 2,
    valuation: { newBusiness: 'planned', paths: 4096 },
  })
  expect(years.map(({ of }) => of('TermsSolved')?.terms.length)).toEqual([3, undefined, undefined])
  expect(years.map(({ of }) => of('CohortOnboarded').cohorts[0].contract.guarantee)).toEqual(
    years[0].of('TermsSolved').terms.map(({ value }) => value),
  )
  for (const { npv } of years[0].of('PortfolioValued').cohorts)
    expect(Math.abs(npv.value)).toBeLessThanOrEqual(0.5 * npv.se)
})

test.each([0.1, 0.5])('equal put ratios with %d in stocks are found through the jumps of any seed', async (stocks) => {
  const equal = { defaultPutRatio: 'equal', min: -1 }
  const book = {
    market: { rates: { model: 'constant', rate: 0.03 }, stocks: { volatility: 0.2 } },
    fund: { stocks },
    solvencyTest: 'yearly',
    cohorts: [{ joins: '0..2', term: 3, premium: 1, premiumYears: 1, guarantee: 0.0175, participation: 0.9 }],
    plan: ['fair', equal, equal].map((equity, year) => ({ year, equity })),
    valuation: { newBusiness: 'planned', paths: 8192 },
  }
  for (let seed = 1; seed <= 35; seed++) {
    const { findings, shareholders } = await value({ ...book, seed }, options)
    expect(findings, `seed ${seed}`).toEqual([])
    expect(Math.abs(shareholders.npv.value)).toBeLessThanOrEqual(2 * shareholders.npv.se)
  }
})
