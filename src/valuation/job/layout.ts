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

export const SAMPLING = record('SamplingTerms', {
  /** So many years at a time are built by a Brownian bridge: a power of 2. */
  run: 'int',
  // Sobol dimensions. The first two are by year, to the end of the last run.
  ofRate: 'list',
  ofStocks: 'list',
  firstOfThird: 'int',
  ofFrailty: 'int',
})

/** By year: the return is likened to its forward rate + deviation·(ofStocks·stock shock + ofRate·rate shock). */
export const HEDGE = record('HedgeTerms', {
  weight: 'number',
  /** Today's assets less claims; and for each put on the guarantee, how many are sold where the surplus is lost. */
  surplus: 'number',
  defaultPuts: 'list',
  deviations: 'list',
  strikes: 'list',
  ofStocks: 'list',
  ofRate: 'list',
})

export const ANNUITY = record('AnnuityTerms', {
  interest: 'number',
  /** The date from which it is valued. */
  first: 'int',
  firstBenefit: 'int',
  premiumsUntil: 'int',
  ends: 'int',
})

const LIVES = record('LivesTerms', {
  /** From the cohort's name, so that it meets the same draws whoever else is in the book. */
  stream: 'number',
  first: 'int',
  ends: 'int',
  initial: 'number',
  staying: 'number',
  hazards: 'list',
  /** A pooled cohort's deaths are as Δ expects. For each year, `places` has its hazard's place in `pooledHazards`. */
  pooled: 'flag',
  places: 'list',
  annuity: { optional: ANNUITY },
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
  pooledHazardCount: 'int',
  pooledHazards: 'list',
  /** Whether some claim depends on what the pooled deaths teach. */
  learnsFromPool: 'flag',
  cohorts: { many: LIVES },
})

export const SOLVENCY_TESTS = ['yearly', 'maturities', 'books'] as const

const SHAREHOLDERS = record('ShareholderTerms', {
  payout: 'number',
  minEquity: 'number',
  ofBonus: 'number',
  injects: 'flag',
})

export const FUND = record('FundTerms', {
  assets: 'number',
  /** What this year's revaluation added to the assets. */
  revalued: 'number',
  solvencyTest: 'int',
  shareholders: SHAREHOLDERS,
  /** Bonds are a ladder, or zeros of this term. With neither they earn cash, as they do when rates are certain. */
  ladder: 'flag',
  bondTerm: 'int',
  // By year. Today's step 2 has been played already.
  stockShares: 'list',
  bondShares: 'list',
  equity: 'list',
  resetsBacking: 'list',
})

export const TARGETS = ['income', 'rate', 'yield', 'distribution'] as const

const ACCOUNTING = record('AccountingTerms', {
  /** Each is −1 where it follows the mean remaining term, which is at most `longestTerm`. */
  yieldTerm: 'int',
  release: 'number',
  longestTerm: 'number',
  recognised: 'number',
  interestReserve: { optional: record('InterestReserveTerms', { reference: 'number', speed: 'number', years: 'int' }) },
})

export const SHARING = record('SharingTerms', {
  bonusReserve: 'number',
  hiddenReserves: 'number',
  interestReserve: 'number',
  share: 'number',
  target: 'int',
  /** By the kind of target: the rate, the spread or the share distributed. */
  targetRate: 'number',
  targetTerm: 'int',
  buffer: 'number',
  inertia: 'number',
  hasDeclared: 'flag',
  lastDeclared: 'number',
  corridor: { optional: record('CorridorTerms', { min: 'number', max: 'number' }) },
  /** For each year, what had entered the reserve before today and is not yet overdue. */
  holding: { optional: record('HoldingTerms', { years: 'int', earlierAdditions: 'list' }) },
  ceiling: 'number',
  longTerm: 'int',
  exitReserve: 'number',
  exitHidden: 'number',
  exitMax: 'number',
  mutual: 'flag',
  accounting: { optional: ACCOUNTING },
})

const RESPONSE = record('ResponseTerms', { yieldTerm: 'int', points: 'int', gaps: 'list', extras: 'list' })

/** In both, `ends` is the date at which the last of its cohorts does. */
export const TIER = record('TierTerms', { guarantee: 'number', participation: 'number', ends: 'int' })

export const TARIFF = record('TariffTerms', {
  tier: 'int',
  ends: 'int',
  accountCharge: 'number',
  surrenderCharge: 'number',
  surrenderRate: 'number',
  /** A year's surrender rate w becomes min(1, max(surrenderFactor·w, w − mostSurrenderFall)). */
  surrenderFactor: 'number',
  mostSurrenderFall: 'number',
})

const CLIQUET = record('CliquetTerms', { guarantee: 'number', participation: 'number' })

const FULL_CLIQUET = record('FullCliquetTerms', {
  tariff: 'int',
  premiumCharge: 'number',
  deathBenefit: 'number',
  /** For each of its years, if it has a death benefit. */
  costsOfCover: 'list',
})

const TERMINAL_BONUS = record('TerminalBonusTerms', {
  guarantee: 'number',
  participation: 'number',
  guaranteedBenefit: 'number',
  term: 'number',
  assetShare: 'number',
})

export const ADJUSTMENTS = ['premium', 'benefit', 'level'] as const

const ENDOWMENT = record('EndowmentTerms', {
  annuity: ANNUITY,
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
  /** Per policy for each of its years, and as a share of each premium. */
  expenses: { optional: record('ExpenseTerms', { perPolicy: 'list', ofPremiums: 'number' }) },
  cliquet: { optional: CLIQUET },
  fullCliquet: { optional: FULL_CLIQUET },
  terminalBonus: { optional: TERMINAL_BONUS },
  endowment: { optional: ENDOWMENT },
})

export const JOB = record('JobTerms', {
  years: 'int',
  outlook: 'flag',
  market: MARKET,
  sampling: SAMPLING,
  hedge: { optional: HEDGE },
  mortality: MORTALITY,
  fund: FUND,
  sharing: { optional: SHARING },
  response: { optional: RESPONSE },
  tiers: { many: TIER },
  tariffs: { many: TARIFF },
  cohorts: { many: COHORT },
})

/** The market's rows for one year, which opens at `x`. The closing x is the next year's. Shocks are standard normals. */
export const MARKET_ROWS = ['x', 'cash', 'stocks', 'rateShock', 'stockShock'] as const

/**
 * What is summed over the paths: the fund's figures, those of each year, and then each cohort's figures. For
 * the outlook those are followed by its premiums of each year, and its saver's wealth and squared wealth at each share.
 */
export const FUND_SUMS = [
  'shareholders',
  'tradingGain',
  'estate',
  'estateTradingGain',
  'injections',
  'injected',
] as const

/** `discount` is to the year's end, on every path, solvent or not. `outgo` is today's value of benefits and expenses. */
export const YEAR_SUMS = ['defaults', 'discount', 'outgo'] as const

export const COHORT_SUMS = [
  'payments',
  'premiums',
  'expenses',
  'tradingGain',
  'hedgeGain',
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
export const ENUMS = {
  Adjust: ADJUSTMENTS,
  MarketRow: MARKET_ROWS,
  SolvencyTest: SOLVENCY_TESTS,
  Target: TARGETS,
  FundSum: FUND_SUMS,
  YearSum: YEAR_SUMS,
  Sum: COHORT_SUMS,
}
export const CONSTANTS = { SAVER_SHARES }
