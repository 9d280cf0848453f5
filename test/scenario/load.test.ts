import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { InputError } from '../../src/common/errors.js'
import { loadScenario, resolveScenario } from '../../src/scenario/load.js'
import { changedAssumptions } from '../../src/scenario/steps.js'
import { timelineOf } from '../../src/scenario/timeline.js'
import { forAllBooks, GOMPERTZ, MARKET, randomBooks, SAVER } from '../support/books.js'
import { freshFolder } from '../support/databases.js'

const BOOK = { start: 2025, market: MARKET, fund: { stocks: 0.1 }, cohorts: [SAVER] }
const ANNUITY = { product: 'endowment', term: 5, benefit: 1, interest: 0.02 }
const MORTAL = { mortality: { table: GOMPERTZ }, cohorts: [{ ...SAVER, name: 'a', age: 60, lives: 10 }] }
const OLD = { ...SAVER, name: 'old', joins: 2020, account: 500 }

function file(text) {
  const path = join(freshFolder(), 'book.yaml')
  writeFileSync(path, text)
  return path
}

async function refusal(source, options) {
  const error = await loadScenario(source, options).catch((thrown) => thrown)
  expect(error).toBeInstanceOf(InputError)
  return error
}

test('every mistake is reported at once, each with its file, line and field', async () => {
  const path = file(`start: 2025
market:
  rates: { model: constant, rate: 3% }
  stocks: { volatilty: 20% }
fund: { stocks: 47%, bonds: 70% }
cohorts:
  - { name: a, term: 20, premium: 100, guarantee: 1.25, participation: 90% }
  - { name: a, term: 20, premium: 100, guarantee: 1%, participation: 90% }
history:
  years:
    - { year: 2025, stocks: 1% }
    - { year: 2027, stocks: 1% }
`)
  const { problems, message } = await refusal(path)
  expect(problems.map(({ file, line, field }) => [file, line, field])).toEqual([
    [path, 4, 'market.stocks.volatilty'],
    [path, 5, 'fund'],
    [path, 7, 'cohorts.0.guarantee'],
    [path, 8, 'cohorts.1.name'],
    [path, 12, 'history.years.1.year'],
  ])
  expect(message).toMatch(
    /did you mean volatility\?.*more than 100%.*did you mean 1.25%\?.*duplicate name.*2026 is missing/s,
  )
})

