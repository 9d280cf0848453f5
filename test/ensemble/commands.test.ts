import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { ensembleDiffCsv, ensembleDiffText } from '../../src/cli/views/ensemble-diff.js'
import { ensembleCsv } from '../../src/cli/views/ensemble-transfers.js'
import { PACKAGE_ROOT } from '../../src/common/package.js'
import { auditEnsemble, diffEnsembles, runEnsemble, sql } from '../../src/index.js'
import { scratchFolder, typed, typedJson } from '../support/cli.js'
import { freshServer } from '../support/databases.js'
import { THIN } from './books.js'

const cwd = scratchFolder()
const page = readFileSync(join(PACKAGE_ROOT, 'docs/scale.md'), 'utf8')
let db: string
let first: Awaited<ReturnType<typeof typed>>

const command = (...words: string[]) => typed(words, { cwd, env: { CLIQUET_DB: db } })

beforeAll(async () => {
  db = await freshServer()
  writeFileSync(join(cwd, 'many.json'), JSON.stringify({ ...THIN, name: 'many' }))
  first = await command('run', 'many.json', '--histories', '20', '--threads', '2')
  await runEnsemble(THIN, { db, name: 'queued', histories: 5, detach: true })
})

test('run ends with the findings, and names the worst history to replay', async () => {
  const { defaulted, ranked, headHash } = await auditEnsemble('many', { db })
  expect(first.status).toBe(0)
  expect(first.stdout).toContain(`Ensemble many: 20 histories, 2025 to 2028.\nHead hash: ${headHash}`)
  expect(first.stdout).toContain(`The insurer defaulted in ${defaulted} of 20 histories: ${5 * defaulted}.00%`)
  expect(first.stdout).toContain(`cliquet replay ${ranked.worst.run}\n`)
})

test('runs shows each ensemble as one line', async () => {
  expect((await command('runs')).stdout.trim().split('\n').slice(2)).toEqual([
    expect.stringMatching(/^many +complete +20 histories +2025 to 2028 /),
    expect.stringMatching(/^queued +incomplete +0 of 5 histories +no year yet /),
  ])
})

test("audit gives the library's result, and says how defaulted histories count in each figure", async () => {
  const result = await auditEnsemble('many', { db })
  expect(await typedJson(['audit', 'many', '--db', db])).toEqual(result)
  const text = (await command('audit', 'many')).stdout.replace(/\s+/g, ' ')
  // That note is on fields that the text does not show.
  const { transfers: _, ...notes } = result.notes
  for (const sentence of Object.values(notes)) expect(text).toContain(sentence)
  expect(text).not.toMatch(/NaN|undefined|null/)
  const { mean, p50 } = result.parties[0].total
  expect(ensembleCsv(result)).toContainEqual(
    expect.objectContaining({ party: '2025', cause: 'total', mean: mean.value, mean_se: mean.se, p50 }),
  )
})

test('diff compares ensembles, also one that has no history yet', async () => {
  expect((await command('diff', 'many', 'many')).stdout).toMatch(/20 histories met the same draws/)
  const lopsided = await diffEnsembles('many', 'queued', { db })
  expect(ensembleDiffText(lopsided).filter(Boolean).join('\n')).not.toMatch(/NaN|undefined|null/)
  expect(ensembleDiffCsv(lopsided)[0]).toMatchObject({ party: '2025', b: null, difference: null })
})

test.each([
  [['worker', '--db', 'folder'], /a worker needs a PostgreSQL server/],
  [['run', 'many.json', '--histories', '2', '--detach', '--db', 'folder'], /--detach needs a PostgreSQL server/],
  [['run', 'many.json', '--detach'], /needs --histories/],
  [['run', 'many.json', '--histories', '2', '--set', 'history=average'], /needs simulated years/],
  [['audit', 'many', '--year', '2026'], /audit one of them/],
  [['diff', 'many', 'many/1'], /"many\/1" is a single run/],
  [['replay', 'queued'], /"queued" is an ensemble/],
])('%j exits 2 and explains', async (words, message) => {
  expect(await command(...words)).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(message) })
})

test('the manual lists every column of the ensemble tables, and its queries give answers', async () => {
  const listed = [...page.matchAll(/^\| `(ensemble\w+)` \|.*\|(.*)\|$/gm)].flatMap(([, table, columns]) =>
    ['ensemble', ...(columns.match(/\w+/g) ?? [])].map((column) => `${table}.${column}`),
  )
  const actual = await sql(
    "select table_name || '.' || column_name as name from information_schema.columns where table_name like 'ensemble%'",
    { db },
  )
  expect(listed.sort()).toEqual(actual.map(({ name }) => name).sort())
  const queries = [...page.matchAll(/```sql\n(.*?)```/gs)].map(([, query]) => sql(query, { db }))
  expect(await Promise.all(queries)).toMatchObject([{ length: 3 }, [{ equity: expect.any(Number) }]])
})
