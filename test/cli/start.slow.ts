import { execFile } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { beforeAll, expect, test } from 'vitest'
import { PACKAGE_ROOT } from '../../src/common/package.js'
import { audit, run, runs, sql } from '../../src/index.js'
import { scratchFolder } from '../support/cli.js'
import { freshServer } from '../support/databases.js'

// `germany` is recorded once, by the script behind `npm start`. The manual's queries are written for `portfolio`.
const cwd = scratchFolder()
const page = (name: string) => readFileSync(join(PACKAGE_ROOT, 'docs', name), 'utf8')
const flat = (text: string) => text.replace(/\s+/g, ' ')
let db: string
let output: string

async function start() {
  const options = { cwd, env: { ...process.env, CLIQUET_DB: db } }
  return (await promisify(execFile)(process.execPath, [join(PACKAGE_ROOT, 'scripts/start.mjs')], options)).stdout
}

beforeAll(async () => {
  db = await freshServer()
  output = await start()
  await run(join(PACKAGE_ROOT, 'examples/portfolio.yaml'), { db, paths: 1024 })
  // Neither example records its solvency.
  const market = { rates: { model: 'constant', rate: '3%' }, stocks: { volatility: '20%' } }
  const cohorts = [{ term: 1, premium: 100, guarantee: '1%', participation: '90%' }]
  await run({ market, fund: { equity: 20 }, cohorts, solvency: { record: true } }, { db, name: 'small', paths: 256 })
})

test("it ends with the audit's sentences, the answer and the next commands", async () => {
  const { sentences } = await audit('germany', { db })
  expect(flat(output)).toContain(`${sentences.join(' - ')} Did those who joined at 4%`)
  expect(flat(output)).toMatch(/On balance those at .* Next:/)
  expect(output).toContain('cliquet audit germany\n')
})

test('it writes the report and prints its path', () => {
  const [, file] = /to open in a browser:\n(.*germany\.html)\n/.exec(output)
  expect(readFileSync(file, 'utf8')).toMatch(/^<!doctype html>/i)
})

test('run twice, it records nothing more', async () => {
  const before = await runs({ db })
  expect(await start()).toContain('already recorded')
  expect(await runs({ db })).toEqual(before)
})

test('the newcomers join on fair guarantees, and every table but defaults has rows', async () => {
  const fair = await sql(
    'select run, count(*) from onboardings where fair and open_terms > 0 group by run order by run',
    { db },
  )
  expect(fair).toEqual([
    { run: 'germany', count: 10 },
    { run: 'portfolio', count: 20 },
  ])
  const empty = []
  for (const [, table] of page('sql.md').matchAll(/^\| `(\w+)` \|.*\|.*\|$/gm)) {
    if ((await sql(`select 1 from ${table} limit 1`, { db })).length === 0) empty.push(table)
  }
  expect(empty).toEqual(['defaults'])
})

test('the SQL page lists every table of a run with its columns', async () => {
  const listed = [...page('sql.md').matchAll(/^\| `(\w+)` \|.*\|(.*)\|$/gm)].flatMap(([, table, columns]) =>
    ['run', ...[...columns.matchAll(/`(\w+)`/g)].map(([, column]) => column)].map((column) => `${table}.${column}`),
  )
  const actual = await sql(
    "select table_name || '.' || column_name as name from information_schema.columns where table_schema = 'public' and table_name not like 'ensemble%'",
    { db },
  )
  expect(listed.sort()).toEqual(actual.map(({ name }) => name).sort())
})

test('each query on the SQL page gives an answer, and those on transfers agree with the audit', async () => {
  const queries = [...page('sql.md').matchAll(/```sql\n(.*?)```/gs)].map(([, query]) => query)
  expect(queries).toHaveLength(14)
  const answers = []
  for (const query of queries) answers.push(await sql(query, { db }))
  for (const [number, rows] of answers.entries()) expect(rows.length, `question ${number}`).toBeGreaterThan(0)

  const { parties, flows } = await audit('portfolio', { db })
  expect(answers[1].every(({ paid }) => paid > 0)).toBe(true)
  const pair = flows.find(({ payer, receiver }) => [payer, receiver].sort().join() === '2025,2031')
  const paid = answers[4].reduce((total, row) => total + row.paid_to_2025, 0)
  expect(paid).toBeCloseTo(pair.payer === '2031' ? pair.amount : -pair.amount, 6)
  const [{ payer, receiver, paid: gross }] = answers[13]
  const { between } = await audit('portfolio', { db, by: 'group', between: [payer, receiver] })
  expect(gross).toBeGreaterThanOrEqual((between.payer === payer ? 1 : -1) * between.amount.value - 1e-6)
  for (const { party, decided } of answers[5]) {
    expect(decided).toBeCloseTo(parties.find((each) => each.party === party).decided.value, 6)
  }
})
