// Other ways in which the same layouts and meanings turn up.
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { describeProblem } from '../../src/common/errors.js'
import { range } from '../../src/common/numbers.js'
import { deathRate } from '../../src/mortality/table.js'
import { loadScenario } from '../../src/scenario/load.js'
import { scratch, workbook, xtbml, xtbmlGrid } from './scratch.js'

const { folder, write, table, curve, history, cohorts } = scratch()

const q = (age) => Number((0.0004 + 0.00003 * 1.1 ** age).toFixed(6))
const AGES = range(60, 72)
const RATES = { firstAge: 60, rates: AGES.map(q) }
const lines = (heading, row, ages = AGES) => [heading, ...ages.map(row)].join('\n')
const alive = (age) => range(60, age - 1).reduce((share, past) => share * (1 - q(past)), 1)
const scaled = (age, zeros) => Number(`${q(age)}e${zeros}`)

test.each([
  ['an index from pandas', lines(',Lebensalter,Wert', (age) => `${age - 60},${age},${q(age)}`), {}],
  ['row numbers with no headings', lines('', (age) => `${age - 59},${age},${q(age)}`), { keyColumn: 2 }],
  ['a name before unknown headings', lines('tablica,wiek,p', (age) => `A,${age},${q(age)}`), {}],
  [
    'blocks with no gap',
    lines('Age,A,Age.1,B', (age) => `${age - 20},${q(age - 20)},${age},${q(age)}`),
    { column: 'B' },
  ],
  [
    'titles over blocks',
    lines('Men,,,Women,\nAge,qx,,Age,qx', (age) => `${age - 9},${q(age + 1)},,${age},${q(age)}`),
    { column: 'Women' },
  ],
  [
    'titles between blocks',
    `age,qx\n${lines('Men', (age) => `${age},${q(age + 1)}`)}\n${lines('Women', (age) => `${age},${q(age)}`)}`,
    { column: 'Women' },
  ],
  [
    'a page break',
    `${lines('age,qx', (age) => `${age},${q(age)}`, range(60, 65))}\n${lines('age,qx', (age) => `${age},${q(age)}`, range(66, 72))}`,
    {},
  ],
  [
    'a sex that is given once',
    `${lines('sex,age,qx', (age) => `${age === 60 ? 'M' : ''},${age},${q(age + 1)}`)}${lines('', (age) => `${age === 60 ? 'F' : ''},${age},${q(age)}`)}`,
    { where: { sex: 'F' } },
  ],
  [
    'sexes by number, row by row',
    lines('age,sex,qx', (age) => `${age},1,${q(age + 1)}\n${age},2,${q(age)}`),
    { where: { sex: 2 } },
  ],
  ['ages across', `Year,${AGES}\n2020,${AGES.map((age) => q(age + 1))}\n2021,${AGES.map(q)}`, { year: 2021 }],
  [
    'ages across, by sex',
    `sex,year,${AGES}\nM,2021,${AGES.map((age) => q(age + 1))}\nF,2021,${AGES.map(q)}`,
    { year: 2021, where: { sex: 'F' } },
  ],
  ['one row across', `age,${AGES}\nqx,${AGES.map(q)}`, {}],
  [
    'years under sexes',
    lines(',Men,,Women,\nage,2020,2021,2020,2021', (age) => `${age},0.1,0.1,0.1,${q(age)}`),
    { column: 'Women', year: 2021 },
  ],
  ['a trend in the title', lines('Base rates with trend\nage,Men', (age) => `${age},${q(age)}`), {}],
  ['a shifted heading', lines('x;q_{x+5}', (age) => `${age - 5};${q(age)}`), {}],
  ['rates per 100,000', lines('age;qx per 100 000', (age) => `${age};${scaled(age, 5).toLocaleString('de')}`), {}],
  ['a unit that is given', lines('age,rate', (age) => `${age},${scaled(age, 5)}`), { unit: 'per100000' }],
  [
    "the CDC's heading",
    lines('Age (years),Probability of dying between ages x and x + 1', (age) => `${age}–${age + 1},${q(age)}`),
    {},
  ],
  ['a formula as its heading', lines('x,qx = 1 - lx+1/lx', (age) => `${age},${q(age)}`), {}],
  ['a year of birth for each age', lines('Year of birth,Age,qx', (age) => `${2020 - age},${age},${q(age)}`), {}],
  ['intervals in words', lines('Age,qx', (age) => `${age} to ${age + 1},${q(age)}`), {}],
  ['dashes before and after', lines('age,qx\n59,-', (age) => `${age},${q(age)}`), {}],
  [
    "Eurostat's long form",
    lines('DATAFLOW,LAST UPDATE,freq,indic_de,sex,age,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG', (age) =>
      [`PROBDEATH,F,Y${age},DE,2020,0.5,`, `PROBDEATH,F,Y${age},DE,2021,${q(age)},p`, `LIFEXP,F,Y${age},DE,2021,20,`]
        .map((row) => `ESTAT:X(1.0),01/01/25 23:00:00,A,${row}`)
        .join('\n'),
    ),
    { where: { indic_de: 'PROBDEATH' } },
  ],
  [
    'codes with labels',
    lines(
      'sex,age,TIME_PERIOD,OBS_VALUE',
      (age) => `F:Females,Y${age}:${age} years,2021,${q(age)}\nM:Males,Y${age}:${age} years,2021,0.5`,
    ),
    { where: { sex: 'F' } },
  ],
])('a table with %s is read', async (_, text, keys) => {
  const { data, problems, warnings } = await table({ ...write(text), ...keys })
  expect([...problems, ...warnings]).toEqual([])
  expect(data.ultimate).toEqual(RATES)
})

