import { type CsvRow, csvRow } from '../../common/csv.js'
import { decimalsFor, formatAmount, formatPercent, formatPercentEstimate, NO_FIGURE } from '../../common/format.js'
import type { EnsembleDiff } from '../../review/ensembles/operations.js'
import { intervalOf } from '../../review/ensembles/sentences.js'
import { rangeOf } from '../../review/ensembles/starts.js'
import type { EnsembleResults, FanPoint, Mean, Measure, Part } from '../../store/ensembles/results.js'
import { columnsOf } from '../columns.js'
import { moneyColumns } from '../money-columns.js'
import { type Blocks, paragraph, section } from '../output.js'
import { type Column, table } from '../table.js'
import { scenarioBlock } from './diff.js'
import { ensembleHeading, FANS } from './ensemble.js'
import { rankingBlocks } from './ranking.js'
import { clipped, shownMean } from './spreads.js'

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

function transfers({ a, b, parties, currency }: EnsembleDiff): Blocks {
  const range = (side: EnsembleResults, name: string): string | undefined => {
    const spread = side.starts ? side.parties.find(({ party }) => party === name) : undefined
    return spread && rangeOf(spread)
  }
  const make = columnsOf(parties)
  const party = make.text('Party', (row) => row.party)
  function part(key: Part, title: string): string {
    const amounts = parties.flatMap(({ presentValue }) => Object.values(presentValue[key]).map((mean) => mean?.value))
    const money = moneyColumns(parties, amounts, currency, 4)
    const columns = Object.entries({ A: 'a', B: 'b', 'B - A': 'difference' } as const).flatMap(([heading, side]) =>
      money.estimate(heading, (row) => shownMean(row.presentValue[key][side]), { decimals: money.decimals }),
    )
    return section(`${title}${money.unit}:`, clipped(parties, [...party, ...columns], false))
  }
  const ranges = [...make.figure('A', (row) => range(a, row.party)), ...make.figure('B', (row) => range(b, row.party))]
  if (parties.length === 0) return []
  return [
    part('decided', 'Mean present values of what terms and decisions moved'),
    part('rest', 'Mean present values of the rest'),
    ranges.length > 0 &&
      section(
        'The present value of all causes, from 5% to 95% of the starts:',
        clipped(parties, [...party, ...ranges], false),
      ),
    paragraph(a.notes.presentValues),
  ]
}

export function ensembleDiffText(diff: EnsembleDiff): Blocks {
  const { a, b } = diff
  return [
    `${paragraph(ensembleHeading(a), 'A: ', '   ')}\n${paragraph(ensembleHeading(b), 'B: ', '   ')}`,
    scenarioBlock(diff),
    ...rankingBlocks(diff),
    paragraph(diff.notes.join(' ')),
    ...transfers(diff),
    headline(diff),
    ...(Object.keys(FANS) as Measure[]).map((measure) => fanBlock(diff, measure)),
    paragraph([a.notes.defaults, a.notes.terms, a.notes.equity].join(' ')),
  ]
}

/** One row for each party. */
export function ensembleDiffCsv({ parties }: EnsembleDiff): CsvRow[] {
  const sides = (own: Record<string, Mean | null>, prefix = ''): CsvRow =>
    csvRow(
      Object.fromEntries(
        ['a', 'b', 'difference'].map((side) => [prefix + side, own[side] ?? { value: null, se: null }]),
      ),
    )
  return parties.map(({ party, presentValue, ...total }) => ({
    party,
    ...sides(total),
    ...sides({ ...presentValue.decided }, 'decided_'),
    ...sides({ ...presentValue.rest }, 'rest_'),
  }))
}
