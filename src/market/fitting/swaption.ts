// At-the-money payer swaptions on yearly swaps, for a notional of 1.
import { at, range, sum, sumBy } from '../../common/numbers.js'
import { decayed } from '../term-structure.js'
import { normalProbability, normalQuantile } from './special-functions.js'

export type QuoteKind = 'normal' | 'lognormal'

export interface Swaption {
  expiry: number
  length: number
  /** Today's price of 1 paid at the expiry, and then at each payment. */
  zeros: number[]
  annuity: number
  /** The forward swap rate. */
  strike: number
}

export function atTheMoney(expiry: number, length: number, zeroPrice: (term: number) => number): Swaption {
  const zeros = range(expiry, expiry + length).map(zeroPrice)
  const annuity = sum(zeros.slice(1))
  return { expiry, length, zeros, annuity, strike: (at(zeros, 0) - at(zeros, -1)) / annuity }
}

/** Bachelier's price or Black's. */
export function quotedPrice({ expiry, annuity, strike }: Swaption, kind: QuoteKind, volatility: number): number {
  if (kind === 'normal') return annuity * volatility * Math.sqrt(expiry / (2 * Math.PI))
  return annuity * strike * (2 * normalProbability((volatility * Math.sqrt(expiry)) / 2) - 1)
}

/** The quote that gives this price. No lognormal one reaches the value of the swap's floating leg. */
export function impliedVolatility(swaption: Swaption, kind: QuoteKind, price: number): number | null {
  if (kind === 'normal') return price / quotedPrice(swaption, kind, 1)
  const probability = (1 + price / (swaption.annuity * swaption.strike)) / 2
  return probability < 1 ? (2 * normalQuantile(probability)) / Math.sqrt(swaption.expiry) : null
}

interface Payment {
  /** Its value today. */
  value: number
  /** The standard deviation of its log price at the expiry. */
  spread: number
}

/**
 * The normal score at which the fixed leg is worth par. Newton's method works on the log of gains over costs, which
 * falls steadily even where a negative strike turns the coupons into costs.
 */
function breakEven(payments: Payment[], par: number): number {
  let score = 0
  for (let step = 0; step < 50; step++) {
    const [gains, costs] = [
      { value: 0, slope: 0 },
      { value: par, slope: 0 },
    ]
    for (const { value, spread } of payments) {
      const [side, worth] = [value > 0 ? gains : costs, Math.abs(value) * Math.exp(-spread * (spread / 2 + score))]
      side.value += worth
      side.slope += worth * spread
    }
    const move = Math.log(gains.value / costs.value) / (gains.slope / gains.value - costs.slope / costs.value)
    score += move
    if (!(Math.abs(move) > 1e-9)) break
  }
  return score
}

/** Hull-White's price, by Jamshidian's decomposition. Checked against QuantLib's fits and the kernel's paths. */
export function modelPrice({ expiry, length, zeros, strike }: Swaption, speed: number, volatility: number): number {
  const rateSpread = volatility * Math.sqrt(decayed(2 * speed, expiry))
  const payments = range(1, length).map((year) => ({
    value: (strike + Number(year === length)) * at(zeros, year),
    spread: rateSpread * decayed(speed, year),
  }))
  const score = breakEven(payments, at(zeros, 0))
  const fixedLeg = sumBy(payments, ({ value, spread }) => value * normalProbability(-score - spread))
  return at(zeros, 0) * normalProbability(-score) - fixedLeg
}
