import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { parse } from 'csv-parse/sync'
import { beforeAll, expect, test } from 'vitest'
import { audit, run, runs } from '../../src/index.js'
import { MARKET, MIXED_BOOK } from '../review/books.js'
import { scratchFolder, startCliquet, typed, typedJson } from '../support/cli.js'
import { freshServer } from '../support/databases.js'
import { watchTable, when } from '../support/waiting.js'

const cwd = scratchFolder()
let db: string
let first: string
const command = (...args: string[]) => typed([...args, '--db', db], { cwd })
const flat = (text: string) => text.replace(/\s+/g, ' ')

beforeAll(async () => {
  db = await freshServer()
  writeFileSync(join(cwd, 'book.json'), JSON.stringify(MIXED_BOOK))
  first = (await command('run', 'book.json', '--name', 'my book')).stdout
})

test('run ends with the audit and with commands that can be pasted', async () => {
  expect(first).toMatch(/^Run my book: 2025 to 2029, finished. 5 years were recorded./)
  for (const sentence of (await audit('my book', { db })).sentences) expect(flat(first)).toContain(sentence)
  expect(first).toMatch(/npx cliquet audit "my book" --db postgres/)
  expect(first).not.toMatch(/postgres(ql)?:\/\/[^@/]*:[^@/]*@/)
})

test('run again, it reports; changed, it takes a new name', async () => {
  expect((await command('run', 'book.json', '--name', 'my book')).stdout).toContain('already recorded')
  const changed = await typedJson(['run', 'book.json', '--name', 'my book', '--set', 'seed=2', '--db', db], { cwd })
  expect(changed.run).toBe('my book-2')
  const listed = parse((await command('runs', '--csv')).stdout, { columns: true })
  expect(listed.map((row) => [row.run, row.head_hash])).toContainEqual(['my book-2', changed.headHash])
})

test('audit tells what was decided from what happened, and names its convention', async () => {
  const { stdout } = await command('audit', 'my book')
  expect(stdout).toMatch(
    /Decided +\| Happened.*\nParty +\| +opening +onboarding +asset-mix +\| +market +mortality +assumptions/,
  )
  expect(stdout).toMatch(/~ within two standard errors of zero.*Who paid whom, on balance.*By convention/s)
})

test("a cohort's bridge adds up in its CSV", async () => {
  const rows = parse((await command('audit', 'my book', '--cohort', 'annuity', '--csv')).stdout, { columns: true })
  expect(rows).toHaveLength(5)
  for (const { year: _, benefits, closing_value, ...lines } of rows) {
    const added = Object.entries(lines).reduce(
      (total, [column, cell]) => total + (column.endsWith('_se') ? 0 : Number(cell)),
      0,
    )
    expect(added - Number(benefits)).toBeCloseTo(Number(closing_value), 8)
  }
})

test('replay of a year shows its cohorts and reserves', async () => {
  const { stdout } = await command('replay', 'my book', '--year', '2026')
  expect(stdout).toMatch(/Deaths +Expected.*Reserves per survivor.*\nannuity/s)
  expect(stdout).not.toMatch(/^2027$/m)
})

test.each([
  [['audit', 'my bok'], 'my book'],
  [['audit', 'my book', '--cohort', 'anuity'], 'the nearest are annuity'],
  [['replay', 'my book', '--year', '2040'], '2025 to 2029'],
  [['advance', 'my book'], 'finished'],
  [['fork', 'my book', '--year', '2027', '--name', 'my book'], 'my book'],
])('%j is bad input', async (args, message) => {
  expect(await command(...args)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) })
})

test('fork, advance and diff', async () => {
  const forked = await command(
    'fork',
    'my book',
    '--year',
    '2027',
    '--name',
    'bolder',
    '--set',
    'plan.2027.stocks=30%',
    '--until',
    '2027',
  )
  expect(forked.stdout).toMatch(
    /^Run bolder, forked from my book: 2025 to 2027, open.*cliquet advance bolder --until 2028/s,
  )
  expect((await command('advance', 'bolder', '--until', '2028')).stdout).toContain(
    '2025 to 2028, open. 1 year was added.',
  )
  const { stdout } = await command('diff', 'my book', 'bolder')
  expect(stdout).toMatch(/plan.2027.stocks +0.2 +0.3\n.*The histories part in 2027.*Guarantee.*Transfers/s)
})

test('a wide book stays readable', async () => {
  const cohorts = Array.from({ length: 100 }, (_, index) => ({
    name: `c${index}`,
    term: 2,
    premium: 100,
    guarantee: index / 5000,
    participation: 0.9,
  }))
  await run(
    { market: MARKET, fund: { stocks: 0.1, equity: 2000 }, cohorts },
    { db, name: 'wide', paths: 256, threads: 1 },
  )
  expect((await command('audit', 'wide')).stdout.split('\n').length).toBeLessThan(100)
  expect((await command('audit', 'wide', '--by', 'cohort')).stdout).toContain('40 largest of 101 parties')
  expect((await command('audit', 'wide', '--by', 'cohort', '--all')).stdout.match(/^c\d+ +\|/gm)).toHaveLength(100)
})

test('a closed pipe is quiet', async () => {
  const { child, finished } = startCliquet(['replay', 'my book', '--json', '--db', db])
  child.stdout.destroy()
  expect(await finished).toMatchObject({ status: 0, stderr: '' })
})

test("Ctrl-C stops at a year's end and says how to go on", async () => {
  const cohorts = [{ term: 60, premium: 1, guarantee: 0, participation: 0.5 }]
  writeFileSync(join(cwd, 'long.json'), JSON.stringify({ market: MARKET, fund: { equity: 100 }, cohorts }))
  const changes = await watchTable(db, 'runs')
  const { child, finished } = startCliquet(['run', 'long.json', '--paths', '65536', '--db', db], { cwd })
  const stored = async () => (await runs({ db })).find((each) => each.run === 'long')
  await Promise.race([when([changes], 'notification', stored), finished])
  child.kill('SIGINT')
  await changes.end()
  const { status, stderr } = await finished
  expect(status).toBe(130)
  expect(stderr).toContain('To go on: npx cliquet run long.json --paths 65536 --db ')
  expect((await stored()).status).toBe('open')
})
