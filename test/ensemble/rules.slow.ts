// Present values, unevenness and the ranking of rules, against the same figures worked out here from the events.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { causesIn, dateOf } from '../../src/common/causes.js'
import { letterOf } from '../../src/common/letters.js'
import { mean, range, sum } from '../../src/common/numbers.js'
import { audit, auditEnsemble, diffEnsembles, rankEnsembles, runs, sql, varyEnsemble } from '../../src/index.js'
import { cashGrowthAt, ledgerOf } from '../../src/portfolio/ledger/ledger.js'
import { readRun } from '../../src/review/operations.js'
import { withStore } from '../../src/store/open.js'
import { scratchFolder, typed } from '../support/cli.js'
import { freshServer } from '../support/databases.js'
import { THIN } from './books.js'

const N = 8
const cohort = (name, joins, guarantee, group) => ({
  name,
  joins,
  term: 2,
  premium: 100,
  guarantee,
  participation: 0.8,
  group,
})
const BOOK = {
  ...THIN,
  name: 'rules',
  fund: { stocks: 0.25, bonds: 0.6, equity: 12 },
  cohorts: [cohort('x', 2025, 0.03, 'old'), cohort('y', 2025, -0.01, 'old'), cohort('z', 2026, 0, 'new')],
  valuation: { paths: 16 },
}
const VARY = ['fund.stocks=25%,5%']
const cwd = scratchFolder()
let db: string
let recorded: Awaited<ReturnType<typeof varyEnsemble>>

const command = (...words: string[]) => typed(words, { cwd, env: { CLIQUET_DB: db } })
const over = (name, figure) => Promise.all(range(1, N).map((history) => figure(`${name}/${history}`)))

function estimate(values) {
  const value = mean(values)
  const se = Math.sqrt(sum(values.map((each) => (each - value) ** 2)) / (values.length - 1) / values.length)
  return { value: expect.closeTo(value, 9), se: expect.closeTo(se, 9) }
}

async function presentValue(run, parties, causes) {
  const { events } = await withStore({ db }, (store) => readRun(store, run))
  return sum(
    ledgerOf(events).flatMap((year) =>
      parties
        .flatMap((party) => year.parties.get(party)?.transfers ?? [])
        .filter(({ cause }) => causes.includes(cause))
        .map(({ cause, amount }) => amount / cashGrowthAt(year, dateOf(cause))),
    ),
  )
}

beforeAll(async () => {
  db = await freshServer()
  writeFileSync(join(cwd, 'rules.json'), JSON.stringify(BOOK))
  recorded = await varyEnsemble(BOOK, VARY, { db, histories: N, threads: 1 })
})

describe('an audit', () => {
  test.each([
    ['cohort', 'x', ['x']],
    ['group', 'old', ['x', 'y']],
  ] as const)('by %s averages present values, and the unevenness of each history', async (by, party, members) => {
    const { parties, unevenness } = await auditEnsemble('rules-a', { db, by })
    const { decided, rest } = parties.find((each) => each.party === party).presentValue
    const values = await over('rules-a', (run) => presentValue(run, members, causesIn('happened')))
    expect(rest).toMatchObject({
      mean: estimate(values),
      lossFrequency: values.filter((value) => value < 0).length / N,
    })
    expect(decided.mean).toEqual(
      estimate(await over('rules-a', (run) => presentValue(run, members, causesIn('decided')))),
    )
    const audits = await over('rules-a', (run) => audit(run, { db, by }))
    for (const kind of ['all', 'decided'])
      expect(unevenness[kind]).toEqual(estimate(audits.map((each) => each.unevenness[kind].value)))
  })

  test("has each cohort's mean return beside the fund's", async () => {
    const own = await over('rules-a', async (run) => (await audit(run, { db })).parties[0])
    expect((await auditEnsemble('rules-a', { db })).parties[0].outcome).toMatchObject({
      ...{ ended: N, irr: estimate(own.map(({ irr }) => irr)), fundIrr: estimate(own.map(({ fundIrr }) => fundIrr)) },
    })
  })

  test('between two parties averages the flows that SQL has, whichever is named first', async () => {
    const { between } = await auditEnsemble('rules-a', { db, between: ['z', 'shareholders'] })
    const flows = await sql("select * from transfer_flows where run like 'rules-a/%'", { db })
    const net = (run, causes) => {
      const paid = (from, to) =>
        sum(
          flows
            .filter((row) => row.run === run && row.payer === from && row.receiver === to && causes.includes(row.cause))
            .map((row) => row.present_value),
        )
      return paid(between.payer, between.receiver) - paid(between.receiver, between.payer)
    }
    expect(between.decided.value).toBeGreaterThan(0)
    expect(between.decided).toEqual(estimate(await over('rules-a', (run) => net(run, causesIn('decided')))))
    expect(between.rest).toEqual(estimate(await over('rules-a', (run) => net(run, causesIn('happened')))))
    expect((await auditEnsemble('rules-a', { db, between: ['shareholders', 'z'] })).between).toEqual(between)
  })

  test('between two groups says what the later onboarding did to the earlier', async () => {
    const { between } = await auditEnsemble('rules-a', { db, between: ['new', 'old'] })
    const query = (run) => `select coalesce(sum(present_value), 0) as value from transfers
      where run = '${run}' and year = 2026 and cause = 'onboarding' and party in ('x', 'y')`
    const effects = await over('rules-a', async (run) => (await sql(query(run), { db }))[0].value)
    expect(between.onboarding).toEqual({ earlier: 'old', later: 'new', years: [2026], effect: estimate(effects) })
  })

  test('of one generation has an unevenness of 0', async () => {
    const [{ ensemble }] = await varyEnsemble(
      { ...BOOK, name: 'one', cohorts: BOOK.cohorts.slice(0, 1) },
      ['fund.stocks=5%'],
      { db, histories: 1, threads: 1 },
    )
    const nothing = { value: 0, se: null }
    expect((await auditEnsemble(ensemble, { db })).unevenness).toEqual({ all: nothing, decided: nothing })
    expect((await command('diff', ensemble, 'rules-a', 'rules-b')).stdout).not.toMatch(/NaN|undefined|null/)
  })
})

