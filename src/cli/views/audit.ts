import {
  CAUSE_GROUPS,
  CAUSES,
  type Cause,
  type CauseGroup,
  causesIn,
  csvCauses,
  shownCauses,
} from '../../common/causes.js'
import { type CsvRow, csvRow } from '../../common/csv.js'
import { decimalsFor, formatCount, formatPercent } from '../../common/format.js'
import { sumBy } from '../../common/numbers.js'
import { holdsPolicies, partyPhrase, type Roster, traitsOf } from '../../common/parties.js'
import type { AuditSummary } from '../../review/audit-summary.js'
import type { BetweenYear } from '../../review/between.js'
import type { Flow } from '../../review/flows.js'
import { capitalised } from '../../review/names.js'
import type { PartyTotals } from '../../review/totals.js'
import { columnsOf } from '../columns.js'
import { moneyColumns } from '../money-columns.js'
import { type Blocks, paragraph, section } from '../output.js'
import { type Column, lesser, table } from '../table.js'
import { windowWidth } from '../window.js'
import { outcomeBlocks } from './outcomes.js'

const MAX_PARTIES = 40
const MAX_FLOWS = 15

export function sentenceBlock({ sentences, generations }: Pick<AuditSummary, 'sentences' | 'generations'>): string {
  const [scope = '', ...findings] = sentences
  return [
    paragraph([generations?.note, scope].filter(Boolean).join(' ')),
    ...findings.map((finding) => paragraph(finding, '- ', '  ')),
  ].join('\n')
}

/** Where the window is narrow, the causes that moved least give way first. */
function causeRanks(causes: readonly Cause[], size: (cause: Cause) => number): (cause: Cause) => number {
  const ranked = causes.toSorted((a, b) => size(b) - size(a))
  return (cause) => ranked.indexOf(cause)
}

/** The cohorts with the largest gains and losses, and every other party, in their usual order. */
function largest(parties: PartyTotals[], roster: Roster): PartyTotals[] {
  const size = ({ party, total }: PartyTotals): number =>
    holdsPolicies(roster(party)) ? Math.abs(total.value) : Number.MAX_VALUE
  const kept = new Set(parties.toSorted((a, b) => size(b) - size(a)).slice(0, MAX_PARTIES))
  return parties.filter((party) => kept.has(party))
}

function partyTable({ parties, causes, currency }: AuditSummary, roster: Roster, all: boolean): Blocks {
  const rows = all ? parties : largest(parties, roster)
  const amounts = rows.flatMap((row) => [row.total, ...Object.values(row.causes)].map(({ value }) => value))
  const money = moneyColumns(rows, amounts, currency, 4)
  const rankOf = causeRanks(causes, (cause) => sumBy(rows, (row) => Math.abs(row.causes[cause]?.value ?? 0)))
  const group = (name: CauseGroup): Column<PartyTotals>[] =>
    causesIn(name)
      .filter((cause) => causes.includes(cause))
      .map((cause, index) => ({
        ...money.marked(cause, (row) => row.causes[cause]),
        lesser: cause === 'default' ? 0 : rankOf(cause),
        ...(index === 0 ? { group: CAUSE_GROUPS[name] } : {}),
      }))
  const decimals = decimalsFor(
    rows.map((row) => row.stake / money.scale),
    4,
  )
  const columns: Column<PartyTotals>[] = [
    { heading: 'Party', align: 'left', cell: ({ party, ended }) => `${party}${ended ? '' : ' *'}` },
    ...group('decided'),
    ...group('happened'),
    { ...money.marked('Total', (row) => row.total), group: '' },
    ...lesser(
      3.5,
      money.amount('±', (row) => row.total.se || null),
    ),
    ...lesser(
      CAUSES.length,
      money.amount('Stake', (row) => row.stake, { decimals }),
    ),
    { heading: 'Share', cell: ({ stakeShare }) => formatPercent(stakeShare, { decimals: 1, signed: true }) },
  ]
  const legend = [
    '~ within two standard errors of zero',
    ...(rows.some(({ ended }) => !ended) ? ['* not ended, so it includes an estimate of the future'] : []),
  ]
  return [
    section(
      `Transfers by party and cause${money.unit}:`,
      `${table(rows, columns)}\n${legend.join(windowWidth() < 100 ? '\n' : '   ')}`,
    ),
    rows.length < parties.length &&
      paragraph(
        `These are the ${rows.length} largest of ${formatCount(parties.length)} parties; --all shows every one.`,
      ),
  ]
}

