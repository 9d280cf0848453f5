import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, expect, test } from 'vitest'
import { check } from '../../src/analysis/check.js'
import { InputError } from '../../src/common/errors.js'
import { sumBy } from '../../src/common/numbers.js'
import { loadScenario } from '../../src/scenario/load.js'
import { scenarioWithDefaults, storedScenario } from '../../src/scenario/stored.js'
import { timelineOf } from '../../src/scenario/timeline.js'
import { forAllBooks, GOMPERTZ, MARKET, SAVER } from '../support/books.js'
import { sharingBooks } from '../support/eventful-books.js'

const BOOK = { market: MARKET, mortality: { table: GOMPERTZ }, cohorts: [SAVER] }
const ANNUITY = { product: 'endowment', term: 10, age: 60, benefit: 1, interest: 0.02 }
const saver = (terms) => ({ cohorts: [{ ...SAVER, ...terms }] })
const response = (...gaps) => ({ surrenders: { response: gaps.map((gap) => ({ gap, extra: 0 })) } })

test.each([
  ['cohorts.0.premiumCharge', /from 0% to 100%/, saver({ premiumCharge: '101%' })],
  ['cohorts.0.accountCharge', /from 0% to 100%/, saver({ accountCharge: -0.01 })],
  ['cohorts.0.policyExpense', /0 or more/, saver({ policyExpense: -1 })],
  ['cohorts.0.deathBenefit', /needs an `age`/, saver({ deathBenefit: 100 })],
  ['surrenders.response.1.gap', /must rise/, response(0.01, 0.01)],
  ['cohorts.0.deathBenefit', /write `product: cliquet`/, { cohorts: [{ ...ANNUITY, deathBenefit: 1 }] }],
  ['cohorts.0.participation', /write `product: cliquet`/, { cohorts: [{ ...ANNUITY, participation: 0.9 }] }],
  ['cohorts.0.payFrom', /write `payFrom: 1`/, { cohorts: [{ ...ANNUITY, payFrom: 0 }] }],
  ['cohorts.0.participation', /is required/, saver({ participation: undefined })],
  ['accounting', /needs `bonus`/, { accounting: {} }],
  ['fund.bonusReserve', /needs `bonus`/, { fund: { bonusReserve: 1 } }],
  ['fund.hiddenReserves', /needs `accounting`/, { bonus: {}, fund: { hiddenReserves: 1 } }],
  [
    'fund.interestReserve',
    /needs `accounting.interestReserve`/,
    { bonus: {}, accounting: {}, fund: { interestReserve: 0 } },
  ],
  ['solvencyTest', /needs `accounting`/, { bonus: {}, solvencyTest: 'books' }],
  ['shareholders.ofBonus', /needs `bonus`/, { shareholders: { ofBonus: 0.1 } }],
  ['plan.0.bonus', /needs `bonus`/, { plan: [{ year: 1, bonus: { share: 1 } }] }],
  ['plan.0.bonus.mutual', /unknown key/, { bonus: {}, plan: [{ year: 1, bonus: { mutual: true } }] }],
  ['history.years.0.declared', /needs `bonus`/, { history: { years: [{ year: 0, declared: 0.02 }] } }],
  [
    'history.years.0.bookReturn',
    /needs `accounting`/,
    { bonus: {}, history: { years: [{ year: 0, bookReturn: 0.02 }] } },
  ],
  ['bonus', /needs a cliquet/, { bonus: {}, cohorts: [ANNUITY] }],
  [
    'cohorts.1.product',
    /bonus.exit/,
    { bonus: {}, cohorts: [SAVER, { ...SAVER, name: 'b', product: 'terminal-bonus' }] },
  ],
  ['fund.equity', /a mutual has no/, { bonus: { mutual: true }, fund: { equity: 1 } }],
  ['plan.0.equity', /a mutual has no/, { bonus: { mutual: true }, plan: [{ year: 1, equity: 1 }] }],
  ['shareholders', /a mutual has no/, { bonus: { mutual: true }, shareholders: {} }],
  ['bonus.corridor', /the bounds cross/, { bonus: { corridor: { min: 0.2, max: 0.1 } } }],
  ['bonus.share', /from 0% to 100%/, { bonus: { share: '120%' } }],
  ['fund.hiddenReserves', /negative assets/, { bonus: {}, accounting: {}, fund: { hiddenReserves: -1 } }],
  ['cohorts.0.name', /kept for the estate/, { bonus: {}, ...saver({ name: 'estate' }) }],
])('%s is refused: %s', async (field, message, change) => {
  const error = await check(JSON.parse(JSON.stringify({ ...BOOK, ...change }))).catch((thrown) => thrown)
  expect(error).toBeInstanceOf(InputError)
  expect(error.problems).toMatchObject([{ field, message: expect.stringMatching(message) }])
})

