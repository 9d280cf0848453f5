// Rules side by side: unevenness against what it costs the shareholders, and the figures behind the ranking.
import * as Plot from '@observablehq/plot'
import { letterOf } from '../../../common/letters.js'
import { CRITERION_TRAITS, writeFigure } from '../../../review/ensembles/criteria.js'
import type { Figures, RankedRule } from '../../../review/ensembles/ranked-rule.js'
import type { EnsembleRanking } from '../../../review/ensembles/ranking.js'
import { CRITERIA, type Mean } from '../../../store/ensembles/figures.js'
import { type Axis, valueAxis, widest } from '../charts/axes.js'
import { GAIN, INK, MUTED } from '../charts/colours.js'
import { key } from '../charts/legend.js'
import { plot, type Tip } from '../charts/plot.js'
import type { Subject } from '../data.js'
import { el, section } from '../dom.js'
import { figure } from '../figure.js'
import { currencyOfPage, units } from '../money.js'
import { type Column, table, text } from '../table.js'

/** Of two sizes, so that both show where they meet. */
const KINDS = [
  { criterion: 'decidedUnevenness', colour: GAIN, radius: 6.5 },
  { criterion: 'unevenness', colour: '#d55e00', radius: 4 },
] as const

const FRAME = { height: 340, marginTop: 26, marginRight: 30, marginBottom: 44 }
const LABEL = { width: 15, height: 15 }

interface Point {
  rule: RankedRule
  letter: string
  colour: string
  radius: number
  x: number
  y: number
  /** Two standard errors. */
  xReach: number
  yReach: number
}

const labelOf = (rules: readonly RankedRule[], rule: RankedRule): string => letterOf(rules.indexOf(rule)).toUpperCase()
const isDominated = ({ rule }: Point): boolean => rule.dominatedBy.length > 0

function pointsOf(rules: readonly RankedRule[]): Point[] {
  const reach = ({ se }: Mean): number => 2 * (se ?? 0)
  return rules.flatMap((rule) =>
    KINDS.flatMap(({ criterion, colour, radius }) => {
      const [gain, uneven] = [rule.figures.shareholdersDecided, rule.figures[criterion]]
      if (gain === null || uneven === null) return []
      const place = { x: -gain.value, y: uneven.value, xReach: reach(gain), yReach: reach(uneven) }
      return [{ rule, letter: labelOf(rules, rule), colour, radius, ...place }]
    }),
  )
}

function tipOf({ rule, letter }: Point): Tip {
  const lines = CRITERIA.map((criterion): Tip[1] => {
    const mean = rule.figures[criterion]
    return mean !== null && [CRITERION_TRAITS[criterion].label, writeFigure(criterion, mean, currencyOfPage())]
  })
  return [
    `${letter}: ${rule.ensemble}`,
    ...lines,
    rule.dominatedBy.length > 0 && ['Dominated by', rule.dominatedBy.join(', ')],
  ]
}

/** Rules often cost the same, so a letter moves aside until it is clear of the others. */
function letters(points: readonly Point[], pixelOf: (point: Point) => [number, number], width: number): Plot.Markish[] {
  const taken: [number, number][] = []
  return points.map((point) => {
    const [x, y] = pixelOf(point)
    const [step, isTaken] = [
      LABEL.width * point.letter.length * (x > width / 2 ? -1 : 1),
      (at: number): boolean =>
        taken.some(([left, top]) => Math.abs(left - at) < Math.abs(step) && Math.abs(top - y) < LABEL.height),
    ]
    let dx = 0.75 * step
    while (isTaken(x + dx)) dx += step
    taken.push([x + dx, y])
    return Plot.text([point], { x: 'x', y: 'y', text: 'letter', dx, dy: -10, fill: point.colour, fontWeight: 600 })
  })
}

