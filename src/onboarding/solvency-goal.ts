// The equation of `equity: {solvencyRatio}`.
import { mean } from '../common/numbers.js'
import { estimate } from '../valuation/estimate.js'
import type { Requirement } from '../valuation/solvency/requirement.js'
import type { Residual } from './equations.js'

/** The least equity is found once the ratio is above its target by no more than this. */
const WINDOW = { errors: 0.2, ofTarget: 1e-7 }

export interface RatioReading extends Residual {
  figure: string
  isRate: boolean
  actual: number
  target: number
}

/**
 * The residual is the own funds that are lacking. Unlike the ratio it is nearly linear in the equity, and it has a
 * value where the SCR is 0.
 */
export function solvencyReading({ ratio, ownFunds, scr }: Requirement, target: number, rounding: number): RatioReading {
  const funds = mean(ownFunds)
  if (ratio === null) {
    const figure = 'with an SCR of 0, the amount of own funds'
    const [met, tolerable] = [Math.abs(funds) <= rounding, funds >= -rounding]
    return { figure, isRate: false, actual: funds, target: 0, value: -funds, unit: 1, met, tolerable }
  }
  const { value: actual, se } = estimate(ratio)
  const window = Math.max(WINDOW.errors * se, WINDOW.ofTarget * target)
  return {
    figure: 'the solvency ratio',
    isRate: true,
    actual,
    target,
    value: (target + window / 2) * mean(scr) - funds,
    unit: mean(scr),
    met: actual >= target && actual <= target + window,
    tolerable: actual >= target,
  }
}