test.each([
  ['survivors from 100', lines('age,men', (age) => `${age},${100 * alive(age)}`), {}],
  ['survivors in percent', lines('age,men', (age) => `${age},${100 * alive(age)}%`), {}],
  ['survivors after zeros', lines('age,men\n58,0\n59,0', (age) => `${age},${alive(age)}`), {}],
  ['survivors from no radix', lines('age,men', (age) => `${age},${0.9 * alive(age)}`), { holds: 'lx' }],
  ['central rates', lines('age,lx,m(x)', (age) => `${age},1,${-Math.log1p(-q(age))}`), { holds: 'mx' }],
])('%s give the rates', async (_, text, keys) => {
  const { data } = await table({ ...write(text), ...keys })
  expect(data.ultimate.firstAge).toBe(60)
  expect(data.ultimate.rates[5]).toBeCloseTo(q(65), 12)
})

test.each([
  ['age,qx,lx', (age) => `${age},${1 - alive(age + 5) / alive(age)},${1e5 * alive(age)}`, {}],
  ['age,lx', (age) => `${age},${1e5 * alive(age)}`, {}],
  ['age,rate', (age) => `${age},${1 - alive(age + 5) / alive(age)}`, { holds: 'nqx' }],
  ['age,nqx', (age) => `${age}-${age + 5},${1 - alive(age + 5) / alive(age)}`, {}],
])('%s in steps of five years keeps the survival', async (heading, row, keys) => {
  const { data } = await table({ ...write(lines(heading, row, [60, 65, 70, 75])), ...keys })
  expect(data.ultimate.rates.slice(5, 10).reduce((share, rate) => share * (1 - rate), 1)).toBeCloseTo(
    alive(70) / alive(65),
    12,
  )
})

