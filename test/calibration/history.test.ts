import { join } from 'node:path'
import fc from 'fast-check'
import seedrandom from 'seedrandom'
import { describe, expect, test } from 'vitest'
import { mean, range, sumBy } from '../../src/common/numbers.js'
import { calibrateHistory, check } from '../../src/index.js'
import { covariance, fitCir, fitCorrelation, fitStocks, fitVasicek } from '../../src/market/fitting/series.js'
import { logScaledBessel, normalQuantile } from '../../src/market/fitting/special-functions.js'
import { streamSeed } from '../../src/valuation/streams.js'
import { scratch } from '../files/scratch.js'
import { typed } from '../support/cli.js'

const { folder, write } = scratch()
const file = (content, name = 'in.csv') => join(folder, write(content, name).file)
const fitted = (content, options = {}) => calibrateHistory(file(content), options)

function normals(seed) {
  const generator = seedrandom.alea(streamSeed(`${seed}`, 'test'))
  return () => normalQuantile(1e-12 + generator.double() * (1 - 2e-12))
}

const decayOf = (speed, step) => [Math.exp(-speed * step), Math.sqrt(-Math.expm1(-2 * speed * step) / (2 * speed))]

/** Exact steps of a Vasicek rate, with the log returns of a correlated stock. */
function vasicek({ speed, mean, volatility, stocks = 0.18, drift = 0.07, correlation = -0.3 }, step, count, normal) {
  const [[decay, spread], rates, returns] = [decayOf(speed, step), [mean], []]
  while (rates.length < count) {
    const shock = normal()
    rates.push(mean + (rates.at(-1) - mean) * decay + volatility * spread * shock)
    const own = correlation * shock + Math.sqrt(1 - correlation ** 2) * normal()
    returns.push((drift - stocks ** 2 / 2) * step + stocks * Math.sqrt(step) * own)
  }
  return { rates, returns }
}

/** The sum of squares of some Gaussian processes is exactly a CIR rate, with 4κθ/σ² their number. */
function cir({ speed, mean, volatility }, step, count, normal) {
  const [parts, [decay, spread]] = [Math.round((4 * speed * mean) / volatility ** 2), decayOf(speed / 2, step)]
  let roots = range(1, parts).map(() => Math.sqrt(mean / parts))
  return range(1, count).map(() => {
    roots = roots.map((root) => root * decay + (volatility / 2) * spread * normal())
    return sumBy(roots, (root) => root ** 2)
  })
}

test.each([
  [-0.9, 0.01, 2.50602294975],
  [-0.9, 79, -3.10722945748],
  [-0.3, 81, -3.11516928081],
  [0, 12, -2.1504975009],
  [1.9, 7000, -5.34601126437],
  [7.5, 1, -15.71850470663],
  [40, 60, -15.95198132331],
  [40, 75, -13.5723620979],
  [90, 200, -23.54113594594],
  [600, 30000, -12.0733107044],
])("the Bessel function of order %f at %f is SciPy's ive", (order, z, expected) => {
  expect(logScaledBessel(order, z)).toBeCloseTo(expected, 9)
})

test('simulated histories give back their parameters, and miss them by as much as the standard errors say', () => {
  const scores = {}
  const score = (name, { value, se }, truth) => {
    scores[name] = [...(scores[name] ?? []), (value - truth) / se]
    expect(Math.abs(value - truth), name).toBeLessThan(4.5 * se)
  }
  const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((step) => min + ((max - min) * step) / 1000)
  const property = fc.property(
    fc.record({ speed: between(0.4, 1), mean: between(0.01, 0.07), correlation: between(-0.8, 0.8) }),
    fc.integer({ min: 1, max: 12 }),
    fc.constantFrom(1, 1 / 4),
    (terms, parts, step) => {
      const normal = normals(JSON.stringify([terms, parts, step]))
      const gaussian = { ...terms, volatility: parts / 1000 }
      const squared = { ...terms, volatility: Math.sqrt((4 * terms.speed * terms.mean) / parts) }
      const { rates, returns } = vasicek(gaussian, step, 500, normal)
      const [one, other] = [fitVasicek(rates, step), fitCir(cir(squared, step, 500, normal), step)]
      for (const key of ['speed', 'mean', 'volatility']) {
        score(`vasicek ${key}`, one[key], gaussian[key])
        score(`cir ${key}`, other[key], squared[key])
      }
      const stocks = fitStocks(returns, step)
      score('stock volatility', stocks.volatility, 0.18)
      score('drift', stocks.drift, 0.07)
      const residuals = returns.map((_, index) => rates[index + 1] - one.next(rates[index]).expected)
      score('correlation', fitCorrelation(returns, residuals), terms.correlation)
    },
  )
  const runs = 60
  fc.assert(property, { seed: 22, numRuns: runs })
  for (const [name, each] of Object.entries(scores)) {
    // Four standard errors of the scores' mean, and of their spread.
    expect(Math.abs(mean(each)), name).toBeLessThan(4 / Math.sqrt(runs))
    expect(Math.abs(Math.sqrt(covariance(each)) - 1), name).toBeLessThan(4 / Math.sqrt(2 * runs))
  }
})

