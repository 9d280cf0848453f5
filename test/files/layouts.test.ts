// Made-up files in the layouts of published ones, each of which was once misread or refused.
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { afterEach, expect, test, vi } from 'vitest'
import { describeProblem } from '../../src/common/errors.js'
import { range, sum } from '../../src/common/numbers.js'
import { deathRate } from '../../src/mortality/table.js'
import { loadScenario } from '../../src/scenario/load.js'
import { reading } from './scratch.js'

const folder = fileURLToPath(new URL('inputs', import.meta.url))
const { table, curve, history, cohorts } = reading(folder)

const q = (rates, age, year = 2022) => deathRate(rates, { entryAge: age, duration: 0, year })
const ages = ({ ultimate }) => [ultimate.firstAge, ultimate.firstAge + ultimate.rates.length - 1]

/** Expects the file to be refused for want of the first of `keys`, and reads it with them. */
async function settled(read, reference, keys) {
  const [key] = Object.keys(keys)
  expect((await read(reference)).problems).toEqual([expect.stringContaining(`\`${key}`)])
  const result = await read({ ...reference, ...keys })
  expect(result.problems).toEqual([])
  return result
}

test.each([
  ['tables/second-key-column.csv', { column: 'Annuitants' }, [50, 90], { 65: 0.012089 }],
  ['tables/second-key-column.csv', { column: 'Adults' }, [30, 70], { 40: 0.001758 }],
  ['tables/row-number-as-age.csv', {}, [20, 90], { 40: 0.001758, 65: 0.015111 }],
  ['xtbml/survivors-from-1.xml', { year: 1960 }, [36, 69], { 40: 0.0017604, 65: 0.0151156 }],
  ['tables/trend-in-the-title.csv', { column: 'q M 2014' }, [35, 70], { 40: 0.001758, 65: 0.015111 }],
  ['tables/headings-lost.csv', { column: 'weiblich' }, [35, 70], { 40: 0.001055 }],
  ['xtbml/ages-across.xml', { year: 1960 }, [38, 45], { 40: 0.001758 }],
  ['tables/age-intervals.csv', {}, [35, 70], { 40: 0.001758 }],
  ['tables/generations-leading-zeros.csv', { column: 1960 }, [36, 110], { 45: 0.00215163, 65: 0.00834819 }],
  ['tables/blanks-after-last-survivor.csv', {}, [40, 111], { 40: 0.00176, 65: 0.01499498, 111: 1 }],
  ['tables/coded-ages.tsv', { year: 2021 }, [0, 85], { 0: 0.00043, 40: 0.00176, 65: 0.015 }],
  ['tables/coded-ages.tsv', {}, [0, 85], { 0: 0.00043 }],
])('%s with %j is read', async (file, keys, span, spots) => {
  const { data, problems, warnings } = await table({ file, ...keys })
  expect([...problems, ...warnings]).toEqual([])
  expect(ages(data)).toEqual(span)
  for (const [age, rate] of Object.entries(spots)) expect(q(data, Number(age))).toBeCloseTo(rate, 7)
})

test('ultimate rates that are labelled by entry age need `ageOffset`', async () => {
  const { data, warnings } = await settled(table, { file: 'xtbml/ultimate-by-entry-age.xml' }, { ageOffset: 15 })
  expect([ages(data), data.ultimate.rates[65 - 45], data.select.firstAge, warnings]).toEqual([
    [45, 80],
    0.015111,
    30,
    [],
  ])
})

test.each([{}, { keyColumn: 'x+2' }, { ageOffset: 2 }])(
  'a column headed qx+2 is two years on, with %j',
  async (keys) => {
    const { data, warnings } = await table({ file: 'tables/shifted-age-heading.csv', ...keys })
    expect([ages(data), q(data, 40), q(data, 65)]).toEqual([[37, 72], 0.001758, 0.015111])
    expect(warnings).toEqual([expect.stringContaining('the select rates in 2 "q[x]", 3 "q[x]+1" are not used')])
  },
)

test('a trend that worsens at every age gets a warning, and `sign` turns it', async () => {
  const read = (keys) =>
    table({ file: 'tables/trend-with-minus-sign.csv', trend: { column: 'trend', baseYear: 2014, ...keys } })
  expect((await read({})).warnings).toEqual([expect.stringContaining('worse at every age; give `sign: -1`')])
  const { data, warnings } = await read({ sign: -1 })
  expect([data.trend.rates[65 - 35], warnings]).toEqual([0.027, []])
})

test('central rates are refused until `holds` has them converted', async () => {
  const { data, details } = await settled(table, { file: 'tables/mx-in-a-longer-heading.csv' }, { holds: 'mx' })
  expect(q(data, 99)).toBeCloseTo(0.313559, 6)
  expect(details.unit).toContain('converted to q = 1 − exp(−m)')
})

