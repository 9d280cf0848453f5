import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest'
import { range } from '../../src/common/numbers.js'
import {
  auditEnsemble,
  diffEnsembles,
  exportArchive,
  importArchive,
  remove,
  report,
  run,
  runEnsemble,
  sql,
  verify,
} from '../../src/index.js'
import { openMarket } from '../../src/market/market.js'
import { shortRate } from '../../src/market/term-structure.js'
import { openStore } from '../../src/store/open.js'
import { headHashes } from '../ensemble/books.js'
import { scratch } from '../files/scratch.js'
import { typed } from '../support/cli.js'
import { freshEmbedded } from '../support/databases.js'
import { BOOK, setOf, storedScenario } from './books.js'

/** Histories are played on this thread, which spares a thread's start in every test. */
vi.mock('piscina', async () => {
  const { default: playHistory } = await import('../../src/ensemble/thread.js')
  class Piscina {
    on() {}
    async destroy() {}
    run = (task) => playHistory(structuredClone(task))
  }
  return { Piscina }
})

const { folder, write } = scratch()
const file = (content, name) => ({ file: join(folder, write(content, name).file) })
let [db, store] = []

beforeAll(async () => {
  db = await freshEmbedded()
  store = await openStore(db)
  await store.database()
})
afterAll(() => store.close())

describe('a scenario set', () => {
  const book = { ...BOOK, history: { scenarios: file(setOf(), 'set.csv') } }
  const play = (histories, options = {}) => runEnsemble(book, { db, threads: 1, histories, ...options })

  test('plays its first scenarios, each of which stores only its own row', async () => {
    expect(await play(3)).toMatchObject({ ensemble: 'book', status: 'complete', defaulted: 1 })
    expect((await storedScenario('book/2', db)).history).toEqual({
      years: [
        { year: 2025, stocks: 0.05, rate: 0.03 },
        { year: 2026, stocks: 0.05, rate: 0.04 },
      ],
    })
    expect(await sql("select scenario -> 'history' as history from ensembles", { db })).toEqual([
      { history: { years: [] } },
    ])
    expect((await auditEnsemble('book', { db })).notes.coverage).toMatch(/first scenarios of a set/)
  })

  test('verifies, moves through an archive, and goes on afterwards', async () => {
    const [archive, before] = [join(folder, 'set.jsonl'), await headHashes(db, 'book')]
    await exportArchive('book', archive, { db })
    await remove('book', { db })
    await importArchive(archive, { db })
    expect(await play(4)).toMatchObject({ ensemble: 'book', recorded: 4, historiesAdded: 1 })
    expect(await headHashes(db, 'book')).toMatchObject(before)
    expect((await verify('book', { db })).ok).toBe(true)
  })

  test('becomes another ensemble if its file is read in another way', async () => {
    const set = { 'history.scenarios.columns': { stocks: 'rate', rate: 'rate' } }
    expect((await play(1, { set })).ensemble).toBe('book-2')
  })

  test('is refused where it is too small, too short or below 0 under CIR', async () => {
    await expect(play(5)).rejects.toThrow(/set.csv: history.scenarios: has 4 scenarios, but --histories asks for 5/)
    await expect(play(2, { set: { 'cohorts.0.term': 3 } })).rejects.toThrow(
      /covers 2 years, and the book runs for 3.*otherwise/,
    )
    const set = {
      'market.rates.model': 'cir',
      'history.scenarios': file(setOf().replace('2,2,0.05,0.04', '2,2,0.05,-0.01'), 'low.csv'),
    }
    await expect(play(2, { set })).rejects.toThrow(/in year 2 of scenario number 2, -1.00% needs a short rate below 0/)
    const longer = await play(1, { name: 'longer', set: { 'cohorts.0.term': 3, 'history.otherwise': 'simulated' } })
    expect(longer).toMatchObject({ status: 'complete', lastYear: 2027 })
  })

  test('says so when one run plays only the first', async () => {
    const warnings = []
    await run(book, { db, threads: 1, name: 'one', onWarning: ({ message }) => warnings.push(message) })
    expect(warnings).toEqual([expect.stringMatching(/first scenario alone; --histories 4/)])
  })
})

