import { formatPercent } from '../../common/format.js'
import { holdsPolicies, type Roster } from '../../common/parties.js'
import type { AuditSummary } from '../../review/audit-summary.js'
import type { PartyTotals } from '../../review/totals.js'
import { columnsOf } from '../columns.js'
import { type Blocks, paragraph, section } from '../output.js'
import { table } from '../table.js'

function returnsTable(parties: PartyTotals[]): string | false {
  const rows = parties.filter(({ irr }) => irr !== null)
  const make = columnsOf(rows)
  const gap = ({ irr, fundIrr }: PartyTotals): number | null =>
    irr === null || fundIrr === null ? null : irr - fundIrr
  const columns = [
    ...make.text('Party', (row) => row.party),
    ...make.percent('Its return', (row) => row.irr),
    ...make.percent("The fund's", (row) => row.fundIrr),
    { heading: 'Difference', cell: (row: PartyTotals) => formatPercent(gap(row), { signed: true }) },
  ]
  return (
    rows.length > 0 &&
    section('Yearly return of those that have ended, and the same with no transfer:', table(rows, columns))
  )
}

/** What the parties shown have earned, and how evenly the whole book was treated. */
export function outcomeBlocks({ parties, unevenness }: AuditSummary, shown: PartyTotals[], roster: Roster): Blocks {
  const compared = parties.filter(({ party, stake }) => holdsPolicies(roster(party)) && stake > 0)
  const [all, decided] = [unevenness.all, unevenness.decided].map(({ value }) => formatPercent(value, { decimals: 1 }))
  return [
    returnsTable(shown),
    compared.length > 1 &&
      paragraph(
        `Unevenness, the spread of the policyholders' shares, is ${all} over all causes and ${decided} over what ` +
          'was decided. It is 0 where all gained or lost the same share of their stake.',
      ),
  ]
}