test('without `bonus`, a cohort may still be called estate', async () => {
  expect((await check({ ...BOOK, ...saver({ name: 'estate' }) })).cohorts[0].name).toBe('estate')
})

const folder = mkdtempSync(join(tmpdir(), 'cliquet-sharing-'))
afterAll(() => rmSync(folder, { recursive: true }))

test('merged model points keep every total, and what is at risk on death', async () => {
  const rows = [
    [10, 20, 100, 1, 2],
    [30, 40, 200, 2, 4],
    [5, 180, 100, 1, 3],
    [7, 50, 0, 1, 1],
  ]
  const file = join(folder, 'points.csv')
  writeFileSync(file, ['lives,account,deathBenefit,premium,policyExpense', ...rows].join('\n'))
  const { scenario } = await loadScenario({
    ...BOOK,
    bonus: {},
    cohorts: [{ file, joins: -3, age: 40, term: 10, guarantee: 0.01 }],
  })
  const { offers } = timelineOf(scenario)
  expect(offers.map(({ lives, participation }) => [lives, participation])).toEqual([
    [40, 1],
    [5, 1],
    [7, 1],
  ])
  for (const [index, key] of ['account', 'deathBenefit', 'premium', 'policyExpense'].entries()) {
    expect(sumBy(offers, (offer) => offer.lives * offer[key])).toBeCloseTo(
      sumBy(rows, (row) => row[0] * row[index + 1]),
      9,
    )
  }
  expect(sumBy(offers, ({ lives, account, deathBenefit }) => lives * Math.max(0, deathBenefit - account))).toBe(5600)
})

test('a scenario is stored without its later defaults, and read back whole', async () => {
  const { scenario: simple } = await loadScenario(BOOK)
  expect(JSON.stringify(storedScenario(simple))).not.toMatch(/Charge|Expense|expense|Reserve|deathBenefit/)
  const roundTrip = async (book) => {
    const { scenario } = await loadScenario(book)
    expect(scenarioWithDefaults(JSON.parse(JSON.stringify(storedScenario(scenario))))).toEqual(scenario)
  }
  await forAllBooks(30, roundTrip, sharingBooks)
})

// What is stored leaves these out, so a change to one would change the meaning of recorded runs.
test('the defaults that are not stored never change', async () => {
  const blocks = { bonus: {}, accounting: { interestReserve: { reference: 0 } }, shareholders: {}, ...response(0) }
  expect((await loadScenario({ ...BOOK, ...blocks })).scenario).toMatchObject({
    fund: { bonusReserve: 0, hiddenReserves: 0 },
    accounting: { recognised: 0, interestReserve: { speed: 0.09, years: 15 } },
    bonus: {
      share: 0.9,
      target: 'income',
      inertia: 0,
      corridor: { min: 0 },
      ceiling: 0.05,
      exit: { reserve: 0, hidden: 0, max: 0.5 },
      mutual: false,
    },
    shareholders: { payout: 0, minEquity: 0, ofBonus: 0, deficit: 'default' },
    surrenders: { yieldTerm: 10 },
    expenseInflation: 0,
  })
})