test.each([
  [lines('', (age) => `${age - 59},${age},${q(age)}`), '`keyColumn`'],
  [lines('id,qx', (age) => `${age - 59},${q(age)}`), 'looks like row numbers'],
  [lines('Age,A,,,B', (age) => `${age},${q(age)},,${age + 9},${q(age)}`), '`keyColumn`', { column: 'B' }],
  [
    lines('Issue age,1,2,Ultimate', (age) => `${age},0.001,0.002,${q(age + 2)}`),
    '`ageOffset: 2`',
    { column: 'Ultimate' },
  ],
  [lines('age,men', (age) => `${age},${1 - q(age)}`), '`holds: lx`'],
  [lines('age,qx', (age) => `${age},${alive(age)}`), '`holds: lx`'],
  [lines('age,Central death rate', (age) => `${age},${q(age)}`), '`holds: mx`'],
  [lines('age,nMx', (age) => `${age},${q(age)}`), '`holds: mx`'],
  [lines('Central death rates\nage,men', (age) => `${age},${q(age)}`), '`holds: mx`'],
  [lines('Mortality improvement\nage,men', (age) => `${age},0.02`), 'belong under `trend`'],
  [lines('age,sex,qx', (age) => `${age},${age < 65 ? 'M' : 'F'},${q(age)}`), '`where: {sex: M}`'],
  [lines('age,qx,lx', (age) => `${age},${q(age)},${1e5 * alive(age)}`, [60, 65, 70, 75]), 'steps of 5'],
  [lines('age,qx', (age) => `${age},${age === 65 ? 'NA' : q(age)}`), 'age 65 has no value'],
  [lines('age,2020,2025', (age) => `${age},0.01,0.01`), '2025 follows 2020', { by: 'year' }],
  [lines('age,qx', (age) => `${age},${q(age)}`), 'has no rates by age and year', { by: 'birth' }],
])('a table is refused: %#', async (text, message, keys = {}) => {
  expect((await table({ ...write(text), ...keys })).problems).toEqual([expect.stringContaining(message)])
})

const select = (ultimate) =>
  xtbml(
    xtbmlGrid(Object.fromEntries(AGES.map((age) => [age, { 1: 0.8 * q(age), 2: 0.9 * q(age + 1) }])), [
      'Age',
      'Duration',
    ]) + xtbmlGrid(Object.fromEntries(AGES.map((age) => [age, ultimate(age)]))),
  )

test.each([
  [lines('age,qx', (age) => `${age},${q(age) / 100}`), 'is very low'],
  [lines('age,qx', (age) => `${age},${q(age) * 10}`), 'is very high'],
  [lines('age,qx', (age) => `${age},${q(132 - age)}`), 'mortality rises with age'],
  [lines('age,qx', (age) => `${age},${q(age) * (age === 65 ? 10 : 1)}`), 'is far from'],
  [lines('"",qx', (age) => `${age - 59},${q(age - 60)}`), 'as row numbers do'],
  [lines('age,"Deaths per 100,000"', (age) => `${age},${scaled(age, 5)}`), 'may be central death rates'],
  [lines('age,qx\n59,#N/A', (age) => `${age},${q(age)}`), 'this age is left out'],
  [select((age) => 3 * q(age)), 'when the select period ends'],
])('a table gets a warning: %#', async (text, message) => {
  expect(await table(write(text))).toMatchObject({ problems: [], warnings: [expect.stringContaining(message)] })
})

test('a scale with years across, or in a long list, is one with XTbML', async () => {
  const base = write(
    lines('age,qx', (age) => `${age},${q(age)}`),
    'base.csv',
  )
  const forms = [
    lines('Age,2019,2020,2021+', (age) => `${age === 60 ? '≤ 60' : age},1%,-2%,3%`),
    lines('age,year,rate', (age) => `${age},2019,0.01\n${age},2020,-0.02\n${age},2021,0.03`),
    `year,${AGES}\n${[0.01, -0.02, 0.03].map((rate, index) => [2019 + index, ...AGES.map(() => rate)]).join('\n')}`,
  ]
  for (const form of forms) {
    const read = (baseYear, start) => table({ ...base, trend: { ...write(form), baseYear } }, start)
    const rate = ({ data }, year) => deathRate(data, { entryAge: 65, duration: 0, year })
    expect(rate(await read(2018, 2022), 2023)).toBeCloseTo(q(65) * 0.99 * 1.02 * 0.97 ** 3, 15)
    expect(rate(await read(2021, 2019), 2019)).toBeCloseTo(q(65) / 1.02 / 0.97, 15)
    expect((await read(2015, 2022)).problems[0]).toContain('its rates are needed from 2016')
  }
})

