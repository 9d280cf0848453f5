import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { describeProblem } from '../../src/common/errors.js'
import { range } from '../../src/common/numbers.js'
import { loadScenario } from '../../src/scenario/load.js'
import { setHash, setRows } from '../../src/scenario/sets/scenario-set.js'
import { scratch, workbook } from '../files/scratch.js'

const { folder, write } = scratch()
const file = (content, name = 'set.csv') => ({
  file: join(folder, write(Array.isArray(content) ? content.join('\n') : content, name).file),
})

const BOOK = {
  start: 2025,
  market: { rates: { model: 'constant', rate: 0.02 }, stocks: { volatility: 0.2 } },
  cohorts: [{ name: 'a', term: 2, premium: 100, guarantee: 0.01, participation: 0.9 }],
}

async function read(scenarios, book = {}) {
  const { set, warnings, scenario } = await loadScenario({ ...BOOK, ...book, history: { scenarios } })
  const rounded = (row) => Object.values(row).map((figure) => Number(figure.toFixed(10)) + 0)
  const rows = range(1, Math.min(3, set.count)).map((number) => setRows(set, number, 2025).map(rounded))
  return { set, rows, scenario, warnings: warnings.map(describeProblem) }
}

const LONG = ['scenario,year,stocks', '1,1,0.1', '1,2,-0.2', '2,1,0.05', '2,2,0.3', '3,1,0', '3,2,0.02']
const WIDE = ['0.1,-0.2', '0.05,0.3', '0,0.02']
const ROWS = [0, 1, 2].map((row) => WIDE[row].split(',').map((figure, year) => [2025 + year, Number(figure)]))

describe('every way to write one set gives the same years', () => {
  test.each([
    ['long', LONG, {}],
    ['with a row of units', [LONG[0], '-,years,-', ...LONG.slice(1)], {}],
    [
      'in basis points',
      ['scenario,year,stocks', '1,1,1000', '1,2,-2000', '2,1,500', '2,2,3000', '3,1,0', '3,2,200'],
      { unit: 'bp' },
    ],
    ['by step', [LONG[0], ...[1, 3, 5, 2, 4, 6].map((row) => LONG[row])], {}],
    ['backwards', [LONG[0], ...LONG.slice(1).reverse()], {}],
    [
      'with its own headings',
      ['Made up', 'Run,Timestep,Equity', ...LONG.slice(1), 'Mean,,0.04'],
      { columns: { scenario: 'Run', stocks: 3 } },
    ],
    ['by calendar years', LONG.map((line) => line.replace(/,([12]),/, (_, step) => `,${2024 + Number(step)},`)), {}],
    [
      'in German percentages',
      ['Szenario;Jahr;stocks (%)', '1;1;10,0', '1;2;-20', '2;1;5', '2;2;30', '3;1;0', '3;2;2'],
      {},
    ],
    ['with a blank step 0', [...LONG, '1,0,', '2,0,0', '3,0,'], {}],
    [
      'as an index',
      [
        'trial,t,stocks',
        ...[
          [100, 110, 88],
          [100, 105, 136.5],
          [100, 100, 102],
        ].flatMap((levels, trial) => levels.map((level, step) => `${trial + 1},${step},${level}`)),
      ],
      { levels: true },
    ],
    [
      'in a workbook',
      workbook({ Set: LONG.map((line, row) => line.split(',').map((cell) => (row ? Number(cell) : cell))) }),
      {},
    ],
  ])('%s', async (_, content, keys) => {
    expect(await read({ ...file(content), ...keys })).toMatchObject({ rows: ROWS, warnings: [] })
  })

  test.each([
    ['wide', WIDE, {}],
    ['with numbered steps', ['1,2', ...WIDE], {}],
    ['backwards, with a note', ['t2,t1,Note', ...WIDE.map((line) => `${line.split(',').reverse()},seen`)], {}],
    ['with numbered rows', WIDE.map((line, row) => `${row + 1},${line}`), {}],
    ['with a title and both', ['Stocks', 'Scenario,Year 1,Year 2', ...WIDE.map((line, row) => `s${row},${line}`)], {}],
    ['with calendar years', [',2025,2026', ...WIDE.map((line, row) => `${row + 1},${line}`)], {}],
    [
      'as levels in half years',
      ['1,7,1.1,9,.88', '1,7,1.05,9,1.365', '1,7,1,9,1.02'],
      { levels: true, stepsPerYear: 2 },
    ],
    ['as returns in half years', ['0.375,-0.2,-0.2,0', '0.5,-0.3,0,0.3', '0.25,-0.2,0.02,0'], { stepsPerYear: 2 }],
  ])('%s', async (_, content, keys) => {
    expect(await read({ stocks: file(content), ...keys })).toMatchObject({ rows: ROWS, warnings: [] })
  })
})