function flowTable({ flows, flowsOmitted, causes, currency }: AuditSummary, all: boolean): string | false {
  const rows = all ? flows : flows.slice(0, MAX_FLOWS)
  const [make, money] = [
    columnsOf(rows),
    moneyColumns(
      rows,
      flows.map(({ amount }) => amount),
      currency,
      4,
    ),
  ]
  const rankOf = causeRanks(causes, (cause) => sumBy(rows, (row) => Math.abs(row.causes[cause] ?? 0)))
  const columns = [
    ...make.text('Payer', (row) => row.payer),
    ...make.text('Receiver', (row) => row.receiver),
    ...money.amount('Amount', (row) => row.amount),
    ...causes
      .flatMap((cause) =>
        lesser(
          1 + rankOf(cause),
          money.amount(cause, (row) => row.causes[cause]),
        ),
      )
      .map((column, index): Column<Flow> => (index === 0 ? { ...column, group: 'Of which' } : column)),
  ]
  const pairs = flows.length + flowsOmitted
  const cut =
    rows.length < pairs
      ? `, for the ${formatCount(rows.length)} largest of ${formatCount(pairs)} pairs${all ? '' : ' (--all shows more)'}`
      : ''
  return rows.length > 0 && section(`Who paid whom, on balance${money.unit}${cut}:`, table(rows, columns))
}

function bridgeTable({ bridge, cohort, causes, currency }: AuditSummary, roster: Roster): string | false {
  if (bridge === null || cohort === null) return false
  const money = moneyColumns(
    bridge,
    bridge.flatMap((row) => [row.opening, row.premiums, row.benefits, row.closing]),
    currency,
  )
  const { paidIn, paidOut } = traitsOf(roster(cohort))
  // No column is a lesser one, because the bridge must add up.
  const columns = [
    ...columnsOf(bridge).figure('Year', (row) => row.year),
    ...money.amount('Opening value', (row) => row.opening),
    ...money.amount(paidIn.short, (row) => row.premiums, { signed: true }),
    ...money.amount('Expenses', (row) => row.expenses && -row.expenses, { signed: true }),
    ...money.amount('Fund return', (row) => row.fundReturn, { signed: true }),
    ...causes.map((cause) => money.marked(cause, (row) => row.transfers[cause])),
    ...money.amount(paidOut.short, (row) => -row.benefits, { signed: true }),
    ...money.amount('Closing value', (row) => row.closing),
  ]
  const title = `${capitalised(partyPhrase(roster(cohort)))}, from opening to closing market value, in each year's own money${money.unit}:`
  return section(title, table(bridge, columns))
}

function betweenTable({ between, currency }: AuditSummary, roster: Roster): string | false {
  if (between === undefined || between.years.length === 0) return false
  type Row = Omit<BetweenYear, 'year'> & { year: number | string }
  const rows: Row[] = [...between.years, ...(between.years.length > 1 ? [{ ...between, year: 'All' }] : [])]
  const amounts = rows.flatMap((row) => [row.amount, ...Object.values(row.causes)].map(({ value }) => value))
  const money = moneyColumns(rows, amounts, currency, 4)
  const columns = [
    ...columnsOf(rows).figure('Year', (row) => row.year),
    ...shownCauses((cause) => between.causes[cause]).map((cause) => money.marked(cause, (row) => row.causes[cause])),
    { ...money.marked('Total', (row) => row.amount), group: '' },
  ]
  const title = `From ${partyPhrase(roster(between.payer))} to ${partyPhrase(roster(between.receiver))}${money.unit}; a minus went the other way:`
  return section(title, `${table(rows, columns)}\n~ within two standard errors of zero`)
}

export function auditText(summary: AuditSummary, roster: Roster, all: boolean): Blocks {
  if (summary.parties.length === 0) return [sentenceBlock(summary)]
  if (summary.between)
    return [sentenceBlock(summary), betweenTable(summary, roster), paragraph(summary.notes.join(' '))]
  return [
    sentenceBlock(summary),
    bridgeTable(summary, roster),
    ...partyTable(summary, roster, all),
    ...outcomeBlocks(summary, all ? summary.parties : largest(summary.parties, roster), roster),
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
    return parties.map(({ causes: own, stake, stakeShare, irr, fundIrr, ...totals }) => ({
      ...csvRow(totals),
      ...byCause(standard, own),
      ...csvRow({ stake, stakeShare, irr, fundIrr }),
      ...byCause(extra, own),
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
