import { at, sumBy } from '../common/numbers.js'
import { timelineOf } from '../scenario/timeline.js'
import { basisOf } from './basis.js'
import type { PortfolioEvent } from './events.js'
import { capBacking } from './ladder.js'
import { PRODUCTS, productOf } from './products/index.js'
import type { Payment } from './products/product.js'
import { type Cohort, type Portfolio, rowOf, totalClaims } from './state.js'

/** A fund that exactly matches its claims must not default on a rounding error. The kernel allows the same. */
const ROUNDING = 1e-12

interface Due {
  cohort: Cohort
  payment: Payment
}

/** Steps 8 and 9: the solvency test, then either the default or the benefits. */
export function settle(state: Portfolio, surrenders?: ReadonlyMap<string, number>): PortfolioEvent[] {
  const { year, assets } = state
  if (state.cohorts.length === 0) return []
  const basis = basisOf(state, year + 1, false)
  const cohorts = state.cohorts.map((cohort) => ({ ...cohort, claim: productOf(cohort.contract).claim(cohort, basis) }))
  const due = cohorts.map((cohort) => ({
    cohort,
    payment: productOf(cohort.contract).pay(cohort, basis, surrenders?.get(cohort.contract.name)),
  }))
  const claims = totalClaims({ cohorts })
  if (!(isTested(state, due) && claims > 0 && assets < claims * (1 - ROUNDING))) {
    return [payBenefits(state, withBonuses(due, { date: year + 1, assets, claims }))]
  }
  const hit = cohorts.map(({ contract, claim, lives }) => ({
    cohort: contract.name,
    claim,
    paid: (claim * assets) / claims,
    lives,
  }))
  return [{ type: 'InsurerDefaulted', year, data: { assets, claims, cohorts: hit } }]
}

function isTested({ scenario, year, assets }: Portfolio, due: Due[]): boolean {
  return (
    scenario.solvencyTest === 'yearly' ||
    due.some(({ cohort }) => cohort.contract.ends === year + 1 && cohort.lives > 0) ||
    sumBy(due, ({ payment }) => payment.amount) > assets
  )
}

function withBonuses(due: Due[], fund: { date: number; assets: number; claims: number }): Due[] {
  const final = new Map<Cohort, Payment>()
  for (const product of Object.values(PRODUCTS)) {
    const own = due.filter(({ cohort }) => productOf(cohort.contract) === product)
    for (const [index, payment] of (product.addBonuses?.(own, fund) ?? []).entries())
      final.set(at(own, index).cohort, payment)
  }
  return due.map(({ cohort, payment }) => ({ cohort, payment: final.get(cohort) ?? payment }))
}

function payBenefits(state: Portfolio, due: Due[]): PortfolioEvent {
  const basis = basisOf(state, state.year + 1)
  const ends = ({ contract }: Cohort): boolean => contract.ends === basis.date
  const backing = capBacking(
    state.assets - sumBy(due, ({ payment }) => payment.amount),
    due.map(({ cohort, payment }) => (ends(cohort) ? 0 : Math.max(0, cohort.backing - payment.amount))),
  )
  const cohorts = due.map(({ cohort, payment }, index) => {
    const after = { ...cohort, lives: payment.lives, deaths: 0, balances: payment.balances }
    const claim = ends(cohort) ? 0 : productOf(cohort.contract).claim(after, basis)
    return rowOf(cohort, { ...payment, claim, backing: at(backing, index), ended: ends(cohort) })
  })
  return { type: 'BenefitsPaid', year: state.year, data: { cohorts } }
}

/** The balance sheet. When nobody is in force or still to join, the shareholders take what is left. */
export function closeYear(state: Portfolio): PortfolioEvent[] {
  const { year, assets, shortRate, flows, status } = state
  const sheet = { assets, claims: totalClaims(state), shortRate, ...flows, defaulted: status === 'defaulted' }
  const closed: PortfolioEvent = { type: 'YearClosed', year, data: sheet }
  const woundUp = status === 'open' && year + 1 >= timelineOf(state.scenario).end
  return woundUp ? [closed, { type: 'PortfolioWoundUp', year, data: { surplus: assets } }] : [closed]
}
