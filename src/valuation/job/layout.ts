// All that passes between the host and the kernel, declared once. The build turns it into kernel/layout.ts.
// Dates and years count from today.
import { record } from './record.js'

export const MARKET = record('MarketTerms', {
  start: 'number',
  speed: 'number',
  level: 'number',
  volatility: 'number',
  squareRoot: 'flag',
  stockVolatility: 'number',
  correlation: 'number',
  /** The stock's drift is this multiple of the integrated short rate, plus `stockExcess`. */
  stockCarry: 'number',
  stockExcess: 'number',
  /** ln Z(t, t + s) = logA(s) − B(s)·x − (shift(t + s) − shift(t)) */
  shift: 'list',
  logA: 'list',
  B: 'list',
})

const LIVES = record('LivesTerms', {
  /** From the cohort's name, so that it meets the same draws whoever else is in the book. */
  stream: 'number',
  first: 'int',
  ends: 'int',
  initial: 'number',
  staying: 'number',
  hazards: 'list',
})

export const MORTALITY = record('MortalityTerms', {
  /** The pricing belief. */
  mean: 'number',
  variance: 'number',
  revealed: 'flag',
  /** ln Δ at evenly spaced normal scores. */
  lowestScore: 'number',
  scoreStep: 'number',
  logFrailty: 'list',
  cohorts: { many: LIVES },
})

export const FUND = record('FundTerms', {
  assets: 'number',
  /** What this year's revaluation added to the assets. */
  revalued: 'number',
  yearlyTest: 'flag',
  /** Bonds are a ladder, or zeros of this term. With neither they earn cash, as they do when rates are certain. */
  ladder: 'flag',
  bondTerm: 'int',
  // By year. Today's step 2 has been played already.
  stockShares: 'list',
  bondShares: 'list',
  equity: 'list',
  resetsBacking: 'list',
})

export const CLIQUET = record('CliquetTerms', { guarantee: 'number', participation: 'number' })

export const TERMINAL_BONUS = record('TerminalBonusTerms', {
  guarantee: 'number',
  participation: 'number',
  guaranteedBenefit: 'number',
  term: 'number',
  assetShare: 'number',
})

export const ADJUSTMENTS = ['premium', 'benefit', 'level'] as const

export const ENDOWMENT = record('EndowmentTerms', {
  interest: 'number',
  firstBenefit: 'int',
  riskShare: 'number',
  adjust: 'int',
  notional: 'number',
  agreedBenefit: 'number',
  classicalLoading: 'number',
  // Today's, per survivor.
  benefit: 'number',
  premium: 'number',
  reserve: 'number',
  extraPremium: 'number',
  classicalPremium: 'number',
  classicalReserve: 'number',
})

export const COHORT = record('CohortTerms', {
  /** A cohort that has been onboarded already joins at 0. */
  joins: 'int',
  ends: 'int',
  premiumsUntil: 'int',
  /** Per policy. */
  premium: 'number',
  lives: 'number',
  surrenderRate: 'number',
  claim: 'number',
  backing: 'number',
  /** Its place among the mortal cohorts, or −1. */
  mortalIndex: 'int',
  /** What the outlook compares it with. */
  saver: { optional: record('SaverTerms', { account: 'number', premium: 'number' }) },
  cliquet: { optional: CLIQUET },
  terminalBonus: { optional: TERMINAL_BONUS },
  endowment: { optional: ENDOWMENT },
})

export const JOB = record('JobTerms', {
  years: 'int',
  outlook: 'flag',
  market: MARKET,
  mortality: MORTALITY,
  fund: FUND,
  cohorts: { many: COHORT },
})

/** The market's rows for one year, which opens at `x`. The closing x is the next year's. */
export const MARKET_ROWS = ['x', 'cash', 'stocks'] as const

/**
 * What is summed over the paths: the fund's figures, the defaults of each year, and then each cohort's figures. For
 * the outlook those are followed by its premiums of each year, and its saver's wealth and squared wealth at each share.
 */
export const FUND_SUMS = ['shareholders', 'tradingGain'] as const

export const COHORT_SUMS = [
  'payments',
  'premiums',
  'tradingGain',
  'defaultPut',
  'defaultFree',
  'issueDiscount',
  'issued',
  'wealth',
  'squaredWealth',
  'losses',
  'classicalLosses',
] as const

/** The saver's stock shares: 0, 0.0025, …, 1. */
export const SAVER_SHARES = 401

/** In the kernel each is an enum, which ends with `Count`. */
export const ENUMS = { Adjust: ADJUSTMENTS, MarketRow: MARKET_ROWS, FundSum: FUND_SUMS, Sum: COHORT_SUMS }
export const CONSTANTS = { SAVER_SHARES }
