// --set where files are involved.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { loadScenario } from '../../src/scenario/load.js'
import { timelineOf } from '../../src/scenario/timeline.js'
import { GOMPERTZ } from '../support/books.js'
import { scratchFolder } from '../support/cli.js'

const folder = scratchFolder()

function file(name, ...lines) {
  writeFileSync(join(folder, name), lines.join('\n'))
  return join(folder, name)
}

const points = file('points.csv', 'name,joins,term,premium,guarantee', 'a,2025,5,10,1%', 'b,2027,5,20,2%')
const BOOK = {
  start: 2025,
  market: {
    rates: { model: 'hull-white', curve: { 1: '1%', 10: '2%' }, speed: 0.1, volatility: '1%' },
    stocks: { volatility: '20%' },
  },
  mortality: { table: GOMPERTZ },
  cohorts: [{ file: points, participation: '90%' }],
  history: { years: [{ year: 2025, fund: '1%' }], otherwise: 'average' },
}

const changed = async (book, ...set) => (await loadScenario(book, { set })).scenario
const guarantees = (scenario) => timelineOf(scenario).offers.map(({ name, guarantee }) => [name, guarantee])
const stored = await changed(BOOK)

test.each([
  ['still to be read', BOOK],
  ['that a run has stored', stored],
])('a cohort of a file %s is picked by its name', async (_, book) => {
  expect(guarantees(await changed(book, 'cohorts.b.guarantee=0.5%'))).toEqual([
    ['a', 0.01],
    ['b', 0.005],
  ])
  expect(guarantees(await changed(book, 'cohorts.a=null'))).toEqual([['b', 0.02]])
  await expect(changed(book, 'cohorts.b.guarantee=1.25')).rejects.toThrow(/^--set: .*did you mean 1.25%/)
  await expect(changed(book, 'cohorts.c.term=3')).rejects.toThrow(/no such cohort.*nearest names are a, b/)
})

test("a file that cannot be read is the only mistake reported, whatever its cohorts' overrides", async () => {
  const missing = { ...BOOK, cohorts: [{ file: join(folder, 'none.csv') }] }
  const { problems } = await changed(missing, 'cohorts.b.term=3').catch((error) => error)
  expect(problems.map(({ message }) => message)).toEqual([expect.stringContaining('no such file')])
})

test('a `file` takes the place of the data that was given inline', async () => {
  const rates = Array.from({ length: 5 }, (_, index) => `${60 + index},0.01`)
  const scenario = await changed(
    stored,
    `history.file=${file('history.csv', 'year,fund', '2025,4%')}`,
    `market.rates.curve.file=${file('curve.csv', 'term,rate', '1,3%', '2,3%', '5,4%')}`,
    `mortality.table.file=${file('table.csv', 'age,qx', ...rates)}`,
    `cohorts.0.file=${file('other.csv', 'name,term,premium,guarantee,participation', 'z,5,10,3%,90%')}`,
  )
  expect(scenario.history).toEqual({ years: [{ year: 2025, fund: 0.04 }], otherwise: 'average' })
  expect(scenario.market.rates.curve).toEqual({ 1: 0.03, 2: 0.03, 5: 0.04 })
  expect(scenario.mortality.table.model).toBe('rates')
  expect(guarantees(scenario)).toEqual([['z', 0.03]])
})
