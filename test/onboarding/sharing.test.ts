// Fair terms with charges, expenses and a bonus reserve.
import { expect, test } from 'vitest'
import { check } from '../../src/analysis/check.js'
import { value } from '../../src/analysis/value.js'
import { valueOutput } from '../../src/cli/views/value.js'
import { GOMPERTZ, MARKET, played } from '../support/books.js'

const options = { threads: 1 }
const OLD = { name: 'old', joins: -5, term: 12, lives: 100, premium: 1, account: 6, guarantee: 0.02 }
const NEW = { name: 'new', term: 10, lives: 50, premium: 1, guarantee: 0.01 }
const rich = (joiner, changes = {}) => ({
  market: MARKET,
  fund: { stocks: 0.1, bonds: 0.8, equity: 60, bonusReserve: 250 },
  bonus: { corridor: { max: 0.1 }, exit: { reserve: 1 } },
  cohorts: [OLD, { ...NEW, ...joiner }],
  valuation: { paths: 2048 },
  ...changes,
})

const ASSURANCE = { ...NEW, age: 50, deathBenefit: 12, participation: 0.9, policyExpense: 0.03, initialExpense: 0.4 }
const COSTLY = {
  market: MARKET,
  mortality: { table: GOMPERTZ },
  fund: { stocks: 0.1, bonds: 0.8, equity: 150 },
  cohorts: [
    { ...OLD, participation: 0.9 },
    { ...ASSURANCE, premiumCharge: 'fair' },
  ],
  valuation: { paths: 2048 },
}

test.each([
  ['its own costs', COSTLY],
  ['a share in the buffers', rich({ premiumCharge: 'fair' })],
])('a fair charge for %s, fed back as a fixed one, gives an NPV of 0 on fresh paths', async (_, book) => {
  const solved = await value(book, options)
  const { premiumCharge, npv } = solved.cohorts[1]
  expect([solved.fair, solved.solved]).toEqual([
    true,
    [{ year: 0, field: 'premiumCharge', cohort: 'new', value: premiumCharge }],
  ])
  const npvAt = async (charge) =>
    (await value(book, { ...options, set: { 'cohorts.1.premiumCharge': charge, seed: 'fresh' } })).cohorts[1].npv
  const fresh = await npvAt(premiumCharge)
  expect(Math.abs(fresh.value)).toBeLessThan(4 * Math.hypot(npv.se, fresh.se))
  expect((await npvAt(premiumCharge - 0.01)).value).toBeGreaterThan(4 * Math.hypot(npv.se, fresh.se))
})

test('with nothing at risk, the fair charge is the expenses’ share of the premium', async () => {
  const atPar = { ...NEW, guarantee: 0, participation: 0, premiumExpense: 0.03, policyExpense: 0.02 }
  const book = {
    market: { rates: { model: 'constant', rate: 0 }, stocks: { volatility: 0 } },
    fund: { equity: 100 },
    cohorts: [{ ...atPar, premiumCharge: 'fair' }],
    valuation: { paths: 16 },
  }
  const result = await value(book, options)
  expect([result.fair, result.cohorts[0].premiumCharge]).toEqual([true, expect.closeTo(0.05, 8)])
  const { csv, text } = valueOutput(result)
  expect(Object.keys(csv()[0]).at(-1)).toBe('premium_charge')
  expect(text().join(' ')).toMatch(/premium charge of cohort new at 5\.00%/)
  expect((await check(book)).openTerms).toEqual([{ year: 0, field: 'premiumCharge', cohort: 'new', rule: 'fair' }])
  const [{ of }] = await played({ ...book, until: 0 })
  expect(of('CohortOnboarded').cohorts[0].contract.premiumCharge).toBeCloseTo(0.05, 8)
})

test('in a rich fund no guarantee is low enough, and the findings name the charge and the estate', async () => {
  const { fair, findings } = await value(rich({ guarantee: 'fair' }), options)
  expect(fair).toBe(false)
  expect(findings.join(' ')).toMatch(
    /no guarantee is low enough.*`premiumCharge: fair`.*for the estate.*its premium charge/,
  )
})

test('with a bonus reserve, fair joiners do not settle the shareholders’ equation', async () => {
  const alone = (step) =>
    rich(
      {},
      {
        fund: { stocks: 0.1, bonds: 0.5, equity: 60 },
        bonus: { target: 0 },
        cohorts: [{ ...NEW, guarantee: 'fair' }],
        plan: [{ year: 0, ...step }],
      },
    )
  const fixed = await value(alone({}), options)
  expect(Math.abs(fixed.shareholders.npv.value)).toBeGreaterThan(10 * fixed.shareholders.npv.se)
  const open = await value(alone({ stocks: 'fair' }), options)
  expect(open.plan[0].stocks).not.toBe(0.1)
  expect(open.fair).toBe(Math.abs(open.shareholders.npv.value) <= 2 * open.shareholders.npv.se)
  await expect(check(alone({ stocks: 'fair', equity: 'fair' }))).rejects.toThrow(/two levers/)
})

test('where surrenders respond, the highest fair participation is taken', async () => {
  const book = (participation) => ({
    market: { rates: { model: 'constant', rate: 0.04 }, stocks: { volatility: 0.2 } },
    fund: { stocks: 0.05, equity: 1000 },
    surrenders: {
      response: [
        { gap: -0.025, extra: 1 },
        { gap: -0.02, extra: 0 },
      ],
    },
    // Those who leave at once have cost more than they bring in, and those who stay on a poor rate make up for it.
    cohorts: [{ ...NEW, guarantee: 0, initialExpense: 0.1, participation }],
    valuation: { paths: 1024 },
  })
  const npvAt = async (participation) => (await value(book(participation), options)).cohorts[0].npv.value
  expect([await npvAt(0), await npvAt(0.6), await npvAt(1)].map(Math.sign)).toEqual([1, -1, 1])
  const { fair, cohorts } = await value(book('fair'), options)
  expect([fair, cohorts[0].participation > 0.6]).toEqual([true, true])
})

test.each([{ defaultProbability: 0.02 }, { defaultPutRatio: 0.01 }])(
  'where nobody defaults, %o is refused',
  async (equity) => {
    const [inject, step] = [{ deficit: 'inject' }, { year: 0, equity }]
    const refusal = /plan\.0\.equity.*nobody defaults/
    await expect(check(rich({}, { shareholders: inject, plan: [step] }))).rejects.toThrow(refusal)
    await expect(check(rich({}, { plan: [{ ...step, shareholders: inject }] }))).rejects.toThrow(refusal)
    // No valuation foresees a later change of the rules.
    expect((await check(rich({}, { plan: [step, { year: 1, shareholders: inject }] }))).openTerms).toHaveLength(1)
  },
)

test('a charge is a cohort’s one open term, and only a joiner’s', async () => {
  await expect(check(rich({ guarantee: 'fair', premiumCharge: 'fair' }))).rejects.toThrow(/two open terms/)
  await expect(check(rich({}, { cohorts: [{ ...OLD, premiumCharge: 'fair' }] }))).rejects.toThrow(/in force/)
})
