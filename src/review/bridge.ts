import { type Cause, type CauseDate, dateOf } from '../common/causes.js'
import { sumBy } from '../common/numbers.js'
import type { LedgerYear } from '../portfolio/ledger/ledger.js'
import type { Estimate } from '../valuation/estimate.js'

/** In the money of its own year: opening + premiums − expenses + fundReturn + Σ transfers − benefits = closing. */
export interface BridgeYear {
  year: number
  /** The market value at the last year end. In the run's first year it is the claim, or the equity. */
  opening: number
  /** For the shareholders, equity paid in and injections. */
  premiums: number
  /** A cohort's own. Left out where it has none. */
  expenses?: number
  /** What the fund's return adds to the party's value after onboarding and premiums, and any revaluation before. */
  fundReturn: number
  /** A cause that did not occur is left out. */
  transfers: Partial<Record<Cause, Estimate>>
  /** For the shareholders, dividends and the final payout. */
  benefits: number
  closing: number
}

/** A party's way from opening to closing market value. No line is a remainder, so its adding up is a real check. */
export function bridgeOf(ledger: readonly LedgerYear[], party: string): BridgeYear[] {
  return ledger.flatMap(({ year, fundReturn, revaluation, parties }) => {
    const entry = parties.get(party)
    if (entry === undefined) return []
    const { opening, paidIn, expenses, injection, paidOut, closing, transfers } = entry
    const movedAt = (date: CauseDate): number =>
      sumBy(transfers, ({ cause, amount }) => (dateOf(cause) === date ? amount : 0))
    const revalued = (opening + movedAt('opening')) * revaluation
    const invested = opening + movedAt('opening') + revalued + paidIn - expenses + movedAt('start')
    return {
      year,
      opening,
      premiums: paidIn + injection,
      ...(expenses !== 0 && { expenses }),
      fundReturn: revalued + invested * fundReturn,
      transfers: Object.fromEntries(transfers.map(({ cause, amount, se }) => [cause, { value: amount, se }])),
      benefits: paidOut,
      closing,
    }
  })
}
