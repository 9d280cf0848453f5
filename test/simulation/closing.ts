// A store, books and shorthands for the tests of a year-end close.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, expect } from 'vitest'
import { InputError, sql } from '../../src/index.js'
import { findEvent } from '../../src/portfolio/events.js'
import { openStore } from '../../src/store/open.js'
import { GOMPERTZ, MARKET, SAVER } from '../support/books.js'
import { freshEmbedded, freshFolder } from '../support/databases.js'

const OLD = { name: 'old', joins: 2015, term: 15, lives: 100, premium: 0, account: 1000, guarantee: '3%' }
export const CLOSED = {
  start: 2025,
  market: { rates: { model: 'constant', rate: '2%' }, stocks: { volatility: 0 } },
  fund: { equity: 20000 },
  cohorts: [{ ...OLD, participation: '90%' }],
  history: { years: [{ year: 2025, fund: '2%' }] },
  valuation: { paths: 256 },
}

export const OPEN = {
  start: 2025,
  until: 2026,
  market: MARKET,
  mortality: { table: GOMPERTZ, pricing: { variance: 0.1 } },
  fund: { stocks: 0.2, bonds: 0.6, equity: 900 },
  cohorts: [
    { ...SAVER, joins: '2025..2027', term: 4, guarantee: 'fair' },
    { name: 'pension', product: 'endowment', term: 5, payFrom: 1, lives: 80, age: 80, benefit: 1, interest: 0.02 },
  ],
  plan: [{ year: 2026, market: { rates: { initial: 0.01 } }, shock: { stocks: -0.2 } }],
  valuation: { paths: 256 },
}

export async function refusal(work) {
  const error = await work.catch((thrown) => thrown)
  expect(error).toBeInstanceOf(InputError)
  return error.message
}

/** Call it at the top of a test file. */
export async function closing() {
  const [folder, cwd] = [await freshEmbedded(), freshFolder()]
  const db = await openStore(folder)
  afterAll(() => db.close())
  const here = { cwd, env: { CLIQUET_DB: folder } }
  const options = { db, threads: 1 }

  function file(name, ...lines) {
    writeFileSync(join(cwd, name), lines.join('\n'))
    return join(cwd, name)
  }

  async function warningsOf(work) {
    const warnings = []
    await work({ ...options, onWarning: ({ message }) => warnings.push(message) })
    return warnings.join('\n')
  }

  const sheetsOf = (name) => sql(`select * from balance_sheets where run = '${name}' order by year`, { db })
  const eventOf = async (name, year, type) =>
    findEvent(
      (await db.readEvents(name)).filter((event) => event.year === year),
      type,
    )

  return { folder, cwd, db, here, options, file, warningsOf, sheetsOf, eventOf }
}
