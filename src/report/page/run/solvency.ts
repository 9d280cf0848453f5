import * as Plot from '@observablehq/plot'
import { formatPercent } from '../../../common/format.js'
import { GAIN, LOSS } from '../charts/colours.js'
import { key } from '../charts/legend.js'
import type { Tip } from '../charts/plot.js'
import { byYear, type Drawing, line } from '../charts/year-chart.js'
import type { Run } from '../data.js'
import { section } from '../dom.js'
import { figure, figureGrid } from '../figure.js'
import { exact } from '../money.js'
import { amounts, rates, table, text, years } from '../table.js'

export const INDICATIVE =
  'Indicative, by the Solvency II standard formula for the risks that the model has. It is no filing.'

/** In a run-off the SCR vanishes and the ratio grows without bound, which would flatten the years that matter. */
export function chartCeiling(ratios: readonly number[]): number {
  const median = ratios.toSorted((a, b) => a - b)[Math.floor((ratios.length - 1) / 2)] ?? 0
  return Math.max(4, Math.ceil(2 * median))
}

export function ceilingNote(ceiling: number, ratios: readonly number[]): string | false {
  const level = formatPercent(ceiling, { decimals: 0 })
  return (
    ratios.some((ratio) => ratio > ceiling) && `A ratio above ${level} is drawn at ${level}; the table has it in full.`
  )
}

export const scrLine = (): Plot.Markish => Plot.ruleY([1], { stroke: LOSS, strokeDasharray: '4 3' })
export const scrKey = (): ReturnType<typeof key> => key('100%: own funds equal the SCR', LOSS, 'line')

const ratiosOf = ({ solvency }: Run): number[] => solvency.flatMap(({ ratio }) => ratio ?? [])

function draw(run: Run, ceiling: number): Drawing | string {
  if (run.solvency.length === 0) return 'This run does not record its solvency.'
  if (ratiosOf(run).length === 0) return 'The SCR was 0 in every year, so there is no ratio.'
  // A year without a ratio leaves a gap in the line.
  const points = run.solvency.map((row) => ({ ...row, value: Math.min(ceiling, row.ratio ?? Number.NaN) }))
  const tip = (row: Run['solvency'][number]): Tip => [
    `Start of ${row.year}, ${row.rules} rules`,
    ['Ratio', formatPercent(row.ratio, { decimals: 1 })],
    ['Own funds', exact(row.own_funds)],
    ['SCR', exact(row.scr)],
    ['Largest net loss', row.driver ?? 'none'],
  ]
  return {
    values: [1],
    marks: [scrLine(), line(points, GAIN)],
    spots: points.flatMap((row) => (row.ratio === null ? [] : [{ x: row.year, y: row.value, tip: () => tip(row) }])),
  }
}

export function solvencySection(runs: readonly Run[]): HTMLElement | false {
  if (runs.every(({ solvency }) => solvency.length === 0)) return false
  const ceiling = chartCeiling(runs.flatMap(ratiosOf))
  const ratio = figure(runs, {
    id: 'solvency-ratio',
    title: 'The solvency ratio',
    about: "Own funds over the SCR, at each year's start and after its onboarding.",
    legend: () => [key('Ratio', GAIN, 'line'), scrKey()],
    charts: byYear({ unit: 'rate', height: 280 }, (run) => draw(run, ceiling)),
    table: ({ solvency }) =>
      table(solvency, [
        years(),
        text('Rules', (row) => `${row.rules}`),
        rates('Ratio', (row) => row.ratio, 1),
        rates('Its standard error', (row) => row.ratio_se, 1),
        amounts('Own funds', (row) => row.own_funds),
        amounts('SCR', (row) => row.scr),
        amounts('Best estimate', (row) => row.best_estimate),
        amounts('Risk margin', (row) => row.risk_margin),
        text('Largest net loss', (row) => row.driver),
      ]),
    note: (run) => ceilingNote(ceiling, ratiosOf(run)),
  })
  return section('solvency', 'Solvency', INDICATIVE, figureGrid(ratio))
}