const book = (table, cohort) =>
  loadScenario({
    start: 2025,
    market: { rates: { model: 'constant', rate: '2%' }, stocks: { volatility: '18%' } },
    ...(table && { mortality: { table } }),
    cohorts: [{ premium: 100, guarantee: '1%', participation: '90%', ...cohort }],
  })
const at = (text, name) => ({ file: join(folder, write(text, name).file) })
const byYears = (years) =>
  lines(`age,${years}`, (age) => [age, ...years.map((year) => q(age) * (1 - (year % 100) / 1000))])

test('a generation that the table lacks is refused, and years past its last get a warning', async () => {
  const born = { ...at(byYears(range(1958, 1962))), by: 'birth' }
  await expect(book(born, { age: 61, term: 3 })).rejects.toThrow(
    'no rates for those born in 1964: it runs from 1958 to 1962',
  )
  const { scenario } = await book(born, { age: 60, joins: 2020, term: 8, account: 1 })
  expect(deathRate(scenario.mortality.table, { entryAge: 60, duration: 6, year: 2026 })).toBe(q(66) * 0.94)
  const years = { ...at(byYears(range(2025, 2027))), by: 'year' }
  expect((await book(years, { age: 60, term: 4 })).warnings.map(describeProblem)).toContainEqual(
    expect.stringContaining('ends in 2027'),
  )
})

test('each model point stores only its own diagonal', async () => {
  const table = { ...at(byYears(range(2020, 2040)), 'years.csv'), by: 'year' }
  const { scenario } = await book(undefined, { ...at('age,term\n70,2\n61,5'), table })
  const [old] = scenario.cohorts[0].modelPoints
  expect(old.table).toEqual({
    model: 'rates',
    ultimate: { firstAge: 70, rates: [q(70) * 0.975, q(71) * 0.974, q(72) * 0.973, 1] },
    byBirth: { lastYear: 1955, earlier: [] },
  })
})

test('a term of 9999 ends with the table', async () => {
  const table = at(
    lines('age,qx', (age) => `${age},${age === 72 ? 1 : q(age)}`),
    'closed.csv',
  )
  const terms = async (...given) =>
    (await book(...given)).scenario.cohorts.flatMap((entry) => entry.modelPoints ?? entry).map(({ term }) => term)
  expect(await terms(table, { age: 65, term: 9999 })).toEqual([8])
  expect(await terms(table, at('age,term\n60,9999\n70,999\n61,5'))).toEqual([13, 3, 5])
  expect(await terms(undefined, { ...at('age,lives\n60,1\n70,1'), term: 9999, table })).toEqual([13, 3])
  await expect(book(undefined, { term: 9999 })).rejects.toThrow('cohorts.0.term: stands for whole life')
  await expect(book(table, at('term,lives\n9999,1'))).rejects.toThrow(':2, column "term": stands for whole life')
})

const CURVE = { 0.5: 0.011, 1: 0.0125, 10: 0.025 }
const ecb = (code, rate, date = '2021-12-31') => `YC.B.U2.${code},B,U2,SV_C_YM,${code},${date},${rate},A,PCPA`