function chart(points: readonly Point[], width: number): Element {
  const y = valueAxis([0, ...points.map((point) => point.y + point.yReach)], 'rate', 7)
  const marginLeft = widest(y.ticks.map(y.format)) + 16
  const costs = points.flatMap((point) => [point.x - point.xReach, point.x + point.xReach])
  const x = valueAxis([0, ...costs], 'amount', width / 130)
  const share = ({ domain: [low, high] }: Axis, value: number): number => (value - low) / (high - low)
  const [across, up] = [width - marginLeft - FRAME.marginRight, FRAME.height - FRAME.marginTop - FRAME.marginBottom]
  const pixelOf = (point: Point): [number, number] => [across * share(x, point.x), up * share(y, point.y)]
  const bar = { stroke: 'colour', strokeOpacity: 0.55 }
  const dot = { x: 'x', y: 'y', stroke: 'colour', strokeWidth: 1.75, r: 'radius' }
  const marks = [
    Plot.gridY(y.ticks, { stroke: INK, strokeOpacity: 0.09 }),
    Plot.axisY(y.ticks, { tickFormat: y.format, tickSize: 0, tickPadding: 10, label: null, fill: MUTED }),
    Plot.axisX(x.ticks, { tickFormat: x.format, tickSize: 4, tickPadding: 5, label: null, fill: MUTED, stroke: MUTED }),
    Plot.text([`The shareholders' cost, in ${units()}`], { frameAnchor: 'bottom', dy: 40, fill: MUTED }),
    Plot.ruleY([0], { stroke: MUTED }),
    Plot.ruleY(points, {
      ...bar,
      y: 'y',
      x1: (point) => point.x - point.xReach,
      x2: (point) => point.x + point.xReach,
    }),
    Plot.ruleX(points, {
      ...bar,
      x: 'x',
      y1: (point) => Math.max(0, point.y - point.yReach),
      y2: (point) => point.y + point.yReach,
    }),
    Plot.dot(points.filter(isDominated), { ...dot, fill: 'white', ariaDescription: 'dominated' }),
    Plot.dot(
      points.filter((point) => !isDominated(point)),
      { ...dot, fill: 'colour' },
    ),
    ...letters(points, pixelOf, across),
  ]
  const scales = {
    x: { domain: x.domain },
    y: { domain: y.domain },
    r: { type: 'identity' as const },
    color: { type: 'identity' as const },
  }
  const spots = points.map((point) => ({ x: point.x, y: point.y, tip: () => tipOf(point) }))
  return plot({ ...FRAME, width, marginLeft, ...scales, marks }, spots, 'both')
}

function figureColumns(pick: (rule: RankedRule) => Figures, signed: boolean): Column<RankedRule>[] {
  return CRITERIA.map((criterion) => ({
    ...text<RankedRule>(CRITERION_TRAITS[criterion].label, (rule) => {
      const mean = pick(rule)[criterion]
      return mean !== null && writeFigure(criterion, mean, currencyOfPage(), signed)
    }),
    isText: false,
  }))
}

function meansTable(rules: readonly RankedRule[]): HTMLElement {
  return table(rules, [
    text('Rule', (rule) => `${labelOf(rules, rule)}: ${rule.ensemble}`),
    ...figureColumns((rule) => rule.figures, false),
    text('Dominated by', ({ dominatedBy }) => dominatedBy.join(', ')),
  ])
}

/** `subject` is any one of them: all the rules share one chart. */
export function rulesFigure({ rules }: EnsembleRanking, subject: Subject): HTMLElement {
  const points = pointsOf(rules)
  const hasErrors = points.some(({ xReach, yReach }) => xReach + yReach > 0)
  return figure([subject], {
    id: 'unevenness',
    title: "Unevenness against the shareholders' cost",
    about:
      'Unevenness is in per cent of the stakes. The cost is the mean present value that terms and decisions took from the ' +
      `shareholders. Down and to the left is better.${hasErrors ? ' The lines reach two standard errors to each side.' : ''}`,
    legend: () => [
      ...KINDS.map(({ criterion, colour }) => key(CRITERION_TRAITS[criterion].label, colour)),
      points.some(isDominated) && key('Hollow: dominated', MUTED, 'ring'),
    ],
    charts: (_, width) => [points.length > 0 ? chart(points, width) : 'No history is recorded yet.'],
    note: () =>
      rules
        .map((rule) => `${labelOf(rules, rule)}: ${rule.ensemble}${rule.dominatedBy.length > 0 ? ' (dominated)' : ''}`)
        .join('; '),
    table: () => meansTable(rules),
  })
}

/** `chart` is left out where the first page has it. */
export function rulesSection({ rules, sentences, notes }: EnsembleRanking, chart: HTMLElement | false): HTMLElement {
  const compared = rules.filter(({ differences }) => differences.unevenness)
  const differences = [
    text<RankedRule>('Rule', (rule) => `${labelOf(rules, rule)} less A`),
    ...figureColumns((rule) => rule.differences, true),
  ]
  return section(
    'rules',
    'Rules side by side',
    '',
    el('ul.sentences', ...sentences.map((sentence) => el('li', sentence))),
    chart && el('div.figures', chart),
    el('div.cohorts', el('h3', 'Means over the histories'), meansTable(rules)),
    compared.length > 0 && el('div.cohorts', el('h3', 'Differences from the first'), table(compared, differences)),
    el('p.note', notes.join(' ').replaceAll('`', '')),
  )
}
