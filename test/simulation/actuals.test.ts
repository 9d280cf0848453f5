// A year end's history file, as a stored run takes it in.
import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { replayText } from '../../src/cli/views/replay.js'
import { describeProblem } from '../../src/common/errors.js'
import { advance, fork, replay, run } from '../../src/index.js'
import { provenanceOf } from '../../src/report/provenance.js'
import { readRun } from '../../src/review/operations.js'
import { loadScenario } from '../../src/scenario/load.js'
import { timelineOf } from '../../src/scenario/timeline.js'
import { openingEvent, record } from '../../src/simulation/record.js'
import { openStore } from '../../src/store/open.js'
import { scratch } from '../files/scratch.js'
import { freshEmbedded } from '../support/databases.js'

const { folder, write } = scratch()
const path = (content, name) => join(folder, write(content, name).file)
const stocks = { volatility: 0 }
const OLD = {
  name: 'old',
  joins: 2015,
  term: 15,
  lives: 100,
  premium: 0,
  account: 1000,
  guarantee: '3%',
  participation: '90%',
}
const BOOK = {
  start: 2025,
  market: { rates: { model: 'constant', rate: '2%' }, stocks },
  fund: { equity: 20_000 },
  cohorts: [OLD],
  history: { years: [{ year: 2025, fund: '2%' }] },
  valuation: { paths: 16 },
}

const on = { threads: 1 }
beforeAll(async () => {
  on.db = await openStore(await freshEmbedded())
  return () => on.db.close()
})

const lastYear = async (name) => (await replay(name, on)).years.at(-1)
const provenance = async (name) => provenanceOf(await readRun(on.db, name))

/** Records a scenario without today's checks, and with no more about its files than release 0.1.0 kept. */
async function recordAsReleased(name, source) {
  const { scenario, files } = await loadScenario(source).catch((error) => error.loaded)
  const opening = openingEvent(
    scenario,
    files.map(({ field, file, sha256 }) => ({ field, file, sha256 })),
  )
  await record(on.db, { run: name, state: undefined, preface: [opening], version: 0, until: 2025 }, on)
}

test('observed surrenders are paid, and a rate below the guarantee is refused', async () => {
  await run(BOOK, { ...on, name: 'a' })
  const below = path('year,fund,credited:old\n2026,2%,1%')
  await expect(advance('a', { ...on, history: below })).rejects.toThrow('1% in 2026 is below the 3%')
  await advance('a', { ...on, history: path('year,fund,surrenders:old\n2026,2%,40') })
  const { benefits, claims, assets, cohorts } = await lastYear('a')
  expect([cohorts[0].lives, benefits, claims, assets].map(Math.round)).toEqual([60, 42_436, 63_654, 82_412])
})

test('a solved guarantee is held against the credited rate when the year is played', async () => {
  const cohorts = [{ name: 'new', term: 3, premium: 100, guarantee: 'fair', participation: '50%' }]
  const history = { years: [{ year: 2025, 'credited:new': '1%' }] }
  await expect(run({ ...BOOK, cohorts, history }, { ...on, name: 'fair' })).rejects.toThrow(/below the 2.02.*solved/)
})

test('a run that has recorded a rate below the guarantee warns, and goes on', async () => {
  const years = [
    { year: 2025, fund: '2%', 'credited:old': '1%' },
    { year: 2026, fund: '2%' },
  ]
  const book = { ...BOOK, history: { years } }
  await expect(run(book, { ...on, name: 'low' })).rejects.toThrow('below the 3%')
  await recordAsReleased('low', book)
  const steps = [
    (options) => run(book, { ...options, name: 'low' }),
    (options) => advance('low', { ...options, history: path('year,fund\n2027,2%') }),
    (options) => fork('low', { ...options, name: 'again', year: 2025, until: 2025 }),
  ]
  for (const step of steps) {
    const said = []
    expect((await step({ ...on, onWarning: ({ message }) => said.push(message) })).yearsAdded).toBe(1)
    expect(said).toEqual([expect.stringContaining('1% in 2025 is below')])
  }
  expect((await provenance('low')).warnings).toEqual([expect.stringContaining('1% in 2025 is below')])
  const worse = { ...on, name: 'worse', year: 2025, set: ['cohorts.0.guarantee=4%'] }
  await expect(fork('low', worse)).rejects.toThrow('below the 4%')
})