test.each([
  ['Monthly report,Dezember\nLaufzeit,Zins\n0.5,1.1%\n1,1.25%\n10,2.5%', {}],
  ['Month,December\nLength,Spot\n0.5,1.1%\n1,1.25%\n10,2.5%', {}],
  ['Maturity at month end,Spot\n0.5,1.1%\n1,1.25%\n10,2.5%', {}],
  ['Maturity,Spot\n(months),(bps)\n6,110\n12,125\n120,250', {}],
  ['tenor_m,spot_bp\n6,110\n12,125\n120,250', {}],
  ['Months,Years,Spot\n6,0.5,1.1%\n12,1,1.25%\n120,10,2.5%', {}],
  ['Term,Spot\n6,110\n12,125\n120,250', { termUnit: 'months', unit: 'bp' }],
  ['Month,0.5,1,10\n2021-11,1%,1%,1%\n2021-12,1.1%,1.25%,2.5%', { column: '2021-12' }],
  [
    'ccy,date,6M,1Y,10Y\nUSD,31.12.2021,1%,1%,1%\nEUR,31.12.2021,1.1%,1.25%,2.5%',
    { where: { ccy: 'EUR' }, column: '2021-12-31' },
  ],
  ['Date,Spot 10 years (%),Forward 10 years (%),Spot 6 months (%),Spot 1 year (%)\n2021-12-31,2.5,9,1.1,1.25', {}],
  [
    'date,term,rate\n2021-12-30,1,9%\n2021-12-31,0.5,1.1%\n2021-12-31,1,1.25%\n2021-12-31,10,2.5%',
    { column: '2021-12-31' },
  ],
  [
    'freq,yld_curv,maturity,geo\\TIME_PERIOD\t2020 \t2021 \nA,SPOT_RT,M6,EA\t: \t1.1 p\nA,SPOT_RT,Y1,EA\t1 \t1.25 \nA,SPOT_RT,Y10,EA\t1 \t2.5 ',
    { column: 2021 },
  ],
  [
    [
      'KEY,FREQ,REF_AREA,PROVIDER_FM_ID,DATA_TYPE_FM,TIME_PERIOD,OBS_VALUE,OBS_STATUS,UNIT',
      ecb('BETA0', 3),
      ecb('IF_1Y', 9),
      ecb('SR_10Y', 9, '2021-12-30'),
      ecb('SR_10Y', 2.5),
      ecb('SR_1Y', 1.25),
      ecb('SR_6M', 1.1),
    ].join('\n'),
    { where: { TIME_PERIOD: '2021-12-31' }, compounding: 'annual' },
  ],
])('%j is a curve', async (text, keys) => {
  const { data, problems, warnings } = await curve({ ...write(text), ...keys })
  expect([data, problems, warnings]).toEqual([CURVE, [], []])
})

test.each([
  ['Term,Spot\n1,5\n2,8\n10,27', '`unit: bp`'],
  ['Rates in basis points\nTerm,Spot\n1,2.5\n2,3.5\n10,7.5', '`unit: bp` or `unit: percent`'],
  ['Months,Spot\nMaturity,EUR\n6,1%\n12,2%', '`termUnit: months`'],
  [',Spot (bp),\nTerm,EUR,USD\n1,5.5,5.5\n2,7.5,7.5', '`unit: bp`', { column: 'USD' }],
  ['Term (years/months),Spot\n1,1%\n2,2%', '`termUnit: years` or `termUnit: months`'],
  ['date,term,rate\n2021-12-30,1,1%\n2021-12-30,2,1%\n2021-12-31,1,2%\n2021-12-31,2,2%', '`where: {date: 2021-12-30}`'],
  ['Spot\nterm,rate\n1,1%\n2,1%\nShocked\nterm,rate\n5,2%\n9,2%', '1 "Spot" (from row 3), 2 "Shocked" (from row 7)'],
])('%j is refused as a curve', async (text, message, keys = {}) => {
  expect((await curve({ ...write(text), ...keys })).problems).toEqual([expect.stringContaining(message)])
})

test.each([
  ['Term,Spot\n1M,1%\n3M,2%', 'the longest term is only 3 months'],
  ['Term,Spot\n6,1%\n12,2%\n24,2%\n60,2%', '`termUnit: months`'],
  ['Par yield curve\nTerm,Rate\n1,1%\n2,2%', '"Par" in it, but is read as zero-coupon'],
  ['term,par_yield\n1,1%\n2,2%', 'is headed "par"'],
  ['Date,1 Mo,3 Mo,6 Mo,1 Yr,7 Yr\n12/31/2024,4.4,4.37,4.24,4.16,4.48', "US Treasury's par yields"],
  ['Term,Spot (bp)\n,5\n2,8\n5,15', 'a blank is not a term'],
  ['Term,Spot\n1,1%\nFrom here on, by our model, extrapolated\n2,2%', 'are read as part of the table above'],
  ['All in percent\nTerm,Spot\n1,0.05\n2,0.08', 'a title speaks of percent'],
])('%j gets a warning as a curve', async (text, message) => {
  expect(await curve(write(text))).toMatchObject({ problems: [], warnings: [expect.stringContaining(message)] })
})

