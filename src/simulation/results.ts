import type { Problem } from '../common/errors.js'
import type { Labelled } from '../common/generations.js'
import type { SolvedTerm } from '../portfolio/events.js'
import type { ScenarioOptions } from '../scenario/load.js'
import type { ProductName } from '../scenario/products.js'
import type { RunInfo } from '../store/store.js'
import type { Estimate } from '../valuation/estimate.js'
import type { CohortProspects } from '../valuation/outlook.js'

export interface Progress {
  /** What is being done, such as `solving` or `year 2031`. */
  label: string
  done: number
  total: number
}

export interface WorkOptions extends ScenarioOptions {
  /** By default, all cores. The count never changes a figure. */
  threads?: number | undefined
  onProgress?: ((progress: Progress) => void) | undefined
  onWarning?: ((warning: Problem) => void) | undefined
}

/** The year's step 2, which `value` and `outlook` both begin with. */
export interface PricedBook extends Labelled {
  /** The run whose recorded state was taken. A scenario has none. */
  run?: string
  year: number
  paths: number
  /** The wall time spent drawing scenarios, solving and projecting. */
  seconds: number
  /** Whether every open term met its equation. True where nothing was open. */
  fair: boolean
  /** Why the terms are not fair, and what could be tried, in plain sentences. */
  findings: string[]
  /** The open terms, as they were solved. */
  solved: SolvedTerm[]
  /** How many projections of the book solving took. */
  projections: number
  plan: { year: number; stocks: number; bonds: number; equity: number }[]
}

export interface CohortTerms {
  name: string
  /** For a group, this and `joins` are those of its first cohort, and a term in which its cohorts differ is null. */
  product: ProductName
  /** Only for a group that has several. */
  products?: ProductName[]
  joins: number
  guarantee: number | null
  participation: number | null
  /** Per policy. Null for an endowment still to join, whose premium depends on what is known by then. */
  premium: number | null
}

export interface CohortValue extends CohortTerms {
  /** Null for a product that has none. */
  premiumCharge: number | null
  claim: number
  marketValue: Estimate
  npv: Estimate
  stake: Estimate
  relativeNpv: Estimate
  defaultPut: Estimate
  defaultPutRatio: Estimate
  issueProbability: Estimate
}

export interface ValueResult extends PricedBook {
  assets: number
  cohorts: CohortValue[]
  shareholders: { npv: Estimate; marketValue: Estimate }
  /** With `bonus`. */
  estate?: { npv: Estimate; marketValue: Estimate }
  /** Over the book's lifetime, under Q. The outlook gives the real world's. */
  defaultProbability: Estimate
  /** The martingale test: zero within its standard error. */
  leak: Estimate
}

export interface CohortOutlook extends CohortTerms, CohortProspects {}

export interface OutlookResult extends PricedBook {
  defaultProbability: Estimate
  defaultsByYear: { year: number; probability: Estimate }[]
  /** With `deficit: inject`, or where the fund is overdrawn on some path. The mean is discounted. */
  injectionProbability?: Estimate
  meanInjections?: Estimate
  cohorts: CohortOutlook[]
}

export interface RunResult extends RunInfo {
  /** The years that this call added. 0 means that the run was already complete. */
  yearsAdded: number
  /** Whether the run had years before this call. */
  resumed: boolean
  /** Whether `signal` stopped the work early, at a year's end. */
  interrupted: boolean
  /** There if the call changed the title, the currency or a group of a run that was recorded before. */
  relabelled?: true
}