test.each([
  ['cohorts.0.name', /shareholders/, { cohorts: [{ ...SAVER, name: 'Shareholders' }] }],
  ['cohorts.0.name', /control characters/, { cohorts: [{ ...SAVER, name: 'a\u001b[2J' }] }],
  ['cohorts.0.joins', /has ended/, { cohorts: [{ ...SAVER, joins: 2015 }] }],
  ['cohorts.0.account', /business in force/, { cohorts: [{ ...SAVER, account: 5 }] }],
  ['cohorts.0.premium', /required/, { cohorts: [{ ...SAVER, premium: undefined }] }],
  ['cohorts.0.premium', /computed/, { cohorts: [{ ...ANNUITY, premium: 1 }] }],
  ['cohorts.0.riskShare', /from 0% to 100%/, { cohorts: [{ ...ANNUITY, riskShare: -0.1 }] }],
  ['cohorts.0.riskShare', /belongs to endowment/, { cohorts: [{ ...SAVER, riskShare: 0.5 }] }],
  ['cohorts.0.age', /needs a table/, { cohorts: [{ ...SAVER, age: 40 }] }],
  [
    'cohorts.0.age',
    /beyond the table/,
    { ...MORTAL, mortality: { table: { model: 'rates', ultimate: { firstAge: 0, rates: [0.1] } } } },
  ],
  ['mortality.pricing.variance', /from 0/, { mortality: { pricing: { variance: -1 } } }],
  [
    'cohorts.0.participation',
    /two open terms.*cohorts.0.guarantee/,
    { cohorts: [{ ...SAVER, guarantee: 'fair', participation: 'fair' }] },
  ],
  ['cohorts.0.guarantee', /in force/, { cohorts: [{ ...OLD, guarantee: 'fair' }] }],
  [
    'cohorts.0.guarantee',
    /bounds cross/,
    { cohorts: [{ ...SAVER, guarantee: { solve: 'fair', min: '2%', max: '1%' } }] },
  ],
  ['plan.0.equity', /two levers.*plan.0.stocks/, { plan: [{ year: 2025, stocks: 'fair', equity: 'fair' }] }],
  ['plan.0.stocks', /closed/, { plan: [{ year: 2025, stocks: 'neutral' }], valuation: { newBusiness: 'planned' } }],
  ['plan.0.equity.defaultProbability', /below 100%/, { plan: [{ year: 2025, equity: { defaultProbability: 1 } }] }],
  ['plan.0.equity', /at least 50000 paths/, { plan: [{ year: 2025, equity: { defaultProbability: '0.01%' } }] }],
  ['plan.0.equity', /no cohort joins/, { plan: [{ year: 2026, equity: { defaultPutRatio: 0.01 } }] }],
  ['plan.0.bonds', /more than 100%/, { plan: [{ year: 2026, bonds: 0.95 }] }],
  ['plan.0.year', /before `start`/, { plan: [{ year: 2024, equity: 1 }] }],
  ['plan.0.market.rates.curve', /unknown key/, { plan: [{ year: 2026, market: { rates: { curve: { 1: 0.01 } } } }] }],
  ['plan.0.market.rates.curve', /required/, { plan: [{ year: 2026, market: { rates: { model: 'hull-white' } } }] }],
  ['history', /must include `start`/, { history: { years: [{ year: 2026, stocks: 0 }] } }],
  ['history.years.0.stocks', /needs `stocks`/, { history: { years: [{ year: 2025 }] } }],
  ['history.years.0.stocks', /did you mean 12%/, { history: { years: [{ year: 2025, stocks: 12 }] } }],
  [
    'history.years.0.deaths:a',
    /at most 10 lives/,
    { ...MORTAL, history: { years: [{ year: 2025, fund: 0, 'deaths:a': 11 }] } },
  ],
  [
    'history.years.0.deaths:b',
    /no cohort "b"/,
    { ...MORTAL, history: { years: [{ year: 2025, fund: 0, 'deaths:b': 1 }] } },
  ],
  ['cohorts.0.joins', /limit is 400/, { cohorts: [{ ...SAVER, joins: '2025..9000' }] }],
  ['cohorts', /limit is 2000/, { cohorts: new Array(30).fill({ ...SAVER, joins: '2025..2100' }) }],
  ['plan', /limit is 10000/, { plan: new Array(200).fill({ year: '2025..2100', equity: 1 }) }],
  ['cohorts', /limit is 200$/, { start: 0, cohorts: [{ ...SAVER, joins: 2025 }] }],
  ['valuation.paths', /whole number/, { valuation: { paths: 1e9 } }],
])('%s: %s', async (field, message, change) => {
  expect((await refusal({ ...BOOK, ...change })).problems).toEqual([
    expect.objectContaining({ field, message: expect.stringMatching(message) }),
  ])
})

test('a mistake that many cohorts share is counted, not listed', async () => {
  const { problems } = await refusal({
    ...BOOK,
    cohorts: Array.from({ length: 40 }, (_, name) => ({ ...SAVER, name, age: 40 })),
  })
  expect(problems).toHaveLength(5)
  expect(problems[4].message).toMatch(/needs a table.*and 35 more like it/)
})

test('a scenario named without its ending is pointed to', async () => {
  expect((await refusal(file('').replace('.yaml', ''))).message).toMatch(/no such file; did you mean .*book.yaml/)
})

test('a change that no model point takes up is not passed over in silence', async () => {
  const points = join(freshFolder(), 'points.csv')
  writeFileSync(points, 'term,premium,guarantee\n10,100,1%\n')
  const book = { ...BOOK, cohorts: [{ file: points, participation: 0.9 }] }
  expect((await loadScenario(book)).warnings).toEqual([])
  expect((await loadScenario(book, { set: ['cohorts.0.guarantee=2%'] })).warnings).toEqual([
    expect.objectContaining({ column: 'guarantee', message: expect.stringMatching(/has no effect/) }),
  ])
  expect((await refusal(book, { set: ['cohorts.points.guarantee=2%'] })).message).toMatch(
    /no such cohort.*names are 2025/,
  )
})

test('broken and explosive YAML is refused', async () => {
  expect((await refusal(file('start: 1\nmarket: [1\nfund: 2\n'))).message).toMatch(/book.yaml:\d: not valid YAML/)
  expect((await refusal(file(''))).message).toMatch(/not a scenario/)
  expect((await refusal(file('a: &a [*a]'))).message).toMatch(/cannot be read/)
  const doubling = Array.from({ length: 40 }, (_, level) => `a${level + 1}: &a${level + 1} [*a${level}, *a${level}]`)
  expect((await refusal(file(['a0: &a0 [1]', ...doubling].join('\n')))).message).toMatch(/cannot be read/)
})