describe('a comparison', () => {
  test('measures its errors on the pairs of histories', async () => {
    const { rules, parties } = await diffEnsembles('rules-a', 'rules-b', { db })
    const gaps = async (figure) => {
      const [a, b] = [await over('rules-a', figure), await over('rules-b', figure)]
      return estimate(b.map((value, index) => value - a[index]))
    }
    const one = (query) => async (run) => (await sql(`select ${query} where run = '${run}'`, { db }))[0].value
    const shareholders = await gaps((run) => presentValue(run, ['shareholders'], causesIn('decided')))
    expect(rules[1]).toMatchObject({ paired: N, unpaired: null })
    expect(rules[1].differences).toEqual({
      decidedUnevenness: await gaps(one('decided as value from unevenness')),
      unevenness: await gaps(one('all_causes as value from unevenness')),
      defaultOrInjection: await gaps(one("(status = 'defaulted')::integer as value from runs")),
      shareholdersDecided: shareholders,
      irr: await gaps(one('sum(stake * irr) / sum(stake) filter (where irr is not null) as value from outcomes')),
    })
    expect(parties.at(-1).presentValue.decided.difference).toEqual(shareholders)
  })

  test('gives the command the same result as the library', async () => {
    const names = ['rules-a', 'rules-b', 'rules-a']
    expect(JSON.parse((await command('diff', ...names, '--json')).stdout)).toEqual(await rankEnsembles(names, { db }))
    expect((await command('diff', ...names, '--csv')).stdout).toMatch(
      /^ensemble,.*,irr_difference_se\r?\n(.*\r?\n){3}$/,
    )
  })
})

describe('--vary', () => {
  test('names the ensembles in the order of the grid, and a second call adds only what is missing', async () => {
    expect(recorded).toMatchObject([
      { ensemble: 'rules-a', vary: { 'fund.stocks': 0.25 }, historiesAdded: N },
      { ensemble: 'rules-b', vary: { 'fund.stocks': 0.05 }, historiesAdded: N },
    ])
    const { stdout } = await command('run', 'rules.json', '--histories', `${N}`, '--vary', ...VARY)
    expect(stdout.match(/already recorded/g)).toHaveLength(2)
    expect([0, 25, 26, 701, 702].map(letterOf)).toEqual(['a', 'z', 'aa', 'zz', 'aaa'])
  })

  test('names every ensemble before it plays any, and resumes after a stop', async () => {
    const options = { db, name: 'stopped', histories: 1, threads: 1 }
    const first = await varyEnsemble(BOOK, VARY, { ...options, signal: AbortSignal.abort() })
    expect(first.map(({ interrupted }) => interrupted)).toEqual([true, true])
    const queued = await varyEnsemble(BOOK, VARY, { ...options, detach: true })
    expect(queued.map(({ status }) => status)).toEqual(['incomplete', 'incomplete'])
    const second = await varyEnsemble(BOOK, VARY, options)
    expect(second.map(({ ensemble, status }) => `${ensemble} ${status}`)).toEqual([
      'stopped-a complete',
      'stopped-b complete',
    ])
  })

  test.each([
    ['seed', '1,2', /not paired: their seeds differ \(1 and 2\)/],
    ['start', '2025,2024', /not paired: they start in 2025 and 2024/],
  ])('of the %s says why the comparison is not paired, and so does the ranking', async (field, values, why) => {
    const { stdout, stderr } = await command(
      'run',
      'rules.json',
      '--name',
      field,
      '--histories',
      '2',
      '--threads',
      '1',
      '--vary',
      `${field}=${values}`,
    )
    for (const text of [stdout, stderr]) expect(text.replace(/\s+/g, ' ')).toMatch(why)
    expect((await diffEnsembles(`${field}-a`, `${field}-b`, { db })).paired).toBe(0)
  })

  test.each([
    [['run', 'rules.json', '--vary', ...VARY], /needs --histories/],
    [
      ['run', 'rules.json', '--name', 'bad', '--histories', '2', '--vary', 'fund.stocks=5%,500%'],
      /with fund.stocks=500%/,
    ],
    [
      ['run', 'rules.json', '--name', 'bad', '--histories', '2', '--vary', 'history=simulated,average'],
      /with history=average/,
    ],
    [['diff', 'rules-a/1', 'rules-a/2', 'rules-a/3'], /only ensembles can be ranked/],
    [['diff', 'rules-a', 'rules-b', 'rules-a/3'], /is a single run/],
    [['audit', 'rules-a', '--between', 'x', 'old'], /"x" is in both/],
  ])('%j exits 2, and stores nothing', async (words, message) => {
    expect(await command(...words)).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(message) })
    expect((await runs({ db })).map(({ run }) => run)).not.toContain('bad-a')
  })
})
