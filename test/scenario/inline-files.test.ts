import { join } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { sha256 } from '../../src/common/hash.js'
import { inlineFiles } from '../../src/scenario/inline/files.js'
import { loadScenario } from '../../src/scenario/load.js'
import { scratch, xtbml, xtbmlGrid } from '../files/scratch.js'

const { folder, write } = scratch()
const CURVE = 'term,rate\n1,0.01'
const select = xtbmlGrid({ 60: { 1: 0.001, 2: 0.002 }, 61: { 1: 0.003, 2: 0.004 } }, ['Age', 'Duration'])
write(CURVE, 'curve.csv')
write(xtbml(select + xtbmlGrid({ 60: 0.01, 61: 0.02, 62: 0.03 })), 'table.xml')
write('year,stocks\n2025,5%', 'history.csv')

const SCENARIO = `start: 2025
market:
  rates: { model: hull-white, curve: { file: curve.csv }, speed: 0.1, volatility: 1% }
  stocks: { volatility: 20% }
mortality: { table: table.xml }
cohorts:
  - { file: points.csv, table: { file: table.xml }, guarantee: 1%, participation: 90% }
plan:
  - { year: 2026, market: { rates: { curve: { file: '.\\curve.csv' } } } }
history: { file: history.csv }
`

function load(points, scenario = SCENARIO) {
  write(points, 'points.csv')
  return loadScenario(join(folder, write(scenario, 'book.yaml').file))
}

test('a file is read wherever a scenario may name one', async () => {
  const { scenario, files } = await load('age,term,premium\n61,2,100')
  expect(files.map(({ field }) => field)).toEqual([
    'market.rates.curve',
    'mortality.table',
    'cohorts.0.table',
    'cohorts.0',
    'plan.0.market.rates.curve',
    'history',
  ])
  expect(files[0]).toMatchObject({ file: 'curve.csv', sha256: sha256(CURVE) })
  expect(scenario.plan[0].market.rates.curve).toEqual({ 1: 0.01 })
  expect(scenario.cohorts[0].modelPoints[0].table.select).toEqual({ firstAge: 61, rates: [[0.003, 0.004]] })
})

test('a later check names the row, and a missing file the line of the scenario', async () => {
  const broken = load('age,term,premium\n61,2,100\n70,2,100', SCENARIO.replace('history.csv', 'none.csv'))
  await expect(broken).rejects.toThrow(/book.yaml:10: history.file: .*none.csv: no such file/)
  await expect(broken).rejects.toThrow('points.csv:3, column "age": cohorts.0.age: age 70 is beyond the table')
})

test('any document is left as it was, and never makes it throw', async () => {
  const key = fc.constantFrom(
    'file',
    'column',
    'columns',
    'table',
    'trend',
    'stocks',
    'rate',
    'term',
    'deaths:a',
    'constructor',
  )
  const values = [fc.constantFrom('curve.csv', 'history.csv', 'table.xml', '', null, 2, -1, Number.NaN, true)]
  const property = fc.asyncProperty(fc.anything({ key, values, maxDepth: 2 }), async (junk) => {
    const document = {
      market: { rates: { curve: junk } },
      mortality: { table: junk },
      cohorts: [junk],
      history: junk,
      plan: junk,
    }
    const before = JSON.stringify(document)
    await inlineFiles(document, () => folder)
    await inlineFiles(junk, () => folder)
    expect(JSON.stringify(document)).toBe(before)
  })
  await fc.assert(property, { seed: 4, numRuns: 400 })
})
