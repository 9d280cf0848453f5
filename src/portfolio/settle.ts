// Steps 8 and 9, and the close of the year.
import { at, sum, sumBy } from '../common/numbers.js'
import { timelineOf } from '../scenario/timeline.js'
import { basisOf } from './basis.js'
import type { PortfolioEvent } from './events.js'
import { evolve } from './evolve.js'
import { capBacking } from './ladder.js'
import { PRODUCTS, productOf } from './products/index.js'
import type { Due, Payment } from './products/product.js'
import { distribute, exitBonuses } from './profit-sharing/distribution.js'
import { estatePayout } from './profit-sharing/estate.js'
import { testSolvency } from './solvency-test.js'
import { type Cohort, type Portfolio, rowOf, totalClaims } from './state.js'
import { expectedSurrenders } from './surrenders.js'

/** The solvency test, then either the default or the benefits. `surrenders` are those that were observed. */
export function settle(state: Portfolio, surrenders?: ReadonlyMap<string, number>): PortfolioEvent[] {
  const basis = basisOf(state, state.year + 1, false)
  const due = state.cohorts.map((before) => {
    const product = productOf(before.contract)
    const cohort = { ...before, claim: product.claim(before, basis) }
    const leavers = surrenders?.get(cohort.contract.name) ?? expectedSurrenders(state, cohort)
    return { cohort, payment: product.pay(cohort, basis, Math.min(cohort.lives, leavers)) }
  })
  const failure = testSolvency(state, due)
  if (failure === undefined) return payOut(state, due)
  return failure.type === 'InsurerDefaulted' ? [failure] : [failure, ...payOut(evolve(state, failure), due)]
}

function withTerminalBonuses(due: Due[], fund: { date: number; assets: number; claims: number }): Due[] {
  const final = new Map<Cohort, Payment>()
  for (const product of Object.values(PRODUCTS)) {
    const own = due.filter(({ cohort }) => productOf(cohort.contract) === product)
    for (const [index, payment] of (product.addBonuses?.(own, fund) ?? []).entries())
      final.set(at(own, index).cohort, payment)
  }
  return due.map(({ cohort, payment }) => ({ cohort, payment: final.get(cohort) ?? payment }))
}

function payOut(state: Portfolio, tested: Due[]): PortfolioEvent[] {
  const { year, assets } = state
  const basis = basisOf(state, year + 1)
  const claims = sumBy(tested, ({ cohort }) => cohort.claim)
  const due = withTerminalBonuses(tested, { date: basis.date, assets, claims }).map(({ cohort, payment }) => {
    const ended = cohort.contract.ends === basis.date
    const after = { ...cohort, lives: payment.lives, deaths: 0, balances: payment.balances }
    const claim = ended ? 0 : productOf(cohort.contract).claim(after, basis)
    const cliquetClaim = cohort.contract.product === 'cliquet' ? cohort.claim : 0
    return { cohort, payment, ended, claim, cliquetClaim, leaving: Math.max(0, cliquetClaim - claim) }
  })
  const leaving = sumBy(due, (each) => each.leaving)
  const exit = exitBonuses(state, { claims, cliquetClaims: sumBy(due, (each) => each.cliquetClaim), leaving })
  const bonuses = due.map((each) => (leaving > 0 ? (exit.exitBonuses * each.leaving) / leaving : 0))
  const amounts = due.map(({ payment }, index) => payment.amount + at(bonuses, index))

  const { settlement, dividend } = distribute(state, {
    exit,
    benefits: sum(amounts),
    claims: sumBy(due, ({ claim }) => claim),
    emptiesFund: due.length > 0 && due.every(({ ended }) => ended),
  })
  const backing = capBacking(
    assets - sum(amounts) - dividend.amount,
    due.map(({ cohort, ended }, index) => (ended ? 0 : Math.max(0, cohort.backing - at(amounts, index)))),
  )
  const cohorts = due.map(({ cohort, payment, claim, ended }, index) => {
    const paid = { amount: at(amounts, index), bonus: payment.bonus + at(bonuses, index) }
    return rowOf(cohort, { ...payment, ...paid, claim, backing: at(backing, index), ended })
  })
  const events: PortfolioEvent[] = cohorts.length > 0 ? [{ type: 'BenefitsPaid', year, data: { cohorts } }] : []
  if (settlement) events.push({ type: 'ReservesSettled', year, data: settlement })
  if (dividend.amount > 0) events.push({ type: 'DividendPaid', year, data: dividend })
  return events
}

/** The balance sheet. When nobody is in force or still to join, the estate and the shareholders take what is left. */
export function closeYear(state: Portfolio): PortfolioEvent[] {
  const { year, assets, shortRate, flows, status, rules, reserves } = state
  const sheet = { assets, claims: totalClaims(state), shortRate, ...flows, defaulted: status === 'defaulted' }
  const closed: PortfolioEvent = { type: 'YearClosed', year, data: { ...sheet, ...(rules.bonus && reserves) } }
  if (status !== 'open' || year + 1 < timelineOf(state.scenario).end) return [closed]
  const estate = estatePayout(state)
  const data = estate === undefined ? { surplus: assets } : { surplus: assets - estate, estate }
  return [closed, { type: 'PortfolioWoundUp', year, data }]
}
