import { CAUSE_GROUPS, type Cause, type CauseGroup, causesIn, csvCauses, shownCauses } from '../../common/causes.js'
import { type CsvRow, csvRow } from '../../common/csv.js'
import { decimalsFor, formatAmount, formatCount, formatPercent, moneyStyle, NO_FIGURE } from '../../common/format.js'
import { holdsPolicies, partyPhrase, type Roster, traitsOf } from '../../common/parties.js'
import type { AuditSummary } from '../../review/audit-summary.js'
import type { BetweenYear } from '../../review/between.js'
import type { BridgeYear } from '../../review/bridge.js'
import type { Flow } from '../../review/flows.js'
import { capitalised } from '../../review/names.js'
import { type PartyTotals, withinNoise } from '../../review/totals.js'
import type { Estimate } from '../../valuation/estimate.js'
import { columnsOf } from '../columns.js'
import { type Blocks, paragraph, section } from '../output.js'
import { type Column, table } from '../table.js'

const MAX_PARTIES = 40
const MAX_FLOWS = 15

export function sentenceBlock({ sentences, generations }: Pick<AuditSummary, 'sentences' | 'generations'>): string {
  const [scope = '', ...findings] = sentences
  return [
    paragraph([generations?.note, scope].filter(Boolean).join(' ')),
    ...findings.map((finding) => paragraph(finding, '- ', '  ')),
  ].join('\n')
}

/** The mark has a place of its own after the digits, so that they line up with or without it. */
function marked<Row>(heading: string, decimals: number, pick: (row: Row) => Estimate | undefined): Column<Row> {
  const cell = (amount: Estimate | undefined): string => {
    if (amount === undefined) return `${NO_FIGURE} `
    return formatAmount(amount.value, { decimals, signed: true }) + (amount.se > 0 && withinNoise(amount) ? '~' : ' ')
  }
  return { heading: `${heading} `, cell: (row) => cell(pick(row)) }
}

/** The cohorts with the largest gains and losses, and every other party, in their usual order. */
function largest(parties: PartyTotals[], roster: Roster): PartyTotals[] {
  const size = ({ party, total }: PartyTotals): number =>
    holdsPolicies(roster(party)) ? Math.abs(total.value) : Number.MAX_VALUE
  const kept = new Set(parties.toSorted((a, b) => size(b) - size(a)).slice(0, MAX_PARTIES))
  return parties.filter((party) => kept.has(party))
}

function partyTable({ parties, causes }: AuditSummary, roster: Roster, all: boolean): Blocks {
  const rows = all ? parties : largest(parties, roster)
  const decimals = decimalsFor(
    rows.flatMap((row) => [row.total, ...Object.values(row.causes)].map(({ value }) => value)),
    4,
  )
  const group = (name: CauseGroup): Column<PartyTotals>[] =>
    causesIn(name)
      .filter((cause) => causes.includes(cause))
      .map((cause, index) => ({
        ...marked<PartyTotals>(cause, decimals, (row) => row.causes[cause]),
        ...(index === 0 ? { group: CAUSE_GROUPS[name] } : {}),
      }))
  const make = columnsOf(rows)
  const columns: Column<PartyTotals>[] = [
    { heading: 'Party', align: 'left', cell: ({ party, ended }) => `${party}${ended ? '' : ' *'}` },
    ...group('decided'),
    ...group('happened'),
    { ...marked('Total', decimals, (row: PartyTotals) => row.total), group: '' },
    ...make.amount('±', (row) => row.total.se || null, { decimals }),
    ...make.amount('Paid in', (row) => row.paidIn, {
      decimals: decimalsFor(
        rows.map((row) => row.paidIn),
        4,
      ),
    }),
    { heading: 'Share', cell: ({ share }) => formatPercent(share, { decimals: 1, signed: true }) },
  ]
  const legend = [
    '~ within two standard errors of zero',
    ...(rows.some(({ ended }) => !ended) ? ['* not ended, so it includes an estimate of the future'] : []),
  ]
  return [
    section('Transfers by party and cause:', `${table(rows, columns)}\n${legend.join('   ')}`),
    rows.length < parties.length &&
      paragraph(
        `These are the ${rows.length} largest of ${formatCount(parties.length)} parties; --all shows every one.`,
      ),
  ]
}

