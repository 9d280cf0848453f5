import { at, mean, range, sumBy } from '../common/numbers.js'
import { type Basis, basisOf } from '../portfolio/basis.js'
import { productOf } from '../portfolio/products/index.js'
import type { Scenario } from '../scenario/schema.js'
import { type Batched, batched, type Estimate, estimate, ratio } from './estimate.js'
import { type Business, type Member, membersOf } from './job/business.js'
import { writeJob } from './job/job.js'
import { SAVER_SHARES } from './job/layout.js'
import { type CohortSums, readSums, type Sums } from './sums.js'
import { type Effort, projectBatches } from './threads.js'
import { deviation, equivalentReturn, type Saving, type Wealth, wealthQuantiles, wealthTogether } from './wealth.js'
import { type Prospect, type Willingness, willingness } from './willingness.js'

/** A figure that does not apply to a cohort is null, or an empty list. */
export interface CohortProspects extends Willingness, Wealth {
  lossProbability: Estimate | null
  classicalLossProbability: Estimate | null
  viableRange: { min: number; max: number } | null
  /** Tells an empty viable range from a contract that has none. */
  viableRangeEmpty: boolean
}

export interface Outlook {
  defaultProbability: Estimate
  defaultsByYear: { year: number; probability: Estimate }[]
  /** With `deficit: inject`, or where the fund is overdrawn on some path. The mean is discounted. */
  injectionProbability?: Estimate
  meanInjections?: Estimate
  /** In the order of `membersOf`, or of the groups that were asked for. */
  cohorts: CohortProspects[]
}

/** These compare one policy with its alternatives, so several cohorts together have none. */
const PER_POLICY = {
  ...{ criticalAversion: null, willingnessToPay: [], lossProbability: null, classicalLossProbability: null },
  ...{ viableRange: null, viableRangeEmpty: false },
}

export function lifetimeDefaults(sums: Sums, years: number): Batched {
  const byYear = range(0, years - 1).map(sums.defaultsIn)
  return batched((batch) => sumBy(byYear, (defaults) => at(defaults, batch)))
}

/** Under P, on the same paths as the outlook. */
export async function defaultProbability(business: Business, paths: number, effort: Effort): Promise<Estimate> {
  const job = writeJob(business, { measure: 'P', paths })
  return estimate(lifetimeDefaults(readSums(job, await projectBatches(job, effort)), job.years))
}

/** Projects a book under P. Checked against the rates and groups studies: see test/cases. */
export async function projectOutlook(
  business: Business,
  paths: number,
  effort: Effort,
  groups?: readonly (readonly number[])[],
): Promise<Outlook> {
  const job = writeJob(business, { measure: 'P', paths, detail: 'wealth' })
  const results = await projectBatches(job, effort)
  const sums = readSums(job, results)
  const basis = basisOf(business.state, business.state.year)
  const members = membersOf(business)
  const ofOne = (index: number): CohortProspects => ({
    ...prospects(at(members, index), sums.cohort(index), basis, business.state.scenario),
    quantiles: wealthQuantiles(results, index),
  })
  const ofSeveral = (indices: readonly number[]): CohortProspects => ({
    ...wealthTogether(
      results,
      indices.map((index) => ({ index, ...savingOf(at(members, index), sums.cohort(index), basis) })),
    ),
    ...PER_POLICY,
  })
  const injects = business.state.rules.shareholders.deficit === 'inject' || mean(sums.injected) > 0
  return {
    ...(injects && { injectionProbability: estimate(sums.injected), meanInjections: estimate(sums.injections) }),
    defaultProbability: estimate(lifetimeDefaults(sums, job.years)),
    defaultsByYear: range(0, job.years - 1).map((year) => ({
      year: basis.date + year,
      probability: estimate(sums.defaultsIn(year)),
    })),
    cohorts: (groups ?? members.map((_, index) => [index])).map((own) =>
      own.length > 1 ? ofSeveral(own) : ofOne(at(own, 0)),
    ),
  }
}

function savingOf({ contract, claim }: Member, sums: CohortSums, { date }: Basis): Omit<Saving, 'index'> {
  const givenIssue = (figure: Batched): Batched => ratio(figure, sums.of('issued'))
  const paidIn = range(Math.max(0, contract.joins - date), contract.ends - date - 1).map((year) =>
    givenIssue(sums.premiumsIn(year)).map((premiums) => premiums + (year === 0 ? claim : 0)),
  )
  return { wealth: givenIssue(sums.of('wealth')), paidIn }
}

function prospects(
  member: Member,
  sums: CohortSums,
  basis: Basis,
  scenario: Scenario,
): Omit<CohortProspects, 'quantiles'> {
  const { contract, balances, lives } = member
  const product = productOf(contract)
  const givenIssue = (figure: Batched): Batched => ratio(figure, sums.of('issued'))
  const { wealth, paidIn } = savingOf(member, sums, basis)
  const spread = deviation(wealth, givenIssue(sums.of('squaredWealth')))
  const saverAt = (share: number): Prospect => {
    const saver = sums.saver(share)
    const saved = givenIssue(saver.wealth)
    return { mean: mean(saved), sd: mean(deviation(saved, givenIssue(saver.squaredWealth))) }
  }
  const compared = product.savings?.(contract, balances, scenario) !== undefined && mean(sums.of('issued')) > 0
  const losses = product.losses?.(contract, basis)
  return {
    meanWealth: estimate(wealth),
    sdWealth: estimate(spread),
    equivalentReturn: equivalentReturn(paidIn, wealth),
    ...(compared
      ? willingness({ mean: mean(wealth) / lives, sd: mean(spread) / lives }, range(0, SAVER_SHARES - 1).map(saverAt))
      : { criticalAversion: null, willingnessToPay: [] }),
    lossProbability: losses ? estimate(givenIssue(sums.of('losses'))) : null,
    classicalLossProbability: losses?.classical ? estimate(givenIssue(sums.of('classicalLosses'))) : null,
    viableRange: losses?.viableRange ?? null,
    viableRangeEmpty: losses?.viableRange === null,
  }
}
