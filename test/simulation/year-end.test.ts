// The commands of a year-end close: preview a year, record it, and correct a mistake.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { type AdvanceResult, advance, audit, exportRun, fork, run, sql, value, verify } from '../../src/index.js'
import { loadScenario } from '../../src/scenario/load.js'
import { changesToThePast } from '../../src/simulation/fixed-past.js'
import { SAVER } from '../support/books.js'
import { typed, typedJson } from '../support/cli.js'
import { CLOSED, closing, OPEN, refusal } from './closing.js'

const { cwd, db, eventOf, file, here, options, sheetsOf, warningsOf } = await closing()

test('a dry run shows the events and warnings that advance then records, and writes nothing', async () => {
  const before = await run(CLOSED, { ...options, name: 'dry' })
  const history = file('dry.csv', 'year,fund,rate', '2026,2.5%,', '2027,1%,2%')
  let result: AdvanceResult
  const warned = await warningsOf(async (all) => {
    result = await advance('dry', { ...all, history, dryRun: true })
  })
  const printed = await typed(['advance', 'dry', '--history', 'dry.csv', '--dry-run', '--threads', '1'], here)
  expect(printed.stdout).toMatch(/nothing was recorded.*2026 to 2027 and stay open.*125,460.*--history dry.csv\n$/s)
  expect(printed.stderr).toMatch(/warning: .*has no value for 2026/)
  expect(result).toMatchObject({ headHash: before.headHash, yearsAdded: 0, preview: { status: 'open' } })
  expect((await db.getRun('dry')).headHash).toBe(before.headHash)

  expect(await warningsOf((all) => advance('dry', { ...all, history }))).toBe(warned)
  const added = (await db.readEvents('dry')).slice(before.events).map(({ type, year, data }) => ({ type, year, data }))
  expect(result.preview.years.flatMap(({ events }) => events)).toEqual(added)
  expect((await advance('dry', { ...options, history, dryRun: true })).preview.years).toEqual([])
})

describe('a wrong year', () => {
  const corrected = file('corrected.csv', 'year,fund', '2026,2.5%')
  const recorded = async () => {
    await run(CLOSED, { ...options, name: 'wrong' })
    await advance('wrong', { ...options, history: file('wrong.csv', 'year,fund', '2026,1%', '2027,2%') })
  }

  test.each([
    ['--history', corrected],
    ['--set', `history.file=${corrected}`],
  ])('is corrected by a fork with %s, which keeps the later years', async (...flags) => {
    await recorded()
    const name = `by ${flags[0]}`
    await typedJson(['fork', 'wrong', '--year', '2026', '--name', name, '--threads', '1', ...flags], here)
    const [, year, later] = await sheetsOf(name)
    expect([year.assets, year.claims]).toEqual([expect.closeTo(125_460, 6), expect.closeTo(106_090, 6)])
    expect(later.assets).toBeCloseTo(125_460 * 1.02, 6)
    expect((await verify(name, { db })).runs).toMatchObject([{ fault: null }])
  })

  test('may be the first', async () => {
    await recorded()
    const history = file('first.csv', 'year,fund', '2025,4%')
    await fork('wrong', { ...options, year: 2025, name: 'first', history })
    expect((await sheetsOf('first')).map((row) => row.fund_return)).toEqual([0.04, 0.01, 0.02])
  })

  test('must not lie before the fork', async () => {
    await recorded()
    const late = (history) => refusal(fork('wrong', { ...options, year: 2027, name: 'late', history }))
    expect(await late(corrected)).toMatch(/2026 is recorded with 1% and cannot become 2.5%; fork the run at 2026/)
    expect(await late(file('same.csv', 'year,fund', '2026,1%'))).toMatch(/no year from 2027 on/)
  })

  test('warns of what its correction leaves out', async () => {
    const history = { years: [{ year: 2025, fund: '2%', rate: '2%', term: 10, 'surrenders:old': 5 }] }
    await run({ ...CLOSED, history }, { ...options, name: 'full' })
    const partial = file('partial.csv', 'year,fund,rate', '2025,3%,2%')
    const warned = await warningsOf((all) => fork('full', { ...all, year: 2025, name: 'partial', history: partial }))
    expect(warned).toMatch(/2025 had surrenders:old, which this file does not give.*--set history.term=10/s)
  })
})

