import { formatCount, formatPercent } from '../../../common/format.js'
import type { SolvencySpread } from '../../../store/ensembles/solvency.js'
import { GAIN, INK } from '../charts/colours.js'
import { key } from '../charts/legend.js'
import type { Tip } from '../charts/plot.js'
import { byYear, type Drawing } from '../charts/year-chart.js'
import type { Ensemble } from '../data.js'
import { section } from '../dom.js'
import { figure, figureGrid } from '../figure.js'
import { ceilingNote, chartCeiling, INDICATIVE, scrKey, scrLine } from '../run/solvency.js'
import { amounts, table, years } from '../table.js'
import { fan, spreadColumns, spreadLines } from './fans.js'

function draw(spreads: readonly SolvencySpread[], ceiling: number): Drawing | string {
  if (spreads.length === 0) return 'This ensemble has no solvency ratio.'
  const tip = (row: SolvencySpread): Tip => [
    `Start of ${row.year}`,
    ...spreadLines(row, (ratio) => formatPercent(ratio, { decimals: 1 })),
    ['Below 100%', formatCount(row.belowScr)],
  ]
  const points = spreads.map((row) => {
    const [p05 = 0, p25 = 0, p50 = 0, p75 = 0, p95 = 0] = [row.p05, row.p25, row.p50, row.p75, row.p95].map((ratio) =>
      Math.min(ceiling, ratio),
    )
    return { ...row, p05, p25, p50, p75, p95, cohort: null, tip: () => tip(row) }
  })
  return {
    values: [1, ...points.flatMap(({ p05, p95 }) => [p05, p95])],
    marks: [...fan(points), scrLine()],
    spots: points.map(({ year, p50, tip }) => ({ x: year, y: p50, tip })),
  }
}

export function solvencySection(ensembles: readonly Ensemble[]): HTMLElement | false {
  const all = ensembles.flatMap(({ solvency }) => solvency)
  if (all.length === 0) return false
  const ceiling = chartCeiling(all.map(({ p50 }) => p50))
  const ratio = figure(ensembles, {
    id: 'solvency-ratio',
    title: 'The solvency ratio',
    about: "Own funds over the SCR at each year's start. A history counts until it defaults.",
    legend: () => [key('Median', INK, 'line'), key('25% to 75%', `${GAIN}85`), key('5% to 95%', `${GAIN}33`), scrKey()],
    charts: byYear({ unit: 'rate', height: 300 }, ({ solvency }) => draw(solvency, ceiling)),
    table: ({ solvency }) =>
      table(solvency, [
        years(),
        ...spreadColumns<SolvencySpread>('rate'),
        amounts('Below 100%', (row) => row.belowScr),
      ]),
    note: ({ solvency }) =>
      ceilingNote(
        ceiling,
        solvency.map(({ p95 }) => p95),
      ),
  })
  return section('solvency', 'Solvency', INDICATIVE, figureGrid(ratio))
}
