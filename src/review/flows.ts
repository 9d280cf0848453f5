import { CAUSES, type Cause } from '../common/causes.js'
import { sum } from '../common/numbers.js'
import { type LedgerYear, sidesOf } from '../portfolio/ledger/ledger.js'
import type { Money } from '../portfolio/ledger/outcomes.js'
import { amountIn } from './totals.js'

/** What one party paid another on balance. A cause in which the money went the other way is negative. */
export interface Flow {
  payer: string
  receiver: string
  amount: number
  causes: Partial<Record<Cause, number>>
}

/** One year's transfers of one cause, by the parties' positions. */
interface Pool {
  losses: Float64Array
  /** Each gainer's share of all the gains. */
  shares: Float64Array
}

function poolOf({ parties: entries }: LedgerYear, cause: Cause, parties: readonly string[], money: Money): Pool[] {
  const transfers = parties.map((party) => entries.get(party)?.transfers.find((each) => each.cause === cause))
  const side = (key: 'gains' | 'losses'): Float64Array =>
    Float64Array.from(transfers, (transfer) => (transfer ? amountIn(money, sidesOf(transfer)[key]) : 0))
  const gains = side('gains')
  const gained = sum(gains)
  if (gained === 0) return []
  return [{ losses: side('losses'), shares: gains.map((gain) => gain / gained) }]
}

/** What the party at `own` received from each other party, less what it paid them. */
function receipts(pools: readonly Pool[], own: number, count: number): Float64Array {
  const net = new Float64Array(count)
  for (const { losses, shares } of pools) {
    const [loss, share] = [losses[own] ?? 0, shares[own] ?? 0]
    if (loss === 0 && share === 0) continue
    for (let other = 0; other < count; other++) {
      net[other] = (net[other] ?? 0) + share * (losses[other] ?? 0) - loss * (shares[other] ?? 0)
    }
  }
  return net
}

/**
 * Who paid whom is a convention: within a year and cause, each loser pays each gainer in proportion to the gains.
 * The function that is returned gives one party's flows, netted for each pair, largest first.
 */
export function flowsByParty(
  ledger: readonly LedgerYear[],
  parties: readonly string[],
  money: Money,
): (party: string) => Flow[] {
  const pools = CAUSES.map((cause) => ({ cause, all: ledger.flatMap((year) => poolOf(year, cause, parties, money)) }))
  return (party) => {
    const own = parties.indexOf(party)
    const byCause = pools.map(({ cause, all }) => ({ cause, net: receipts(all, own, parties.length) }))
    const flows = parties.flatMap((other, index): Flow[] => {
      const received = sum(byCause.map(({ net }) => net[index] ?? 0))
      if (received === 0) return []
      const causes: Flow['causes'] = {}
      for (const { cause, net } of byCause) if (net[index]) causes[cause] = Math.sign(received) * net[index]
      const [payer, receiver] = received > 0 ? [other, party] : [party, other]
      return [{ payer, receiver, amount: Math.abs(received), causes }]
    })
    return flows.sort((a, b) => b.amount - a.amount)
  }
}