test('a year that is given again must have the recorded curve and surrenders', async () => {
  const curve = { 1: 0.01, 10: 0.02 }
  const market = { ...CLOSED.market, rates: { model: 'hull-white', curve, speed: 0.1, volatility: 0.005 } }
  const years = [
    { year: 2025, curve: { 1: 0.015, 10: 0.02 }, 'surrenders:old': 40 },
    { year: 2026, fund: 0.02 },
  ]
  await run({ ...CLOSED, market, history: { years } }, { ...options, name: 'curves' })
  const again = (first, second = {}) => {
    const rows = [{ ...years[0], ...first }, { ...years[1], ...second }, { year: 2027 }]
    return advance('curves', { ...options, dryRun: true, set: { history: { years: rows } } })
  }
  expect((await again({}, { 'surrenders:old': 0 })).preview.years).toHaveLength(1)
  expect((await again({ curve: undefined, rate: 0.015 })).preview.years).toHaveLength(1)
  expect(await refusal(again({ curve }))).toMatch(/curve: 2025 .* has 1.5% at term 1, where this one has 1%/)
  expect(await refusal(again({}, { curve }))).toMatch(/2026 is recorded without a closing curve/)
  expect(await refusal(again({ 'surrenders:old': 41 }))).toMatch(/2025 is recorded with 40 and cannot become 41/)
  expect(await refusal(again({}, { 'surrenders:old': 1 }))).toMatch(/2026 is recorded with 0 and cannot become 1/)
})

test('with profit sharing, a year that is given again must have the recorded declaration, and the rules stay', async () => {
  const years = [
    { year: 2025, fund: 0.05, declared: 0.035, bookReturn: 0.04 },
    { year: 2026, fund: 0.06 },
  ]
  await run({ ...CLOSED, bonus: {}, accounting: {}, history: { years } }, { ...options, name: 'shared' })
  const [, byRules] = await sql(`select * from declarations where run = 'shared' order by year`, { db })
  const again = (second) => {
    const rows = [years[0], { ...years[1], ...second }, { year: 2027 }]
    return advance('shared', { ...options, dryRun: true, set: { history: { years: rows } } })
  }
  const agreeing = await again({ declared: byRules.declared_rate, bookReturn: byRules.book_return })
  expect(agreeing.preview.years).toHaveLength(1)
  expect(await refusal(again({ declared: 0.09 }))).toMatch(/declared: 2026 is recorded with .*% and cannot become 9%/)
  expect(await refusal(again({ bookReturn: 0.09 }))).toMatch(
    /bookReturn: 2026 is recorded with .*% and cannot become 9%/,
  )
  const refused = (change) => refusal(value('shared', { ...options, set: [change] }))
  expect(await refused('bonus.share=80%')).toMatch(/bonus: would alter .*--set plan.2027.bonus/)
  expect(await refused('accounting.recognised=50%')).toMatch(/accounting: would alter the recorded years before 2027$/)
  expect((await value('shared', { ...options, set: ['plan.2027.bonus.share=80%'] })).year).toBe(2027)
})

test('new mortality and a shock are added by advance and by fork alike', async () => {
  await run(OPEN, { ...options, name: 'stepped' })
  const set = [
    'plan.2027.mortality.table={model: gompertz, level: 0.00002, growth: 1.098}',
    'plan.2027.mortality.pricing.mean=0.9',
    'plan.2027.shock.stocks=-30%',
  ]
  const forked = await fork('stepped', { ...options, set, year: 2027, until: 2027, name: 'stepped too' })
  expect((await advance('stepped', { ...options, set, until: 2027 })).headHash).toBe(forked.headHash)
  const { mortality } = await eventOf('stepped', 2027, 'AssumptionsChanged')
  expect(mortality).toMatchObject({ tableYear: 2027, beliefs: { pricing: { mean: 0.9 } } })
  expect((await sheetsOf('stepped')).at(-1).revaluation).toBeCloseTo(0.2 * -0.3, 12)
  const refused = (change) => refusal(advance('stepped', { ...options, set: [change] }))
  expect(await refused('mortality.pricing.mean=0.7')).toMatch(/--set plan.2028.mortality.pricing.mean/)
  expect(await refused('mortality.table.level=0.00003')).toMatch(/--set plan.2028.mortality.table/)
  expect(await refused('plan.2027.shock.stocks=-5%')).toMatch(/the step of 2027/)
})

