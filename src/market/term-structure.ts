import { at } from '../common/numbers.js'
import { logDiscountCurve } from './curve.js'
import type { Market, Measure, RateModel } from './market.js'

/** dx = speed·(level − x)dt + volatility·dW, with √x on the last term if `squareRoot`. */
export interface Dynamics {
  speed: number
  level: number
  volatility: number
  squareRoot: boolean
}

/** Every model here is affine: ln Z(t, t + s) = logA(s) − B(s)·x(t) − (shift(t + s) − shift(t)). */
export interface TermStructure {
  logA: (term: number) => number
  B: (term: number) => number
  /** The deterministic part of the short rate, integrated up to a date. */
  shift: (date: number) => number
}

export function dynamicsOf(rates: RateModel, measure: Measure): Dynamics {
  if (rates.model === 'constant') return { speed: 0, level: 0, volatility: 0, squareRoot: false }
  const { speed, volatility } = rates
  const premium = rates.riskPrice * volatility
  if (rates.model === 'cir') {
    const pulled = measure === 'Q' ? speed + premium : speed
    // Without volatility the square-root formulas divide by zero, and the Gaussian ones are exact.
    return { speed: pulled, level: (speed * rates.mean) / pulled, volatility, squareRoot: volatility > 1e-6 }
  }
  const realLevel = rates.model === 'vasicek' ? rates.mean : premium / speed
  return { speed, level: measure === 'Q' ? realLevel - premium / speed : realLevel, volatility, squareRoot: false }
}

/** ∫ e^(−κu) du over a term: how much of today's x is earned during it. */
export function decayed(speed: number, term: number): number {
  return speed === 0 ? term : -Math.expm1(-speed * term) / speed
}

/** The variance of x integrated over a term. */
export function integratedVariance({ speed, volatility }: Dynamics, term: number): number {
  if (volatility === 0) return 0
  return (volatility / speed) ** 2 * (term - 2 * decayed(speed, term) + decayed(2 * speed, term))
}

function gaussian(dynamics: Dynamics): Omit<TermStructure, 'shift'> {
  const B = (term: number): number => decayed(dynamics.speed, term)
  return { B, logA: (term) => -dynamics.level * (term - B(term)) + integratedVariance(dynamics, term) / 2 }
}

/** The CIR closed form, arranged so that a small volatility does not cancel to noise. */
function squareRoot({ speed, level, volatility }: Dynamics): Omit<TermStructure, 'shift'> {
  const root = Math.hypot(speed, Math.SQRT2 * volatility)
  const excess = volatility ** 2 / (root + speed)
  return {
    B: (term) => decayed(root, term) / (1 - excess * decayed(root, term)),
    logA: (term) =>
      ((-2 * speed * level) / volatility ** 2) * (excess * term + Math.log1p(-excess * decayed(root, term))),
  }
}

const curves = new WeakMap<object, (years: number) => number>()

/** No recorded market has a stress. */
export interface StressedMarket extends Market {
  /** A deterministic addition to the short rate, integrated from `date` to each whole year after it. */
  stress?: { date: number; integrated: readonly number[] }
}

export function termStructure(market: StressedMarket): TermStructure {
  const [own, { stress }] = [modelStructure(market), market]
  return stress ? { ...own, shift: (date) => own.shift(date) + at(stress.integrated, date - stress.date) } : own
}

function modelStructure({ rates, curveDate }: Market): TermStructure {
  const dynamics = dynamicsOf(rates, 'Q')
  const affine = dynamics.squareRoot ? squareRoot(dynamics) : gaussian(dynamics)
  if (rates.model !== 'hull-white') return { ...affine, shift: () => 0 }
  const curve = curves.get(rates.curve) ?? logDiscountCurve(rates.curve)
  curves.set(rates.curve, curve)
  return { ...affine, shift: (date) => curve(date - curveDate) + integratedVariance(dynamics, date - curveDate) / 2 }
}

/** The price at `date` of 1 paid at `maturity`. */
export function zeroPrice(market: Market, date: number, maturity: number): number {
  const { logA, B, shift } = termStructure(market)
  return Math.exp(logA(maturity - date) - B(maturity - date) * market.x - (shift(maturity) - shift(date)))
}

/** The annual yield of a zero, linear between whole terms. A term of 0 has none. */
export function spotYield(market: Market, date: number, term: number): number {
  if (Number.isInteger(term)) return term === 0 ? 0 : zeroPrice(market, date, date + term) ** (-1 / term) - 1
  const below = Math.floor(term)
  const low = spotYield(market, date, below)
  return low + (term - below) * (spotYield(market, date, below + 1) - low)
}

/** Hull-White's own short rate jumps at every point of its curve, so it reads and reports the one-year yield. */
export function shortRate(market: Market, date: number): number {
  return market.rates.model === 'hull-white' ? 1 / zeroPrice(market, date, date + 1) - 1 : market.x
}

export function continuousShortRate(market: Market, date: number): number {
  return market.rates.model === 'hull-white' ? Math.log1p(shortRate(market, date)) : market.x
}

/** The x at which the market shows `rate`: the short rate, or the annual yield of a term above 0. */
export function matchRate(market: Market, date: number, rate: number, term = 0): number {
  const years = term === 0 && market.rates.model === 'hull-white' ? 1 : term
  if (years === 0) return rate
  const atZero = Math.log(zeroPrice({ ...market, x: 0 }, date, date + years))
  return (atZero + years * Math.log1p(rate)) / termStructure(market).B(years)
}