test('`where` picks a sex from a long table', async () => {
  const file = 'tables/sexes-stacked.csv'
  expect((await table({ file })).problems[0]).toContain('column "sex" has M, F')
  expect(q((await settled(table, { file }, { where: { sex: 'M' } })).data, 40)).toBe(0.001758)
  expect(q((await table({ file, where: { Sex: 'f' } })).data, 40)).toBe(0.001055)
  expect((await table({ file, where: { sex: 'W' } })).problems[0]).toContain(
    'no row has "W" under "sex"; there are M, F',
  )
})

test('NA after the last rate ends the table', async () => {
  const { data, warnings } = await table({ file: 'tables/trailing-na.csv', year: 2000 })
  expect([ages(data), q(data, 65)]).toEqual([[35, 67], 0.015111])
  expect(warnings).toEqual([expect.stringContaining('the table ends at 67')])
})

test('headings above a row that names the period are kept', async () => {
  expect((await table({ file: 'tables/headings-lost.csv' })).problems[0]).toMatch(/2 "männlich \/ .*4 "weiblich \/ /)
})

test.each([{ column: 2 }, {}])('an abridged XTbML table keeps the survival over each group, with %j', async (keys) => {
  const { data } = await table({ file: 'xtbml/abridged-xtbml.xml', ...keys })
  expect(range(40, 44).reduce((alive, age) => alive * (1 - q(data, age)), 1)).toBeCloseTo(0.98975, 12)
})

test('select rates are known by their durations, however the axis is spelt', async () => {
  const { data, warnings } = await table({ file: 'xtbml/duration-misspelt.xml' })
  expect([q(data, 40), data.ultimate.rates[2], warnings]).toEqual([0.001406, 0.002043, []])
})

const annuitants = async (reference, term) => {
  const { scenario, warnings } = await loadScenario({
    start: 2022,
    market: { rates: { model: 'constant', rate: '2%' }, stocks: { volatility: '18%' } },
    mortality: { table: { ...reference, file: join(folder, reference.file) } },
    fund: { equity: 500_000 },
    cohorts: [{ product: 'endowment', age: 65, term, payFrom: 1, lives: 100, benefit: 1000, interest: '2%' }],
  })
  const rates = range(0, term - 1).map((duration) =>
    deathRate(scenario.mortality.table, { entryAge: 65, duration, year: 2022 + duration }),
  )
  const alive = (years) => rates.slice(0, years).reduce((share, rate) => share * (1 - rate), 1)
  const premium = sum(range(1, term).map((years) => (1000 * alive(years)) / 1.02 ** years))
  return { rates, premium, warnings: warnings.map(describeProblem) }
}

test('an open last age gets a warning that counts the lives who reach it', async () => {
  const { warnings } = await annuitants({ file: 'tables/open-last-age.csv' }, 45)
  expect(warnings).toEqual([
    expect.stringMatching(/"85\+" is an open group: the 42.72% of the cohort "2022" who reach 85 are all/),
  ])
  expect((await annuitants({ file: 'tables/open-last-age.csv' }, 20)).warnings).toEqual([])
})

test('a projection is followed along its diagonal, and one of its years gets a warning', async () => {
  const file = 'tables/projection-by-year.csv'
  const { rates, premium, warnings } = await annuitants({ file, by: 'year' }, 25)
  expect([rates[0], rates[10], warnings]).toEqual([0.014404, 0.02968, []])
  expect(premium).toBeCloseTo(14477.728908, 5)
  const period = await annuitants({ file, year: 2022 }, 25)
  expect(period.premium).toBeCloseTo(13690.864226, 5)
  expect(period.warnings).toEqual([expect.stringContaining('up to 2050, are unused; give `by: year`')])
  expect((await table({ file })).problems[0]).toContain('give a `year` from 2020 to 2050; or give `by: year`')
})

test('a scale by age and year compounds, and its last year goes on', async () => {
  const trend = { file: join(folder, 'xtbml/scale-by-age-and-year.xml'), baseYear: 2017 }
  const { rates, premium, warnings } = await annuitants({ file: 'tables/scale-by-age-and-year.csv', trend }, 10)
  expect(warnings).toEqual([])
  expect(rates[0]).toBeCloseTo(0.01411339, 8)
  expect(rates[9]).toBeCloseTo(0.02708283, 8)
  expect(premium).toBeCloseTo(8179.415693, 5)
})

