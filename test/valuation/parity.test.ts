// The kernel and the Decider are two implementations of the year. Fed the same outcomes, they must move the same money.
import { expect, test } from 'vitest'
import { estateValue } from '../../src/common/balance-sheet.js'
import { businessWith, fillTerms } from '../../src/onboarding/terms.js'
import { basisOf } from '../../src/portfolio/basis.js'
import { execute } from '../../src/portfolio/decide.js'
import { findEvent } from '../../src/portfolio/events.js'
import { productOf } from '../../src/portfolio/products/index.js'
import { projectBatch } from '../../src/valuation/batch.js'
import { BATCHES } from '../../src/valuation/estimate.js'
import { membersOf } from '../../src/valuation/job/business.js'
import { writeJob } from '../../src/valuation/job/job.js'
import { kernel } from '../../src/valuation/kernel-host.js'
import { readSums } from '../../src/valuation/sums.js'
import { forAllBooks, opened, played, randomBooks } from '../support/books.js'
import { costlyBooks, eventful, sharingBooks } from '../support/eventful-books.js'

const PATHS = 3

/** Reads the block that the kernel has just projected: the market, and the share of each cohort that survives. */
function drawnOutcomes(book, years, path) {
  const host = kernel()
  const today = book.state.year
  const market = (figure, year) => host.marketRow(figure, year)[path]
  const deaths = (row) => host.rows(host.call.deathRows(), row + 1)[row * host.blockSize + path]
  const outcomes = Array.from({ length: years }, (_, year) => ({
    market: { cash: market('cash', year) - 1, stocks: market('stocks', year) - 1, x: market('x', year + 1) },
    surviving: new Map(),
    frailty: 1,
  }))
  const mortal = membersOf(book).filter((member) => member.contract.age !== undefined)
  for (const [index, { contract }] of mortal.entries()) {
    for (let year = Math.max(0, contract.joins - today); year < Math.min(years, contract.ends - today); year++) {
      outcomes[year].surviving.set(contract.name, host.rows(host.call.survivingRow(index, year), 1)[path])
      // Where the factor is revealed, the belief's row holds it.
      outcomes[year].frailty = deaths(2 * (year + 1))
    }
  }
  return outcomes
}

/** What a cohort has riding on the year's return: its claim after premiums, or its asset share. */
function exposureOf(state, cohort, invested) {
  const product = productOf(cohort.contract)
  const { premium, balances } = product.collect(cohort, state.year)
  if (cohort.contract.product === 'terminal-bonus') return Math.min(balances.assetShare, invested)
  if (cohort.contract.product === 'cliquet') return cohort.lives * balances.account
  // An endowment's claim has a floor of 0, so the premium must go in before the floor is applied.
  const paidUp = { ...cohort.balances, extraPremium: cohort.balances.extraPremium - premium }
  return product.claim({ ...cohort, balances: paidUp }, basisOf(state, state.year))
}

function exposuresOf(state) {
  const invested = execute(state, { type: 'CollectPremiums' }).state.assets
  const exposures = state.cohorts.map((cohort) => [cohort.contract.name, exposureOf(state, cohort, invested)])
  return { invested, exposures }
}

/** One year by the Decider. After a failed test, `next` and `promised` are as if the assets had been topped up. */
function playOneYear(state, terms, { market, surviving, frailty }) {
  const onboarded = execute(state, ...(terms ? [{ type: 'Onboard', terms }] : []))
  const invested = execute(onboarded.state, { type: 'Invest', market })
  const deaths = invested.state.cohorts.map(({ contract: { name }, lives }) => [
    name,
    lives * (1 - (surviving.get(name) ?? 1)),
  ])
  const mortality = { deaths: new Map(deaths), frailty, drawn: true }
  const settled = execute(invested.state, { type: 'Settle', mortality })
  const failure = findEvent(settled.events, 'InsurerDefaulted')
  const rules = { ...state.rules, shareholders: { ...state.rules.shareholders, deficit: 'inject' } }
  const madeGood = failure ? execute({ ...invested.state, rules }, { type: 'Settle', mortality }) : settled
  return {
    ...exposuresOf(onboarded.state),
    events: [...onboarded.events, ...invested.events, ...settled.events],
    failed: failure !== undefined,
    promised: findEvent(madeGood.events, 'BenefitsPaid')?.cohorts ?? [],
    next: { ...madeGood.state, rules: state.rules, year: state.year + 1, revalued: 0 },
  }
}

