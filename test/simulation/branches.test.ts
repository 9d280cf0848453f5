// run, advance and fork, on one store.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { lastValueFrom, toArray } from 'rxjs'
import { afterAll, describe, expect, test } from 'vitest'
import { InputError } from '../../src/common/errors.js'
import { advance } from '../../src/simulation/advance.js'
import { fork } from '../../src/simulation/fork.js'
import { replayEvents } from '../../src/simulation/replay-events.js'
import { run, runEvents } from '../../src/simulation/run.js'
import { openStore } from '../../src/store/open.js'
import { GOMPERTZ, MARKET, SAVER } from '../support/books.js'
import { freshEmbedded, freshFolder } from '../support/databases.js'
import { expectIdentities } from '../support/identities.js'

const db = await openStore(await freshEmbedded())
afterAll(() => db.close())

const BOOK = {
  start: 2025,
  market: MARKET,
  mortality: { table: GOMPERTZ, pricing: { variance: 0.1 } },
  fund: { stocks: 0.1, bonds: 0.7, equity: 900 },
  cohorts: [
    { ...SAVER, joins: '2025..2027', term: 3, guarantee: 'fair' },
    {
      name: 'pension',
      product: 'endowment',
      term: 5,
      payFrom: 1,
      lives: 80,
      age: 80,
      benefit: 1,
      interest: 0.02,
      riskShare: 0.5,
    },
  ],
  valuation: { paths: 256 },
}
const PLANNED = { ...BOOK, valuation: { paths: 256, newBusiness: 'planned' } }

const figures = async (name, type) =>
  (await db.readEvents(name))
    .filter((event) => (type ? event.type === type : !['PortfolioOpened', 'ScenarioAmended'].includes(event.type)))
    .map(({ year, type, data }) => ({ year, type, data }))

function historyFile(...rows) {
  const path = join(freshFolder(), 'history.csv')
  writeFileSync(path, ['year,stocks,rate', ...rows].join('\n'))
  return path
}

async function refusal(work) {
  const before = await db.listRuns()
  const error = await work().catch((thrown) => thrown)
  expect(error).toBeInstanceOf(InputError)
  expect(await db.listRuns()).toEqual(before)
  return error.message
}

test('run again unchanged it reports, interrupted it resumes, and changed it takes a new name', async () => {
  const stop = new AbortController()
  const onProgress = ({ done }) => done === 2 && stop.abort()
  expect(await run(BOOK, { db, name: 'again', signal: stop.signal, onProgress })).toMatchObject({
    lastYear: 2026,
    interrupted: true,
  })
  const resumed = await run(BOOK, { db, name: 'again' })
  expect(resumed).toMatchObject({ run: 'again', status: 'finished', yearsAdded: 3, resumed: true, interrupted: false })
  expect(await run(BOOK, { db, name: 'again' })).toMatchObject({ run: 'again', yearsAdded: 0 })
  expect((await run(BOOK, { db, name: 'whole' })).headHash).toBe(resumed.headHash)
  expect((await run(BOOK, { db, name: 'again', set: ['until=2025'] })).run).toBe('again-2')
})

test('a run that was recorded when the name 007 was read as 7 still resumes', async () => {
  const book = { ...BOOK, cohorts: [{ ...SAVER, name: 7 }] }
  const file = join(await freshFolder(), 'typed.yaml')
  writeFileSync(file, JSON.stringify(book).replace('"name":7', '"name": 007'))
  const stop = new AbortController()
  await run(book, { db, name: 'typed', signal: stop.signal, onProgress: ({ done }) => done === 2 && stop.abort() })
  const warnings = []
  expect(await run(file, { db, onWarning: ({ message }) => warnings.push(message) })).toMatchObject({
    run: 'typed',
    resumed: true,
  })
  expect(warnings).toContainEqual(expect.stringContaining('7 for 007'))
})

test('a subscriber sees the whole history, whether it is new or recorded already', async () => {
  const subscribe = () => lastValueFrom(runEvents(BOOK, { db, name: 'observed' }).pipe(toArray()))
  expect(await subscribe()).toEqual(await db.readEvents('observed'))
  expect(await subscribe()).toEqual(await db.readEvents('observed'))
  const replayed = (name) => lastValueFrom(replayEvents(name, { db }).pipe(toArray()))
  expect(await replayed('observed')).toEqual(await db.readEvents('observed'))
  await expect(replayed('observd')).rejects.toThrow(/there is no run "observd"; nearest: "observed"/)
})

