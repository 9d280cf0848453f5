// An ensemble's transfers and returns, party by party.
import { type Cause, type CauseGroup, causesIn } from '../../common/causes.js'
import { type CsvRow, csvRow } from '../../common/csv.js'
import { plural } from '../../common/format.js'
import { partyPhrase } from '../../common/parties.js'
import type { MeanBetween } from '../../review/ensembles/between.js'
import type { EnsembleAudit } from '../../review/ensembles/operations.js'
import { rosterOfEnsemble } from '../../review/ensembles/roster.js'
import { capitalised } from '../../review/names.js'
import type { EnsembleResults, Mean, Part, PartySpread, PresentSpread } from '../../store/ensembles/results.js'
import { columnsOf } from '../columns.js'
import { type MoneyColumns, moneyColumns } from '../money-columns.js'
import { type Blocks, paragraph, section } from '../output.js'
import { type Column, lesser, table } from '../table.js'
import { clipped, shownMean } from './spreads.js'

const PARTS: [part: Part, label: string, group: CauseGroup][] = [
  ['decided', 'Decided', 'decided'],
  ['rest', 'The rest', 'happened'],
]

/** Each part after its causes. */
function causesAndParts<Figure>(
  figures: Record<Part, Figure> & { causes: Partial<Record<Cause, Figure>> },
): { label: string; figure: Figure }[] {
  return PARTS.flatMap(([part, label, group]) => [
    { label, figure: figures[part] },
    ...causesIn(group).flatMap((cause) => {
      const figure = figures.causes[cause]
      return figure ? [{ label: `  ${cause}`, figure }] : []
    }),
  ])
}

function rangeColumns<Row>(
  rows: readonly Row[],
  money: MoneyColumns<Row>,
  pick: (row: Row) => PresentSpread,
): Column<Row>[] {
  return [
    ...money.amount('5%', (row) => pick(row).p05, { signed: true }),
    ...money.amount('Median', (row) => pick(row).p50, { signed: true }),
    ...money.amount('95%', (row) => pick(row).p95, { signed: true }),
    ...columnsOf(rows).percent('Below 0', (row) => pick(row).lossFrequency, { decimals: 1 }),
  ]
}

function byParty({ parties, causes, currency, starts }: EnsembleResults, all: boolean): Blocks {
  const values = parties.map(({ presentValue }) => presentValue)
  const means = values.flatMap((own) => causesAndParts(own).map(({ figure }) => figure.mean.value))
  const money = moneyColumns(parties, means, currency, 4)
  const ranges = moneyColumns(
    parties,
    values.flatMap(({ total }) => [total.p05, total.p95]),
    currency,
    4,
  )
  const make = columnsOf(parties)
  const party = make.text('Party', (row) => row.party)
  const byCause = PARTS.flatMap(([part, label, group]): Column<PartySpread>[] => {
    const occurred = causesIn(group).filter((cause) => causes.includes(cause))
    const whole = money.estimate('All', (row) => shownMean(row.presentValue[part].mean), { decimals: money.decimals })
    const each = occurred.map((cause) => money.marked(cause, (row) => shownMean(row.presentValue.causes[cause]?.mean)))
    return [...whole.map((column) => ({ ...column, group: label })), ...lesser(part === 'decided' ? 1 : 2, each)]
  })
  const spread = [
    ...make.count('Took part', (row) => row.tookPart),
    ...rangeColumns(parties, ranges, (row) => row.presentValue.total),
  ]
  const key = starts ? '' : '\n~ within two standard errors of zero'
  return [
    section(`Mean present values of the transfers${money.unit}:`, clipped(parties, [...party, ...byCause], all) + key),
    section(
      `How the present value of all causes is spread over the histories${ranges.unit}:`,
      clipped(parties, [...party, ...spread], all),
    ),
  ]
}