test('replay, the bridge and the export show a revaluation and an injection', async () => {
  const pure = { name: 'pure', product: 'endowment', term: 6, age: 70, lives: 100, benefit: 100, interest: 0.02 }
  const book = {
    ...OPEN,
    solvencyTest: 'maturities',
    fund: { stocks: 0.5 },
    cohorts: [{ ...pure, riskShare: 1 }],
    plan: [{ year: 2026, shock: { stocks: -0.2 } }],
    // So many die that the survivors' refund is more than the fund holds.
    history: {
      years: [
        { year: 2025, stocks: -0.7, 'deaths:pure': 80 },
        { year: 2026, stocks: 0.05 },
      ],
    },
  }
  await run(book, { ...options, name: 'refund' })
  const [first, second] = await sheetsOf('refund')
  const injection = -second.premiums - 0.9 * first.assets
  expect(injection).toBeGreaterThan(100)
  expect(second).toMatchObject({ revaluation: -0.1, injection: expect.closeTo(injection, 9) })
  expect((await typed(['replay', 'refund'], here)).stdout).toMatch(/overdrawn.*Revaluation.*Injection.* -10.00% /s)
  const [heading, row] = (await typed(['replay', 'refund', '--csv'], here)).stdout.split('\n')
  expect([heading, row]).toEqual([
    expect.stringMatching(/,expected_deaths,revaluation,injection$/),
    expect.stringMatching(/,0,0$/),
  ])
  const { bridge } = await audit('refund', { db, cohort: 'shareholders' })
  expect(bridge[1].premiums).toBeCloseTo(injection, 9)
  for (const { opening, premiums, fundReturn, transfers, benefits, closing } of bridge) {
    const moved = Object.values(transfers).reduce((sum, { value }) => sum + value, 0)
    expect(opening + premiums + fundReturn + moved - benefits).toBeCloseTo(closing, 7)
  }
  await exportRun('refund', { db, output: join(cwd, 'tables') })
  expect(readFileSync(join(cwd, 'tables/balance_sheets.csv'), 'utf8')).toContain(`,-0.1,${second.injection}`)
})

test('a scenario key that is not known to be harmless may not change', async () => {
  const { scenario } = await loadScenario(OPEN)
  const refused = (change) => changesToThePast(scenario, { ...scenario, ...change }, 2026)
  expect(refused({ until: 2030, valuation: { ...scenario.valuation, paths: 512 } })).toEqual([])
  expect(refused({ novelty: 1 })).toMatchObject([{ field: 'novelty' }])
  expect(refused({ valuation: { ...scenario.valuation, novelty: 1 } })).toMatchObject([{ field: 'valuation.novelty' }])
  expect(refused({ shock: { stocks: -0.1 } })[0].message).toContain('--set plan.2026.shock')
})

test('a run that goes on with other paths books the gap under assumptions, and not under market', async () => {
  const book = { ...OPEN, cohorts: [SAVER], plan: [] }
  await run({ ...book, until: 2025 }, { ...options, name: 'rough' })
  await run(book, { ...options, name: 'fine', paths: 1024 })
  await fork('rough', { ...options, year: 2026, name: 'rough still' })
  await advance('rough', { ...options, until: 2026, set: { 'valuation.paths': 1024 } })
  const transfers = async (name, cause) =>
    (await eventOf(name, 2026, 'TransfersMeasured')).transfers
      .filter((row) => row.cause === cause)
      .map((row) => row.amount)
  const [rough, fine] = await Promise.all(['rough', 'fine'].map((name) => eventOf(name, 2025, 'TransfersMeasured')))
  const gaps = fine.closing.map(({ marketValue }, index) => marketValue - rough.closing[index].marketValue)
  const near = (amounts) => amounts.map((amount) => expect.closeTo(amount, 9))
  expect(Math.abs(gaps[0])).toBeGreaterThan(1e-3)
  expect(await transfers('rough', 'assumptions')).toEqual(near(gaps))
  expect(await transfers('rough', 'market')).toEqual(near(await transfers('fine', 'market')))
  expect(await transfers('rough still', 'assumptions')).toEqual([])
})