/** Adds one path's discounted cash flows, by the Decider. */
function addFlows(book, outcomes, flows, seen) {
  const add = (key, amount) => flows.set(key, (flows.get(key) ?? 0) + amount)
  const neverIssued = new Set()
  let { state } = book
  let discount = 1
  let isSolvent = true
  let injected = 0
  for (const outcome of outcomes) {
    const { year } = state
    const terms = book.later.find((step) => step.year === year)
    const { events, invested, exposures, failed, promised, next } = playOneYear(state, terms, outcome)
    const rows = (type) => findEvent(events, type)?.cohorts ?? []
    const opening = discount
    discount /= 1 + outcome.market.cash
    state = next

    // The default-free value alone goes on after a default, for the cohorts that had joined by then.
    const issued = promised.filter(({ cohort }) => !neverIssued.has(cohort))
    for (const { cohort, amount } of issued) add(`defaultFree ${cohort}`, discount * amount)
    if (!isSolvent) {
      if (issued.some(({ amount }) => amount > 0)) seen.add('a benefit after a default')
      continue
    }

    const paid = (type) => findEvent(events, type)?.amount ?? 0
    injected += opening * paid('OverdraftCovered') + discount * paid('DeficitCovered')
    add('shareholders', discount * paid('DividendPaid') - opening * paid('EquityPaidIn'))
    for (const { cohort, amount } of rows('ExpensesPaid')) add(`expenses ${cohort}`, opening * amount)
    for (const { cohort, amount } of rows('PremiumsPaid')) add(`premiums ${cohort}`, opening * amount)
    const excess = discount * (findEvent(events, 'ReturnsEarned').fundReturn - outcome.market.cash)
    add('tradingGain', invested * excess)
    for (const [cohort, exposure] of exposures) add(`tradingGain ${cohort}`, exposure * excess)
    for (const { cohort, amount } of rows('BenefitsPaid')) add(`payments ${cohort}`, discount * amount)
    for (const { cohort, claim, paid } of rows('InsurerDefaulted')) {
      add(`payments ${cohort}`, discount * paid)
      add(`defaultPut ${cohort}`, discount * (claim - paid))
    }
    for (const { type } of events) seen.add(type)
    seen.add(findEvent(events, 'RateDeclared')?.setBy)
    if (findEvent(events, 'ReservesSettled')?.realised) seen.add('a sale')
    if (rows('BenefitsPaid').some(({ bonus }) => bonus > 0)) seen.add('a bonus')
    if (rows('DeathsObserved').some(({ lives }) => lives === 0)) seen.add('a cohort dying out')
    if (failed) {
      isSolvent = false
      for (const { contract } of membersOf(book)) if (contract.joins > year) neverIssued.add(contract.name)
    }
  }
  add('injections', injected)
  add('shareholders', -injected)
  if (!isSolvent) return
  // Stopped early, the kernel winds up as if no claim were left.
  const { assets, reserves, rules } = state
  const estate = rules.bonus ? Math.min(assets, estateValue({ assets, claims: 0, ...reserves }, 0, rules.bonus)) : 0
  add('estate', discount * estate)
  add('shareholders', discount * (assets - estate))
}

/** Every other book is taken a year or two on, so that the kernel starts from what a history has left. */
async function stateOf(document) {
  // With a response, a valuation learns the factor from the lives that the fixed rate would leave.
  const { mortality } = document
  const book = document.surrenders ? { ...document, mortality: { ...mortality, pricing: { mean: 1 } } } : document
  const years =
    book.seed % 4 < 2
      ? []
      : await played({ ...book, until: book.seed % 2, valuation: { ...book.valuation, paths: 16 } })
  const state = years.findLast((year) => year.state.status === 'open')?.state ?? (await opened(book))
  return execute(state, { type: 'ChangeAssumptions' }).state
}

async function expectParity(document, seen) {
  const state = await stateOf(document)
  const book = businessWith(state, fillTerms(state, []))
  const members = membersOf(book)
  const longest = Math.max(0, ...members.map(({ contract }) => contract.ends - state.year))
  if (book.state.revalued !== 0) seen.add('a revaluation')
  if (state.tableYear !== null) seen.add('a new table')
  // The total that the insurer learns from is drawn apart from the pooled deaths, and no Decider can be told of it.
  const mortal = members.flatMap(({ contract }) => (contract.age === undefined ? [] : [contract.product]))
  const learns = state.beliefs.pricing.variance > 0 && mortal.some((product) => product !== 'cliquet')
  const pooled = !learns && document.seed % 5 < 2
  if (pooled && mortal.includes('cliquet')) seen.add('pooled deaths')
  // Agreement of the totals at every horizon is agreement of each year's flows.
  for (let years = 1; years <= longest; years++) {
    const job = writeJob({ ...book, pooled }, { measure: document.seed % 3 ? 'Q' : 'P', paths: PATHS * BATCHES, years })
    const sums = readSums(job, new Array(BATCHES).fill(projectBatch(job, 0)))
    const flows = new Map()
    for (let path = 0; path < PATHS; path++) addFlows(book, drawnOutcomes(book, years, path), flows, seen)
    const scale = Math.max(
      1,
      Math.abs(book.state.assets),
      ...[...flows.values()].map((amount) => Math.abs(amount) / PATHS),
    )
    const agree = (key, batches) =>
      expect(Math.abs(batches[0] - (flows.get(key) ?? 0) / PATHS), `${key} after ${years} years`).toBeLessThan(
        1e-9 * scale,
      )
    for (const [index, { contract }] of members.entries()) {
      for (const figure of ['payments', 'premiums', 'expenses', 'defaultPut', 'defaultFree', 'tradingGain'])
        agree(`${figure} ${contract.name}`, sums.cohort(index).of(figure))
    }
    for (const figure of ['shareholders', 'estate', 'injections', 'tradingGain']) agree(figure, sums[figure])
  }
}

const IN_ALL = [
  'InsurerDefaulted',
  'ReservesUpdated',
  'CohortOnboarded',
  'a cohort dying out',
  'a benefit after a default',
  'a revaluation',
  'a new table',
  'a bonus',
  'pooled deaths',
]
const WITH_COSTS = ['ExpensesPaid', 'OverdraftCovered', 'DeficitCovered', 'DividendPaid']
const WITH_SHARING = ['a sale', 'target', 'corridor-min', 'corridor-max', 'hold-years', 'ceiling', 'guarantee']

test.each([
  ['mixed books', randomBooks, 130, IN_ALL],
  ['books with costs', costlyBooks, 100, [...IN_ALL, ...WITH_COSTS]],
  ['books that share profits', sharingBooks, 120, [...IN_ALL, ...WITH_COSTS, ...WITH_SHARING]],
])('the kernel moves the same money as the Decider, year by year, on random %s', async (_, books, runs, expected) => {
  const seen = new Set()
  await forAllBooks(runs, (document) => expectParity(document, seen), eventful(books))
  expect([...seen]).toEqual(expect.arrayContaining(expected))
})
