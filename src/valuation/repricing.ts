// The first test of any set of paths under Q: their mean discount factors must be today's zero prices.
import type { Problem } from '../common/errors.js'
import { formatAmount, formatEstimate, plural } from '../common/format.js'
import type { Market } from '../market/market.js'
import { dynamicsOf, integratedVariance, zeroPrice } from '../market/term-structure.js'
import { type Batched, type Estimate, estimate } from './estimate.js'

/** Every year of a long book is tested, on errors from 16 batches, so fewer would raise false alarms. */
export const MOST_ERRORS = 6

/** As a share of the price. Sobol errors can be smaller than any miss that matters. */
export const NEGLIGIBLE = 0.002

/** The true standard error, as a share of the price, beyond which the batches no longer show it. */
const MOST_SPREAD = 0.5

export interface Repricing {
  /** In years from today. */
  term: number
  /** Of 1 due then, on today's curve. */
  price: number
  /** The same on the paths. */
  discount: Estimate
  /** `too-few`: the price rests on paths too rare to be drawn, so it proves nothing if they come close. */
  verdict: 'holds' | 'missed' | 'too-few'
}

/** Whether a mean over the paths is what it should be, within its errors. */
export function agrees({ value, se }: Estimate, expected: number): boolean {
  return Math.abs(value - expected) <= Math.max(MOST_ERRORS * se, NEGLIGIBLE * expected)
}

/** `spread` is the mean's true standard error, as a share of what it should be. */
export function verdictOn(mean: Estimate, expected: number, spread: number): Repricing['verdict'] {
  return !agrees(mean, expected) ? 'missed' : spread > MOST_SPREAD ? 'too-few' : 'holds'
}

/** A Gaussian discount factor is lognormal, so its spread is known. Under CIR it is at most 1, and has no long tail. */
function spreadOf({ rates }: Market, term: number, paths: number): number {
  const dynamics = dynamicsOf(rates, 'Q')
  return dynamics.squareRoot ? 0 : Math.sqrt(Math.expm1(integratedVariance(dynamics, term)) / paths)
}

/** `discounts` are the paths' mean discount factors from `today` to the end of each year. */
export function reprice(market: Market, today: number, discounts: readonly Batched[], paths: number): Repricing[] {
  return discounts.map((batches, year) => {
    const term = year + 1
    const [price, discount] = [zeroPrice(market, today, today + term), estimate(batches)]
    return { term, price, discount, verdict: verdictOn(discount, price, spreadOf(market, term, paths)) }
  })
}

/** One warning if any year fails, with the figures of the last that does. */
export function repricingWarnings(years: readonly Repricing[]): Problem[] {
  const failed = years.filter(({ verdict }) => verdict !== 'holds')
  const [first, last] = [failed.at(0), failed.at(-1)]
  if (first === undefined || last === undefined) return []
  const { term, price, discount } = last
  const onPaths = formatEstimate({ value: 1000 * discount.value, se: 1000 * discount.se })
  const message =
    `the figures cannot be trusted, nor their standard errors: the paths do not reliably reprice today's curve from ` +
    `${plural(first.term, 'year')} on. 1,000 due in ${plural(term, 'year')} is worth ${formatAmount(1000 * price)} on the ` +
    `curve and ${onPaths} on the paths. Check that \`volatility\` is not too high nor \`speed\` too low, or use more paths`
  return [{ field: 'market.rates', message }]
}
