import * as Plot from '@observablehq/plot'
import { formatCount, formatPercent } from '../../../common/format.js'
import type { Frequency } from '../../../store/ensembles/figures.js'
import { INK, LOSS, MUTED } from '../charts/colours.js'
import { key } from '../charts/legend.js'
import type { Tip } from '../charts/plot.js'
import { band, blocks, byYear, type Drawing, line } from '../charts/year-chart.js'
import type { Ensemble } from '../data.js'
import { el, section } from '../dom.js'
import { type FigureOptions, figure, figureGrid } from '../figure.js'
import { amounts, rates, table, years } from '../table.js'

type Yearly = Frequency & { year: number }

/** Light enough to show the interval that crosses it. */
const BAR = '#e58f86'

interface Options extends Pick<FigureOptions<Ensemble>, 'id' | 'title' | 'about' | 'note'> {
  rowsOf: (ensemble: Ensemble) => Yearly[]
  isCumulative?: boolean
}

/** Rolling starts have none. */
const hasInterval = ({ high }: Yearly): boolean => Number.isFinite(high)

function tip(row: Yearly): Tip {
  const { year, count, of, value, low, high } = row
  const interval: [string, string] = ['95% interval', `${formatPercent(low)} to ${formatPercent(high)}`]
  return [
    `${year}`,
    ['Histories', `${formatCount(count)} of ${formatCount(of)}`],
    ['Frequency', formatPercent(value)],
    ...(hasInterval(row) ? [interval] : []),
  ]
}

function frequencyFigure(ensembles: readonly Ensemble[], { rowsOf, isCumulative, ...words }: Options): HTMLElement {
  const draw = (rows: Yearly[]): Drawing => ({
    values: rows.map((row) => (hasInterval(row) ? row.high : row.value)),
    marks: isCumulative
      ? [band(rows.filter(hasInterval), LOSS, 0.14), line(rows, LOSS)]
      : [
          blocks(rows.map(({ year, value }) => ({ year, from: 0, to: value, colour: BAR }))),
          Plot.ruleX(rows.filter(hasInterval), { x: 'year', y1: 'low', y2: 'high', stroke: INK, strokeOpacity: 0.45 }),
        ],
    spots: rows.map((row) => ({ x: row.year, y: row.value, tip: () => tip(row) })),
  })
  return figure(ensembles, {
    ...words,
    half: true,
    legend: () => [
      key('Frequency', isCumulative ? LOSS : BAR, isCumulative ? 'line' : 'box'),
      ...(ensembles.every(({ starts }) => starts)
        ? []
        : [key('95% confidence interval', isCumulative ? `${LOSS}24` : MUTED, isCumulative ? 'box' : 'line')]),
    ],
    charts: byYear({ unit: 'rate', height: 220 }, (each) =>
      rowsOf(each).length > 0 ? draw(rowsOf(each)) : 'There is nothing to count.',
    ),
    table: (each) =>
      table(rowsOf(each), [
        years(),
        amounts('Histories', (row) => row.count),
        amounts('Out of', (row) => row.of),
        rates('Frequency', (row) => row.value),
        ...(each.starts
          ? []
          : [rates<Yearly>('Interval from', (row) => row.low), rates<Yearly>('to', (row) => row.high)]),
      ]),
  })
}

export function unfairFigure(ensembles: readonly Ensemble[]): HTMLElement | false {
  if (ensembles.every(({ unfair }) => unfair.of === 0)) return false
  return frequencyFigure(ensembles, {
    ...{ id: 'unfair', title: 'Onboardings with no fair terms' },
    about: 'Per cent of the histories that reached the year.',
    rowsOf: ({ unfair }) => unfair.byYear,
    note: ({ notes }) => notes.unfair,
  })
}

export function defaultsSection(ensembles: readonly Ensemble[]): HTMLElement {
  const about = 'Per cent of all histories.'
  return section(
    'defaults',
    'Defaults',
    '',
    figureGrid(
      frequencyFigure(ensembles, {
        ...{ id: 'cumulative', title: "Defaulted by each year's end", about, isCumulative: true },
        rowsOf: ({ defaultsByYear }) => defaultsByYear.map(({ year, cumulative }) => ({ year, ...cumulative })),
      }),
      frequencyFigure(ensembles, {
        ...{ id: 'in-year', title: 'Defaulted in each year', about },
        rowsOf: ({ defaultsByYear }) => defaultsByYear.map(({ year, inYear }) => ({ year, ...inYear })),
      }),
    ),
    el('p.note', ensembles[0]?.notes.defaults),
  )
}
