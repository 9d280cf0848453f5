import * as Plot from '@observablehq/plot'
import { formatAmount, formatCount, formatPercent } from '../../../common/format.js'
import { cohortLabel, cohortTitle } from '../../../common/parties.js'
import type { FanPoint, Measure, Spread } from '../../../store/ensembles/figures.js'
import type { Unit } from '../charts/axes.js'
import { GAIN, INK, type Palette } from '../charts/colours.js'
import { cohortKeys, key } from '../charts/legend.js'
import type { Tip } from '../charts/plot.js'
import { abreast, band, byYear, type Drawing, line } from '../charts/year-chart.js'
import type { Ensemble } from '../data.js'
import { el, section } from '../dom.js'
import { figure, figureGrid } from '../figure.js'
import { amounts, type Column, rates, table, text, years } from '../table.js'
import { unfairFigure } from './frequencies.js'

const FANS: Record<Measure, { title: string; about: string; unit: Unit }> = {
  guarantee: { title: 'The guarantee of each cohort', about: 'Per cent a year, by year of joining.', unit: 'rate' },
  participation: { title: 'The participation of each cohort', about: 'Per cent, by year of joining.', unit: 'rate' },
  premium: { title: 'The premium of each cohort', about: 'Currency units for each policy.', unit: 'amount' },
  stocks: { title: 'The share of stocks', about: 'Per cent of the fund, at each onboarding.', unit: 'rate' },
  bonds: { title: 'The share of bonds', about: 'Per cent of the fund, at each onboarding.', unit: 'rate' },
  equityPaidIn: { title: 'Equity paid in', about: 'Currency units, at each onboarding.', unit: 'amount' },
  equity: {
    title: 'Equity',
    about: "Assets less claims and any reserves at each year's end, in currency units.",
    unit: 'amount',
  },
}

const QUANTILES = [
  ['5%', 'p05'],
  ['25%', 'p25'],
  ['Median', 'p50'],
  ['75%', 'p75'],
  ['95%', 'p95'],
] as const

const [OUTER, INNER] = [0.2, 0.4]

export function spreadLines(spread: Spread, format: (value: number) => string): [string, string][] {
  return [
    ...QUANTILES.map(([label, field]): [string, string] => [label, format(spread[field])]).reverse(),
    ['Mean', format(spread.mean.value)],
    ['Histories', formatCount(spread.histories)],
  ]
}

export function spreadColumns<Row extends Spread>(unit: Unit): Column<Row>[] {
  const column = unit === 'rate' ? rates : amounts
  return [
    amounts('Histories', (row) => row.histories),
    column('Mean', (row) => row.mean.value),
    column('Its standard error', (row) => row.mean.se),
    ...QUANTILES.map(([label, field]) => column<Row>(label, (row) => row[field])),
  ]
}

export function fan(points: readonly FanPoint[]): Plot.Markish[] {
  const between = (low: 'p05' | 'p25', high: 'p75' | 'p95', opacity: number): Plot.Markish =>
    band(
      points.map((point) => ({ year: point.year, low: point[low], high: point[high] })),
      GAIN,
      opacity,
    )
  const medians = points.map(({ year, p50 }) => ({ year, value: p50 }))
  return [between('p05', 'p95', OUTER), between('p25', 'p75', INNER), line(medians, INK)]
}

/** A band between two cohorts, or across years with no onboarding, would show figures that do not exist. */
function boxes(points: readonly (FanPoint & { x: number; width: number })[], palette: Palette): Plot.Markish[] {
  const rows = points.map((point) => ({
    ...point,
    left: point.x - 0.45 * point.width,
    right: point.x + 0.45 * point.width,
    colour: point.cohort === null ? GAIN : palette.of(point.cohort),
  }))
  const across = { x1: 'left', x2: 'right' }
  return [
    Plot.rect(rows, { ...across, y1: 'p05', y2: 'p95', fill: 'colour', fillOpacity: OUTER }),
    Plot.rect(rows, { ...across, y1: 'p25', y2: 'p75', fill: 'colour', fillOpacity: INNER }),
    Plot.ruleY(rows, {
      ...across,
      y: 'p50',
      stroke: ({ cohort, colour }) => (cohort === null ? INK : colour),
      strokeWidth: 2.5,
    }),
  ]
}

function draw(points: readonly FanPoint[], unit: Unit, palette: Palette): Drawing | string {
  const [first] = points
  if (first === undefined) return 'This ensemble has no such figure.'
  const format = unit === 'rate' ? formatPercent : formatAmount
  const figures = new Set(points.flatMap(({ p05, p95, mean }) => [p05, p95, mean.value].map((value) => format(value))))
  if (figures.size === 1) return `It is ${format(first.p50)} throughout, in every history.`
  const placed = abreast(points, ({ year }) => year)
  const isUnbroken =
    points.length > 1 && points.every(({ year, cohort }, index) => cohort === null && year === first.year + index)
  const tip = (point: FanPoint): Tip => [
    point.cohort === null ? `${point.year}` : cohortTitle(point.cohort),
    ...spreadLines(point, format),
  ]
  return {
    values: points.flatMap(({ p05, p95 }) => [p05, p95]),
    marks: isUnbroken ? fan(points) : boxes(placed, palette),
    spots: placed.map((point) => ({ x: point.x, y: point.p50, tip: () => tip(point) })),
  }
}

function fanFigure(ensembles: readonly Ensemble[], palette: Palette, measure: Measure): HTMLElement | false {
  const { title, about, unit } = FANS[measure]
  const all = ensembles.flatMap(({ fans }) => fans[measure])
  // These two are mostly given, and are then in the scenario.
  const isShown = ({ p05, p95 }: FanPoint): boolean =>
    p05 !== p95 || (measure !== 'participation' && measure !== 'premium')
  if (!all.some(isShown)) return false
  const cohorts = new Set(all.map(({ cohort }) => cohort))
  return figure(ensembles, {
    ...{ id: measure, title, about, half: measure !== 'equity' },
    legend: () => [
      key('Median', INK, 'line'),
      key('25% to 75%', `${GAIN}85`),
      key('5% to 95%', `${GAIN}33`),
      ...cohortKeys(palette, (cohort) => cohorts.has(cohort)),
    ],
    charts: byYear({ unit, height: measure === 'equity' ? 300 : 220 }, ({ fans }) =>
      draw(fans[measure], unit, palette),
    ),
    table: ({ fans }) =>
      table(fans[measure], [
        years(),
        text('Cohort', ({ cohort }) => cohort !== null && cohortLabel(cohort)),
        ...spreadColumns<FanPoint>(unit),
      ]),
    note: ({ notes }) => measure === 'equity' && notes.equity,
  })
}

export function fansSection(ensembles: readonly Ensemble[], palette: Palette): HTMLElement {
  const terms = (Object.keys(FANS) as Measure[]).filter((measure) => measure !== 'equity')
  return section(
    'terms',
    'Terms, mix and equity',
    'Half of the histories lie within the darker band, and nine in ten within the lighter one.',
    figureGrid(...terms.map((measure) => fanFigure(ensembles, palette, measure)), unfairFigure(ensembles)),
    el('p.note.closing', ensembles[0]?.notes.terms),
    figureGrid(fanFigure(ensembles, palette, 'equity')),
  )
}
