// The standard formula's parameters. docs/solvency.md says where each comes from.
import type { RulesName } from '../../scenario/solvency/keys.js'

/** A figure by term in years: linear between its points, and level beyond them. */
export type ByTerm = readonly (readonly [term: number, value: number])[]

/** A spot rate r moves in its direction by max(least, relative·r + added), with |r| for r if `ofSize`. */
export interface RateMove {
  direction: 1 | -1
  relative: ByTerm
  added: ByTerm
  least: number
  ofSize: boolean
  /** No rate is taken below it, and one that is already lower stays where it is. */
  floor?: ByTerm
}

/** Beyond `from` years, a curve moves as its extrapolation does. */
export interface Extrapolation {
  from: number
  /** The forward rate that it starts at is that of so many years before `from`. */
  forwardYears: number
  speed: number
  /** The move of the ultimate forward rate. */
  ultimateMove: number
}

export interface Rules {
  up: RateMove
  down: RateMove
  extrapolation?: Extrapolation
  /** The capital of year t costs `cost`·max(`decay`^t, `leastWeight`). */
  riskMargin: { cost: number; decay: number; leastWeight: number }
}

const byYear = (perUnit: number, values: number[]): ByTerm => values.map((value, index) => [index + 1, value / perUnit])
const percents = (...values: number[]): ByTerm => byYear(100, values)
const basisPoints = (...values: number[]): ByTerm => byYear(10_000, values)
const NOTHING: ByTerm = [[1, 0]]

export const RULES: Record<RulesName, Rules> = {
  2016: {
    up: {
      direction: 1,
      relative: [
        ...percents(70, 70, 64, 59, 55, 52, 49, 47, 44, 42, 39, 37, 35, 34, 33, 31, 30, 29, 27, 26),
        [90, 0.2],
      ],
      added: NOTHING,
      least: 0.01,
      ofSize: true,
    },
    down: {
      direction: -1,
      relative: [
        ...percents(75, 65, 56, 50, 46, 42, 39, 36, 33, 31, 30, 29, 28, 28, 27, 28, 28, 28, 29, 29),
        [90, 0.2],
      ],
      added: NOTHING,
      // So a negative rate stays where it is.
      least: 0,
      ofSize: false,
    },
    riskMargin: { cost: 0.06, decay: 1, leastWeight: 1 },
  },
  2027: {
    up: {
      direction: 1,
      relative: percents(61, 53, 49, 46, 45, 41, 37, 34, 32, 30, 30, 30, 30, 29, 28, 28, 27, 26, 26, 25),
      added: basisPoints(214, 186, 172, 161, 158, 144, 130, 119, 112, 105, 105, 105, 105, 102, 98, 98, 95, 91, 91, 88),
      least: Number.NEGATIVE_INFINITY,
      ofSize: false,
    },
    down: {
      direction: -1,
      relative: percents(58, 51, 44, 40, 40, 38, 37, 38, 39, 40, 41, 42, 43, 44, 45, 47, 48, 49, 49, 50),
      added: basisPoints(116, 99, 83, 74, 71, 67, 63, 62, 61, 61, 60, 60, 59, 58, 57, 56, 55, 54, 52, 50),
      least: Number.NEGATIVE_INFINITY,
      ofSize: false,
      floor: [
        [7, -0.0125],
        [20, -0.00893],
      ],
    },
    extrapolation: { from: 20, forwardYears: 5, speed: 0.11, ultimateMove: 0.0015 },
    riskMargin: { cost: 0.0475, decay: 0.96, leastWeight: 0.5 },
  },
}

// What follows is the same under both sets of rules.

/** In the order in which they are listed, which also settles a tie. */
export const SHOCK_NAMES = [
  'interest-up',
  'interest-down',
  'equity',
  'mortality',
  'longevity',
  'catastrophe',
  'expense',
  'lapse-up',
  'lapse-down',
  'lapse-mass',
] as const
export type ShockName = (typeof SHOCK_NAMES)[number]

/** A table's rate q becomes factor·q, plus `firstYear` in the first year. */
export interface MortalityMove {
  factor: number
  firstYear: number
}

export const SIZES = {
  equity: 0.39,
  mortality: { factor: 1.15, firstYear: 0 },
  longevity: { factor: 0.8, firstYear: 0 },
  catastrophe: { factor: 1, firstYear: 0.0015 },
  expense: { factor: 1.1, inflation: 0.01 },
  lapseUp: { factor: 1.5, mostFall: 0 },
  lapseDown: { factor: 0.5, mostFall: 0.2 },
  massLapse: 0.4,
}

/** The correlations of each risk with those before it. */
export type Correlations = readonly (readonly number[])[]

export const CORRELATIONS = {
  /** Interest and equity, by the interest shock that counts. */
  market: { 'interest-up': [[], [0]], 'interest-down': [[], [0.5]] },
  /** Mortality, longevity, expense, lapse and catastrophe. */
  life: [[], [-0.25], [0.25, 0.25], [0, 0.25, 0.5], [0.25, 0, 0.25, 0.25]],
  /** Market and life. */
  basic: [[], [0.25]],
}

export const OPERATIONAL = { mostOfBasic: 0.3, ofPremiums: 0.04, ofBestEstimate: 0.0045 }
