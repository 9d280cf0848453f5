import { formatEstimate, formatPercentEstimate } from '../../../common/format.js'
import { at } from '../../../common/numbers.js'
import { holdsPolicies } from '../../../common/parties.js'
import type { Estimate } from '../../../valuation/estimate.js'
import { menu } from '../address.js'
import { fitted } from '../charts/axes.js'
import { DISTINCT, type Palette } from '../charts/colours.js'
import { cohortKeys, key } from '../charts/legend.js'
import { band, byYear, type Drawing, line } from '../charts/year-chart.js'
import type { Run, Valuation } from '../data.js'
import { el, section } from '../dom.js'
import { figure, figureGrid } from '../figure.js'
import { grouped } from '../groups.js'
import { units } from '../money.js'
import { type Column, errors, gains, rates, table, text, years } from '../table.js'

interface Measure {
  id: string
  title: string
  about: string
  label: string
  unit: 'amount' | 'rate'
  least: number
  estimate: (row: Valuation) => Estimate | null
  format: (estimate: Estimate) => string
  columns: Column<Valuation>[]
}

const GREY = '#bcc4cd'

const measures = (): Measure[] => [
  {
    id: 'npv',
    title: 'Net present value',
    about: `What a party can expect to receive beyond its stake, in ${units()}. Zero is fair.`,
    label: 'NPV',
    unit: 'amount',
    least: Number.NEGATIVE_INFINITY,
    estimate: ({ npv, npv_se }) => ({ value: npv, se: npv_se }),
    format: formatEstimate,
    columns: [gains('NPV', (row) => row.npv), errors((row) => row.npv_se)],
  },
  {
    id: 'put',
    title: 'Default put ratio',
    about: 'What a cohort can expect to lose in a default, in per cent of its default-free value.',
    label: 'Default put ratio',
    unit: 'rate',
    least: 0,
    estimate: ({ default_put_ratio: value, ratio_se }) => (value === null ? null : { value, se: ratio_se ?? 0 }),
    format: formatPercentEstimate,
    columns: [
      rates('Default put ratio', (row) => row.default_put_ratio, 4),
      rates('Standard error', (row) => row.ratio_se, 4),
    ],
  },
]

/** Among too many lines to tell apart, those that go highest and lowest have a colour. Null if all can have one. */
function standingOut(rows: readonly Valuation[], measure: Measure): Map<string, string> | null {
  if (new Set(rows.map(({ party }) => party)).size <= DISTINCT.length) return null
  const ranked = rows.toSorted((a, b) => (measure.estimate(b)?.value ?? 0) - (measure.estimate(a)?.value ?? 0))
  const ends = new Set([ranked[0], ...(measure.least < 0 ? [ranked.at(-1)] : [])].flatMap((row) => row?.party ?? []))
  return new Map([...ends].map((party, index) => [party, at(DISTINCT, index)]))
}

function draw(
  rows: readonly Valuation[],
  measure: Measure,
  palette: Palette,
  picked: Map<string, string> | null,
): Drawing | string {
  const points = rows.flatMap((row) => {
    const { value, se } = measure.estimate(row) ?? {}
    if (value === undefined || se === undefined) return []
    return [{ ...row, value, se, low: Math.max(measure.least, value - 2 * se), high: value + 2 * se }]
  })
  if (points.length === 0) return `There is no ${measure.title.toLowerCase()} for this party.`
  const [first] = points
  if (first && points.length > 1 && points.every(({ value, se }) => Math.abs(value - first.value) + se < 1e-9)) {
    return `It is ${measure.format(Math.abs(first.value) < 1e-9 ? { value: 0, se: 0 } : first)} in every valuation.`
  }
  const parties = [...grouped(points, ({ party }) => party)]
  const coloured = parties.filter(([party]) => picked?.has(party) !== false)
  const colourOf = (party: string): string => picked?.get(party) ?? palette.of(party)
  return {
    values: coloured.flatMap(([, own]) => own.flatMap(({ low, high }) => [low, high])),
    marks: [
      parties.map(([party, own]) => (picked?.has(party) === false ? line(own, GREY, { strokeWidth: 1 }) : null)),
      coloured.map(([party, own]) => band(own, colourOf(party), 0.2)),
      coloured.map(([party, own]) => line(own, colourOf(party))),
    ],
    spots: points.map((point) => ({
      x: point.year,
      y: point.value,
      tip: () => [`${palette.title(point.party)}, start of ${point.year}`, [measure.label, measure.format(point)]],
    })),
  }
}

function looksAhead({ cohorts, valuations }: Run, { roster, under }: Palette): boolean {
  const joins = new Map(cohorts.toReversed().map((each) => [under(each.cohort), each.joins]))
  return valuations.some(({ party, year }) => holdsPolicies(roster(party)) && year < (joins.get(party) ?? year + 1))
}

export function valuesSection(runs: readonly Run[], palette: Palette): HTMLElement {
  const options = palette.parties.map((party) => [party, palette.label(party)] as const)
  // The shareholders stand against all cohorts together, and on one scale would flatten them.
  const shown = menu('valued', 'Show', [['', 'All cohorts'], ...options], '')
  const isShown = (party: string): boolean =>
    shown.value() === '' ? holdsPolicies(palette.roster(party)) : shown.value() === party
  const figures = measures().map((measure) => {
    const rowsOf = ({ valuations }: Run): Valuation[] =>
      valuations.filter((row) => isShown(row.party) && measure.estimate(row) !== null)
    const picked = (): Map<string, string> | null => standingOut(runs.flatMap(rowsOf), measure)
    const cohorts = (colours = picked()): HTMLElement[] =>
      colours === null
        ? cohortKeys(palette, isShown)
        : [
            ...[...colours].map(([party, colour]) => key(fitted(palette.title(party), 240), colour, 'line')),
            key('The others', GREY, 'line'),
          ]
    return figure(runs, {
      ...{ id: measure.id, title: measure.title, about: measure.about, half: true, choices: [shown] },
      legend: () => [
        ...cohorts(),
        ...(measure.id === 'npv' ? palette.others : [])
          .filter(isShown)
          .map((party) => key(palette.label(party), palette.of(party), 'line')),
      ],
      charts: byYear({ unit: measure.unit, height: 280 }, (run) => draw(rowsOf(run), measure, palette, picked())),
      note: (run) =>
        looksAhead(run, palette) && 'A cohort that is still to join is valued at issue, given that it is issued.',
      table: (run) =>
        table(rowsOf(run), [years(), text('Party', (row) => palette.label(row.party)), ...measure.columns]),
    })
  })
  return section(
    'values',
    'What the contracts were worth',
    "Valued at market prices at each year's start, after onboarding. The bands are two standard errors wide on each side.",
    el('div.controls', shown.control),
    figureGrid(...figures),
  )
}
