import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, describe, expect, test } from 'vitest'
import { solvency } from '../../src/analysis/solvency.js'
import { runEnsemble } from '../../src/ensemble/run-ensemble.js'
import { auditEnsemble } from '../../src/review/ensembles/operations.js'
import { advance } from '../../src/simulation/advance.js'
import { run } from '../../src/simulation/run.js'
import { openStore } from '../../src/store/open.js'
import { sql, verify } from '../../src/store/operations.js'
import { MARKET, SAVER } from '../support/books.js'
import { scratchFolder, typed, typedJson } from '../support/cli.js'
import { freshEmbedded } from '../support/databases.js'

const BOOK = {
  start: 2026,
  market: MARKET,
  fund: { stocks: 0.1, bonds: 0.8, equity: 900 },
  cohorts: [
    { ...SAVER, name: 'old', joins: 2020, account: 650, lives: 5 },
    { ...SAVER, name: '=new', term: 5, lives: 5 },
  ],
  valuation: { paths: 64 },
}

const cwd = scratchFolder()
writeFileSync(join(cwd, 'book.json'), JSON.stringify(BOOK))
const command = (...args: string[]) => typed(['solvency', 'book.json', '--threads', '1', ...args], { cwd })

test('the text opens with the ratio and its driver, and says once that it is indicative', async () => {
  const { stdout } = await command()
  expect(stdout.replaceAll('\n', ' ')).toMatch(
    /^The solvency ratio is [\d.]+% ± .*? The shock that drives it is a \w+ in/,
  )
  expect(stdout.match(/indicative/g)).toHaveLength(1)
  expect(stdout).toMatch(/Balance sheet.*Discretionary.*Gross loss.*Absorbed by.*Shareholders.*Operational/s)
})

test('an SCR of 0 gives no ratio in any form', async () => {
  const empty = [
    '--set',
    'cohorts=[{joins: 2030, term: 5, premium: 1, guarantee: 0, participation: 0}]',
    '--set',
    'fund.stocks=0',
  ]
  const [text, csv] = [await command(...empty), await command(...empty, '--csv')]
  expect(text.stdout).toMatch(/^There is no solvency ratio: the SCR is 0/)
  expect(csv.stdout).toContain('\nratio,,,,,2026,2016,64\n')
  expect(text.stdout + csv.stdout).not.toMatch(/NaN|Infinity|undefined/)
})

test('the CSV has a row for each figure, and with --vary one for each point', async () => {
  const { ratio, shocks } = await typedJson(['solvency', 'book.json'], { cwd })
  const { stdout } = await command('--csv')
  expect(stdout).toMatch(/^figure,shock,cohort,value,se,year,rules,paths\n/)
  expect(stdout).toContain(`\nratio,,,${ratio.value},${ratio.se},`)
  expect(stdout).toContain(`\nchange,equity,'=new,${shocks[2].cohorts[1].change.value},`)
  const [heading, ...rows] = (await command('--vary', 'solvency.rules=2016,2027', '--csv')).stdout.trim().split('\n')
  const cell = (row: number, name: string) => Number(rows[row].split(',')[heading.split(',').indexOf(name)])
  expect([cell(0, 'ratio'), cell(1, 'rules')]).toEqual([ratio.value, 2027])
})

test.each([
  [['solvency.symmetricAdjustment=-11%'], 'must be within ±10% under the 2016 rules, which apply in 2026, not -11%'],
  [['solvency.symmetricAdjustment=14%', 'solvency.rules=2027'], 'must be from -13% to 13%, not 14%'],
  [['solvency.rules=2020'], 'solvency.rules: must be 2016 or 2027, not 2020'],
  [
    ['plan=[{year: 2026, equity: {solvencyRatio: 150%}}]', 'valuation.newBusiness=planned'],
    '`solvencyRatio` needs `valuation.newBusiness: closed`',
  ],
])('%j exits 2', async (settings, message) => {
  const { status, stderr } = await command(...settings.flatMap((setting) => ['--set', setting]))
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)])
})

