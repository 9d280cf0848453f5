// What each party put in and got out over a whole history, in the money of its start.
import { CAUSE_TRAITS } from '../../common/causes.js'
import { sumBy } from '../../common/numbers.js'
import { holdsPolicies, traitsOf } from '../../common/parties.js'
import { internalRate } from './irr.js'
import { growthAt, type LedgerEntry, type LedgerYear } from './ledger.js'

/** `start` divides each amount by the fund's growth since the run began. `year` leaves it as it was recorded. */
export type Money = 'start' | 'year'

export interface Outcome {
  /** Whether it has ended. If not, its transfers include an estimate of its future. */
  ended: boolean
  paidIn: number
  received: number
  /** `paidIn`, and for a cohort in force its premiums to come. */
  stake: number
  transfer: number
  decided: number
  /** For a cohort that has ended: the annual rate that its money earned, and the same had its transfer been 0. */
  irr: number | null
  fundIrr: number | null
}

/** A party's years. `opens` is its book value in the run's first year, and 0 in any other. */
type Years = { index: number; year: LedgerYear; entry: LedgerEntry; opens: number }[]

function returnOf(years: Years, scale: number): number | null {
  const flows = new Array<number>((years.at(-1)?.index ?? 0) + 2).fill(0)
  for (const { index, entry, opens } of years) {
    flows[index] = (flows[index] ?? 0) - opens - entry.paidIn
    flows[index + 1] = scale * entry.paidOut
  }
  const gotNothing = flows.some((amount) => amount < 0) && flows.every((amount) => amount <= 0)
  return gotNothing ? -1 : internalRate(flows)
}

export function outcomeOf(party: string, ledger: readonly LedgerYear[], money: Money = 'start'): Outcome {
  const years: Years = ledger.flatMap((year, index) => {
    const entry = year.parties.get(party)
    return entry ? [{ index, year, entry, opens: index === 0 ? entry.opening : 0 }] : []
  })
  const worth: typeof growthAt = (year, date) => (money === 'start' ? 1 / growthAt(year, date) : 1)
  const paidIn = sumBy(years, ({ year, entry, opens }) => {
    // A refund lowers what a cohort paid in. The shareholders' withdrawal is received.
    const net = (amount: number): number => (traitsOf(entry).isRefunded ? amount : Math.max(0, amount))
    return (
      net(opens) * worth(year, 'opening') +
      net(entry.paidIn) * worth(year, 'start') +
      entry.injection * worth(year, 'end')
    )
  })
  const received = sumBy(years, ({ year, entry }) => {
    const withdrawn = traitsOf(entry).isRefunded ? 0 : Math.max(0, -entry.paidIn)
    return withdrawn * worth(year, 'start') + entry.paidOut * worth(year, 'end')
  })
  const transfers = years.flatMap(({ entry }) => entry.transfers)
  const transfer = sumBy(transfers, ({ amountAtStart }) => amountAtStart)
  const decided = sumBy(transfers, ({ cause, amountAtStart }) =>
    CAUSE_TRAITS[cause].group === 'decided' ? amountAtStart : 0,
  )
  const last = years.at(-1)
  const ended = last?.entry.ended ?? false
  const hasReturn =
    ended && money === 'start' && last !== undefined && holdsPolicies({ name: party, kind: last.entry.kind })
  return {
    ended,
    paidIn,
    received,
    stake: paidIn + (last ? last.entry.premiumsToCome * worth(last.year, 'start') : 0),
    transfer,
    decided,
    irr: hasReturn ? returnOf(years, 1) : null,
    fundIrr:
      hasReturn && received > 0 && received > transfer ? returnOf(years, (received - transfer) / received) : null,
  }
}

/** An amount over a stake; null unless that is above 0. */
export function shareOf(amount: number, stake: number): number | null {
  return stake > 0 ? amount / stake : null
}

/**
 * How far the parties' shares of their stakes lie apart: their standard deviation, weighted by stake. Its error is a
 * bound that holds however the amounts' errors are correlated.
 */
export function unevennessOf(parties: readonly { stake: number; amount: { value: number; se: number } }[]): {
  value: number
  se: number
} {
  const staked = parties.filter(({ stake }) => stake > 0)
  const stakes = sumBy(staked, ({ stake }) => stake)
  if (staked.length < 2) return { value: 0, se: 0 }
  const mean = sumBy(staked, ({ amount }) => amount.value) / stakes
  const rootMeanSquare = (deviation: (party: (typeof staked)[number]) => number): number =>
    Math.sqrt(sumBy(staked, (party) => party.stake * deviation(party) ** 2) / stakes)
  return {
    value: rootMeanSquare(({ stake, amount }) => amount.value / stake - mean),
    se: rootMeanSquare(({ stake, amount }) => amount.se / stake),
  }
}
