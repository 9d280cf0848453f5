import { sha256 } from '../../common/hash.js'
import type { Measure } from '../../market/market.js'
import { basisOf } from '../../portfolio/basis.js'
import { BATCHES } from '../estimate.js'
import { streamSeed } from '../streams.js'
import { type Business, membersOf } from './business.js'
import { cohortTerms } from './cohorts.js'
import { marketTerms, mortalityTerms } from './draws.js'
import { fundTerms } from './fund.js'
import { hedgeTerms } from './hedge.js'
import { JOB, MORTALITY } from './layout.js'
import { poolsDeaths } from './pooling.js'
import { encode } from './record.js'
import { samplingTerms } from './sampling.js'
import { longestYield, responseTerms, sharingTerms } from './sharing.js'
import { tariffsOf } from './tariffs.js'

export interface Projection {
  measure: Measure
  paths: number
  /** What is kept for each path beyond the sums: the cohorts' wealth, or the first year's outcomes. */
  detail?: 'wealth' | 'first-year' | undefined
  /** Stops early; by default it runs until the last cohort ends. */
  years?: number | undefined
}

export interface Job {
  numbers: Float64Array
  years: number
  cohorts: number
  pathsPerBatch: number
  seed: string
  detail: Projection['detail']
  /** Jobs with equal keys have equal draws, or equal results. */
  keys: { market: string; deaths: string; result: string }
}

/** Every batch has the same number of paths. */
export function wholeBatches(paths: number): number {
  return BATCHES * Math.ceil(paths / BATCHES)
}

const digest = (numbers: Float64Array): string => sha256(new Uint8Array(numbers.buffer))

/** Writes a projection as the list of numbers that the kernel reads. */
export function writeJob(business: Business, { measure, paths, detail, years: horizon }: Projection): Job {
  const { state } = business
  const members = membersOf(business)
  const mortal = members.filter(({ contract }) => contract.age !== undefined)
  const longest = Math.max(1, ...members.map(({ contract }) => contract.ends - state.year))
  const years = horizon ?? longest
  const pools = business.pooled ?? (measure === 'Q' && poolsDeaths(state.scenario, state.year))
  const mortality = mortalityTerms(business, mortal, measure, pools)
  const { tiers, tariffs, tariffOf } = tariffsOf(members, business, pools)
  const places = new Map(mortal.map((member, index) => [member, index]))
  const context = { business, basis: basisOf(state, state.year), tariffOf, mortal: places }
  const reach = Math.max(longest, years) + Math.max(state.scenario.fund.bondTerm ?? 0, longestYield(state))
  const market = marketTerms(state.market, measure, state.year, reach)
  const sampling = samplingTerms(state.scenario, years)
  const fund = fundTerms(business, years)
  const numbers = encode(JOB, {
    years,
    outlook: detail === 'wealth',
    market,
    sampling,
    hedge: measure === 'Q' ? hedgeTerms(business, members, market, fund) : undefined,
    mortality,
    fund,
    sharing: sharingTerms(state, years),
    response: responseTerms(state),
    tiers,
    tariffs,
    cohorts: members.map((member) => cohortTerms(member, context)),
  })
  const seed = streamSeed(state.scenario.seed, measure, state.year)
  const pathsPerBatch = wholeBatches(paths) / BATCHES
  const sample = `${seed} ${pathsPerBatch}`
  const keys = {
    market: `${sample} ${sampling.run} ${JSON.stringify(state.market)}`,
    deaths: `${sample} ${years} ${digest(encode(MORTALITY, mortality))}`,
    result: `${sample} ${detail} ${digest(numbers)}`,
  }
  return { numbers, years, cohorts: members.length, pathsPerBatch, seed, detail, keys }
}