describe('rolling starts', () => {
  const rows = range(1990, 1996).map((year) => ({
    year,
    rate: (year - 1988) / 100,
    stocks: year === 1993 ? -0.5 : 0.08,
  }))
  const series = file(['year,rate,stocks', ...rows.map((row) => Object.values(row).join())].join('\n'), 'series.csv')
  const book = { ...BOOK, name: 'past', history: series }
  const play = (starts, options = {}) => runEnsemble(book, { db, threads: 1, starts, ...options })
  const sheets = (name) =>
    sql(`select fund_return, short_rate, assets, equity from balance_sheets where run = '${name}' order by year`, {
      db,
    })

  test('keep the calendar, and each has the figures of a single run from its year', async () => {
    await play('1991..1992')
    expect(await play('1991..1995')).toMatchObject({
      ensemble: 'past',
      histories: 5,
      historiesAdded: 3,
      startYear: 2025,
    })
    await run(book, { db, threads: 1, name: 'from 1994', set: { start: 1994, 'market.rates.initial': 'history' } })
    expect(await sheets('past/4')).toEqual(await sheets('from 1994'))
    expect((await storedScenario('past/4', db)).market.rates.initial).toBe(0.05)
    const archive = join(folder, 'past.jsonl')
    await exportArchive('past', archive, { db })
    await remove('past', { db })
    await importArchive(archive, { db })
    expect((await verify('past', { db })).ok).toBe(true)
  })

  test.each([
    ['constant', { model: 'constant', rate: 0.08 }],
    ['hull-white', { model: 'hull-white', curve: { 1: 0.08, 10: 0.05 }, speed: 0.1, volatility: 0.01 }],
    ['cir', { ...BOOK.market.rates, model: 'cir', initial: 'history' }],
  ])('open a %s market at the rate of the year before, also from rows written out', async (name, rates) => {
    const warnings = []
    const scenario = { ...book, name, market: { ...BOOK.market, rates }, history: { years: rows } }
    await runEnsemble(scenario, {
      db,
      threads: 1,
      starts: '1991..1992',
      onWarning: (warning) => warnings.push(warning),
    })
    const { market } = await storedScenario(`${name}/2`, db)
    expect(shortRate(openMarket(market, 2025), 2025)).toBeCloseTo(0.03, 12)
    expect(warnings).toEqual([])
  })

  test('give counts and ranges, and nowhere an error or an interval', async () => {
    await play('1991..1995', { name: 'safer', set: { 'fund.equity': 50 } })
    const [audit, diff] = [await auditEnsemble('past', { db }), await diffEnsembles('past', 'safer', { db })]
    expect(audit.starts).toEqual({ first: 1991, last: 1995, defaulted: [1992, 1993] })
    expect(audit.sentences[0]).toBe('The insurer defaulted in 2 of 5 starts: 1992 to 1993.')
    expect(diff.defaultFrequency).toEqual({ value: -0.4, se: null })
    const page = readFileSync((await report('past', { db, output: join(folder, 'past.html') })).file, 'utf8')
    expect(JSON.stringify([audit, diff]) + page).not.toMatch(/"(?:se|low|high)":\s*[-\d]/)
    expect(page).toMatch(/Martingale test.*Passed in all 2 years/)
    for (const words of [
      ['audit', 'past', '--all'],
      ['diff', 'past', 'safer'],
    ]) {
      const { stdout } = await typed([...words, '--db', db])
      expect(stdout).toMatch(/overlap/)
      expect(stdout).not.toMatch(/±|standard error|interval|NaN|~/)
    }
  })

  test.each([
    ['1990..1992', {}, /a start in 1990 opens at the `rate` of 1989, which the history lacks/],
    ['1991..1996', {}, /no 1997, which a book of 2 years from 1996 needs; end the starts at 1995, or say/],
    ['1995..1991', {}, /must be years such as/],
    ['1991..1992', { histories: 2 }, /leave out --histories/],
    ['1991..1992', { set: { history: 'simulated' } }, /needs one observed series/],
  ])('%s is refused, case %#', async (starts, options, message) => {
    await expect(play(starts, options)).rejects.toThrow(message)
  })
})
