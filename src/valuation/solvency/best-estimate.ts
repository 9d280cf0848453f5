// The best estimate of each cohort, on paths only where its cash flows need them.
import { at, range, sumBy } from '../../common/numbers.js'
import { annualGuarantee, surrenderRate } from '../../portfolio/products/product.js'
import type { Cohort, Portfolio } from '../../portfolio/state.js'
import { cohortEntry } from '../../scenario/products.js'
import type { Contract } from '../../scenario/timeline.js'
import { BATCHES, type Batched, batched } from '../estimate.js'
import type { Business } from '../job/business.js'
import { writeJob } from '../job/job.js'
import { longestYield } from '../job/sharing.js'
import { readSums } from '../sums.js'
import { type Effort, projectBatches } from '../threads.js'
import { valueBook } from '../value-book.js'
import { withoutVolatility } from './curves.js'
import {
  type CashFlows,
  guaranteedFlows,
  outgoIn,
  presentValue,
  sharesLongevity,
  yearsToRun,
  zeroPrices,
} from './guaranteed.js'

/** The longest term whose zero price a valuation looks at. */
export function reachOf(state: Portfolio): number {
  return Math.max(1, yearsToRun(state)) + Math.max(state.scenario.fund.bondTerm ?? 0, longestYield(state))
}

function withCertainMarket(business: Business): Business {
  const { state } = business
  return { ...business, state: { ...state, market: withoutVolatility(state.market, state.year, reachOf(state)) } }
}

/** Whether the cohort can ever get anything but its guaranteed cash flows. */
function hasDiscretion({ contract }: Cohort, { scenario, rules, cohorts }: Portfolio): boolean {
  if (contract.product === 'endowment') return false
  if (contract.participation > 0) return true
  if (contract.product === 'terminal-bonus') {
    // A lower guarantee is made up to the highest.
    return cohorts.some(
      ({ contract: other }) => other.product === contract.product && annualGuarantee(other) > annualGuarantee(contract),
    )
  }
  const { reserve = 0, hidden = 0 } = rules.bonus?.exit ?? {}
  return contract.guarantee < 0 || scenario.surrenders !== undefined || reserve + hidden > 0
}

const NO_MONEY = cohortEntry.parse({ term: 1, premium: 0, guarantee: 0, participation: 0 })

/** The same lives, whose deaths the insurer learns from, and no cash flow. */
function livesOnly({ contract, lives }: Cohort): Cohort {
  const { name, joins, ends, age } = contract
  const terms = { ...NO_MONEY, name, joins, ends, age, premiumYears: 0, surrenderRate: surrenderRate(contract) }
  return { contract: terms as Contract, lives, deaths: 0, claim: 0, backing: 0, balances: { account: 0 } }
}

/** The cohorts that share longevity, valued on the paths' deaths alone. */
interface Shared {
  /** By name. */
  values: Map<string, Batched>
  outgoIn: (year: number) => Batched
}

export interface Values {
  bestEstimate: Batched[]
  /** With `bonus`: what the estate is left, which is a part of the own funds. */
  estate?: Batched | undefined
}

/** Values the books of one date, all on the same random numbers. Figures by cohort are in the order of the state's. */
export class Valuer {
  readonly paths: number
  /** How many it has run. */
  projections = 0
  readonly #effort: Effort
  /** Most shocks leave most cohorts' guaranteed cash flows as they were. */
  readonly #flows = new Map<string, CashFlows>()
  readonly #shared = new Map<string, Shared>()

  constructor(paths: number, effort: Effort) {
    this.paths = paths
    this.#effort = effort
  }