test("closing curves are read with the keys of the run's own curve, which an old run must be told once", async () => {
  mkdirSync(join(folder, 'ends'))
  const curve = (name, rate) => path(`term,Euro,Swiss\n0,${rate},9\n29,${rate},9`, name)
  const keys = { column: 'Euro', unit: 'percent', termOffset: 1 }
  const rates = { model: 'hull-white', curve: { file: curve('2024.csv', 2), ...keys }, speed: 0.1, volatility: 0 }
  const book = { ...BOOK, market: { rates, stocks } }
  const close = (name, year, rate, set = []) => {
    curve(`ends/${year}.csv`, rate)
    return advance(name, { ...on, set, history: path(`year,curve\n${year},${year}.csv`, 'ends/history.csv') })
  }
  await run(book, { ...on, name: 'curves' })
  await close('curves', 2026, 3)
  expect((await lastYear('curves')).shortRate).toBeCloseTo(0.03, 12)

  await recordAsReleased('released', book)
  await expect(close('released', 2026, 3)).rejects.toThrow('--set "history.curves={')
  await close('released', 2026, 3, [`history.curves=${JSON.stringify(keys)}`])
  await close('released', 2027, 4)
  expect((await lastYear('released')).shortRate).toBeCloseTo(0.04, 12)

  const years = [
    { year: 2025, curve: join(folder, 'ends/2027.csv') },
    { year: 2026, curve: { file: join(folder, 'ends/2027.csv'), column: 'Swiss' } },
  ]
  const series = { curve: { file: join(folder, 'ends/history.csv') }, otherwise: 'average' }
  const curves = async (history) =>
    [...timelineOf((await loadScenario({ ...book, history })).scenario).observed.values()].map(({ curve }) => curve[30])
  expect(await curves({ years })).toEqual([0.04, 0.09])
  expect(await curves(series)).toEqual([0.04])
})

test('the report has every kind of warning, and the head hash does not depend on the folder', async () => {
  const said = []
  const runIn = (name) => {
    mkdirSync(join(folder, name))
    write('year,rate,remark\n2024,9%,\n2025,2%,fine', `${name}/history.csv`)
    const book = { ...BOOK, history: 'history.csv', cohorts: [{ ...OLD, premium: 10, account: 0 }] }
    const onWarning = (warning) => said.push(describeProblem(warning))
    return run(path(JSON.stringify(book), `${name}/${name}.json`), { ...on, onWarning })
  }
  expect((await runIn('here')).headHash).toBe((await runIn('there')).headHash)
  expect(said).toHaveLength(6)
  expect((await provenance('here')).warnings).toEqual([
    expect.stringMatching(/^market.rates.rate: .*2.00%.*9.00%/),
    expect.stringMatching(/^cohorts.0.account: /),
    expect.stringMatching(/^history.csv.*"remark": is not used/),
  ])
})

test('`initial: history` spares the first year a jump in rates', async () => {
  const book = {
    start: 1981,
    market: {
      rates: { model: 'vasicek', initial: '3%', mean: '4.5%', speed: 0.25, volatility: '1.9%' },
      stocks: { volatility: '20%' },
    },
    fund: { stocks: '15%', bonds: '75%', equity: 15 },
    cohorts: [{ term: 12, premium: 100, guarantee: '2%', participation: '90%' }],
    history: path('year,rate,stocks\n1980,11.5%,20%\n1981,12.0%,-4%\n1982,10.0%,15%\n1983,9.0%,18%'),
    valuation: { paths: 16 },
  }
  expect((await run(book, { ...on, name: 'jump' })).status).toBe('defaulted')
  await fork('jump', { ...on, name: 'eighties', year: 1981, set: ['market.rates.initial=history'] })
  expect((await provenance('jump')).warnings).toEqual([expect.stringContaining('11.50%')])
  expect((await provenance('eighties')).warnings).toEqual([])
  const { years } = await replay('eighties', on)
  expect(years[0].fundReturn).toBeCloseTo(0.0275, 4)
  expect(years[2].assets).toBeCloseTo(382.2, 2)
})

test('a year with nobody in force is replayed as a sentence', async () => {
  await run({ ...BOOK, cohorts: [{ ...OLD, joins: 2027, premium: 1, account: 0 }] }, { ...on, name: 'empty' })
  expect(replayText([await lastYear('empty')], true)).toContain('No cohort was in force in 2025.')
})
