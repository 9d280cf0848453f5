// Real-world parameters from evenly spaced observations, by exact maximum likelihood given the first one.
import { at, mean, sumBy } from '../../common/numbers.js'
import { decayed } from '../term-structure.js'
import { findPeak } from './likelihood.js'
import { logScaledBessel } from './special-functions.js'

export interface Fitted {
  value: number
  se: number
}

export interface RateFit {
  speed: Fitted
  mean: Fitted
  volatility: Fitted
  /** The mean and standard deviation of the rate one step after this one. */
  next: (rate: number) => { expected: number; spread: number }
}

/** Why a series has no fit: it never moves, drifts away, forgets its past within a step, or reverts to 0 or below. */
export type Misfit = 'constant' | 'no reversion' | 'no memory' | 'no level'

export function covariance(one: readonly number[], other: readonly number[] = one): number {
  const [first, second] = [mean(one), mean(other)]
  return mean(one.map((value, index) => (value - first) * (at(other, index) - second)))
}

interface Regression {
  intercept: number
  slope: number
  /** The mean squared residual. */
  noise: number
  /** The mean and variance of the rates that the steps begin at. */
  centre: number
  variance: number
}

function regress(rates: readonly number[]): Regression | undefined {
  const [before, after] = [rates.slice(0, -1), rates.slice(1)]
  const [centre, variance] = [mean(before), covariance(before)]
  const slope = covariance(before, after) / variance
  const intercept = mean(after) - slope * centre
  const noise = mean(before.map((rate, index) => (at(after, index) - intercept - slope * rate) ** 2))
  return variance > 1e-20 && noise > 1e-20 ? { intercept, slope, noise, centre, variance } : undefined
}

/** Checked against independent fits of real series: see test/samples. */
export function fitVasicek(rates: readonly number[], step: number): RateFit | Misfit {
  const line = regress(rates)
  if (line === undefined) return 'constant'
  const { intercept, slope, noise, centre, variance } = line
  if (slope >= 1) return 'no reversion'
  if (slope <= 0) return 'no memory'
  const steps = rates.length - 1
  const [speed, level] = [-Math.log(slope) / step, intercept / (1 - slope)]
  const volatility = Math.sqrt((2 * speed * noise) / (1 - slope ** 2))
  // The slope, the line's height at the centre and the noise have independent errors.
  const slopeError = Math.sqrt(noise / (steps * variance))
  const logVolatilityBySlope = 1 / (2 * slope * Math.log(slope)) + slope / (1 - slope ** 2)
  return {
    speed: { value: speed, se: slopeError / (slope * step) },
    mean: { value: level, se: Math.hypot(Math.sqrt(noise / steps), (level - centre) * slopeError) / (1 - slope) },
    volatility: {
      value: volatility,
      se: volatility * Math.hypot(Math.sqrt(1 / (2 * steps)), logVolatilityBySlope * slopeError),
    },
    next: (rate) => ({ expected: intercept + slope * rate, spread: Math.sqrt(noise) }),
  }
}

/** `pull` is speed × mean. In these terms the density holds for a speed of 0 or less too, so that one can be found. */
function cirLikelihood(
  rates: readonly number[],
  step: number,
  speed: number,
  pull: number,
  volatility: number,
): number {
  const scale = 2 / (volatility ** 2 * decayed(speed, step))
  const [order, decay] = [(2 * pull) / volatility ** 2 - 1, Math.exp(-speed * step)]
  if (!(order > -1 && Number.isFinite(order + scale + decay))) return Number.NEGATIVE_INFINITY
  return sumBy(rates.slice(1).entries(), ([index, rate]) => {
    const [from, to] = [Math.sqrt(scale * at(rates, index) * decay), Math.sqrt(scale * rate)]
    return Math.log(scale) - (from - to) ** 2 + order * Math.log(to / from) + logScaledBessel(order, 2 * from * to)
  })
}

/** The rates must be above 0. Checked against independent fits of real series: see test/samples. */
export function fitCir(rates: readonly number[], step: number): RateFit | Misfit {
  const line = regress(rates)
  if (line === undefined) return 'constant'
  if (line.slope <= 0) return 'no memory'
  const firstSpeed = Math.max(-Math.log(line.slope) / step, 1 / (step * rates.length))
  const firstVolatility = Math.sqrt(line.noise / (line.centre * decayed(2 * firstSpeed, step)))
  const parameters = ([speed = 0, logPull = 0, logVolatility = 0]: number[]): [number, number, number] => [
    firstSpeed * speed,
    firstSpeed * line.centre * Math.exp(logPull),
    firstVolatility * Math.exp(logVolatility),
  ]
  const peak = findPeak((point) => cirLikelihood(rates, step, ...parameters(point)), [1, 0, 0])
  if (peak === undefined) return line.slope >= 1 ? 'no reversion' : line.intercept > 0 ? 'no memory' : 'no level'
  const [speed, pull, volatility] = parameters(peak.point)
  if (speed <= 0) return 'no reversion'
  const [level, earned] = [pull / speed, decayed(speed, step)]
  // The search ends where the likelihood levels off, which it also does on the way to a mean of 0.
  if (level < 1e-4 * line.centre) return 'no level'
  return {
    speed: { value: speed, se: peak.standardError([firstSpeed, 0, 0]) },
    mean: { value: level, se: level * peak.standardError([-firstSpeed / speed, 1, 0]) },
    volatility: { value: volatility, se: volatility * peak.standardError([0, 0, 1]) },
    next: (rate) => {
      const kept = rate * Math.exp(-speed * step)
      return { expected: kept + pull * earned, spread: volatility * Math.sqrt(earned * (kept + (pull * earned) / 2)) }
    },
  }
}

export function fitStocks(logReturns: readonly number[], step: number): { volatility: Fitted; drift: Fitted } {
  const [count, volatility] = [logReturns.length, Math.sqrt(covariance(logReturns) / step)]
  const se = volatility / Math.sqrt(2 * count)
  return {
    volatility: { value: volatility, se },
    drift: {
      value: mean(logReturns) / step + volatility ** 2 / 2,
      se: volatility * Math.hypot(1 / Math.sqrt(count * step), se),
    },
  }
}

export function fitCorrelation(one: readonly number[], other: readonly number[]): Fitted {
  const spread = Math.sqrt(covariance(one) * covariance(other))
  const value = spread > 0 ? covariance(one, other) / spread : 0
  return { value, se: (1 - value ** 2) / Math.sqrt(one.length) }
}
