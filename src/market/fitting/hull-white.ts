import { createRequire } from 'node:module'
import { at, clamp, mean, range, sumBy } from '../../common/numbers.js'
import { modelPrice, type Swaption } from './swaption.js'

type Search = (
  cost: (x: number) => number,
  options: { lowerBound: number; upperBound: number; tolerance: number },
) => number

const goldenSection: Search = createRequire(import.meta.url)('minimize-golden-section-1d')

export interface PricedSwaption extends Swaption {
  price: number
}

export interface HullWhiteFit {
  speed: number
  volatility: number
  /** Σ (model/market − 1)². */
  error: number
}

/** What a scenario accepts. */
export const SPEEDS = { min: 0.0001, max: 20 }
export const VOLATILITIES = { min: 1e-7, max: 0.5 }

const GRID_STEPS = 24

/** Prices are nearly proportional to the volatility, so a few Gauss-Newton steps settle it. */
function fitVolatility(quotes: readonly PricedSwaption[], speed: number): HullWhiteFit {
  const ratios = (volatility: number): number[] =>
    quotes.map((quote) => modelPrice(quote, speed, volatility) / quote.price)
  const bounded = (volatility: number): number => clamp(volatility, VOLATILITIES.min, VOLATILITIES.max)
  let volatility = bounded(0.01 / mean(ratios(0.01)))
  for (let step = 0, moved = 1; step < 20 && moved > 1e-9 * volatility; step++) {
    const here = ratios(volatility)
    const slopes = ratios(volatility * (1 + 1e-5)).map((ratio, index) => (ratio - at(here, index)) / 1e-5)
    const pull = sumBy(slopes.entries(), ([index, slope]) => slope * (1 - at(here, index)))
    const next = bounded(volatility * (1 + Math.max(-0.9, pull / sumBy(slopes, (slope) => slope ** 2))))
    moved = Math.abs(next - volatility)
    volatility = next
  }
  return { speed, volatility, error: sumBy(ratios(volatility), (ratio) => (ratio - 1) ** 2) }
}

/**
 * Least squares in the relative errors of the prices. A given speed is kept. Quotes often say little about the speed,
 * and a joint Levenberg-Marquardt search then stops short, so it is bracketed on a grid and searched by itself.
 */
export function fitHullWhite(quotes: readonly PricedSwaption[], speed?: number): HullWhiteFit {
  if (speed !== undefined) return fitVolatility(quotes, speed)
  const fitAt = (step: number): HullWhiteFit =>
    fitVolatility(quotes, Math.min(SPEEDS.max, SPEEDS.min * (SPEEDS.max / SPEEDS.min) ** (step / GRID_STEPS)))
  const errors = range(0, GRID_STEPS).map((step) => fitAt(step).error)
  const best = errors.indexOf(Math.min(...errors))
  const bounds = { lowerBound: Math.max(0, best - 1), upperBound: Math.min(GRID_STEPS, best + 1) }
  return fitAt(goldenSection((step) => fitAt(step).error, { ...bounds, tolerance: 1e-9 }))
}