const { rates: RATES, returns: RETURNS } = vasicek(
  { speed: 0.8, mean: 0.05, volatility: 0.01 },
  1 / 12,
  120,
  normals(1),
)
const PERCENTS = RATES.map((rate) => (100 * rate).toFixed(3))
const month = (index) => `${2000 + Math.floor(index / 12)}-${String((index % 12) + 1).padStart(2, '0')}`
const lines = (line) => PERCENTS.map((rate, index) => line(month(index), rate, index))
const CLEAN = ['date,rate', ...lines((date, rate) => `${date}-01,${rate}%`)]
const yearly = (rates) => ['year,rate', ...rates.map((rate, index) => `${1980 + index},${rate}%`)].join('\n')

describe('files as people save them give the same fit', () => {
  test.each([
    ['newest first', [CLEAN[0], ...CLEAN.slice(1).reverse()], {}],
    [
      'German',
      [
        'Zinsen;',
        'Datum;Zins (%)',
        ...lines((date, rate) => `28.${date.slice(5)}.${date.slice(0, 4)};${rate.replace('.', ',')}`),
      ],
      {},
    ],
    ['blank at both ends', [CLEAN[0], '1999-12-01,.', ...CLEAN.slice(1), '2010-01-01,', 'Source: made up,'], {}],
    ['one bare column', PERCENTS, { perYear: 12 }],
    ['one column with decimal commas', ['rate', ...PERCENTS.map((rate) => rate.replace('.', ','))], { perYear: 12 }],
    ['numbered steps', ['step,rate', ...lines((_, rate, index) => `${index},${rate}`)], { perYear: 12 }],
    ['two columns and no dates', ['rate,other', ...lines((_, rate) => `${rate},1.5`)], { perYear: 12, rate: 'rate' }],
  ])('%s', async (_, content, options) => {
    const { market, warnings } = await fitted(content.join('\r\n'), options)
    expect([market, warnings]).toEqual([(await fitted(CLEAN.join('\n'))).market, []])
  })
})

test.each([
  ['weekdays', range(0, 167).filter((day) => day % 7 < 5), 365.25 / (165 / 119)],
  ['weeks', range(0, 119).map((week) => 7 * week), 365.25 / 7],
])('the step comes from the dates of %s', async (_, days, perYear) => {
  const date = (day) => new Date(Date.UTC(2024, 0, 1 + day)).toISOString().slice(0, 10)
  const slow = vasicek({ speed: 3, mean: 0.05, volatility: 0.01 }, 1 / 100, 120, normals(2)).rates
  const { step } = await fitted(days.map((day, index) => `${date(day)},${slow[index]}`).join('\n'))
  expect(1 / step).toBeCloseTo(perYear, 9)
})