function flowTable({ flows, flowsOmitted, causes }: AuditSummary, all: boolean): string | false {
  const decimals = decimalsFor(
    flows.map(({ amount }) => amount),
    4,
  )
  const rows = all ? flows : flows.slice(0, MAX_FLOWS)
  const make = columnsOf(rows)
  const columns = [
    ...make.text('Payer', (row) => row.payer),
    ...make.text('Receiver', (row) => row.receiver),
    ...make.amount('Amount', (row) => row.amount, { decimals }),
    ...causes
      .flatMap((cause) => make.amount(cause, (row) => row.causes[cause], { decimals }))
      .map((column, index): Column<Flow> => (index === 0 ? { ...column, group: 'Of which' } : column)),
  ]
  const pairs = flows.length + flowsOmitted
  const cut =
    rows.length < pairs
      ? ` (the ${formatCount(rows.length)} largest of ${formatCount(pairs)} pairs${all ? '' : '; --all shows more'})`
      : ''
  return rows.length > 0 && section(`Who paid whom, on balance${cut}:`, table(rows, columns))
}

function bridgeTable({ bridge, cohort, causes }: AuditSummary, roster: Roster): string | false {
  if (bridge === null || cohort === null) return false
  const decimals = decimalsFor(
    bridge.flatMap((row) => [row.opening, row.premiums, row.benefits, row.closing]),
    5,
  )
  const make = columnsOf(bridge)
  const { paidIn, paidOut } = traitsOf(roster(cohort))
  const columns = [
    ...make.figure('Year', (row) => row.year),
    ...make.amount('Opening value', (row) => row.opening, { decimals }),
    ...make.amount(paidIn.short, (row) => row.premiums, { decimals, signed: true }),
    ...make.amount('Expenses', (row) => row.expenses && -row.expenses, { decimals, signed: true }),
    ...make.amount('Fund return', (row) => row.fundReturn, { decimals, signed: true }),
    ...causes.map((cause) => marked<BridgeYear>(cause, decimals, (row) => row.transfers[cause])),
    ...make.amount(paidOut.short, (row) => -row.benefits, { decimals, signed: true }),
    ...make.amount('Closing value', (row) => row.closing, { decimals }),
  ]
  const title = `${capitalised(partyPhrase(roster(cohort)))}, from opening to closing market value, in each year's own money:`
  return section(title, table(bridge, columns))
}

function betweenTable({ between, currency }: AuditSummary, roster: Roster): string | false {
  if (between === undefined || between.years.length === 0) return false
  type Row = Omit<BetweenYear, 'year'> & { year: number | string }
  const rows: Row[] = [...between.years, ...(between.years.length > 1 ? [{ ...between, year: 'All' }] : [])]
  const amounts = rows.flatMap((row) => [row.amount, ...Object.values(row.causes)].map(({ value }) => value))
  const { decimals } = moneyStyle(amounts, currency, 4)
  const columns = [
    ...columnsOf(rows).figure('Year', (row) => row.year),
    ...shownCauses((cause) => between.causes[cause]).map((cause) =>
      marked<Row>(cause, decimals, (row) => row.causes[cause]),
    ),
    { ...marked<Row>('Total', decimals, (row) => row.amount), group: '' },
  ]
  const title = `From ${partyPhrase(roster(between.payer))} to ${partyPhrase(roster(between.receiver))}; a minus went the other way:`
  return section(title, `${table(rows, columns)}\n~ within two standard errors of zero`)
}

export function auditText(summary: AuditSummary, roster: Roster, all: boolean): Blocks {
  if (summary.parties.length === 0) return [sentenceBlock(summary)]
  if (summary.between)
    return [sentenceBlock(summary), betweenTable(summary, roster), paragraph(summary.notes.slice(0, -2).join(' '))]
  return [
    sentenceBlock(summary),
    bridgeTable(summary, roster),
    ...partyTable(summary, roster, all),
    flowTable(summary, all),
    paragraph(summary.notes.join(' ')),
  ]
}

/** One row for each party, or for each year of the bridge. */
export function auditCsv({ parties, bridge, between, causes }: AuditSummary): CsvRow[] {
  const { standard, extra } = csvCauses((cause) => causes.includes(cause))
  const byCause = (columns: Cause[], amounts: PartyTotals['causes']): CsvRow =>
    csvRow(Object.fromEntries(columns.map((cause) => [cause, amounts[cause] ?? { value: null, se: null }])))
  if (between) {
    const { payer, receiver, years } = between
    return years.map(({ year, amount, causes: own }) => ({
      ...csvRow({ year, payer, receiver, amount }),
      ...byCause([...standard, ...extra], own),
    }))
  }
  if (bridge === null)
    return parties.map(({ causes: own, ...totals }) => ({
      ...csvRow(totals),
      ...byCause([...standard, ...extra], own),
    }))
  const hasExpenses = bridge.some(({ expenses }) => expenses)
  return bridge.map(({ year, opening, premiums, expenses = 0, fundReturn, transfers, benefits, closing }) => ({
    ...csvRow({ year, openingValue: opening, premiums, fundReturn }),
    ...byCause(standard, transfers),
    ...csvRow({ benefits, closingValue: closing }),
    ...byCause(extra, transfers),
    ...(hasExpenses && { expenses }),
  }))
}
