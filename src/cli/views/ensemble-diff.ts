import { type CsvRow, csvRow } from '../../common/csv.js'
import {
  decimalsFor,
  formatAmount,
  formatPercent,
  formatPercentEstimate,
  NO_FIGURE,
  plural,
} from '../../common/format.js'
import type { EnsembleDiff } from '../../review/ensembles/operations.js'
import { intervalOf } from '../../review/ensembles/sentences.js'
import { rangeOf } from '../../review/ensembles/starts.js'
import type { EnsembleResults, FanPoint, Measure } from '../../store/ensembles/results.js'
import { columnsOf } from '../columns.js'
import { type Blocks, paragraph, section } from '../output.js'
import { type Column, table } from '../table.js'
import { scenarioBlock } from './diff.js'
import { clipped, ensembleHeading, FANS, shownMean } from './ensemble.js'

function headline({ a, b, defaultFrequency }: EnsembleDiff): string {
  const both = (figure: (side: EnsembleResults) => string): string[] => [figure(a), figure(b)]
  const rows = [
    [
      'Default frequency',
      ...both((side) => formatPercent(side.defaultFrequency?.value)),
      formatPercentEstimate(shownMean(defaultFrequency), { signed: true, decimals: 2 }),
    ],
    a.starts && b.starts
      ? ['  Starts that defaulted', ...both((side) => `${side.defaulted} of ${side.recorded}`)]
      : [
          '  95% interval',
          ...both((side) => (side.defaultFrequency && !side.starts ? intervalOf(side.defaultFrequency) : NO_FIGURE)),
        ],
    ['Onboardings with no fair terms', ...both((side) => formatPercent(side.unfair.share))],
  ]
  const columns = ['', 'A', 'B', 'B - A'].map(
    (heading, index): Column<string[]> => ({
      heading,
      cell: (row) => row[index] ?? '',
      align: heading ? 'right' : 'left',
    }),
  )
  return table(rows, columns)
}

interface FanRow {
  year: number
  label: string
  a?: FanPoint
  b?: FanPoint
}

/** Left out where every figure is the same on both sides and in every history. */
function fanBlock(diff: EnsembleDiff, measure: Measure): string | false {
  const byLabel = new Map<string, FanRow>()
  for (const side of ['a', 'b'] as const) {
    for (const point of diff[side].fans[measure]) {
      const label = point.cohort ?? `${point.year}`
      byLabel.set(label, { year: point.year, label, ...byLabel.get(label), [side]: point })
    }
  }
  const figures = ({ a, b }: FanRow): number[] => [a, b].flatMap((point) => (point ? [point.p05, point.p95] : []))
  const rows = [...byLabel.values()].filter((row) => new Set(figures(row)).size > 1).sort((x, y) => x.year - y.year)
  const { title, isRate } = FANS[measure]
  const decimals = decimalsFor(rows.flatMap(figures), 4)
  const format = (value: number | undefined): string =>
    isRate ? formatPercent(value) : formatAmount(value, { decimals })
  const side = (key: 'a' | 'b'): Column<FanRow>[] => [
    { heading: '5%', group: key.toUpperCase(), cell: (row) => format(row[key]?.p05) },
    { heading: 'Median', cell: (row) => format(row[key]?.p50) },
    { heading: '95%', cell: (row) => format(row[key]?.p95) },
  ]
  const heading = rows.some(({ a, b }) => (a ?? b)?.cohort) ? 'Cohort' : 'Year'
  const columns = [...columnsOf(rows).text(heading, (row) => row.label), ...side('a'), ...side('b')]
  return rows.length > 0 && section(`${title}:`, clipped(rows, columns, false))
}

function transfers({ a, b, parties }: EnsembleDiff): string | false {
  const range = (side: EnsembleResults, name: string): string | undefined => {
    const spread = side.starts ? side.parties.find(({ party }) => party === name) : undefined
    return spread && rangeOf(spread)
  }
  const make = columnsOf(parties)
  const columns = [
    ...make.text('Party', (row) => row.party),
    ...make.estimate('A', (row) => shownMean(row.a)),
    ...make.estimate('B', (row) => shownMean(row.b)),
    ...make.estimate('B - A', (row) => shownMean(row.difference)),
    ...make.figure('A, 5% to 95%', (row) => range(a, row.party)),
    ...make.figure('B, 5% to 95%', (row) => range(b, row.party)),
  ]
  return parties.length > 0 && section('Mean total transfers:', clipped(parties, columns, false))
}

export function ensembleDiffText(diff: EnsembleDiff): Blocks {
  const { a, b, paired } = diff
  const pairing =
    a.starts || b.starts
      ? 'The windows of rolling starts overlap, so a difference tells what happened in them, and not what is likely.'
      : paired > 0
        ? `${plural(paired, 'history', 'histories')} met the same draws in both, and the standard error of a difference allows for that.`
        : 'No histories are paired, so the two are compared as independent samples.'
  const unequal =
    a.lastYear !== b.lastYear && 'Their histories end in different years, so they do not cover the same time.'
  return [
    `${paragraph(ensembleHeading(a), 'A: ', '   ')}\n${paragraph(ensembleHeading(b), 'B: ', '   ')}`,
    scenarioBlock(diff),
    headline(diff),
    ...(Object.keys(FANS) as Measure[]).map((measure) => fanBlock(diff, measure)),
    a.generations?.note ? paragraph(a.generations.note) : false,
    transfers(diff),
    paragraph([pairing, unequal].filter(Boolean).join(' ')),
    paragraph([a.notes.defaults, a.notes.terms, a.notes.equity, a.notes.transfers].join(' ')),
  ]
}

/** One row for each party. */
export function ensembleDiffCsv({ parties }: EnsembleDiff): CsvRow[] {
  const none = { value: null, se: null }
  return parties.map(({ party, a, b, difference }) =>
    csvRow({ party, a: a ?? none, b: b ?? none, difference: difference ?? none }),
  )
}
