import * as Plot from '@observablehq/plot'
import { clamp } from '../../../common/numbers.js'
import type { Charts } from '../figure.js'
import { type Axis, extent, FONT_SIZE, fittedApart, valueAxis, widest } from './axes.js'
import { INK, MUTED, SLATE } from './colours.js'
import { plot, type Tip } from './plot.js'

export interface Bar {
  /** Two names are written with an arrow between them. */
  label: string | [string, string]
  from?: number
  to: number
  colour: string
  /** Written beside the bar. */
  figure: string
  /** Drawn faintly: it may be nothing but sampling error. */
  isFaint?: boolean
  /** A line across the bar's end, such as a confidence interval. */
  whisker?: [number, number] | undefined
  tip: () => Tip
}

const LINE_HEIGHT = FONT_SIZE + 3

/** No row is thinner than a line, so that each has its name. */
export function rowHeight(rows: number, height = 400): number {
  return clamp(Math.floor(height / rows), LINE_HEIGHT, 26)
}

export function rowLabels(labels: readonly string[]): Plot.Markish {
  const style = { tickSize: 0, tickPadding: 8, label: null, fill: INK }
  return Plot.axisY([...labels.keys()], { ...style, tickFormat: (row) => labels[row] })
}

function labeller(bars: readonly Bar[], width: number): (bar: Bar) => string {
  const isPairs = bars.some(({ label }) => typeof label !== 'string')
  const names = fittedApart(
    bars.flatMap(({ label }) => label),
    isPairs ? width * 0.31 - 10 : width * 0.42,
  )
  return ({ label }) =>
    [label]
      .flat()
      .map((name) => names.get(name))
      .join(' → ')
}

function barMarks(bars: readonly Bar[], marginRight: number): Plot.Markish[] {
  const rows = bars.map((bar, row) => ({ from: 0, ...bar, row, top: row - 0.36, bottom: row + 0.36 }))
  const whiskers = rows.flatMap(({ row, whisker }) => (whisker ? [{ row, low: whisker[0], high: whisker[1] }] : []))
  const fillOpacity = ({ isFaint }: Bar): number => (isFaint ? 0.35 : 1)
  const column = { frameAnchor: 'right', textAnchor: 'end', dx: marginRight - 2, fontVariant: 'tabular-nums' } as const
  return [
    Plot.ruleY(rows, { y: 'row', stroke: INK, strokeOpacity: 0.06 }),
    Plot.rect(rows, { x1: 'from', x2: 'to', y1: 'top', y2: 'bottom', fill: 'colour', fillOpacity }),
    Plot.ruleY(whiskers, { y: 'row', x1: 'low', x2: 'high', stroke: SLATE, strokeWidth: 1.5 }),
    Plot.ruleX([0], { stroke: MUTED }),
    Plot.text(rows, { ...column, y: 'row', text: 'figure', fill: INK }),
  ]
}

function axisMarks({ ticks, format }: Axis, room: number): Plot.Markish[] {
  const every = Math.ceil(((widest(ticks.map(format)) + 10) * (ticks.length - 1)) / room)
  const shown = ticks.filter((_, index) => (index - ticks.indexOf(0)) % every === 0)
  return [
    Plot.gridX(ticks, { stroke: INK, strokeOpacity: 0.09 }),
    Plot.axisX(shown, { tickFormat: format, tickSize: 4, label: null, fill: MUTED, stroke: MUTED }),
  ]
}

/**
 * One bar to a row. The figures stand in a column on the right, where no bar can run into them.
 * Bars whose ends no figure gives need `hasAxis`.
 */
export function byRow<Each>(
  draw: (subject: Each) => Bar[] | string,
  { hasAxis = false, height: most = 400 } = {},
): Charts<Each> {
  return (subjects, width) => {
    const drawings = subjects.map(draw)
    const all = drawings.flatMap((bars) => (typeof bars === 'string' ? [] : bars))
    const [min, max] = extent([0, ...all.flatMap(({ from = 0, to, whisker = [] }) => [from, to, ...whisker])])
    const fit = labeller(all, width)
    const [marginLeft, marginRight] = [widest(all.map(fit)) + 12, widest(all.map(({ figure }) => figure)) + 16]
    return drawings.map((bars) => {
      if (typeof bars === 'string') return bars
      const room = width - marginLeft - marginRight
      const axis = hasAxis ? valueAxis([min, max], 'amount', clamp(room / 70, 2, 6)) : undefined
      const marginBottom = axis ? 28 : 8
      const height = bars.length * rowHeight(bars.length, most) + 8 + marginBottom
      const options: Plot.PlotOptions = {
        ...{ width, height, marginLeft, marginRight, marginTop: 8, marginBottom },
        x: { domain: axis?.domain ?? [min, max > min ? max : 1], axis: null },
        y: { domain: [bars.length - 0.5, -0.5] },
        color: { type: 'identity' },
        opacity: { domain: [0, 1] },
        marks: [axis && axisMarks(axis, room), rowLabels(bars.map(fit)), ...barMarks(bars, marginRight)],
      }
      const spots = bars.map(({ to, tip }, row) => ({ x: to, y: row, tip }))
      return plot(options, spots, 'y')
    })
  }
}
