import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { parse } from 'yaml'
import { range } from '../../src/common/numbers.js'
import { calibrateSwaptions, check } from '../../src/index.js'
import { fitHullWhite } from '../../src/market/fitting/hull-white.js'
import { atTheMoney, modelPrice } from '../../src/market/fitting/swaption.js'
import { scratch, workbook } from '../files/scratch.js'
import { typed } from '../support/cli.js'

const { folder, write } = scratch()
const file = (content, name = 'quotes.csv') => join(folder, write(content, name).file)
const curve = file('term,rate\n1,4.875825%\n30,4.875825%\n', 'flat.csv')
const fitted = (content, options = {}) =>
  calibrateSwaptions(file(content), { curve, curveCompounding: 'continuous', ...options })

/** From QuantLib's Bermudan swaption example. */
const MATRIX = `expiry,1,2,3,4,5
1,0.1490,0.1340,0.1228,0.1189,0.1148
2,0.1290,0.1201,0.1146,0.1108,0.1040
3,0.1149,0.1112,0.1070,0.1010,0.0957
4,0.1047,0.1021,0.0980,0.0951,0.1270
5,0.1000,0.0950,0.0900,0.1230,0.1160`

const LISTED = [
  'Expiry,Tenor,Vol',
  ...MATRIX.split('\n')
    .slice(1)
    .flatMap((line, row) =>
      line
        .split(',')
        .slice(1)
        .map((quote, column) => `${row + 1}Y,${column + 1}Y,${quote}`),
    ),
].join('\n')

const diagonal = (quotes, heading = 'expiry,length,volatility') =>
  [heading, ...quotes.map((quote, index) => `${index + 1},${5 - index},${quote}`)].join('\n')
const LOGNORMAL = ['11.48%', '11.08%', '10.70%', '10.21%', '10.00%']
const NORMAL = [57.33, 55.31, 53.39, 50.93, 49.86]

test.each([
  ['five lognormal quotes', diagonal(LOGNORMAL), {}, 0.047672, 0.0058044],
  ['the same at a given speed', diagonal(LOGNORMAL), { speed: 0.05 }, 0.05, 0.0058427],
  ['five normal quotes', diagonal(NORMAL), { quotes: 'normal' }, 0.047643, 0.005804],
  ['the matrix in rows', LISTED, {}, 0.084729, 0.0066234],
  ['a matrix', MATRIX, {}, 0.084729, 0.0066234],
])('%s give the fit of an independent implementation', async (_, content, options, speed, volatility) => {
  const { rates } = (await fitted(content, options)).market
  expect(Math.abs(rates.speed - speed)).toBeLessThan(1e-6)
  expect(Math.abs(rates.volatility - volatility)).toBeLessThan(1e-7)
})

test('the closed form gives the prices of an independent implementation', () => {
  const prices = range(1, 5).map((expiry) =>
    modelPrice(
      atTheMoney(expiry, 6 - expiry, (term) => Math.exp(-0.04875825 * term)),
      0.05,
      0.006,
    ),
  )
  const expected = [0.0089889986, 0.0098949445, 0.0088542932, 0.0066481392, 0.0036293179]
  for (const [index, price] of expected.entries()) expect(prices[index]).toBeCloseTo(price, 9)
})

test("the model's own prices give back its parameters, on negative curves too", () => {
  const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((step) => min + ((max - min) * step) / 1000)
  const property = fc.property(
    between(0.001, 1),
    between(0.001, 0.03),
    between(-0.02, 0.08),
    between(-0.0005, 0.001),
    (speed, volatility, level, slope) => {
      const quotes = [1, 5, 15].flatMap((expiry) =>
        [1, 4, 20].map((length) => {
          const swaption = atTheMoney(expiry, length, (term) => Math.exp(-(level + slope * term) * term))
          return { ...swaption, price: modelPrice(swaption, speed, volatility) }
        }),
      )
      const fit = fitHullWhite(quotes)
      expect(fit.speed).toBeCloseTo(speed, 8)
      expect(fit.volatility).toBeCloseTo(volatility, 10)
    },
  )
  fc.assert(property, { seed: 22, numRuns: 40 })
})

describe('files as people save them', () => {
  const rows = (line, quotes = NORMAL) => quotes.map((quote, index) => line(index + 1, 5 - index, quote)).join('\r\n')
  test.each([
    ['basis points in the cells', diagonal(NORMAL.map((quote) => `${quote} bp`))],
    ['basis points in the heading', diagonal(NORMAL, 'Expiry,Tenor,Vol (bp)')],
    ['decimals', diagonal(NORMAL.map((quote) => `${quote}e-4`))],
    ['percentages', diagonal(NORMAL.map((quote) => `${(quote / 100).toFixed(4)}%`))],
    ['other columns first', `Normal vol,Swap tenor,Option expiry\n${rows((e, n, q) => `${q},${n}Y,${12 * e}M`)}`],
    [
      'a title and semicolons',
      `Normal ATM;;\n\nExpiry;Tenor;Vol\n${rows((e, n, q) => `${e};${n};${q}`.replace('.', ','))}`,
    ],
    [
      'a sparse matrix',
      `Bachelier\n,1Y,2Y,3Y,4Y,5Y\n${rows((e, n, q) => `${e}Y${','.repeat(n)}${q}${','.repeat(5 - n)}`)}`,
    ],
    [
      'a workbook',
      workbook({ Vols: [['Expiry', 'Length', 'bp'], ...NORMAL.map((q, index) => [index + 1, 5 - index, q])] }),
    ],
  ])('%s', async (_, content) => {
    const { fit, quotes, warnings } = await fitted(content)
    expect([quotes, warnings]).toEqual(['normal', []])
    expect(fit.map((row) => [row.expiry, row.length, row.marketVolatility])).toEqual(
      NORMAL.map((quote, index) => [index + 1, 5 - index, Number(`${quote}e-4`)]),
    )
  })
})

