import { type LedgerYear, partiesOf } from '../../../portfolio/ledger/ledger.js'
import { outcomeOf, shareOf } from '../../../portfolio/ledger/outcomes.js'
import { type RowOf, summary } from '../projection.js'

const COLUMNS = {
  party: 'text',
  ended: 'boolean',
  paid_in: 'amount',
  received: 'amount',
  stake: 'amount',
  transfer: 'amount',
  decided: 'amount',
  share: 'rate?',
  decided_share: 'rate?',
  irr: 'rate?',
  fund_irr: 'rate?',
} as const

export function outcomeRows(ledger: readonly LedgerYear[]): RowOf<typeof COLUMNS>[] {
  return partiesOf(ledger).map(({ name: party }) => {
    const { paidIn, fundIrr, ...outcome } = outcomeOf(party, ledger)
    const { transfer, decided, stake } = outcome
    const shares = { share: shareOf(transfer, stake), decided_share: shareOf(decided, stake) }
    return { party, ...outcome, ...shares, paid_in: paidIn, fund_irr: fundIrr }
  })
}

export const outcomes = summary(COLUMNS, ({ ledger }) => outcomeRows(ledger))
