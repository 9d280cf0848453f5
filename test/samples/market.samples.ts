import { join } from 'node:path'
import { expect, test } from 'vitest'
import { namedColumn } from '../../src/files/columns.js'
import { gridOf, openSource } from '../../src/files/formats/source.js'
import { Mistakes } from '../../src/files/grid.js'
import { findDatedTable } from '../../src/files/series.js'
import { amountReader } from '../../src/files/values.js'
import { curve, history, SAMPLE_FOLDER } from './folder.js'

test.each([
  [
    { file: 'EIOPA_RFR_20201130_Term_Structures.xlsx', column: 'Euro' },
    { 1: -0.00615, 10: -0.00357, 150: 0.03098 },
  ],
  [
    { file: 'EIOPA_RFR_20260630_Term_Structures.xlsx', column: 'Euro' },
    { 1: 0.02592, 10: 0.0285, 20: 0.03098 },
  ],
  [
    { file: 'curve-eiopa-20230331-no-va.csv', column: 'Euro' },
    { 1: 0.03472, 10: 0.0285, 150: 0.03278 },
  ],
  [
    { file: 'curve-lifelib-202312.xlsx', sheet: 'BASE', column: 'EUR', termOffset: 1 },
    { 1: 0.03357, 10: 0.02393, 150: 0.03247 },
  ],
  [{ file: 'curve-simbel-eur-20161231.csv' }, { 1: -0.00302, 10: 0.00571, 50: 0.02653 }],
])('%j gives its spot values', async (reference, spots) => {
  const { data, problems, warnings } = await curve(reference)
  expect([...problems, ...warnings]).toEqual([])
  expect(data).toMatchObject(spots)
})

test("lifelib's terms, which are labelled from 0, need `termOffset`", async () => {
  const { problems } = await curve({ file: 'curve-lifelib-202312.xlsx', sheet: 'BASE', column: 'EUR' })
  expect(problems).toEqual([expect.stringContaining('termOffset: 1')])
})

const inYear = (years, year) => years.find((row) => row.year === year)

test("Damodaran's returns are read past their footers", async () => {
  const file = 'history-damodaran-1928-2024.csv'
  const { data, problems, warnings } = await history({
    stocks: { file, column: 'S&P 500 (includes dividends)' },
    cash: { file, column: '3-month T.Bill' },
    bonds: { file, column: 'US T. Bond (10-year)' },
  })
  expect([...problems, ...warnings]).toEqual([])
  expect(data).toHaveLength(97)
  const { stocks, cash, bonds } = inYear(data, 2008)
  expect([stocks, inYear(data, 1928).cash, inYear(data, 2022).bonds]).toEqual([-0.3655, 0.0308, -0.1783])
  expect(0.2 * stocks + 0.7 * bonds + 0.1 * cash).toBeCloseTo(0.06897, 12)
  const levels = await history({ stocks: { file, column: 9, levels: true } })
  expect(inYear(levels.data, 2008).stocks).toBeCloseTo(-0.3655, 4)
})

test("Shiller's monthly series give each year's last value, and their zeros a warning", async () => {
  const file = 'history-shiller-monthly.csv'
  const { data, warnings } = await history({
    stocks: { file, column: 'SP500', levels: true },
    rate: { file, column: 'Long Interest Rate', term: 10 },
  })
  expect([data[0].year, data.at(-1).year]).toEqual([1872, 2025])
  expect(inYear(data, 2008)).toEqual({ year: 2008, term: 10, rate: 0.0242, stocks: 877.56 / 1479.22 - 1 })
  expect(warnings).toContainEqual(expect.stringMatching(/:1835, column "Long Interest Rate": 33 zeros in a row/))
})

test("FRED's yield is in percent, and its unfinished last year is left out", async () => {
  const { data, warnings } = await history({ rate: { file: 'history-fred-germany-10y.csv', term: 10 } })
  expect(inYear(data, 2008).rate).toBe(0.03047894737)
  expect(inYear(data, 2019).rate).toBeLessThan(0)
  expect(warnings).toEqual([expect.stringContaining('2021 has no value after month 7')])
})

test('the German ceiling on the technical rate is read beside its free text', async () => {
  const { data } = await history({ rate: { file: 'german-max-technical-rate.csv', column: 'hoechstrechnungszins' } })
  expect([1995, 2022, 2025].map((year) => inYear(data, year).rate)).toEqual([0.04, 0.0025, 0.01])
})