test("EIOPA's parameters may have any names", async () => {
  const rows = [
    [null, 'Main menu', 'Euro'],
    ...['Coupon_freq', 'LLP', 'UFR', 'Alpha (fitted)', 'CRA bp'].map((name) => [null, name, 0.1]),
    [null, 1, 0.01],
  ]
  expect((await curve(write(workbook({ RFR_spot_no_VA: rows }), 'in.xlsx'))).data).toEqual({ 1: 0.01 })
})

const YEARS = [
  { year: 2021, stocks: 0.1 },
  { year: 2022, stocks: -0.05 },
]

test.each([
  ['Year,2021,2022\nstocks,10%,-5%\ncash,1%,1%', {}],
  ['freq,unit,geo\\TIME_PERIOD\t2021 \t2022 \nA,PC,DE\t10 e\t-5 \nA,PC,FR\t1 \t: ', { where: { geo: 'DE' } }],
  [
    'KEY,REF_AREA,TIME_PERIOD,OBS_VALUE,UNIT,UNIT_MULT\nA.DE,DE,2021,10,PC,0\nA.DE,DE,2022,-5,PC,0\nA.FR,FR,2021,1,PC,0',
    { where: { REF_AREA: 'DE' } },
  ],
  ['Date,r\n2021-11,1%\n2021-12,1%\n2021,10%\n2022-12,1%\n2022,-5%\n2023-01,1%', {}],
  ['Year,r\n2021,10%\n2022,-5%\n\nMonth,r\n2022-11,1%\n2022-12,1%', { where: { block: 1 } }],
  ['id,Stichtag,r\n1,31.12.2021,10%\n2,31.12.2022,-5%', {}],
  ['Year,Month,r\n2021,6,1%\n2021,12,10%\n2022,6,1%\n2022,12,-5%', { where: { Month: 12 } }],
  ['Date,r\n2021-06-30,10%\n2022-06-30,-5%', {}],
])('%j is a history', async (text, keys) => {
  const { data, problems, warnings } = await history({ stocks: { ...write(text), ...keys } })
  expect([data, problems, warnings]).toEqual([YEARS, [], []])
})

test.each(['2023-12-08', '2023-09', '2023Q2'])('a last value of %s is no whole year', async (date) => {
  const { data, warnings } = await history({ stocks: write(`Date,r\n2021-12-31,10%\n2022-12-30,-5%\n${date},3%`) })
  expect([data, warnings]).toEqual([YEARS, [expect.stringContaining('so it is left out')]])
})

test('where the years end in June, a later value does not replace that of June', async () => {
  const { data, warnings } = await history(
    { stocks: write('Date,r\n2020-06,1%\n2021-06,10%\n2022-06,-5%\n2022-09,3%') },
    2020,
  )
  expect([data.slice(1), warnings[0]]).toEqual([YEARS, expect.stringContaining('its value of month 6 is used')])
})

test("one file's series each keep their own years, and may be picked by `where`", async () => {
  const { data } = await history(write('year,stocks,,year,cash\n2021,10%,,2022,2%\n2022,-5%,,2021,1%'))
  expect(data).toEqual([
    { ...YEARS[0], cash: 0.01 },
    { ...YEARS[1], cash: 0.02 },
  ])
  const file = write('country,year,stocks\nA,2021,1%\nB,2021,10%\nB,2022,-5%')
  expect((await history(file)).problems[0]).toContain('`where: {country: A}`')
  expect(await history({ ...file, where: { country: 'B' } })).toMatchObject({ data: YEARS, warnings: [] })
})

test.each([
  ['term\tpremium\tguarantee\n5\t1.200\t0.0225', 'problems', '`decimalMark'],
  ['term;premium;guarantee\n5;1,200;2,25%', 'problems', '`decimalMark'],
  ['term,premium,guarantee\n5,1.200,2.25%', 'warnings', 'if the point marks thousands'],
])('the amount in %j is not taken for a decimal in silence', async (text, kind, message) => {
  expect((await cohorts({ ...write(text), participation: '90%' }))[kind]).toEqual([expect.stringContaining(message)])
})