function oneParty({ party, tookPart, presentValue }: PartySpread, results: EnsembleResults): string {
  const rows = causesAndParts(presentValue)
  const money = moneyColumns(
    rows,
    rows.flatMap(({ figure }) => [figure.p05, figure.p95, figure.mean.value]),
    results.currency,
    4,
  )
  const columns = [
    ...columnsOf(rows).text('Cause', (row) => row.label),
    ...money.estimate('Mean', (row) => shownMean(row.figure.mean), { decimals: money.decimals }),
    ...rangeColumns(rows, money, (row) => row.figure),
  ]
  const who = capitalised(partyPhrase(rosterOfEnsemble(results)(party)))
  return section(
    `${who} took part in ${plural(tookPart, 'history', 'histories')}. Present values${money.unit}:`,
    table(rows, columns),
  )
}

function returnsBlock({ parties, notes }: EnsembleResults, all: boolean): string | false {
  const rows = parties.filter(({ outcome }) => outcome.irr)
  const make = columnsOf(rows)
  const columns = [
    ...make.text('Party', (row) => row.party),
    ...make.count('Ended in', (row) => row.outcome.ended),
    ...make.percentEstimate('Its return', (row) => shownMean(row.outcome.irr)),
    ...make.percentEstimate("The fund's", (row) => shownMean(row.outcome.fundIrr)),
  ]
  return (
    rows.length > 0 && section('Mean realised returns:', `${clipped(rows, columns, all)}\n${paragraph(notes.returns)}`)
  )
}

export function transferBlocks(audit: EnsembleAudit, all: boolean): Blocks {
  const { cohort, generations, parties, notes, unevenness } = audit
  return [
    generations?.note ? paragraph(generations.note) : false,
    ...(cohort === null ? byParty(audit, all) : parties.map((party) => oneParty(party, audit))),
    paragraph(notes.presentValues),
    returnsBlock(audit, all),
    cohort === null && Boolean(unevenness?.all.value) && paragraph(notes.unevenness),
  ]
}

export function betweenBlocks(between: MeanBetween, results: EnsembleResults): Blocks {
  const rows = causesAndParts<Mean>(between)
  const money = moneyColumns(
    rows,
    rows.map(({ figure }) => figure.value),
    results.currency,
    4,
  )
  const columns = [
    ...columnsOf(rows).text('Cause', (row) => row.label),
    ...money.estimate('Mean', (row) => shownMean(row.figure), { decimals: money.decimals }),
  ]
  const [from, to] = [between.payer, between.receiver].map((name) => partyPhrase(rosterOfEnsemble(results)(name)))
  return [
    section(`Present values from ${from} to ${to}${money.unit}; a minus went the other way:`, table(rows, columns)),
    paragraph(
      'Amounts are discounted at cash to the start. By convention, within a year and cause each loser pays each gainer in proportion to the gains.',
    ),
  ]
}

const NO_MEAN = { value: null, se: null }

/** One row for each party and cause. What belongs to the party as a whole is in its row `total`. */
export function ensembleCsv({ parties, between }: EnsembleResults & Pick<EnsembleAudit, 'between'>): CsvRow[] {
  if (between) {
    const { payer, receiver, decided, rest, causes } = between
    return Object.entries({ ...causes, decided, rest }).map(([cause, meanPresentValue]) =>
      csvRow({ payer, receiver, cause, meanPresentValue }),
    )
  }
  return parties.flatMap(({ party, total, causes, presentValue, outcome }) =>
    Object.entries({ ...causes, total }).map(([cause, spread]) => {
      const present = cause === 'total' ? presentValue.total : presentValue.causes[cause as Cause]
      const ofParty = (mean: Mean | null): Mean | typeof NO_MEAN => (cause === 'total' && mean) || NO_MEAN
      return csvRow({
        ...{
          party,
          cause,
          ...spread,
          meanPresentValue: present?.mean ?? NO_MEAN,
          lossFrequency: present?.lossFrequency ?? null,
        },
        ...{ decided: ofParty(presentValue.decided.mean), rest: ofParty(presentValue.rest.mean) },
        ...{ irr: ofParty(outcome.irr), fundIrr: ofParty(outcome.fundIrr) },
      })
    }),
  )
}
