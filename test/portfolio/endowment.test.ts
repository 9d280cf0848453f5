import fc from 'fast-check'
import { expect, test } from 'vitest'
import { outlook } from '../../src/analysis/outlook.js'
import { estimatedSurvival } from '../../src/mortality/belief.js'
import { timelineOf } from '../../src/scenario/timeline.js'
import { between, forAllBooks, GOMPERTZ, played } from '../support/books.js'

const pricing = { mean: 1, variance: 0.2 }
const bookOf = ({ seed = 1, table = GOMPERTZ, ...terms }) => ({
  seed,
  market: { rates: { model: 'constant', rate: 0.02 }, stocks: { volatility: 0.1 } },
  mortality: { table, pricing },
  fund: { equity: 1e7 },
  cohorts: [{ name: 'e', product: 'endowment', benefit: 100, interest: 0.02, ...terms }],
  valuation: { paths: 16 },
})

const contracts = {
  seed: fc.nat(),
  term: fc.integer({ min: 1, max: 8 }),
  age: fc.integer({ min: 60, max: 92 }),
  lives: fc.constantFrom(5, 200, 10_000),
  interest: between(0, 0.04),
  loading: between(0, 0.1),
}

test('with shared risk, the premiums per policy sold are P·(1 + riskShare·(I/p − 1))', async () => {
  let checked = 0
  const check = async (terms) => {
    const years = await played(bookOf(terms))
    const survivors = years.at(-1).of('BenefitsPaid').cohorts[0].lives
    if (survivors === 0) return
    const { scenario } = years[0].state
    const hazard = timelineOf(scenario)
      .hazards('e', 0)
      .reduce((total, each) => total + each)
    const first = years[0].of('PremiumsPaid').cohorts[0].amount / terms.lives
    // The last extra premium is set off against the benefit.
    const amounts = [
      ...years.map(({ of }) => of('YearClosed').premiums),
      survivors * 100 - years.at(-1).of('YearClosed').benefits,
    ]
    const paid = amounts.reduce((total, amount, date) => total + amount / (1 + terms.interest) ** date, 0) / terms.lives
    expect(paid / first).toBeCloseTo(
      1 + terms.riskShare * (survivors / terms.lives / estimatedSurvival(pricing, hazard) - 1),
      10,
    )
    checked++
  }
  await forAllBooks(60, check, fc.record({ ...contracts, riskShare: between(0, 1) }))
  expect(checked).toBeGreaterThan(40)
})

test('riskShare 0 never changes a premium or a benefit', async () => {
  const check = async (terms) => {
    const years = await played(bookOf({ ...terms, payFrom: 1, premiumYears: terms.term }))
    const { premium } = years[0].of('CohortOnboarded').cohorts[0].books
    for (const { of } of years)
      expect(of('BenefitsPaid').cohorts[0].books).toMatchObject({ premium, benefit: 100, extraPremium: 0 })
  }
  await forAllBooks(30, check, fc.record({ ...contracts, adjust: fc.constantFrom('premium', 'benefit', 'level') }))
})

test('`level` spreads the gap over the premiums to come, and then asks for it at once', async () => {
  const years = await played(bookOf({ term: 4, premiumYears: 3, age: 80, lives: 500, riskShare: 1, adjust: 'level' }))
  const updates = years.map(({ of }) => of('ReservesUpdated').cohorts[0])
  expect(updates.map(({ extraPremium, gap }) => extraPremium / gap + 0)).toEqual([0, 0, 1, 1])
  expect(updates[1].books.premium - updates[0].books.premium).toBeCloseTo(updates[1].gap, 10)
})

test.each(['premium', 'benefit', 'level'])(
  'an annuity that outlives its table is an ordinary history (%s)',
  async (adjust) => {
    const table = { model: 'rates', ultimate: { firstAge: 100, rates: [0.4, 0.5] } }
    const book = bookOf({ table, term: 6, payFrom: 1, age: 100, lives: 50, riskShare: 0.5, adjust })
    const years = await played(book)
    expect(years.at(-1).state.status).toBe('finished')
    expect(years.map(({ of }) => of('BenefitsPaid').cohorts[0].lives > 0)).toEqual([
      true,
      true,
      false,
      false,
      false,
      false,
    ])
    expect(years[2].state.beliefs.pricing.mean).toBeCloseTo(years[1].state.beliefs.pricing.mean, 12)
    expect(JSON.stringify(await outlook(book), (_, figure) => (Number.isNaN(figure) ? 'NaN' : figure))).not.toContain(
      'NaN',
    )
  },
)

const oneYear = (terms) => ({
  ...bookOf({ term: 1, age: 60, ...terms }),
  mortality: { table: { model: 'rates', ultimate: { firstAge: 60, rates: [0.019] } } },
  valuation: { paths: 16_384 },
})

test('at a survival of 0.981, risk sharing is viable from a classical loading of 1.94%', async () => {
  const rangeAt = async (classicalLoading) =>
    (await outlook(oneYear({ classicalLoading, loading: 0.01 }))).cohorts[0].viableRange
  expect(await rangeAt(0.0193)).toBeNull()
  const { min, max } = await rangeAt(0.0194)
  expect(min).toBeCloseTo((1 - 0.01 / 0.0194) / 1.01, 12)
  expect(max).toBeCloseTo(((0.0094 / 1.01) * 0.981) / 0.019, 12)
})

test('the loss probabilities are the binomial ones', async () => {
  // Of 100 lives, the insurer loses at a loading of 0.5% if at most one dies, and at 1.5% only if none does.
  const [cohort] = (await outlook(oneYear({ lives: 100, loading: 0.005, classicalLoading: 0.015 }))).cohorts
  const none = 0.981 ** 100
  expect(Math.abs(cohort.classicalLossProbability.value - none)).toBeLessThan(4 * cohort.classicalLossProbability.se)
  expect(Math.abs(cohort.lossProbability.value - none * (1 + 1.9 / 0.981))).toBeLessThan(4 * cohort.lossProbability.se)
  const [shared] = (await outlook(oneYear({ lives: 100, riskShare: 1 }))).cohorts
  expect([shared.lossProbability.value, shared.classicalLossProbability]).toEqual([0, null])
})
