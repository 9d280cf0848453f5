// Small runs that between them have everything a report or an export can show.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll } from 'vitest'
import { runEnsemble } from '../../src/ensemble/run-ensemble.js'
import { run } from '../../src/simulation/run.js'
import { openStore } from '../../src/store/open.js'
import { sql } from '../../src/store/operations.js'
import type { Store } from '../../src/store/store.js'
import { TABLE_NAMES } from '../../src/store/tables.js'
import { freshEmbedded, freshFolder } from '../support/databases.js'

const market = {
  rates: { model: 'vasicek', initial: 0.03, mean: 0.04, speed: 0.25, volatility: 0.015 },
  stocks: { volatility: 0.2, drift: 0.07 },
}

const mortality = {
  table: { model: 'gompertz', level: 0.000026743, growth: 1.098 },
  pricing: { mean: 1, variance: 0.02 },
}

const saver = { term: 4, premium: 100, guarantee: 0.02, participation: 0.9 }
const annuity = { product: 'endowment', age: 70, lives: 200, term: 6, payFrom: 1, benefit: 2, interest: 0.03 }
const usual = { start: 2025, market, valuation: { paths: 128 } }

const mixed = {
  ...usual,
  mortality,
  fund: { stocks: 0.2, bonds: 0.6, equity: 1500 },
  cohorts: [
    { ...saver, name: 'old', joins: 2020, term: 8, account: 600, guarantee: 0.04 },
    { ...saver, joins: '2025..2028', guarantee: { solve: 'fair', min: 0.03 } },
    { ...saver, name: 'bonus', product: 'terminal-bonus', age: 60, lives: 20, term: 5, premium: 30 },
    { ...annuity, name: 'annuity', riskShare: 0.5, adjust: 'benefit' },
  ],
  plan: [{ year: 2027, stocks: 0.1, equity: 100 }],
}

export const ODD_NAMES = [
  '</script><script>alert(1)</script>',
  '<img src=x onerror=alert(2)><!--',
  `"O'Neill" & $& Söhne`,
  '=1+1',
  'constructor',
  '__proto__',
  'a_x0041_b',
  `a very long name ${'that goes on '.repeat(12)}to its end`,
]

export const ODD_RUN = '</title><b>"odd"/run'

const crash = (fund: number[]) => ({
  ...usual,
  fund: { stocks: 0.3, equity: 60 },
  cohorts: [{ ...saver, joins: '2025..2026' }],
  history: { years: fund.map((each, index) => ({ year: 2025 + index, fund: each })) },
})

export const ODD_LABELS = {
  title: '</title><img src=x onerror=alert(3)>',
  currency: '<b>$&',
  group: '<i>"old"</i> & Co',
}

export const TWINS = ['north', 'south'].map(
  (side) => `with-profits endowments of the ${side} region, sold through tied agents`,
)

const BOOKS = {
  mixed,
  cautious: { ...mixed, plan: [{ year: 2027, stocks: 0, equity: 100 }], until: 2029 },
  crash: crash([0.05, 0.03, -0.4]),
  'first-year-default': crash([-0.6]),
  'one-year': { ...usual, fund: { stocks: 0.1, equity: 50 }, cohorts: [{ ...saver, term: 1 }] },
  riskless: {
    ...usual,
    market: { rates: { model: 'constant', rate: 0 }, stocks: { volatility: 0.2 } },
    cohorts: [{ ...saver, guarantee: 0 }],
  },
  planned: {
    ...usual,
    until: 2025,
    fund: { stocks: 0.1, equity: 100 },
    cohorts: [{ ...saver, joins: '2025..2027' }],
    valuation: { paths: 128, newBusiness: 'planned' },
  },
  // More than 2,000 transfers, so that its lists are packed.
  sharing: {
    ...usual,
    fund: { stocks: 0.2, equity: 50, bonusReserve: 30 },
    accounting: {},
    bonus: { exit: { reserve: 1 } },
    solvency: { record: true },
    cohorts: [{ ...saver, joins: '2025..2026', term: 2, policyExpense: 0.1 }],
  },
  wide: {
    ...usual,
    fund: { stocks: 0.1, equity: 5e9 },
    cohorts: [{ ...saver, joins: '2025..2064', term: 30, lives: 10_000 }],
    valuation: { paths: 32 },
  },
  // 45 cohorts in nine generations.
  crowd: {
    ...usual,
    title: 'Who pays for the guarantees?',
    currency: 'EUR',
    fund: { stocks: 0.2, bonds: 0.5, equity: 4e9 },
    cohorts: [0, 1, 2, 3, 4].map((line) => ({
      ...{ ...saver, name: `line${line}`, joins: '2025..2033', term: 6 },
      ...{ lives: 1e6, guarantee: line / 100 },
    })),
    valuation: { paths: 32 },
  },
  labelled: {
    ...usual,
    title: ODD_LABELS.title,
    currency: ODD_LABELS.currency,
    shareholders: { deficit: 'inject' },
    fund: { stocks: 0.3, equity: 20 },
    cohorts: TWINS.map((name, index) => ({ ...saver, name, guarantee: index / 50, group: ODD_LABELS.group })),
  },
  // Nothing moves, but the sums are not exactly zero.
  still: {
    ...usual,
    market: { rates: { model: 'constant', rate: 0.03 }, stocks: { volatility: 0.2 } },
    fund: { equity: 33.3 },
    cohorts: [{ ...saver, joins: '2025..2027', premium: 100.1, guarantee: 0, participation: 1 }],
  },
  [ODD_RUN]: {
    ...usual,
    mortality,
    fund: { stocks: 0.2, equity: 900 },
    cohorts: ODD_NAMES.map((name, index) => ({ ...(index === 0 ? annuity : saver), name, term: 3 })),
  },
}

/** The tables that an export of a run without `bonus` or `solvency.record` has. */
export const PLAIN_TABLES = TABLE_NAMES.filter((table) => table !== 'declarations' && table !== 'solvency')

const RISKY = {
  ...usual,
  fund: { stocks: 0.3, equity: 8 },
  cohorts: [{ ...saver, joins: '2025..2026', term: 2, guarantee: { solve: 'fair', min: 0 } }],
  valuation: { paths: 64 },
}

/** A store for a test file, with the named books in it. `ensembles` gives each one's number of histories. */
export function storeWith(names: string[], ensembles: Record<string, number> = {}) {
  const made = {
    db: undefined as unknown as Store,
    folder: '',
    path: (file: string) => join(made.folder, file),
    rows: (query: string) => sql(query, { db: made.db }),
  }
  beforeAll(async () => {
    const db = await openStore(await freshEmbedded())
    Object.assign(made, { db, folder: freshFolder() })
    for (const name of names) await run(BOOKS[name], { db, name, threads: 1 })
    for (const [name, histories] of Object.entries(ensembles)) {
      await runEnsemble({ ...RISKY, seed: name }, { db, name, histories, threads: 1 })
    }
  })
  afterAll(() => made.db?.close())
  return made
}

/** Records a run whose cohorts come from a file, and gives that file's text. */
export async function runFromFile({ db, path }: ReturnType<typeof storeWith>, name: string) {
  const points = 'name,term,premium,guarantee,participation\nsavers,2,100,1%,90%\n'
  writeFileSync(path('points.csv'), points)
  const scenario = { ...usual, fund: { equity: 50 }, cohorts: [{ file: 'points.csv' }] }
  writeFileSync(path('scenario.json'), JSON.stringify(scenario))
  await run(path('scenario.json'), { db, name, threads: 1 })
  return points
}
