import { readdirSync } from 'node:fs'
import { afterAll, describe, test } from 'vitest'
import { outlook } from '../../src/analysis/outlook.js'
import { value } from '../../src/analysis/value.js'
import { run } from '../../src/simulation/run.js'
import { openStore } from '../../src/store/open.js'
import { sql } from '../../src/store/operations.js'
import { CASE_FOLDER, casesIn, expectFigures } from '../support/cases.js'
import { freshEmbedded } from '../support/databases.js'

const db = await openStore(await freshEmbedded())
afterAll(() => db.close())

async function resultOf({ name, command, scenario, checks }) {
  if (command !== 'run') return { value, outlook }[command](scenario, { threads: 1 })
  await run(scenario, { name, db, threads: 1 })
  const tables = {}
  for (const { figure } of checks) {
    const [table] = figure.split('[')
    tables[table] ??= await sql(`select * from ${table} where run = '${name}'`, { db })
  }
  return tables
}

// The solvency cases are in solvency.slow.ts, since each takes a dozen valuations.
const files = readdirSync(CASE_FOLDER).filter((file) => file.endsWith('.jsonl') && file !== 'solvency.jsonl')

describe.each(files)('%s', (file) => {
  test.each(casesIn(file))('$name', async (item) => expectFigures(await resultOf(item), item.checks))
})
