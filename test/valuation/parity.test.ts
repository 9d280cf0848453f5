// The kernel and the Decider are two implementations of the year. Fed the same outcomes, they must move the same money.
import { expect, test } from 'vitest'
import { businessWith, fillTerms } from '../../src/onboarding/terms.js'
import { basisOf } from '../../src/portfolio/basis.js'
import { execute } from '../../src/portfolio/decide.js'
import { findEvent } from '../../src/portfolio/events.js'
import { fold } from '../../src/portfolio/evolve.js'
import { collectPremiums } from '../../src/portfolio/invest.js'
import { productOf } from '../../src/portfolio/products/index.js'
import { projectBatch } from '../../src/valuation/batch.js'
import { BATCHES } from '../../src/valuation/estimate.js'
import { membersOf } from '../../src/valuation/job/business.js'
import { writeJob } from '../../src/valuation/job/job.js'
import { kernel } from '../../src/valuation/kernel-host.js'
import { readSums } from '../../src/valuation/sums.js'
import { forAllBooks, opened } from '../support/books.js'

const PATHS = 3

/** Reads the block that the kernel has just projected. */
function drawnOutcomes(book, years, path) {
  const host = kernel()
  const cell = (address, row) => host.rows(address, row + 1)[row * host.blockSize + path]
  const market = (row) => cell(host.call.marketRows(), row)
  const deaths = (row) => cell(host.call.deathRows(), row)
  const outcomes = Array.from({ length: years }, (_, year) => ({
    market: { cash: market(3 * year + 1) - 1, stocks: market(3 * year + 2) - 1, x: market(3 * year + 3) },
    mortality: { deaths: new Map(), frailty: 1, drawn: true },
  }))
  let row = 2 * (years + 1)
  for (const { contract } of membersOf(book).filter((member) => member.contract.age !== undefined)) {
    for (let year = Math.max(0, contract.joins); year < Math.min(years, contract.ends); year++, row += 2) {
      const { mortality } = outcomes[year]
      mortality.deaths.set(
        contract.name,
        deaths(row + 1) === 0 ? Number.POSITIVE_INFINITY : deaths(row) - deaths(row + 1),
      )
      // Where the factor is revealed, the belief's row holds it.
      mortality.frailty = deaths(2 * (year + 1))
    }
  }
  return outcomes
}

/** What a cohort has riding on the year's return: its claim after premiums, or its asset share. */
function exposureOf(state, cohort, invested) {
  const product = productOf(cohort.contract)
  const { premium, balances } = product.collect(cohort, state.year)
  if (cohort.contract.product === 'terminal-bonus') return Math.min(balances.assetShare, invested)
  if (cohort.contract.product === 'cliquet') return cohort.claim + cohort.lives * premium
  // An endowment's claim has a floor of 0, so the premium must go in before the floor is applied.
  const paidUp = { ...cohort.balances, extraPremium: cohort.balances.extraPremium - premium }
  return product.claim({ ...cohort, balances: paidUp }, basisOf(state, state.year))
}

function exposuresOf(state) {
  const invested = fold(state, collectPremiums(state)).assets
  const exposures = state.cohorts.map((cohort) => [cohort.contract.name, exposureOf(state, cohort, invested)])
  return { invested, exposures }
}

/** One year by the Decider. After a failed test, `next` and `promised` are as if the assets had been topped up. */
function playOneYear(state, terms, { market, mortality }) {
  const onboarded = execute(state, ...(terms ? [{ type: 'Onboard', terms }] : []))
  const invested = execute(onboarded.state, { type: 'Invest', market })
  const settled = execute(invested.state, { type: 'Settle', mortality })
  const failure = findEvent(settled.events, 'InsurerDefaulted')
  const madeGood = failure
    ? execute({ ...invested.state, assets: failure.claims }, { type: 'Settle', mortality })
    : settled
  return {
    ...exposuresOf(onboarded.state),
    events: [...onboarded.events, ...invested.events, ...settled.events],
    failed: failure !== undefined,
    promised: findEvent(madeGood.events, 'BenefitsPaid')?.cohorts ?? [],
    next: { ...madeGood.state, year: state.year + 1 },
  }
}

/** Adds one path's discounted cash flows, by the Decider. */
function addFlows(book, outcomes, flows, seen) {
  const add = (key, amount) => flows.set(key, (flows.get(key) ?? 0) + amount)
  const neverIssued = new Set()
  let { state } = book
  let discount = 1
  let isSolvent = true
  for (const [year, outcome] of outcomes.entries()) {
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

    add('shareholders', -opening * (findEvent(events, 'EquityPaidIn')?.amount ?? 0))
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
    if (rows('BenefitsPaid').some(({ bonus }) => bonus > 0)) seen.add('a bonus')
    if (rows('DeathsObserved').some(({ lives }) => lives === 0)) seen.add('a cohort dying out')
    if (failed) {
      isSolvent = false
      for (const { contract } of membersOf(book)) if (contract.joins > year) neverIssued.add(contract.name)
    }
  }
  if (isSolvent) add('shareholders', discount * state.assets)
}

test('the kernel moves the same money as the Decider, year by year, on random mixed books', async () => {
  const seen = new Set()
  await forAllBooks(250, async (document) => {
    const state = await opened(document)
    const book = businessWith(state, fillTerms(state, []))
    const members = membersOf(book)
    const longest = Math.max(0, ...members.map(({ contract }) => contract.ends))
    // Agreement of the totals at every horizon is agreement of each year's flows.
    for (let years = 1; years <= longest; years++) {
      const job = writeJob(book, { measure: document.seed % 2 ? 'P' : 'Q', paths: PATHS * BATCHES, years })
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
      agree('shareholders', sums.shareholders)
      agree('tradingGain', sums.tradingGain)
      for (const [index, { contract }] of members.entries()) {
        for (const figure of ['payments', 'premiums', 'defaultPut', 'defaultFree', 'tradingGain'])
          agree(`${figure} ${contract.name}`, sums.cohort(index).of(figure))
      }
    }
  })
  expect([...seen]).toEqual(
    expect.arrayContaining([
      'InsurerDefaulted',
      'ReservesUpdated',
      'CohortOnboarded',
      'a bonus',
      'a cohort dying out',
      'a benefit after a default',
    ]),
  )
})
