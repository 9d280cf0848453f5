// The shapes of an ensemble's results. Amounts of transfers are discounted to the start.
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

/** What terms and decisions moved, and the rest: the reward or price of risk, and any gap between beliefs. */
export type Part = 'decided' | 'rest'

export interface PresentSpread extends Spread {
  /** The share of histories in which it is below 0. */
  lossFrequency: number
}

/** A party's transfers, discounted at cash. */
export interface PresentValues extends Record<Part, PresentSpread> {
  /** For its spread. Its mean adds two parts that mean different things. */
  total: PresentSpread
  causes: Partial<Record<Cause, PresentSpread>>
}

export interface MeanOutcome {
  /** Its mean stake, over the histories in which it took part. */
  stake: number
  /** The histories in which it has a realised return. In a group, its cohorts' returns are weighted by stake. */
  ended: number
  irr: Mean | null
  /** What the fund earned on the same premiums. */
  fundIrr: Mean | null
}

export interface MeanUnevenness {
  all: Mean
  decided: Mean
}

/** The figures by which rules are ranked. */
export const CRITERIA = ['decidedUnevenness', 'unevenness', 'defaultOrInjection', 'shareholdersDecided', 'irr'] as const
export type Criterion = (typeof CRITERIA)[number]

export interface PartySpread {
  party: string
  /** The histories in which it took part. In the others its transfers count as 0. */
  tookPart: number
  /** Divided by the fund's growth, as are `causes`. The histories in which it did worst weigh most, so the mean is no subsidy. */
  total: Spread
  /** A cause that occurred in no history is left out. */
  causes: Partial<Record<Cause, Spread>>
  presentValue: PresentValues
  outcome: MeanOutcome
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