test('a percentage is the very same number as its decimal, and a suspicious decimal gets a warning', async () => {
  const guaranteeOf = async (guarantee) =>
    (await loadScenario({ ...BOOK, cohorts: [{ ...SAVER, guarantee }] })).scenario.cohorts[0].guarantee
  expect(await Promise.all(['1.1%', '1,1 %', '−0.7%', '0.011'].map(guaranteeOf))).toEqual([0.011, 0.011, -0.007, 0.011])
  const { warnings } = await loadScenario({ ...BOOK, cohorts: [{ ...SAVER, guarantee: 0.25 }] })
  expect(warnings).toEqual([expect.objectContaining({ message: expect.stringMatching(/read as 25%/) })])
})

test('steps for one year merge, and new assumptions build on the old', async () => {
  const plan = [
    { year: '2025..2027', equity: 10 },
    { year: 2026, equity: 20, market: { rates: { mean: 0.02 } } },
    { year: 2027, market: { stocks: { riskPrice: 0.3 } } },
  ]
  const { scenario } = await loadScenario({ ...BOOK, plan })
  const { steps } = timelineOf(scenario)
  expect([...steps.values()].map(({ equity }) => equity)).toEqual([10, 20, 10])
  expect([2026, 2027].map((year) => steps.get(year).market).reduce(changedAssumptions, scenario.market)).toEqual({
    rates: { ...MARKET.rates, mean: 0.02 },
    stocks: { volatility: 0.2, correlation: -0.1, riskPrice: 0.3 },
  })
})

describe('--set', () => {
  const book = {
    ...BOOK,
    cohorts: [{ ...SAVER, name: 'new', joins: '2025..2027' }],
    plan: [{ year: '2025..2027', equity: 10 }],
  }
  const timeline = async (...set) => timelineOf((await loadScenario(book, { set })).scenario)

  test('picks list entries by position, cohorts by name and plan steps by year', async () => {
    expect((await timeline('cohorts.0.guarantee=2%')).offers.map(({ guarantee }) => guarantee)).toEqual([
      0.02, 0.02, 0.02,
    ])
    const { offers, steps } = await timeline(
      'cohorts.new-2026.guarantee=fair',
      'cohorts.new-2025.lives=3',
      'plan.2026.equity=7',
    )
    expect(offers.map(({ name, guarantee, lives }) => [name, guarantee, lives])).toEqual([
      ['new-2025', 0.0125, 3],
      ['new-2026', 'fair', 1],
      ['new-2027', 0.0125, 1],
    ])
    expect([...steps.values()].map(({ equity }) => equity)).toEqual([10, 7, 10])
  })

  test('names itself as the place of a mistake', async () => {
    const { message } = await refusal(book, {
      set: ['fund.stock=1%', 'cohorts.nw-2026.term=1', 'seed', '__proto__.x=1'],
    })
    expect(message.split('\n').map((line) => line.split(': ', 2).join(' '))).toEqual(
      expect.arrayContaining(['--set fund.stock', '--set cohorts.nw-2026.term', '--set seed', '--set __proto__.x']),
    )
  })
})

test('a loaded scenario loads again as itself', async () => {
  await forAllBooks(100, async (document) => {
    const { scenario } = await loadScenario(document)
    expect((await resolveScenario({ content: scenario, folder: '.', stored: true }, {})).scenario).toEqual(scenario)
  })
})

test('any value in any field gives a scenario or a clear refusal', async () => {
  const pathsIn = (node, path = []) =>
    typeof node === 'object'
      ? Object.entries(node).flatMap(([key, child]) => [[...path, key], ...pathsIn(child, [...path, key])])
      : []
  const garbage = fc.oneof(
    fc.jsonValue({ maxDepth: 1 }),
    fc.constantFrom('fair', 'neutral', '5%', Number.NaN, 1e300, -1, 0, [null], { solve: 'fair' }),
  )
  const check = async ([book, place, value]) => {
    const document = { ...book, history: { years: [{ year: 0, fund: 0.01, 'deaths:c0': 0 }] } }
    const paths = pathsIn(document)
    const set = { [paths[place % paths.length].join('.')]: value }
    const outcome = await loadScenario(document, { set }).then(
      ({ scenario }) => timelineOf(scenario).end,
      (error) => error,
    )
    if (!(outcome instanceof InputError)) expect(outcome).toBeTypeOf('number')
  }
  await forAllBooks(600, check, fc.tuple(randomBooks, fc.noBias(fc.nat()), garbage))
})
