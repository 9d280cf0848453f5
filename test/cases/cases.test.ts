// The acceptance cases: `expected` comes from independent implementations of the model.
import { readdirSync, readFileSync } from 'node:fs'
import { afterAll, describe, expect, test } from 'vitest'
import { outlook } from '../../src/analysis/outlook.js'
import { value } from '../../src/analysis/value.js'
import { run } from '../../src/simulation/run.js'
import { openStore } from '../../src/store/open.js'
import { sql } from '../../src/store/operations.js'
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

/** Follows a path such as `transfers[year=2026,party=old].amount`. */
function follow(result, figure) {
  return figure.match(/\w+(\[.*?\])?/g).reduce((node, step) => {
    const [key, ...conditions] = step.split(/[[\],]/).filter(Boolean)
    if (conditions.length === 0) return node[key]
    const rows = node[key].filter((row) =>
      conditions.every((pair) => pair === `${pair.split('=')[0]}=${row[pair.split('=')[0]]}`),
    )
    expect(rows, figure).toHaveLength(1)
    return rows[0]
  }, result)
}

const folder = new URL('.', import.meta.url)

describe.each(readdirSync(folder).filter((file) => file.endsWith('.jsonl')))('%s', (file) => {
  const cases = readFileSync(new URL(file, folder), 'utf8').trim().split('\n')
  test.each(cases.map((line) => JSON.parse(line)))('$name', async (item) => {
    const result = await resultOf(item)
    for (const { figure, expected, tolerance } of item.checks) {
      const actual = follow(result, figure)
      expect(typeof actual, figure).toBe(typeof expected)
      expect(Math.abs(actual - expected), `${figure} is ${actual}, not ${expected}`).toBeLessThanOrEqual(tolerance)
    }
  })
})