test('index levels and their returns give the same stocks, and the block runs as it stands', async () => {
  const level = (index) => 100 * Math.exp(sumBy(RETURNS.slice(0, index), (each) => each))
  const row = (date, rate, index) => `${date},${rate}%,${level(index)},${index ? Math.expm1(RETURNS[index - 1]) : ''}`
  const content = ['date,rate,index,return', ...lines(row)].join('\n')
  const { stocks } = (await fitted(content, { rate: 'rate', stocks: 'return' })).market
  const byLevels = await fitted(content, { rate: 2, stocks: 'index', levels: true })
  for (const [key, value] of Object.entries(stocks)) expect(byLevels.market.stocks[key]).toBeCloseTo(value, 12)
  expect(stocks.volatility).toBeCloseTo(Math.sqrt(12 * covariance(RETURNS)), 12)
  expect(stocks.drift).toBeCloseTo(12 * mean(RETURNS) + stocks.volatility ** 2 / 2, 12)
  const { stdout } = await typed([
    'calibrate',
    'history',
    file(content),
    '--rate',
    '2',
    '--stocks',
    'return',
    '--model',
    'cir',
  ])
  const cohorts = 'cohorts: [{ term: 5, premium: 1, guarantee: 1%, participation: 90% }]'
  expect(stdout).toMatch(/rates.speed +[\d.]+ ± [\d.]+/)
  expect((await check(file(stdout.slice(stdout.indexOf('# Calibrated')) + cohorts, 'book.yaml'))).warnings).toEqual([])
})

test('a trend warns of its mean and its half-life', async () => {
  const { warnings } = await fitted(
    yearly(range(0, 29).map((year) => (8 * 0.99 ** year + 0.01 * Math.sin(year)).toFixed(4))),
  )
  expect(warnings.map(({ message }) => message).join('\n')).toMatch(
    /outside the observed range.*\n.*half-life.*exceeds/,
  )
})

const RISING = yearly(range(0, 29).map((year) => (1.07 ** year + 0.02 * Math.sin(2 * year)).toFixed(4)))

test.each([
  [CLEAN.slice(0, 20).join('\n'), {}, /in.csv, column "rate": has 19 values, and a fit needs at least 20/],
  [
    CLEAN.toSpliced(30, 1).join('\n'),
    {},
    /in.csv:31.*uneven: they are monthly, but 2002-07-01 follows 2002-05-01.*--per-year/,
  ],
  [CLEAN.with(30, '2002-06-01,').join('\n'), {}, /in.csv:32.*uneven/],
  [CLEAN.with(30, CLEAN[29]).join('\n'), {}, /in.csv:31.*2002-05-01 is given twice/],
  [CLEAN.with(30, '2002-06-01,0%').join('\n'), { model: 'cir' }, /in.csv:31.*CIR needs rates above 0.*--model vasicek/],
  [CLEAN.with(30, '2002-06-01,high').join('\n'), {}, /in.csv:31.*must be a number/],
  [CLEAN.join('\n'), { rate: 'yield' }, /has no column "yield".*--rate/],
  [CLEAN.join('\n'), { from: 2009 }, /has 12 values/],
  [PERCENTS.join('\n'), {}, /has no dates.*--per-year 12/],
  [['rate', '#DIV/0!', ...PERCENTS].join('\n'), { perYear: 12 }, /in.csv:2.*must be a number/],
  [['date,rate', ...lines((_, rate, row) => `x${row},${rate}`)].join('\n'), { perYear: 12 }, /a year or a date/],
  [RISING, {}, /no mean reversion.*longer series/],
  [RISING, { model: 'cir' }, /no mean reversion/],
  [yearly(range(0, 29).map(() => 3)), {}, /no random movement/],
  [yearly(range(0, 29).map((year) => 3 + (-1) ** year * (1 + year / 99))), {}, /too fast to measure/],
  [['date,rate', ...lines((date, rate) => `${date},${rate / 10}`)].join('\n'), {}, /--unit percent or --unit decimal/],
])('bad input %# is refused with its place and what to do', async (content, options, message) => {
  await expect(fitted(content, options)).rejects.toThrow(message)
})

test('one of several series is picked with --where, as the refusal suggests', async () => {
  const stacked = file(
    ['date,country,rate', ...lines((date, rate) => `${date},New Zealand,${rate}%\n${date},Peru,9%`)].join('\n'),
    'stacked.csv',
  )
  expect((await typed(['calibrate', 'history', stacked])).stderr).toContain('--where "country=New Zealand"')
  const { stdout } = await typed(['calibrate', 'history', stacked, '--where', 'country=New Zealand', '--json'])
  expect(JSON.parse(stdout).market).toEqual((await fitted(CLEAN.join('\n'))).market)
})

test('--per-year takes uneven rows as even, and says so', async () => {
  const { step, warnings } = await fitted(CLEAN.toSpliced(30, 1).join('\n'), { perYear: 12 })
  expect([step, warnings[0].message]).toEqual([1 / 12, expect.stringMatching(/uneven.*taken as even/)])
})
