// The shapes of an ensemble's results. Amounts of transfers are in the money of the start.
import type { Cause } from '../../portfolio/events.js'
import type { Status } from '../../portfolio/state.js'

/** `count` of `of` histories, with Wilson's 95% confidence interval. */
export interface Frequency {
  count: number
  of: number
  value: number
  low: number
  high: number
}

/** A mean over histories. A single history gives no standard error. */
export interface Mean {
  value: number
  se: number | null
}

/** How a figure is spread over the histories that count in it. */
export interface Spread {
  histories: number
  mean: Mean
  p05: number
  p25: number
  p50: number
  p75: number
  p95: number
}

export interface DefaultYear {
  year: number
  /** The histories that began this year. */
  atRisk: number
  inYear: Frequency
  /** In this year or before. */
  cumulative: Frequency
}

export const MEASURES = ['guarantee', 'participation', 'premium', 'stocks', 'bonds', 'equityPaidIn', 'equity'] as const
export type Measure = (typeof MEASURES)[number]

export interface FanPoint extends Spread {
  /** For a cohort, the year in which it joins. */
  year: number
  /** Null for a measure of the whole fund. */
  cohort: string | null
}

/** Only onboardings with an open term count. */
export interface UnfairOnboardings {
  count: number
  of: number
  /** Null if there was none to count. It has no interval, because one history's years are not independent. */
  share: number | null
  byYear: (Frequency & { year: number })[]
}

export interface PartySpread {
  party: string
  /** The histories in which it took part. In the others its transfers count as 0. */
  tookPart: number
  total: Spread
  /** A cause that occurred in no history is left out. */
  causes: Partial<Record<Cause, Spread>>
}

export interface RankedHistory {
  run: string
  /** 1 is the worst. */
  rank: number
  status: Status
  lastYear: number
  /** What the cohorts lost in a default. */
  shortfall: number
  shareholdersTransfer: number
}
