// The random books again, with what a year-end close brings, with costs, and with every rule of profit sharing.
import fc from 'fast-check'
import { between, GOMPERTZ, randomBooks } from './books.js'

const maybe = (arbitrary) => fc.oneof(fc.constant(undefined), arbitrary)
const plain = (document) => JSON.parse(JSON.stringify(document))
const isCliquet = ({ product }) => product === 'cliquet'
const curve = fc.record({ 1: between(-0.01, 0.05), 4: between(-0.01, 0.05), 12: between(0, 0.05) })

const news = fc.record({
  year: fc.integer({ min: 0, max: 2 }),
  rates: maybe(fc.record({ level: between(0, 0.07), curve })),
  shock: maybe(fc.record({ stocks: between(-0.5, 0.3) })),
  mortality: maybe(
    fc.record({
      table: maybe(between(0.6, 1.5).map((factor) => ({ ...GOMPERTZ, level: factor * GOMPERTZ.level }))),
      pricing: maybe(fc.record({ mean: between(0.7, 1.3) })),
    }),
  ),
})

const observations = fc.record({
  stocks: between(-0.3, 0.3),
  rate: between(0.001, 0.06),
  curve: maybe(curve),
  surrendered: maybe(between(0, 0.3)),
  declared: maybe(between(0, 0.05)),
  bookReturn: maybe(between(0, 0.06)),
})

function withNews([book, steps, observed]) {
  const { model } = book.market.rates
  const key = { constant: 'rate', 'hull-white': 'curve' }[model] ?? 'initial'
  const plan = steps.map(({ rates, ...step }) => ({
    ...step,
    market: rates && { rates: { [key]: key === 'curve' ? rates.curve : rates.level } },
  }))
  // Young enough that those who are said to surrender are still alive.
  const leaver = book.cohorts.find((cohort) => isCliquet(cohort) && cohort.joins <= 0 && !(cohort.age > 70))
  const year = observed && {
    year: 0,
    stocks: observed.stocks,
    ...(model === 'hull-white' && observed.curve ? { curve: observed.curve } : { rate: observed.rate }),
    ...(leaver && { [`surrenders:${leaver.name}`]: observed.surrendered && observed.surrendered * leaver.lives }),
    declared: book.bonus && observed.declared,
    bookReturn: book.accounting && observed.bookReturn,
  }
  return plain({ ...book, plan: [...book.plan, ...plan], history: year && { years: [year], otherwise: 'simulated' } })
}

/** New rates, shocks and mortality in the plan, and a first year that may be observed. */
export const eventful = (books) => fc.tuple(books, fc.array(news, { maxLength: 2 }), maybe(observations)).map(withNews)

const cohortCosts = fc.record({
  expenses: maybe(
    fc.record({ policyExpense: between(0, 3), initialExpense: between(0, 150), premiumExpense: between(0, 0.1) }),
  ),
  charges: maybe(
    fc.record({ premiumCharge: between(0, 0.2), accountCharge: between(0, 0.02), surrenderCharge: between(0, 0.1) }),
  ),
  deathBenefit: maybe(between(0, 600)),
  surrenderRate: fc.constantFrom(undefined, undefined, undefined, undefined, 1),
})

const shareholders = fc.record({
  payout: fc.constantFrom(0, 0.4, 1),
  minEquity: between(0, 0.1),
  deficit: fc.constantFrom('default', 'inject'),
})

const fundCosts = fc.record({
  expenseInflation: between(0, 0.05),
  shareholders: maybe(shareholders),
  surrenders: maybe(
    fc.record({
      yieldTerm: fc.constantFrom(1, 10),
      response: fc.subarray(
        [
          { gap: -0.05, extra: 0.5 },
          { gap: -0.01, extra: 0 },
          { gap: 0.01, extra: 0 },
          { gap: 0.03, extra: -0.1 },
        ],
        { minLength: 1 },
      ),
    }),
  ),
})

function withCosts([book, ofFund, ofCohorts]) {
  const cohorts = book.cohorts.map((cohort, index) => {
    const { expenses, charges, deathBenefit, surrenderRate = cohort.surrenderRate } = ofCohorts[index]
    const own = isCliquet(cohort) && { ...charges, surrenderRate, deathBenefit: cohort.age && deathBenefit }
    return { ...cohort, ...expenses, ...own }
  })
  return plain({ ...book, ...ofFund, cohorts })
}

export const costlyBooks = fc
  .tuple(randomBooks, fundCosts, fc.array(cohortCosts, { minLength: 5, maxLength: 5 }))
  .map(withCosts)

const rules = fc.record({
  share: fc.constantFrom(0.5, 0.9, 1),
  target: fc.oneof(
    fc.constant('income'),
    between(-0.01, 0.08),
    fc.record({ yieldTerm: fc.constantFrom(1, 10), spread: between(-0.01, 0.01) }),
    fc.record({ distribution: between(0, 1), buffer: between(0, 0.2) }),
  ),
  inertia: maybe(between(0, 0.9)),
  corridor: fc.constantFrom(undefined, 'none', { min: 0.03 }, { min: 0.01, max: 0.06 }),
  holdYears: fc.constantFrom(undefined, undefined, 0, 1, 3),
  ceiling: fc.constantFrom(undefined, 'none', 0.005),
  exit: maybe(
    fc.record({ reserve: between(0, 1), hidden: between(0, 1), max: fc.constantFrom(undefined, 'none', 0.02) }),
  ),
})

const sharing = fc.record({
  bonus: rules,
  lastDeclared: maybe(between(0, 0.04)),
  mutual: fc.constantFrom(false, false, false, true),
  ofBonus: fc.constantFrom(0, 1 / 9),
  accounting: fc.option(
    fc.record({
      yieldTerm: fc.constantFrom(undefined, undefined, 0, 7),
      release: fc.constantFrom(undefined, undefined, 0, 0.3),
      recognised: maybe(between(0, 1)),
      interestReserve: maybe(fc.record({ reference: between(0, 0.03), years: fc.constantFrom(2, 15) })),
    }),
    { nil: undefined, freq: 3 },
  ),
  atBookValues: fc.boolean(),
  bonusReserve: fc.constantFrom(0, 40, 2000),
  hidden: between(-1, 1),
  change: maybe(fc.record({ year: fc.integer({ min: 0, max: 2 }), bonus: rules, shareholders: maybe(shareholders) })),
})

function withSharing([book, { bonus, lastDeclared, mutual, ofBonus, accounting, bonusReserve, change, ...more }]) {
  const equity = mutual ? 0 : book.fund.equity
  const plan = [...book.plan, ...(change ? [change] : [])]
  return plain({
    ...book,
    bonus: { ...bonus, lastDeclared, mutual },
    accounting,
    shareholders: mutual ? undefined : { ...book.shareholders, ofBonus },
    solvencyTest: accounting && more.atBookValues ? 'books' : book.solvencyTest,
    fund: { ...book.fund, equity, bonusReserve, hiddenReserves: accounting && more.hidden * (equity + bonusReserve) },
    cohorts: book.cohorts.map((cohort) =>
      cohort.product === 'terminal-bonus' ? { ...cohort, product: 'cliquet' } : cohort,
    ),
    plan: mutual ? plan.map((step) => ({ ...step, equity: undefined, shareholders: undefined })) : plan,
  })
}

export const sharingBooks = fc
  .tuple(costlyBooks, sharing)
  .map(withSharing)
  .filter(({ cohorts }) => cohorts.some(isCliquet))
