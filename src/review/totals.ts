import { type Cause, type CauseGroup, causesIn, dateOf } from '../common/causes.js'
import { sumBy } from '../common/numbers.js'
import { growthAt, type LedgerEntry, type LedgerYear, type Transfer } from '../portfolio/ledger/ledger.js'
import { type Money, outcomeOf, shareOf } from '../portfolio/ledger/outcomes.js'
import type { Estimate } from '../valuation/estimate.js'

/** Each standard error here is an upper bound that holds however the transfers' errors are correlated. */
export interface PartyTotals {
  party: string
  /** Whether it has ended. If not, its transfers include an estimate of its future. */
  ended: boolean
  /** Its opening claim and premiums so far; for the shareholders, the opening equity and all paid in since. */
  paidIn: number
  total: Estimate
  /** `total` over `paidIn`; null where nothing was paid in. */
  share: number | null
  decided: Estimate
  happened: Estimate
  /** A cause that did not occur is left out. */
  causes: Partial<Record<Cause, Estimate>>
  /** `paidIn`, and for a cohort in force its premiums to come. */
  stake: number
  /** `total` over `stake`; null where that is not above 0. */
  stakeShare: number | null
  /** For a cohort that has ended, over all years: the annual rate that its money earned, and the same with no transfer. */
  irr: number | null
  fundIrr: number | null
}

export function amountIn(money: Money, { amount, amountAtStart }: Pick<Transfer, 'amount' | 'amountAtStart'>): number {
  return money === 'start' ? amountAtStart : amount
}

function added(parts: readonly (Estimate | undefined)[]): Estimate {
  return { value: sumBy(parts, (part) => part?.value ?? 0), se: sumBy(parts, (part) => part?.se ?? 0) }
}

/**
 * One year's closing value is the next year's opening, so over a party's whole history every valuation but the last
 * cancels. That one is at most as uncertain as the year's opening valuation and its closing transfers together.
 */
function closingError({ fundReturn, growth }: LedgerYear, { ended, valuationSe, transfers }: LedgerEntry): number {
  if (ended) return 0
  const atYearEnd = sumBy(transfers, ({ cause, se }) => (dateOf(cause) === 'end' ? se : 0))
  return (valuationSe + atYearEnd / (1 + fundReturn)) / growth
}

/** A party's transfers over all of `ledger` in the money of the start, or in its last year alone in that year's. */
export function totalsOf(party: string, ledger: readonly LedgerYear[], money: Money): PartyTotals {
  const sums: PartyTotals['causes'] = {}
  let last: [LedgerYear, LedgerEntry] | undefined
  for (const year of money === 'start' ? ledger : ledger.slice(-1)) {
    const entry = year.parties.get(party)
    if (entry === undefined) continue
    last = [year, entry]
    for (const transfer of entry.transfers) {
      const growth = growthAt(year, dateOf(transfer.cause))
      const se = money === 'start' ? transfer.se / growth : transfer.se
      sums[transfer.cause] = added([sums[transfer.cause], { value: amountIn(money, transfer), se }])
    }
  }
  const all = added(Object.values(sums))
  const total = { value: all.value, se: money === 'start' && last ? Math.min(all.se, closingError(...last)) : all.se }
  // A part is also the total less the other parts, which bounds the market's error far more tightly.
  const bounded = ({ value, se }: Estimate): Estimate => ({ value, se: Math.min(se, total.se + (all.se - se)) })
  const ofCauses = (group: CauseGroup): Estimate => bounded(added(causesIn(group).map((cause) => sums[cause])))
  const [decided, happened] = [ofCauses('decided'), ofCauses('happened')]
  const causes = Object.fromEntries(Object.entries(sums).map(([cause, amount]) => [cause, bounded(amount)]))
  const { ended, paidIn, stake, irr, fundIrr } = outcomeOf(party, ledger, money)
  const [share, stakeShare] = [shareOf(total.value, paidIn), shareOf(total.value, stake)]
  return {
    party,
    ended: last ? ended : false,
    paidIn,
    total,
    share,
    decided,
    happened,
    causes,
    stake,
    stakeShare,
    irr,
    fundIrr,
  }
}

/** Whether an amount is within two standard errors of zero, and so may be nothing but sampling error. */
export function withinNoise({ value, se }: Estimate): boolean {
  return Math.abs(value) <= 2 * se
}

/** Whether tables and charts mark an amount as doubtful. One with no standard error is exact, even if it is 0. */
export function isNoise(amount: { value: number; se: number | null } | undefined): boolean {
  return !!amount?.se && withinNoise({ value: amount.value, se: amount.se })
}