test.each([
  ['history-shiller-monthly.csv', 'Long Interest Rate', 1871, 1, 5.32],
  ['history-shiller-monthly.csv', 'SP500', 1929, 9, 31.3],
  ['history-shiller-monthly.csv', 'SP500', 2000, 1, 1425.59],
  ['history-fred-germany-10y.csv', 2, 2000, 1, 5.53952381],
  ['history-fred-germany-10y.csv', 2, 2019, 8, -0.649090909],
])('%s, column %s, holds its spot value for %i-%i', async (name, column, year, month, value) => {
  const file = join(SAMPLE_FOLDER, name)
  const table = findDatedTable(await gridOf(await openSource(file), undefined), { file })
  const { row } = table.days.find((day) => day.year === year && day.month === month)
  expect(amountReader(table, namedColumn(table, column), [], {}, new Mistakes())(row)).toBe(value)
})

test("EIOPA's shocked curves are read, unless their sheet was saved uncalculated", async () => {
  const shocked = (date) =>
    curve({ file: `EIOPA_RFR_${date}_Term_Structures.xlsx`, sheet: 'Spot_NO_VA_shock_UP', column: 3 })
  expect((await shocked('20201130')).data[1]).toBe(0.00385)
  expect((await shocked('20260630')).problems).toEqual([expect.stringContaining('without being calculated')])
})

test.each([
  ['RFR_spot_no_VA', 0.03176, 0.03092],
  ['Spot_NO_VA_shock_UP', 0.05399, 0.04391],
  ['Spot_NO_VA_shock_DOWN', 0.00794, 0.02133],
])("EIOPA's sheet %s of 2022 gives its spot values", async (sheet, one, ten) => {
  const { data, warnings } = await curve({ file: 'EIOPA_RFR_20221231_Term_Structures.xlsx', sheet, column: 'Euro' })
  expect([data[1], data[10], warnings]).toEqual([one, ten, []])
})

test("the ECB's curve has its terms in the headings, and its parameters are no curve", async () => {
  const reference = { file: 'ecb-portal-yield-curve-excerpt.csv', column: '2004-12-31' }
  const { data, warnings } = await curve({ ...reference, compounding: 'continuous' })
  expect([data[0.25], data[10], data[30]]).toEqual([0.02041646, 0.03729937, 0.04572868].map(Math.expm1))
  expect(warnings).toEqual([])
  expect((await curve(reference)).warnings).toEqual([expect.stringContaining('continuously compounded')])
  for (const column of [undefined, '2026-06-12', 3]) {
    expect((await curve({ file: 'ecb-portal-svensson-parameters.csv', column })).problems[0]).toContain('parameters')
  }
})

test.each([
  ['rate', { file: 'ecb-portal-long-term-rates.csv', column: 7 }, { 2015: 0.0055, 2020: -0.0062, 2025: 0.0281 }],
  ['rate', { file: 'ecb-portal-long-term-rates.csv', column: 'IRS.M.DE.L.L40.CI.0000.EUR.N.Z' }, { 2015: 0.0055 }],
  [
    'rate',
    { file: 'bundesbank-svensson-beta0.csv', unit: 'percent' },
    { 2015: 0.0000698, 2020: 0.0015429, 2024: 0.0117198 },
  ],
  [
    'stocks',
    { file: 'french-factors.csv', column: 'Mkt-RF', unit: 'percent' },
    { 2015: 0.0009, 2020: 0.2366, 2024: 0.1978 },
  ],
  [
    'stocks',
    { file: 'jst-r6-three-countries.xlsx', column: 'eq_tr', where: { iso: 'DEU' } },
    { 2008: -0.425787, 2020: 0.0759 },
  ],
  ['rate', { file: 'jst-r6-three-countries.xlsx', column: 'ltrate', where: { iso: 'DEU' } }, { 2020: -0.00511024 }],
])('%s from %j gives its spot values', async (name, reference, spots) => {
  const { data, problems } = await history({ [name]: reference }, 2000)
  expect(problems).toEqual([])
  for (const [year, value] of Object.entries(spots)) expect(inYear(data, Number(year))[name] / value).toBeCloseTo(1, 5)
})

test('three countries in one sheet need `where`', async () => {
  const { problems } = await history({ stocks: { file: 'jst-r6-three-countries.xlsx', column: 'eq_tr' } })
  expect(problems).toEqual([expect.stringContaining('column "country" has Germany, France, USA')])
})
