// The interest shocks. A curve here is a list of annual spot rates, for 1, 2, 3, … years.
import { at, range } from '../../common/numbers.js'
import type { Market } from '../../market/market.js'
import { decayed, type StressedMarket, termStructure } from '../../market/term-structure.js'
import type { ByTerm, Extrapolation, RateMove, Rules } from './rules.js'

export type Curve = readonly number[]

function valueAt(term: number, points: ByTerm): number {
  const above = points.findIndex(([each]) => each > term)
  if (above <= 0) return at(points, above)[1]
  const [[from, low], [to, high]] = [at(points, above - 1), at(points, above)]
  return low + ((high - low) * (term - from)) / (to - from)
}

function moved(rate: number, term: number, { direction, relative, added, least, ofSize }: RateMove): number {
  const move = valueAt(term, relative) * (ofSize ? Math.abs(rate) : rate) + valueAt(term, added)
  return rate + direction * Math.max(least, move)
}

/** −ln P(term). */
const logDiscount = (curve: Curve, term: number): number => term * Math.log1p(at(curve, term - 1))

function extrapolated(curve: Curve, term: number, ultimateRate: number, method: Extrapolation): number {
  const { from, forwardYears, speed } = method
  const forward = (logDiscount(curve, from) - logDiscount(curve, from - forwardYears)) / forwardYears
  const ultimate = Math.log1p(ultimateRate)
  return logDiscount(curve, from) + ultimate * (term - from) + (forward - ultimate) * decayed(speed, term - from)
}

export function shockedCurve(curve: Curve, rules: Rules, way: 'up' | 'down', ultimateRate: number): number[] {
  const [move, { extrapolation }] = [rules[way], rules]
  const direct = curve.map((rate, index) => moved(rate, index + 1, move))
  const unfloored = (term: number): number => {
    if (extrapolation === undefined || term <= extrapolation.from) return at(direct, term - 1)
    const shockedUltimate = ultimateRate + move.direction * extrapolation.ultimateMove
    const change =
      extrapolated(direct, term, shockedUltimate, extrapolation) -
      extrapolated(curve, term, ultimateRate, extrapolation)
    return Math.expm1((logDiscount(curve, term) + change) / term)
  }
  return curve.map((rate, index) => {
    const term = index + 1
    return move.floor ? Math.max(unfloored(term), Math.min(rate, valueAt(term, move.floor))) : unfloored(term)
  })
}

export function spotCurve(market: Market, date: number, years: number): number[] {
  const { logA, B, shift } = termStructure(market)
  return range(1, years).map((term) =>
    Math.expm1((B(term) * market.x - logA(term) + shift(date + term) - shift(date)) / term),
  )
}

/** The market with the deterministic shift that gives it this curve at `date`. It must have no stress yet. */
export function withCurve(market: Market, date: number, curve: Curve): StressedMarket {
  const own = spotCurve(market, date, curve.length)
  const integrated = range(1, curve.length).map((term) => logDiscount(curve, term) - logDiscount(own, term))
  return { ...market, stress: { date, integrated: [0, ...integrated] } }
}

/** No volatility in rates or stocks, on the same zero prices up to so many years. */
export function withoutVolatility(market: Market, date: number, years: number): StressedMarket {
  const certain: Market = {
    rates: { model: 'constant', rate: 0 },
    stocks: { volatility: 0, correlation: 0 },
    x: 0,
    curveDate: date,
  }
  return withCurve(certain, date, spotCurve(market, date, years))
}
