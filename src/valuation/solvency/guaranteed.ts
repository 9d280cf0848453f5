// What the cohorts are owed without any bonus. None of it depends on the market, so zero prices value it.
import { at, range, sumBy } from '../../common/numbers.js'
import { zeroPrice } from '../../market/term-structure.js'
import { estimatedSurvival } from '../../mortality/belief.js'
import type { Basis } from '../../portfolio/basis.js'
import { productOf } from '../../portfolio/products/index.js'
import { annualGuarantee, surrenderRate } from '../../portfolio/products/product.js'
import { type Cohort, hazardsOf, type Portfolio } from '../../portfolio/state.js'
import { type Business, expensesOf } from '../job/business.js'

/** Expected amounts by year from today. Benefits are paid at the year's end, and the others at its start. */
export interface CashFlows {
  premiums: number[]
  expenses: number[]
  benefits: number[]
}

/** Its benefits or premiums follow the deaths, so that their mean is not what the mean deaths give. */
export function sharesLongevity({ contract }: Cohort): boolean {
  return contract.product === 'endowment' && contract.riskShare > 0 && contract.age !== undefined
}

/** A payment asks the basis only for the cost of cover, and for the price of what is due now. */
function payingBasis(date: number, hazard: number): Basis {
  return { date, settled: false, zeroPrice: () => 1, survival: () => [1], lastHazard: () => hazard }
}

/** Every amount is linear in the lives, unless the cohort `sharesLongevity`. So the expected lives give its mean. */
export function guaranteedFlows(opening: Cohort, business: Business): CashFlows {
  const { state } = business
  const { contract } = opening
  const product = productOf(contract)
  const ofTable = hazardsOf(state, contract.name, state.year) ?? []
  const hazards = business.hazards?.get(contract.name) ?? ofTable
  const { factor = 1, mostFall = 0 } = business.surrenderShocks?.get(contract.name) ?? {}
  const surrendering = Math.min(1, Math.max(factor * surrenderRate(contract), surrenderRate(contract) - mostFall))
  const guarantee = 'guarantee' in contract ? annualGuarantee(contract) : 0
  const { perPolicy, ofPremiums } = expensesOf(contract, business)

  const flows: CashFlows = { premiums: [], expenses: [], benefits: [] }
  const cohort = { ...opening }
  let [hazard, survival] = [0, 1]
  for (const [index, expense] of perPolicy.entries()) {
    const { premium, balances } = product.collect(cohort, state.year + index)
    flows.premiums.push(cohort.lives * premium)
    flows.expenses.push(cohort.lives * (expense + ofPremiums * Math.max(0, premium)))
    cohort.balances = balances
    cohort.balances = product.credit?.(cohort, { fundReturn: 0, shared: 0 }, guarantee).balances ?? balances

    hazard += hazards[index] ?? 0
    const later = estimatedSurvival(state.beliefs.pricing, hazard)
    cohort.deaths = survival > 0 ? cohort.lives * (1 - later / survival) : 0
    cohort.lives -= cohort.deaths
    survival = later

    const basis = payingBasis(state.year + index + 1, ofTable[index] ?? 0)
    cohort.claim = basis.date === contract.ends ? product.claim(cohort, basis) : 0
    const payment = product.pay(cohort, basis, cohort.lives * surrendering)
    flows.benefits.push(payment.amount)
    cohort.lives = payment.lives
    cohort.balances = payment.balances
  }
  return flows
}

export function yearsToRun({ cohorts, year }: Portfolio): number {
  return Math.max(0, ...cohorts.map(({ contract }) => contract.ends - year))
}

/** Of 1 due today, in a year, and so on until the last cohort ends. */
export function zeroPrices(state: Portfolio): number[] {
  return range(0, yearsToRun(state)).map((term) => zeroPrice(state.market, state.year, state.year + term))
}

/** Today's value of one year's expenses and benefits. */
export function outgoIn(year: number, { expenses, benefits }: CashFlows, prices: readonly number[]): number {
  return (expenses[year] ?? 0) * at(prices, year) + (benefits[year] ?? 0) * at(prices, year + 1)
}

export function presentValue(flows: CashFlows, prices: readonly number[]): number {
  return sumBy(flows.premiums.entries(), ([year, premium]) => outgoIn(year, flows, prices) - premium * at(prices, year))
}