describe.each([
  ['closed', BOOK],
  ['planned', PLANNED],
])('with %s new business', (kind, book) => {
  const parent = run(book, { db, name: kind })

  test('advancing a year at a time gives the same figures as one run', async () => {
    await parent
    const name = `${kind} by year`
    await run({ ...book, until: 2025 }, { db, name })
    for (const until of [2026, 2027, 2028, 2029]) expect((await advance(name, { db, until })).yearsAdded).toBe(1)
    expect(await figures(name)).toEqual(await figures(kind))
    expect(await refusal(() => advance(name, { db }))).toMatch(/finished in 2029/)
  })

  test.each([2025, 2027])('a fork at %i with no change ends on the same hash', async (year) => {
    const { headHash } = await parent
    expect(await fork(kind, { db, year, name: `${kind} ${year}` })).toMatchObject({ headHash, forkedFrom: kind })
  })

  test('a changed fork shares the earlier years and the later luck, and its audit adds up', async () => {
    await parent
    const name = `${kind} changed`
    const set = [
      'plan.2026.stocks=20%',
      'plan.2026.market.rates.mean=2%',
      'cohorts.2027.lives=2',
      'valuation.paths=512',
    ]
    await fork(kind, { db, year: 2026, name, set })
    const hashesOf = async (each) => (await db.readEvents(each, { toYear: 2025 })).map(({ hash }) => hash)
    const stocksOf = async (each) => (await figures(each, 'ReturnsEarned')).map(({ data }) => data.stocks)
    expect(await hashesOf(name)).toEqual(await hashesOf(kind))
    expect(await stocksOf(name)).toEqual(await stocksOf(kind))
    expect(await figures(name, 'DeathsObserved')).toEqual(await figures(kind, 'DeathsObserved'))
    expect(await figures(name, 'YearClosed')).not.toEqual(await figures(kind, 'YearClosed'))
    expectIdentities(await db.readEvents(name))
  })
})

test.each([
  ['fund.stocks=30%', /fund: would alter.*plan.2026.stocks/],
  ['seed=2', /seed: would alter/],
  ['cohorts.0.premium=50', /"2025" had joined/],
  ['mortality.table.level=0.00003', /"pension" had joined/],
  ['plan.2025.equity=1', /step of 2025/],
  ['history=average', /are simulated/],
])('a fork refuses %s', async (change, message) => {
  await run(BOOK, { db, name: 'parent' })
  expect(await refusal(() => fork('parent', { db, year: 2026, name: 'refused', set: [change] }))).toMatch(message)
})

test('a fork needs a free name and a recorded year', async () => {
  await run(BOOK, { db, name: 'parent' })
  expect(await refusal(() => fork('parent', { db, year: 2026, name: 'parent' }))).toMatch(/already/)
  expect(await refusal(() => fork('parent', { db, year: 2040, name: 'late' }))).toMatch(/from 2025 to 2029/)
})

test('real years are added as they close, and a file cannot rewrite or skip one', async () => {
  const rows = ['2025,12%,2%', '2026,-8%,2.5%', '2027,3%,1%']
  await run({ ...BOOK, history: { file: historyFile(...rows) } }, { db, name: 'all at once' })
  await run({ ...BOOK, history: { file: historyFile(rows[0]) } }, { db, name: 'real' })
  const add = (...lines) => advance('real', { db, history: historyFile(...lines) })
  expect(await refusal(() => advance('real', { db }))).toMatch(/no year 2026/)
  expect(await refusal(() => add('2025,11%,2%', rows[1]))).toMatch(/history.csv: stocks: 2025 is recorded with 12%/)
  expect(await refusal(() => add(rows[2]))).toMatch(/2026, is missing/)
  expect((await add(rows[0], rows[1])).yearsAdded).toBe(1)
  expect((await add(rows[0], rows[1])).yearsAdded).toBe(0)
  await add(rows[2])
  expect(await figures('real')).toEqual(await figures('all at once'))

  expect((await advance('real', { db, set: ['history=simulated'] })).status).toBe('finished')
  await fork('real', { db, year: 2026, name: 'real again' })
  expect(await figures('real again')).toEqual(await figures('real'))
})
