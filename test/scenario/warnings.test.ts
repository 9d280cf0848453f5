// Valid input that gave a plausible wrong number, and what it gets instead.
import { describe, expect, test } from 'vitest'
import { describeProblem } from '../../src/common/errors.js'
import { check } from '../../src/index.js'
import { loadScenario } from '../../src/scenario/load.js'
import { timelineOf } from '../../src/scenario/timeline.js'
import { scratch } from '../files/scratch.js'
import { typed } from '../support/cli.js'

const { folder, write } = scratch()
const stocks = { volatility: 0 }
const VASICEK = { model: 'vasicek', initial: '3%', mean: '6%', speed: 0.25, volatility: '1.9%' }
const hullWhite = (curve) => ({ rates: { model: 'hull-white', curve, speed: 0.1, volatility: 0 }, stocks })
const SAVERS = {
  name: 'old',
  joins: 2015,
  term: 15,
  lives: 100,
  premium: 0,
  account: 1000,
  guarantee: '3%',
  participation: '90%',
}
const BOOK = { start: 2025, market: { rates: { model: 'constant', rate: '2%' }, stocks }, cohorts: [SAVERS] }
const GOMPERTZ = { table: { model: 'gompertz', level: 0.000026743, growth: 1.098 } }

const file = (changes) => `${folder}/${write(JSON.stringify({ ...BOOK, ...changes }), 'book.json').file}`
const load = (changes) => loadScenario(file(changes))
const warnings = async (changes) => (await load(changes)).warnings.map(describeProblem)
const saying = (...parts) => [expect.stringMatching(new RegExp(parts.join('.*')))]

test('named rows are too small to pool risk, and the same rows unnamed are not', async () => {
  const rows = Array.from({ length: 100 }, (_, index) => `P${index},65,1000`).join('\n')
  const terms = { product: 'endowment', term: 35, payFrom: 1, interest: 0, riskShare: '50%', adjust: 'benefit' }
  const book = (heading, more = {}) => ({
    mortality: GOMPERTZ,
    cohorts: [{ ...write(`${heading},age,benefit\n${rows}`), ...terms, ...more }],
  })
  expect(await warnings(book('name'))).toEqual(saying('riskShare', 'one life', 'about 14%', '`name` column', '99 more'))
  expect(await warnings(book('policy'))).toEqual([])
  expect(await warnings(book('name', { riskShare: 0 }))).toEqual([])
})

test('business in force with no account names the key and the unused column', async () => {
  const points = {
    ...write('joins,term,lives,premium,Reserve\n2005,25,100,1000,27000'),
    guarantee: '3%',
    participation: '90%',
  }
  expect(await warnings({ cohorts: [points] })).toEqual(saying('has no `account`', '"Reserve"'))
  expect(await warnings({ cohorts: [{ ...SAVERS, premium: 10, account: undefined }] })).toEqual(saying('`account`'))
  const mapped = { fund: { equity: 50_000 }, cohorts: [{ ...points, columns: { account: 'Reserve' } }] }
  expect(await check(file(mapped))).toMatchObject({ assets: 2_750_000, warnings: [] })
})

test('a book that runs past a curve is told the forward rate that is continued', async () => {
  const [short, long] = [{ 1: '2%', 19: '3%', 20: '2.5%' }, { 55: '2%' }]
  const cohorts = [{ ...SAVERS, joins: 2024, term: 61 }]
  expect(await warnings({ cohorts, market: hullWhite(short) })).toEqual(saying('40 years past', '-6.552%'))
  const later = {
    plan: [{ year: 2030, market: { rates: { curve: short } } }],
    history: { years: [{ year: 2025, curve: short }] },
  }
  expect(await warnings({ cohorts, market: hullWhite(long), ...later })).toEqual([
    ...saying('plan.0.market.rates.curve', '35 years past'),
    ...saying('history.years.0.curve', '39 years past'),
  ])
})

describe('a policy that is live by its dates', () => {
  const points = (row, more) => ({
    start: 2026,
    cohorts: [{ ...write(`joins,term,lives,premium\n${row}`), ...more }],
  })
  const savings = { account: 2600, guarantee: '2.75%', participation: '90%' }

  test('stays in force for the first year, and pays no further premium', async () => {
    const book = points('2006-12-01,20,10,100', savings)
    expect((await check(file(book))).cohorts).toMatchObject([{ name: '2006', ends: 2027, claim: 26_000 }])
    expect(timelineOf((await load(book)).scenario).offers).toMatchObject([{ premiumYears: 20 }])
    expect(await warnings(book)).toEqual(saying('in.csv:2', 'ends during 2026'))
  })

  test('keeps the benefit that it was guaranteed', async () => {
    const { cohorts } = await check(file(points('2006-12-01,20,10,100', { ...savings, product: 'terminal-bonus' })))
    expect(cohorts[0].claim).toBeCloseTo(1000 * 1.0275 ** 20 * Math.exp(-0.02), 9)
  })

  test.each(['2006-01-01', '2006', '2005-12-01'])('but one of %s has ended', (joins) =>
    expect(load(points(`${joins},20,10,100`, savings))).rejects.toThrow('has ended by `start`'),
  )
})