  async guaranteed(business: Business): Promise<Batched[]> {
    const [prices, shared] = [zeroPrices(business.state), await this.#valueShared(business)]
    return business.state.cohorts.map((cohort) => {
      const onPaths = shared?.values.get(cohort.contract.name)
      return onPaths ?? new Array<number>(BATCHES).fill(presentValue(this.#flowsOf(cohort, business), prices))
    })
  }

  /** For each year, today's value of its guaranteed benefits and expenses. */
  async guaranteedOutgo(business: Business): Promise<Batched[]> {
    const { state } = business
    const [prices, shared] = [zeroPrices(state), await this.#valueShared(business)]
    const flows = state.cohorts.flatMap((cohort) => (sharesLongevity(cohort) ? [] : [this.#flowsOf(cohort, business)]))
    return range(0, yearsToRun(state) - 1).map((year) => {
      const fixed = sumBy(flows, (each) => outgoIn(year, each, prices))
      return shared?.outgoIn(year).map((each) => each + fixed) ?? batched(() => fixed)
    })
  }

  /** Every failed test is made good: an insurer takes no credit for its own default. */
  async values(business: Business, guaranteed: Batched[], paths = this.paths): Promise<Values> {
    const { state } = business
    const onPaths = state.cohorts.map((cohort) => hasDiscretion(cohort, state))
    if (!onPaths.includes(true) && !state.rules.bonus) return { bestEstimate: guaranteed }
    this.projections++
    const rules = { ...state.rules, shareholders: { ...state.rules.shareholders, deficit: 'inject' as const } }
    const { cohorts, estate } = await valueBook({ ...business, state: { ...state, rules } }, paths, this.#effort)
    const bestEstimate = cohorts.map(({ marketValue }, index) => (onPaths[index] ? marketValue : at(guaranteed, index)))
    return { bestEstimate, estate: estate?.marketValue }
  }

  /** The best estimate with no volatility in stocks or rates. */
  async inCertainMarket(business: Business, guaranteed: Batched[]): Promise<Batched[]> {
    const mortal = business.state.cohorts.some(({ contract }) => contract.age !== undefined)
    return (await this.values(withCertainMarket(business), guaranteed, mortal ? this.paths : BATCHES)).bestEstimate
  }

  #flowsOf(cohort: Cohort, business: Business): CashFlows {
    const { name } = cohort.contract
    const { hazards, surrenderShocks, expenseShock } = business
    if (hazards?.has(name) || surrenderShocks?.has(name) || expenseShock) return guaranteedFlows(cohort, business)
    const key = `${cohort.lives} ${name}`
    const flows = this.#flows.get(key) ?? guaranteedFlows(cohort, business)
    this.#flows.set(key, flows)
    return flows
  }

  async #valueShared(business: Business): Promise<Shared | undefined> {
    const { state } = withCertainMarket(business)
    if (!state.cohorts.some(sharesLongevity)) return undefined
    const learns = state.beliefs.pricing.variance > 0
    const cohorts = state.cohorts.flatMap((cohort) => {
      if (sharesLongevity(cohort)) return [{ ...cohort, backing: 0 }]
      return learns && cohort.contract.age !== undefined ? [livesOnly(cohort)] : []
    })
    // What the fund holds and earns makes no difference to them, and must not make the job a new one.
    const shareholders = { ...state.rules.shareholders, deficit: 'inject' as const }
    const fund = { assets: 0, revalued: 0, mix: { stocks: 0, bonds: 0 }, rules: { bonus: undefined, shareholders } }
    const job = writeJob(
      { ...business, surrenderShocks: undefined, state: { ...state, ...fund, cohorts } },
      { measure: 'Q', paths: this.paths },
    )
    const known = this.#shared.get(job.keys.result)
    if (known) return known
    this.projections++
    const sums = readSums(job, await projectBatches(job, this.#effort))
    const values = cohorts.flatMap((cohort, index) => {
      const { of } = sums.cohort(index)
      const [payments, expenses, premiums] = [of('payments'), of('expenses'), of('premiums')]
      const value = batched((batch) => at(payments, batch) + at(expenses, batch) - at(premiums, batch))
      return sharesLongevity(cohort) ? [[cohort.contract.name, value] as const] : []
    })
    const shared: Shared = {
      values: new Map(values),
      outgoIn: (year) => (year < job.years ? sums.outgoIn(year) : batched(() => 0)),
    }
    this.#shared.set(job.keys.result, shared)
    return shared
  }
}
