import { at, mean, range, sumBy } from '../common/numbers.js'
import { type Basis, basisOf } from '../portfolio/basis.js'
import { productOf } from '../portfolio/products/index.js'
import type { Scenario } from '../scenario/schema.js'
import { type BatchResult, seriesOf } from './batch.js'
import { type Batched, batched, type Estimate, estimate, ratio } from './estimate.js'
import { type Business, type Member, membersOf } from './job/business.js'
import { writeJob } from './job/job.js'
import { SAVER_SHARES } from './job/layout.js'
import { type CohortSums, readSums, type Sums } from './sums.js'
import { type Effort, projectBatches } from './threads.js'
import { type Prospect, type Willingness, willingness } from './willingness.js'

/** A figure that does not apply to a cohort is null, or an empty list. */
export interface CohortProspects extends Willingness {
  meanWealth: Estimate
  sdWealth: Estimate
  equivalentReturn: Estimate | null
  quantiles: { probability: number; value: number }[]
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
  /** In the order of `membersOf`. */
  cohorts: CohortProspects[]
}

const QUANTILES = [0.005, 0.05, 0.25, 0.5, 0.75, 0.95, 0.995]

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
export async function projectOutlook(business: Business, paths: number, effort: Effort): Promise<Outlook> {
  const job = writeJob(business, { measure: 'P', paths, detail: 'wealth' })
  const results = await projectBatches(job, effort)
  const sums = readSums(job, results)
  const basis = basisOf(business.state, business.state.year)
  const injects = business.state.rules.shareholders.deficit === 'inject' || mean(sums.injected) > 0
  return {
    ...(injects && { injectionProbability: estimate(sums.injected), meanInjections: estimate(sums.injections) }),
    defaultProbability: estimate(lifetimeDefaults(sums, job.years)),
    defaultsByYear: range(0, job.years - 1).map((year) => ({
      year: basis.date + year,
      probability: estimate(sums.defaultsIn(year)),
    })),
    cohorts: membersOf(business).map((member, index) => ({
      ...prospects(member, sums.cohort(index), basis, business.state.scenario),
      quantiles: wealthQuantiles(results, index),
    })),
  }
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
  const wealth = givenIssue(sums.of('wealth'))
  const spread = deviation(wealth, givenIssue(sums.of('squaredWealth')))
  const saverAt = (share: number): Prospect => {
    const saver = sums.saver(share)
    const saved = givenIssue(saver.wealth)
    return { mean: mean(saved), sd: mean(deviation(saved, givenIssue(saver.squaredWealth))) }
  }
  const compared = product.savings?.(contract, balances, scenario) !== undefined && mean(sums.of('issued')) > 0
  const first = Math.max(0, contract.joins - basis.date)
  const paidIn = range(first, contract.ends - basis.date - 1).map((year) =>
    givenIssue(sums.premiumsIn(year)).map((premiums) => premiums + (year === 0 ? member.claim : 0)),
  )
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

/** The batches of a standard deviation, linearised around the pooled one. */
function deviation(first: Batched, second: Batched): Batched {
  const centre = mean(first)
  const variance = mean(second) - centre ** 2
  if (variance <= 1e-13 * centre ** 2) return batched(() => 0)
  const sd = Math.sqrt(variance)
  return batched(
    (batch) => sd + (at(second, batch) - mean(second) - 2 * centre * (at(first, batch) - centre)) / (2 * sd),
  )
}

/** The continuous rate at which each year's mean payments grow to the mean wealth; null if there is none. */
function equivalentReturn(paidIn: Batched[], wealth: Batched): Estimate | null {
  const grown = (rate: number, amountOf: (year: Batched, years: number) => number): number =>
    sumBy(
      paidIn.entries(),
      ([index, year]) => amountOf(year, paidIn.length - index) * Math.exp(rate * (paidIn.length - index)),
    )
  let [low, high] = [-2, 2]
  if (!(grown(low, mean) < mean(wealth) && mean(wealth) < grown(high, mean))) return null
  for (let halving = 0; halving < 60; halving++) {
    const middle = (low + high) / 2
    if (grown(middle, mean) < mean(wealth)) low = middle
    else high = middle
  }
  const slope = grown(low, (year, years) => years * mean(year))
  return estimate(batched((batch) => low + (at(wealth, batch) - grown(low, (year) => at(year, batch))) / slope))
}

function wealthQuantiles(results: readonly BatchResult[], cohort: number): CohortProspects['quantiles'] {
  const issued = results.map((result) => {
    const wasIssued = seriesOf(result, `issued ${cohort}`)
    return seriesOf(result, `wealth ${cohort}`).filter((_, path) => wasIssued[path] === 1)
  })
  const sorted = new Float64Array(sumBy(issued, ({ length }) => length))
  let filled = 0
  for (const wealth of issued) {
    sorted.set(wealth, filled)
    filled += wealth.length
  }
  sorted.sort()
  if (sorted.length === 0) return []
  return QUANTILES.map((probability) => ({
    probability,
    value: at(sorted, Math.ceil(probability * sorted.length) - 1),
  }))
}