describe('the rate before `start`', () => {
  const market = (initial) => ({ rates: { ...VASICEK, initial }, stocks })
  const rows = [
    { year: 2024, rate: '11.5%' },
    { year: 2025, rate: '12%' },
  ]
  const histories = {
    'one file': () => write('year,rate\n2024,11.5%\n2025,12%'),
    'a series': () => ({ rate: write('year,yield\n2024,11.5%\n2025,12%') }),
    rows: () => ({ years: rows }),
  }

  test.each(Object.keys(histories))('in %s is compared with `initial`, or taken for it', async (form) => {
    const history = histories[form]()
    expect(await warnings({ history, market: market('3%') })).toEqual(saying('3.00%', '11.50%', 'initial: history'))
    expect(await warnings({ history, market: market('10.5%') })).toEqual([])
    expect(await load({ history, market: market('history') })).toMatchObject({
      scenario: { market: { rates: { initial: 0.115 } } },
      warnings: [],
    })
  })

  test('as a yield, gives the short rate that the same yield gives a year later', async () => {
    const history = { ...write('year,rate\n2024,1.9%\n2025,6%'), term: 10 }
    const loaded = await load({ history, market: market('history') })
    expect(loaded.scenario.market.rates.initial).toBeCloseTo(-0.0485, 4)
    expect(loaded.warnings.map(describeProblem)).toEqual(saying('-4.85%'))
  })

  test('must be there to be taken', () =>
    expect(load({ market: market('history') })).rejects.toThrow('needs an observed `rate` for 2024'))
})

test('a long yield that implies an absurd short rate names `speed` and `mean`', async () => {
  const book = (term) => ({
    market: { rates: VASICEK, stocks },
    history: {
      term,
      years: [
        { year: 2025, rate: '1.9%' },
        { year: 2026, rate: '0.9%' },
      ],
    },
  })
  expect(await warnings(book(10))).toEqual(saying('1.90%', '-4.85%', '`speed` and `mean`', '1 more year'))
  expect(await warnings(book(1))).toEqual([])
})

test('an unused column warns in one file, and not beside a series that picks its own', async () => {
  const history = write('year,fund,lapses,remark\n2025,2%,3,fine')
  expect(await warnings({ history })).toEqual([
    ...saying('"lapses"', 'surrenders:NAME'),
    ...saying('"remark"', 'not used'),
  ])
  expect(await warnings({ history: { fund: { ...history, column: 'fund' } } })).toEqual([])
})

test.each([
  [{ 'credited:old': '1%' }, '1% in 2025 is below the 3% a year'],
  [{ 'credited:force': '3%' }, 'is below the 3.045453395% a year'],
  [{ 'credited:later': '4%' }, '"later" is not in force in 2025'],
  [{ 'surrenders:later': 1 }, '"later" is not in force in 2025'],
  [{ 'surrenders:olf': 0 }, 'did you mean "old"?'],
  [{ 'surrenders:bonus': 1 }, 'cannot be surrendered'],
  [{ 'surrenders:old': 101 }, 'at most 100 lives'],
  [{ 'deaths:old': 1 }, 'has no `age`'],
  [{ curve: { 30: '2%' } }, 'needs the hull-white model'],
])('an observed %j is refused', async (row, message) => {
  const cohorts = [
    SAVERS,
    { ...SAVERS, name: 'force', compounding: 'continuous' },
    { ...SAVERS, name: 'later', joins: 2027, premium: 1, account: 0 },
    { ...SAVERS, name: 'bonus', product: 'terminal-bonus' },
  ]
  await expect(load({ cohorts, history: { years: [{ year: 2025, ...row }] } })).rejects.toThrow(message)
})

test('a year gives a curve or a rate', async () => {
  const history = { years: [{ year: 2025, rate: '2%', curve: { 30: '2%' } }] }
  await expect(load({ market: hullWhite({ 30: '2%' }), history })).rejects.toThrow('give one or the other')
})

test("a plan step's table may be a file, must cover the ages to come, and must be used", async () => {
  const table = (from) => write(`age,qx\n${[0, 1, 2, 3, 4].map((step) => `${from + step},0.0${step + 1}`).join('\n')}`)
  const book = (from, more = { age: 40 }) => ({
    mortality: GOMPERTZ,
    cohorts: [{ ...SAVERS, ...more }],
    plan: [{ year: 2026, mortality: { table: table(from) } }],
  })
  expect(timelineOf((await load(book(51))).scenario).hazards('old', 2026, 2026)[0]).toBeCloseTo(-Math.log(0.99), 12)
  await expect(load(book(52))).rejects.toThrow('does not fit "old" from 2026 on: the table has no rate at age 51')
  expect(await warnings(book(52, { age: 40, ...GOMPERTZ }))).toEqual(saying('no effect', 'of its own'))
  expect(await warnings(book(52, {}))).toEqual(saying('no effect', '`age`'))
})

test('a shock warns if it meets no stocks', async () => {
  const plan = [{ year: [2025, 2026], stocks: '10%', shock: { stocks: '-30%' } }]
  expect(await warnings({ plan })).toEqual(saying('no stocks as 2025 begins'))
})

test.each(['value', 'outlook', 'check'])('%s says so if nobody is in force in the first year', async (command) => {
  const path = file({ cohorts: [{ ...SAVERS, joins: 2027, premium: 1, account: 0 }], valuation: { paths: 16 } })
  const { stdout } = await typed([command, path], { cwd: folder })
  expect(stdout).toContain('No cohort is in force')
  expect(stdout).not.toMatch(/^(?:Party|Cohort)\s*$/m)
})