test('the 2027 rules allow an adjustment of 13%', async () => {
  const set = ['solvency.rules=2027', 'solvency.symmetricAdjustment=13%']
  const { assets, shocks } = await solvency(BOOK, { set, threads: 1 })
  expect(shocks[2].assets).toBeCloseTo(assets * (1 - 0.1 * 0.52), 9)
})

describe('a run', async () => {
  const db = await openStore(await freshEmbedded())
  afterAll(() => db.close())
  const options = { db, threads: 1 }
  const recording = { ...BOOK, solvency: { record: true } }
  const rowsOf = (table: string, name: string) =>
    sql(`select * from ${table} where run = '${name}' order by year`, { db })

  test('records each year what the command gives for it, under the rules then in force', async () => {
    await run(recording, { ...options, name: 'recorded' })
    const rows = await rowsOf('solvency', 'recorded')
    expect(rows.map(({ rules }) => rules)).toEqual([2016, 2016, 2027, 2027, 2027])
    const again = await solvency('recorded', { ...options, year: 2028 })
    expect(rows[2]).toMatchObject({
      ...{ year: 2028, ratio: again.ratio.value, ratio_se: again.ratio.se, driver: again.driver },
      ...{ own_funds: again.ownFunds.value, scr: again.scr.value, risk_margin: again.riskMargin.value },
      ...{ best_estimate: again.bestEstimate.value, option_value_se: again.optionValue.se },
      ...{ market_gross: again.market.gross.value, life_net: again.life.net.value, basic_net: again.basic.net.value },
    })
    expect((await verify('recorded', { db })).ok).toBe(true)
  })

  test("takes a year's adjustment by that year's rules", async () => {
    const set = ['solvency.symmetricAdjustment=12%']
    expect((await solvency('recorded', { ...options, year: 2028, set })).rules).toBe(2027)
    await expect(solvency('recorded', { ...options, year: 2027, set })).rejects.toThrow(
      'within ±10% under the 2016 rules',
    )
  })

  test('may begin to record later, which changes no other figure', async () => {
    await run({ ...BOOK, until: 2027 }, { ...options, name: 'late' })
    await advance('late', { ...options, set: ['solvency.record=true', 'until=2030'] })
    expect((await rowsOf('solvency', 'late')).map(({ year }) => year)).toEqual([2028, 2029, 2030])
    const sheets = async (name: string) => (await rowsOf('balance_sheets', name)).map(({ run: _, ...row }) => row)
    expect(await sheets('late')).toEqual(await sheets('recorded'))
  })

  test('holds its target year after year', async () => {
    const plan = [{ year: '2026..2028', equity: { solvencyRatio: '180%', min: -1e4 } }]
    await run({ ...recording, plan, until: 2028 }, { ...options, name: 'held' })
    const rows = await rowsOf('solvency', 'held')
    expect(rows).toHaveLength(3)
    for (const { ratio, ratio_se } of rows) {
      expect(ratio).toBeGreaterThanOrEqual(1.8)
      expect(ratio).toBeLessThanOrEqual(1.8 + ratio_se / 4)
    }
  })

  test('in an ensemble counts in the spread of the ratio', async () => {
    await runEnsemble({ ...recording, until: 2028 }, { ...options, name: 'many', histories: 5 })
    const rows = await sql(`select ratio from solvency where run like 'many/%' and year = 2028 order by ratio`, { db })
    const { solvency: spreads } = await auditEnsemble('many', { db })
    expect(spreads.map(({ year }) => year)).toEqual([2026, 2027, 2028])
    const belowScr = rows.filter(({ ratio }) => ratio < 1).length
    expect(spreads[2]).toMatchObject({ histories: 5, p25: rows[1].ratio, p50: rows[2].ratio, belowScr })
  })
})
