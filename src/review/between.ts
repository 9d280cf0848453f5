// Did one party pay for another? The flow between them, and the one figure that needs no convention.
import { CAUSES, type Cause, dateOf } from '../common/causes.js'
import type { Generation, Joiner } from '../common/generations.js'
import { sum, sumBy } from '../common/numbers.js'
import { growthAt, type LedgerYear, type Transfer } from '../portfolio/ledger/ledger.js'
import { type Money, shareOf } from '../portfolio/ledger/outcomes.js'
import type { Estimate } from '../valuation/estimate.js'
import { amountIn, withinNoise } from './totals.js'

export interface BetweenYear {
  year: number
  amount: Estimate
  causes: Partial<Record<Cause, Estimate>>
}

/** What the onboarding of the later party's year did to the earlier one's value. It covers all who joined in that year. */
export interface OnboardingEffect {
  earlier: string
  later: string
  /** The years in which the later one joined while the earlier one was in force. */
  years: number[]
  effect: Estimate
  /** Of the earlier one's stake; null where that is nothing. */
  share: number | null
}

/** Every amount goes from `payer` to `receiver`, and is negative where money went the other way. Errors are upper bounds. */
export interface Between {
  /** Where nothing passed on balance, the two in the order given. */
  payer: string
  receiver: string
  amount: Estimate
  /** `amount` over each one's stake; null where that is nothing. */
  payerShare: number | null
  receiverShare: number | null
  withinSamplingError: boolean
  causes: Partial<Record<Cause, Estimate>>
  /** Those in which anything passed. */
  years: BetweenYear[]
  /** Null unless one of them joined during these years, while the other was in force. */
  onboarding: OnboardingEffect | null
}

/** A party, the names that it has in the ledger, and its stake. */
export type Side = Generation & { stake: number }

function estimateIn(year: LedgerYear, transfer: Transfer, money: Money): Estimate {
  const growth = money === 'start' ? growthAt(year, dateOf(transfer.cause)) : 1
  return { value: amountIn(money, transfer), se: transfer.se / growth }
}

/** Each transfer's error counts by how far the flow moves with it. */
function flowOf(year: LedgerYear, cause: Cause, [from, to]: [Set<string>, Set<string>], money: Money): Estimate {
  const moves = [...year.parties].flatMap(([party, { transfers }]) =>
    transfers.filter((each) => each.cause === cause).map((each) => ({ party, ...estimateIn(year, each, money) })),
  )
  const total = (sign: number, among?: Set<string>): number =>
    sumBy(moves, ({ party, value }) => (among?.has(party) === false ? 0 : Math.max(0, sign * value)))
  const [gains, paid, got, paidBack, gotBack] = [total(1), total(-1, from), total(1, to), total(-1, to), total(1, from)]
  if (gains === 0) return { value: 0, se: 0 }
  const value = (paid * got - paidBack * gotBack) / gains
  const slope = (party: string, gained: boolean): number => {
    if (!gained) return from.has(party) ? got : to.has(party) ? gotBack : 0
    return (to.has(party) ? paid : from.has(party) ? -paidBack : 0) - value
  }
  return { value, se: sumBy(moves, (move) => Math.abs(slope(move.party, move.value > 0)) * move.se) / gains }
}

/** A year shares random numbers only with its two neighbours, which at most doubles the variance of a sum. */
function overYears(parts: readonly Estimate[]): Estimate {
  const errors = parts.map(({ se }) => se)
  return {
    value: sumBy(parts, ({ value }) => value),
    se: Math.min(sum(errors), Math.SQRT2 * Math.hypot(...errors)),
  }
}

function added(parts: readonly Estimate[]): Estimate {
  return { value: sumBy(parts, ({ value }) => value), se: sumBy(parts, ({ se }) => se) }
}

function yearsBetween(ledger: readonly LedgerYear[], from: Side, to: Side, money: Money): BetweenYear[] {
  const names: [Set<string>, Set<string>] = [new Set(from.cohorts), new Set(to.cohorts)]
  return ledger.flatMap((year) => {
    const flows = CAUSES.map((cause) => [cause, flowOf(year, cause, names, money)] as const).filter(
      ([, { value }]) => value !== 0,
    )
    const amount = added(flows.map(([, flow]) => flow))
    return flows.length === 0 ? [] : [{ year: year.year, amount, causes: Object.fromEntries(flows) }]
  })
}

function onboardingEffect(
  ledger: readonly LedgerYear[],
  sides: [Side, Side],
  joiners: readonly Joiner[],
  money: Money,
): OnboardingEffect | null {
  const joining = new Map(joiners.map(({ name, joins }) => [name, joins]))
  // The shareholders and the estate are there before anyone.
  const joins = (party: string): number => joining.get(party) ?? Number.NEGATIVE_INFINITY
  const first = ({ cohorts }: Side): number => Math.min(...cohorts.map(joins))
  const [earlier, later] = first(sides[1]) < first(sides[0]) ? [sides[1], sides[0]] : sides
  const effects = ledger.flatMap((year) => {
    const there = earlier.cohorts.flatMap((name) => (joins(name) < year.year && year.parties.get(name)) || [])
    if (there.length === 0 || !later.cohorts.some((name) => joins(name) === year.year)) return []
    const own = there.flatMap(({ transfers }) => transfers.filter(({ cause }) => cause === 'onboarding'))
    return [{ year: year.year, ...added(own.map((transfer) => estimateIn(year, transfer, money))) }]
  })
  if (effects.length === 0) return null
  const [effect, years] = [overYears(effects), effects.map(({ year }) => year)]
  return { earlier: earlier.name, later: later.name, years, effect, share: shareOf(effect.value, earlier.stake) }
}

/** `ledger` is that of single cohorts, and no name may be on both sides. */
export function betweenOf(
  ledger: readonly LedgerYear[],
  [a, b]: [Side, Side],
  joiners: readonly Joiner[],
  money: Money,
): Between {
  const forward = yearsBetween(ledger, a, b, money)
  const [payer, receiver] = sumBy(forward, ({ amount }) => amount.value) < 0 ? [b, a] : [a, b]
  const years = payer === a ? forward : yearsBetween(ledger, b, a, money)
  const amount = overYears(years.map((year) => year.amount))
  const causes = CAUSES.filter((cause) => years.some((year) => year.causes[cause])).map((cause) => [
    cause,
    overYears(years.flatMap((year) => year.causes[cause] ?? [])),
  ])
  return {
    payer: payer.name,
    receiver: receiver.name,
    amount,
    payerShare: shareOf(amount.value, payer.stake),
    receiverShare: shareOf(amount.value, receiver.stake),
    withinSamplingError: withinNoise(amount),
    causes: Object.fromEntries(causes),
    years,
    onboarding: onboardingEffect(ledger, [a, b], joiners, money),
  }
}
