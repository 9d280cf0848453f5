// The first page, which a board can read and print alone.
import * as Plot from '@observablehq/plot'
import { formatEstimate, plainText, plural } from '../../common/format.js'
import { holdsPolicies, partyLabel, partyTitle } from '../../common/parties.js'
import { isNoise } from '../../review/totals.js'
import { extent, fitted } from './charts/axes.js'
import { GAIN, INK, LOSS } from './charts/colours.js'
import { key } from './charts/legend.js'
import type { Tip } from './charts/plot.js'
import { byRow } from './charts/row-chart.js'
import { abreast, byYear } from './charts/year-chart.js'
import type { Front, Gain, KeyFigure, Subject } from './data.js'
import { type Child, el, withAttributes } from './dom.js'
import { type Charts, figure } from './figure.js'
import { scaled, units } from './money.js'
import { errors, gains as gainsColumn, table, text } from './table.js'

/** More rows than this would not leave the page its one sheet. */
const MOST_ROWS = 22
const HEIGHT = 330
const FAINT = 0.35

const colourOf = ({ value }: Gain): string => (value < 0 ? LOSS : GAIN)
const tipOf = (gain: Gain): Tip => [partyTitle(gain), ['Amount', formatEstimate(gain, { signed: true })]]

function asRows(gains: readonly Gain[]): Charts<unknown> {
  const write = scaled(gains.map(({ value }) => value))
  const bars = gains.map((gain) => ({
    ...{ label: partyLabel(gain), to: gain.value, colour: colourOf(gain), isFaint: isNoise(gain) },
    figure: write(gain.value, { signed: true }),
    tip: () => tipOf(gain),
  }))
  return byRow(() => bars, { height: HEIGHT })
}

/** Many parties stand at their years of joining, and the largest gain and loss are named. */
function asColumns(gains: readonly Gain[]): Charts<unknown> {
  const columns = abreast(gains, ({ joins }) => joins ?? 0)
  const [[low, high], [first, last]] = [extent(gains.map(({ value }) => value)), extent(columns.map(({ x }) => x))]
  const write = scaled([low, high])
  const named = [low, high].flatMap((end) => (end === 0 ? [] : (columns.find(({ value }) => value === end) ?? [])))
  const labels = named.map((column) => {
    const place = (column.x - first) / (last - first || 1)
    return Plot.text([column], {
      ...{ x: 'x', y: 'value', dy: column.value > 0 ? -9 : 10, fill: INK },
      textAnchor: place < 0.3 ? 'start' : place > 0.7 ? 'end' : 'middle',
      text: () => `${fitted(partyLabel(column), 80)}: ${write(column.value, { signed: true })}`,
    })
  })
  const bars = [true, false].map((isFaint) =>
    Plot.rect(
      columns.filter((column) => isNoise(column) === isFaint),
      {
        x1: ({ x, width }) => x - width / 2,
        x2: ({ x, width }) => x + width / 2,
        y1: 0,
        y2: 'value',
        fill: colourOf,
        fillOpacity: isFaint ? FAINT : 1,
      },
    ),
  )
  return byYear({ unit: 'amount', height: HEIGHT - 40 }, () => ({
    values: [low < 0 ? low - 0.09 * (high - low) : 0],
    marks: [bars, labels],
    spots: columns.map((column) => ({ x: column.x, y: column.value, tip: () => tipOf(column) })),
  }))
}

function chartOf(subject: Subject, { title, about, year, gains }: NonNullable<Front['chart']>): HTMLElement {
  const [isMany, holders] = [gains.length > MOST_ROWS, gains.filter(holdsPolicies)]
  const isByYear = isMany && new Set(holders.map(({ joins }) => joins)).size > MOST_ROWS / 2
  const largest = new Set(gains.toSorted((a, b) => Math.abs(b.value) - Math.abs(a.value)).slice(0, MOST_ROWS))
  const drawn = isByYear ? holders : gains.filter((gain) => largest.has(gain))
  const others = gains.filter((gain) => !holdsPolicies(gain) && !drawn.includes(gain))
  const write = scaled(others.map(({ value }) => value))
  const notes = [
    isMany && !isByYear && `The ${MOST_ROWS} largest of ${plural(gains.length, 'party', 'parties')} are drawn.`,
    others.length > 0 &&
      `Not drawn: ${others.map((gain) => `${partyLabel(gain).toLowerCase()} ${write(gain.value, { signed: true })}`).join(', ')}.`,
    subject.generations?.note?.replaceAll('`', ''),
  ]
  return figure([subject], {
    ...{
      id: 'gains',
      title,
      about: `${about}${isByYear ? ', by year of joining' : ''}. In ${units()}, discounted to ${year}.`,
    },
    legend: () => [
      key('Gain', GAIN),
      key('Loss', LOSS),
      drawn.some(isNoise) && key('Pale: may be sampling error', `${GAIN}59`),
    ],
    charts: gains.every(({ value }) => value === 0)
      ? () => ['Nothing changed hands.']
      : (isByYear ? asColumns : asRows)(drawn),
    note: () => notes.filter(Boolean).join(' '),
    table: () =>
      table(gains, [text('Party', partyLabel), gainsColumn('Amount', ({ value }) => value), errors(({ se }) => se)]),
  })
}

export function keyFigures(figures: readonly KeyFigure[]): Child {
  const tiles = figures.map(({ label, value, detail }) =>
    el('div', el('dt', label), el('dd', el('strong', value), el('span', detail))),
  )
  return tiles.length > 0 && el('dl.key-figures', ...tiles)
}

/** `chart` stands in for a front that has no gains to draw. */
export function frontPage(kicker: string, front: Front, subjects: readonly Subject[], chart: Child): HTMLElement {
  const [first] = subjects
  const warnings = new Set(subjects.flatMap(({ provenance }) => provenance.warnings)).size
  const assumed = front.assumed.map(({ label, value }) => el('div', el('dt', label), el('dd', value)))
  const page = el(
    'header.masthead',
    el('p.kicker', kicker),
    el('h1', plainText(front.title)),
    el(`p.headline.${front.tone}`, front.decision && el('b.decision', front.decision, ' '), front.headline),
    front.yardstick && el('p.yardstick', front.yardstick),
    keyFigures(front.figures),
    first && front.chart ? chartOf(first, front.chart) : chart,
    assumed.length > 0 && el('div.assumed', el('h3', 'What is assumed'), el('dl.facts', ...assumed)),
    el(
      'p.note',
      warnings > 0 &&
        el('b', `${plural(warnings, 'warning comes', 'warnings come')} with these figures: see Findings. `),
      front.basis,
    ),
  )
  return withAttributes(page, { id: 'front' })
}