test.each([
  ['market/month-in-a-title.csv', {}, { 1: 0.021, 2: 0.022, 5: 0.024, 10: 0.026, 30: 0.027 }],
  ['market/basis-points.csv', {}, { 1: 0.0005, 2: 0.0008, 5: 0.0015, 10: 0.0027 }],
  ['market/eiopa-alpha-fit.xlsx', { column: 'Euro' }, { 1: 0.0012, 2: 0.0025, 3: 0.0041 }],
])('%s is a curve', async (file, keys, points) => {
  const { data, problems, warnings } = await curve({ file, ...keys })
  expect([data, problems, warnings]).toEqual([points, [], []])
})

test('terms in half years may run across', async () => {
  const { data, warnings } = await curve({ file: 'market/half-year-terms-across.xlsx', column: '2021-12-31' })
  expect(data).toEqual({ 1: 0.037, 1.5: 0.0372, 2: 0.0375, 2.5: 0.038, 3: 0.0385 })
  expect(warnings).toEqual([expect.stringContaining('the term 0.5 has no rate')])
})

test('terms may stand inside long headings', async () => {
  const { data, warnings } = await curve({
    file: 'market/terms-in-headings.csv',
    column: '2021-12-31',
    compounding: 'continuous',
  })
  const quoted = { 0.25: 0.0169627, 1: 0.01782953, 2: 0.01993903, 5: 0.02357898, 10: 0.02702612, 20: 0.03036 }
  expect(data).toEqual(Object.fromEntries(Object.entries(quoted).map(([term, rate]) => [term, Math.expm1(rate)])))
  expect(warnings).toEqual([])
})

async function expectYears(name, reference, expected) {
  const { data, problems, warnings, details } = await history({ [name]: reference }, 2022)
  expect(problems).toEqual([])
  expect(data.map((row) => [row.year, Number(row[name].toFixed(12))])).toEqual(
    expected.map((value, index) => [2022 + index, value]),
  )
  return { warnings, details }
}

test('a last year that is not over is left out, also among year ends', async () => {
  const { warnings } = await expectYears(
    'stocks',
    { file: 'market/unfinished-last-year.csv', levels: true },
    [-0.1, 0.2],
  )
  expect(warnings).toEqual([expect.stringContaining('2024 has no value after month 3, so it is left out')])
})

test('the dates are those under the lowest heading', async () => {
  await expectYears('stocks', { file: 'market/two-date-headings.csv', column: 'P', levels: true }, [-0.1])
})

test("a block of whole years gives the years' returns", async () => {
  const reference = { file: 'market/months-then-years.csv', column: 'Shares', unit: 'percent' }
  expect((await expectYears('stocks', reference, [0.0158, 0.2498, 0.2537])).warnings).toEqual([])
})

test('a series key above many rows of notes picks the column', async () => {
  const reference = { file: 'market/notes-under-the-headings.csv', column: 'XX.D.R10', term: 10 }
  expect((await expectYears('rate', reference, [0.0292, 0.0244, 0.0268])).details.column).toBe('4 "XX.D.R10"')
})

test('`where` picks a country from a history', async () => {
  const reference = { file: 'market/countries-stacked.csv', column: 'shares' }
  expect((await history({ stocks: reference })).problems).toEqual([
    expect.stringContaining('`where: {country: Northland}`'),
  ])
  await expectYears('stocks', { ...reference, where: { country: 'Southland' } }, [0.121, -0.0439, -0.0086])
})

const TERMS = { guarantee: '1%', participation: '90%' }

test("a rate's decimal point does not settle that of the amounts", async () => {
  const reference = { file: 'points/thousands-points.csv', participation: '90%' }
  expect((await cohorts(reference, 2022)).problems[0]).toContain('`decimalMark')
  expect((await cohorts({ ...reference, decimalMark: 'comma' }, 2022)).data).toMatchObject([
    { premium: 1200, account: 21_500, guarantee: 0.0225 },
    { premium: 1000, account: 7700, guarantee: 0.009 },
  ])
})

test('rows of no policies are left out', async () => {
  const columns = { term: 'policy_term', lives: 'policy_count' }
  const { data, warnings } = await cohorts({ file: 'points/zero-policies.csv', columns, ...TERMS })
  expect(data.map(({ lives }) => lives)).toEqual([86, 14])
  expect(warnings).toEqual([
    expect.stringContaining(':3, column "policy_count": has no policies, so the row is left out'),
  ])
})

afterEach(() => vi.unstubAllEnvs())

test.each(['points/dates-from-1904.xlsx', 'points/iso-date-cell.xlsx'])(
  '%s joins in 2020 in any time zone',
  async (file) => {
    for (const zone of ['Europe/Berlin', 'America/Los_Angeles']) {
      vi.stubEnv('TZ', zone)
      expect((await cohorts({ file, ...TERMS })).data).toMatchObject([{ joins: 2020 }])
    }
  },
)