test("a rate is taken at the year's last step, deaths are added up, and step 0 gives the opening rate", async () => {
  const lines = ['scenario,step,rate,dead', '1,0,3%,', '1,1,9%,1', '1,2,4%,2', '1,3,9%,', '1,4,5%,', '1,5,9%,1']
  const book = {
    market: {
      ...BOOK.market,
      rates: { model: 'vasicek', initial: 'history', mean: 0.03, speed: 0.1, volatility: 0.01 },
    },
    mortality: { table: { model: 'gompertz', level: 0.00005, growth: 1.1 } },
    cohorts: [{ ...BOOK.cohorts[0], age: 50, lives: 10 }],
  }
  const { scenario, warnings } = await read({ ...file(lines), stepsPerYear: 2, columns: { 'deaths:a': 'dead' } }, book)
  expect(scenario.history.years).toEqual([
    { year: 2025, rate: 0.04, 'deaths:a': 3 },
    { year: 2026, rate: 0.05 },
  ])
  expect(scenario.market.rates.initial).toBe(0.03)
  expect(warnings).toEqual([expect.stringMatching(/ends with 1 step of a broken year/)])
})

test.each([
  [() => file(LONG.toSpliced(3, 1)), /set.csv:4, column "year": scenario 2 has no step 1, and the set runs to 2/],
  [() => file([...LONG, LONG[3]]), /set.csv:8.*scenario 2 has step 1 twice/],
  [() => file(LONG.with(4, '2,2,')), /set.csv:5, column "stocks": has no value/],
  [() => file(LONG.with(4, '2,2,high')), /set.csv:5, column "stocks": must be a number/],
  [() => file(LONG.with(4, '2,1.5,0.3')), /set.csv:5.*must be a whole step/],
  [() => ({ ...file(LONG.with(4, '2,2,-1.3')), unit: 'decimal' }), /set.csv:5.*above -100%/],
  [() => file(LONG.with(0, 'scenario,month,stocks')), /give `stepsPerYear`/],
  [() => file(LONG.with(0, 'scenario,year,Equity')), /no column headed rate, stocks.*"Equity"/],
  [() => file(LONG.map((line) => line.replace(/,([12]),/, ',201$1,'))), /steps begin at 2011.*\(2025\)/],
  [() => ({ ...file(['scenario,year,stocks', '1,1,110', '1,2,90']), levels: true }), /no step 0, which `levels` needs/],
  [
    () => ({ stocks: file(WIDE.with(1, '0.05')) }),
    /set.csv:2: scenario number 2 ends at step 1, and the set at step 2/,
  ],
  [() => ({ stocks: file(['x,0.1,0.2', '0.1,0.2,0.3']) }), /set.csv:1, column "1": must be a number/],
  [() => ({ stocks: file(['t1,t3', ...WIDE]) }), /set.csv:1: has no column for step 2/],
  [() => ({ stocks: file(['1.1,0.88', '1.05,1.36']), levels: true }), /set.csv:1.*needs a step 0/],
  [() => ({ stocks: file(['1,1.1,0.88', '1,1.05,1.36']) }), /`levels: true` for an index/],
  [() => ({ stocks: file(WIDE.map((line) => `0,${line}`)) }), /may be step 0 or step 1/],
  [
    () => ({ stocks: file(WIDE), cash: file(['0.01,0.02'], 'cash.csv') }),
    /cash.csv: has 1 scenario of 2 years, but .*set.csv has 3/,
  ],
  [() => ({ stocks: file(range(1, 2).map(() => Array(360).fill('0.01').join())) }), /360 years.*stepsPerYear: 12/],
  [() => ({ stock: file(WIDE) }), /history.scenarios.stock.*did you mean stocks/],
  [() => ({ stocks: { file: 'nowhere.csv' } }), /history.scenarios.stocks.file: nowhere.csv: no such file/],
])('bad input %# names the place', async (scenarios, message) => {
  await expect(read(scenarios())).rejects.toThrow(message)
})

test('a set that is read in pieces is the same in any encoding, and its mistakes keep their rows', async () => {
  const figure = (scenario, year) => (0.3 * Math.sin(scenario * year)).toFixed(15)
  const lines = [
    'scenario,year,stocks',
    ...range(1, 250).flatMap((each) => range(1, 100).map((year) => `${each},${year},${figure(each, year)}`)),
  ]
  const { set } = await read(file(lines))
  expect([set.count, set.years, setRows(set, 250, 0)[99].stocks]).toEqual([250, 100, Number(figure(250, 100))])
  const saved = Buffer.from(`\ufeff${lines.join('\r\n').replaceAll(',', ';').replaceAll('.', ',')}`, 'utf16le')
  expect(setHash((await read(file(saved))).set)).toBe(setHash(set))
  await expect(read(file(lines.with(24_901, '250,1,x')))).rejects.toThrow(/set.csv:24902, column "stocks"/)
})