test.each(['', 'Expiry', 'Option\\Swap'])('a matrix with "%s" in its corner has its expiries down', async (corner) => {
  const { fit } = await fitted(
    `${corner},1,2,3,5,7,10\n4,0.15,0.14,0.13,0.12,0.11,0.10\n8,0.12,0.11,0.10,0.09,0.09,0.08`,
  )
  expect(fit[1]).toMatchObject({ expiry: 4, length: 2, marketVolatility: 0.14 })
})

test('a corner that says so turns the matrix, and one that only may warns', async () => {
  const turned = await fitted(MATRIX.replace('expiry', 'Tenor \\ Expiry'))
  expect([turned.fit[1].marketVolatility, turned.warnings]).toEqual([0.129, []])
  expect((await fitted(MATRIX.replace('expiry', 'Tenor'))).warnings[0].message).toMatch(/is read as the expiries/)
})

test('entries that are not whole years are left out, with a note', async () => {
  const { fit, warnings } = await fitted('Expiry,6M,1Y,2Y\n3M,15%,15%,14%\n12M,15%,14%,13%\n2Y,14%,13%,12%')
  expect(fit.map(({ expiry, length }) => `${expiry}×${length}`)).toEqual(['1×1', '1×2', '2×1', '2×2'])
  expect(warnings[0].message).toMatch(/^5 quotes are left out, since only whole years are fitted: 1×0.5|0.25×0.5/)
})

test('quotes that rise with the expiry warn that there is no mean reversion', async () => {
  const free = await fitted('expiry,1,10\n1,50bp,60bp\n10,60bp,70bp')
  expect(free.market.rates.speed).toBe(0.0001)
  expect(free.warnings[0].message).toMatch(/no mean reversion.*--speed/)
})

test.each([
  [
    diagonal(NORMAL),
    {},
    /quotes.csv:4.*53.39 could be a normal volatility of 53.39 bp or a lognormal .* 53.39%; give --quotes/,
  ],
  [diagonal([0.57, 0.55, 0.53, 0.5, 0.49]), {}, /normal volatility of 53 bp or a lognormal volatility of 53%/],
  [diagonal(LOGNORMAL, 'expiry,length,Black vol'), { quotes: 'normal' }, /speaks of lognormal/],
  [diagonal(LOGNORMAL, 'expiry,length,shifted Black vol'), {}, /shifted/],
  [diagonal([0.1148, 11.08, 0.107, 0.1, 0.1]), {}, /quotes.csv:3.*"11.08" is not written like/],
  [diagonal(['11%', 11, '10%', '10%', '10%']), {}, /quotes.csv:3.*one unit/],
  [diagonal(['11%', '-1%', 'x', '10%', '10%']), {}, /quotes.csv:3.*above 0.*\n.*quotes.csv:4.*must be a number/],
  [`${diagonal(LOGNORMAL)}\n1,5,12%`, {}, /quotes.csv:7.*1×5 is given twice/],
  [diagonal(['11%']), {}, /one quote.*--speed/],
  [diagonal(LOGNORMAL), { speed: 0 }, /--speed: must be a number from 0.0001 to 20/],
  [diagonal(LOGNORMAL), { curveColumn: 'Euro' }, /flat.csv: has no column "Euro".*--curve-column/],
  ['1,0.14,0.13,0.12\n2,0.13,0.12,0.11', {}, /needs a matrix/],
])('bad input %# is refused with its place and what to do', async (content, options, message) => {
  await expect(fitted(content, options)).rejects.toThrow(message)
})

test('a lognormal quote on a negative forward is refused, and a normal one is fitted', async () => {
  const negative = { curve: file('term,rate\n1,-0.6%\n10,-0.3%\n', 'negative.csv') }
  await expect(fitted(diagonal(LOGNORMAL), negative)).rejects.toThrow(/quotes.csv:2.*1×5 is -0.\d+%.*use normal quotes/)
  const { fit } = await fitted(diagonal(NORMAL), { ...negative, quotes: 'normal' })
  expect(fit.map(({ strike, modelPrice }) => strike < 0 && modelPrice > 0)).toEqual(Array(5).fill(true))
})

test('the block that is printed and written runs as it stands, and never replaces a scenario', async () => {
  const long = file(
    ['term,rate', '0.5,0.00001%', ...range(1, 40).map((term) => `${term},${2 + term / 64}%`)].join('\n'),
    'long.csv',
  )
  const words = ['calibrate', 'swaptions', file(diagonal(LOGNORMAL)), '--curve', long, '-o', 'market.yaml']
  const { status, stdout } = await typed(words, { cwd: folder })
  const block = readFileSync(join(folder, 'market.yaml'), 'utf8')
  expect([status, stdout.endsWith(block)]).toEqual([0, true])
  expect(stdout).toMatch(/The fit is \w+: over 5 swaptions/)
  const { market } = JSON.parse((await typed(['--json', ...words], { cwd: folder })).stdout)
  expect(Object.keys(parse(block).market.rates.curve).sort()).toEqual(Object.keys(market.rates.curve).sort())
  expect(parse(block).market.rates.speed).toBeCloseTo(market.rates.speed, 5)
  const scenario = file(
    `${block}cohorts: [{ term: 5, premium: 1, guarantee: 1%, participation: 90% }]\n`,
    'market.yaml',
  )
  expect((await check(scenario)).warnings).toEqual([])
  expect(await typed(words, { cwd: folder })).toMatchObject({ status: 2, stderr: expect.stringContaining('is kept') })
})
