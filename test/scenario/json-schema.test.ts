import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Ajv } from 'ajv'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { PACKAGE_ROOT } from '../../src/common/package.js'
import { yearlyRate, years } from '../../src/scenario/fields.js'
import { scenarioJsonSchema } from '../../src/scenario/json-schema.js'
import { loadScenario } from '../../src/scenario/load.js'
import { applyOverrides } from '../../src/scenario/overrides.js'

const schema = scenarioJsonSchema()
const validate = new Ajv({ allowUnionTypes: true, strictTypes: true }).compile(schema)

function textsIn(folder, ending) {
  const root = join(PACKAGE_ROOT, folder)
  const names = readdirSync(root, { recursive: true }).filter((name) => name.endsWith(ending))
  return names.map((name) => readFileSync(join(root, name), 'utf8'))
}

const BASE = {
  market: { rates: { model: 'constant', rate: '2%' }, stocks: { volatility: 0.2 } },
  cohorts: [{ term: 5, premium: 1, guarantee: 0, participation: '90%' }],
}
const changed = (...changes) => applyOverrides(BASE, changes).document

test('it accepts every example', () => {
  const examples = [...textsIn('examples', '.yaml'), ...textsIn('docs', '.yaml')].map((text) =>
    parse(text, { merge: true }),
  )
  expect(examples.length).toBeGreaterThan(5)
  for (const example of examples) expect(validate(example) || validate.errors).toBe(true)
})

test('it accepts the scenario of every case', () => {
  const cases = textsIn('test/cases', '.jsonl').flatMap((text) => text.trim().split('\n'))
  expect(cases.length).toBeGreaterThan(90)
  for (const line of cases) expect(validate(JSON.parse(line).scenario) || validate.errors).toBe(true)
})

const HULL_WHITE = 'market.rates={model: hull-white, speed: 0.1, volatility: 1%}'

test.each([
  [[HULL_WHITE, 'market.rates.curve={0.5: 2%, 10: -0.001}']],
  [[HULL_WHITE, 'market.rates.curve={file: a.xlsx, sheet: 2, column: Euro, termOffset: 1}']],
  [['mortality.table=Table.XML']],
  [['mortality.table={file: a.tsv, where: {sex: F, geo: [DE, FR]}, by: year}', 'cohorts.0.term=9999']],
  [['mortality.table={file: a.csv, column: 12, trend: {column: F, baseYear: 1999}}']],
  [['cohorts.0={file: a.csv, columns: {lives: n, guarantee: {column: g, unit: percent}}, table: {file: b.csv}}']],
  [['cohorts.0={file: a.csv, product: endowment, riskShare: 50%}', 'cohorts.1=b.xlsx']],
  [['plan.0={year: 1..3, market: {rates: {curve: {file: a.csv}}, stocks: {volatility: "12,5 %"}}}']],
  [['plan.0={year: [0, 2], equity: {defaultPutRatio: equal, min: -1}, stocks: {solve: neutral, max: 30%}}']],
  [['history={file: a.csv, otherwise: average}']],
  [['history={stocks: {file: a.csv, levels: true}, "deaths:old": {file: b.csv}}']],
  [['history={years: [{year: 0, stocks: -8%, "deaths:0": 3, "credited:0": 2%}]}']],
])('it accepts %j', (changes) => {
  expect(validate(changed(...changes)) || validate.errors).toBe(true)
})

test.each([
  'cohorts.0.guarantee=1.25',
  'cohorts.0.guarantee=neutral',
  'cohorts.0.participation=90',
  'cohorts.0.garantee=1%',
  'cohorts.0.term=null',
  'cohorts.0.term=2.5',
  'cohorts.0.joins=2025-2030',
  'cohorts.0.riskShare=50%',
  'cohorts.0.product=annuity',
  'cohorts.0={file: a.csv, columns: {live: n}}',
  'cohorts=[]',
  'fund.stocks=-0.1',
  'market.rates.model=vasicek',
  'market.stocks.volatility=twenty',
  'mortality.pricing.variance=-1',
  'mortality.table={path: a.csv}',
  'plan.0={equity: 5}',
  'plan.0={year: 0, equity: {defaultProbability: 0}}',
  'history=observed',
  'history={years: [{year: 0, stock: 1%}]}',
])('it rejects %s, as the loader does', async (mistake) => {
  expect(validate(changed(mistake))).toBe(false)
  await expect(loadScenario(changed(mistake))).rejects.toHaveProperty('name', 'InputError')
})

test('it rejects no rate or range of years that the loader reads', () => {
  const text = (...parts) => fc.array(fc.constantFrom(...parts), { maxLength: 5 }).map((list) => list.join(''))
  const [rates, ranges] = [
    text('1', '0', '.', ',', '-', '−', '+', ' ', '%', '5%'),
    text('1', '20', '..', '..3', '-', ' '),
  ]
  const property = fc.property(rates, ranges, (rate, joins) => {
    const cohort = BASE.cohorts[0]
    if (yearlyRate.safeParse(rate).success)
      expect(validate({ ...BASE, cohorts: [{ ...cohort, guarantee: rate }] })).toBe(true)
    if (years.safeParse(joins).success) expect(validate({ ...BASE, cohorts: [{ ...cohort, joins }] })).toBe(true)
  })
  fc.assert(property, { seed: 1, numRuns: 2000 })
})

test('every key has a description of its own, and only the keys of `columns` describe a column', () => {
  const visit = (node, key) => {
    for (const [name, field] of Object.entries(node.properties ?? {})) {
      expect([name, field.description.startsWith('The column that gives')]).toEqual([name, key === 'columns'])
      visit(field, name)
    }
    for (const inner of [...(node.anyOf ?? []), ...(node.items ? [node.items] : [])]) visit(inner, key)
  }
  visit(schema, '')
})

test('the build writes it where `init` links it', () => {
  expect(JSON.parse(readFileSync(join(PACKAGE_ROOT, 'dist/scenario.schema.json'), 'utf8'))).toEqual(schema)
})
