import { readdirSync, statSync, watch, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { range } from '../../src/common/numbers.js'
import { check, exportRun, run } from '../../src/index.js'
import { startCliquet } from '../support/cli.js'
import { freshFolder, freshServer } from '../support/databases.js'
import { when } from '../support/waiting.js'

const db = await freshServer()

beforeAll(async () => {
  const file = join(freshFolder(), 'points.csv')
  const rows = range(1, 500).map((row) => `p${row},${20 + (row % 40)},${2 + (row % 5)},${(row % 20) / 1000}`)
  writeFileSync(file, ['name,age,term,guarantee', ...rows].join('\n'))
  const rates = range(0, 119).map((age) => Math.min(1, 0.00003123456789 * 1.1 ** age))
  const table = {
    model: 'rates',
    ultimate: { firstAge: 0, rates },
    select: { firstAge: 20, rates: range(20, 59).map((age) => [rates[age] / 2, rates[age] / 1.5]) },
  }
  const scenario = {
    start: 2025,
    until: 2025,
    market: { rates: { model: 'constant', rate: 0.03 }, stocks: { volatility: 0.2 } },
    fund: { stocks: 0.1, equity: 5000 },
    cohorts: [{ file, premium: 1, lives: 100, participation: 0.8, table }],
    valuation: { paths: 16 },
  }
  await run(scenario, { db, name: 'wide', threads: 1 })
})

test('Ctrl-C during a CSV export leaves nothing, and says so', async () => {
  const cwd = freshFolder()
  const watcher = watch(cwd)
  const { child, finished } = startCliquet(['export', 'wide', '-o', 'tables', '--db', db], { cwd })
  await when([watcher], 'change', () => readdirSync(cwd).length > 0)
  child.kill('SIGINT')
  watcher.close()
  expect(await finished).toEqual({ status: 130, stdout: '', stderr: 'Stopped. No file was left half written.\n' })
  expect(readdirSync(cwd)).toEqual([])
})

test('the exported scenario of 500 model points with a select table can be read', async () => {
  const file = join((await exportRun('wide', { db, output: freshFolder() })).file, 'scenario.yaml')
  expect(statSync(file).size).toBeGreaterThan(1_000_000)
  expect((await check(file)).cohorts).toHaveLength(500)
})
