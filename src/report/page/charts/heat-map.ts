import type * as Plot from '@observablehq/plot'
import { moneyStyle } from '../../../common/format.js'
import { at, clamp } from '../../../common/numbers.js'
import { el } from '../dom.js'
import { fittedApart, roundUp, widest, yearAxis } from './axes.js'
import { swatch } from './legend.js'
import { plot, type Tip } from './plot.js'
import { rowHeight, rowLabels } from './row-chart.js'
import { tiles } from './tiles.js'
import { yearLabels } from './year-chart.js'

export interface Cell {
  year: number
  party: string
  value: number
  tip: () => Tip
}

/** ColorBrewer's red and blue, from the largest loss to the largest gain. */
const SHADES = ['#b2182b', '#d6604d', '#f4a582', '#fddbc7', '#eceff2', '#d1e5f0', '#92c5de', '#4393c3', '#2166ac']

/** Four round sizes that span the usual cells, so that one large party or year does not wash out all the others. */
export function stepsFor(cells: readonly Cell[]): number[] {
  const all = Float64Array.from(cells, ({ value }) => Math.abs(value)).sort()
  const least = Math.max((all.at(-1) ?? 0) / 1e6, 1e-6)
  const sizes = all.filter((size) => size > least)
  const quantile = (share: number): number => sizes[Math.floor(share * sizes.length)] ?? 1
  const top = roundUp(quantile(0.97) / 2)
  const ratio = clamp((quantile(0.97) / quantile(0.25)) ** (1 / 3), 4, 10)
  const steps = [top]
  while (steps.length < 4) steps.unshift(roundUp((steps[0] ?? 0) / ratio))
  return steps
}

function shadeOf(value: number, steps: readonly number[]): string {
  return at(SHADES, 4 + Math.sign(value) * steps.filter((step) => Math.abs(value) >= step).length)
}

export function heatLegend(steps: readonly number[]): HTMLElement[] {
  const side = (title: string, sign: number): HTMLElement => {
    const keys = steps.map((step) => {
      const label = moneyStyle([Number(step.toPrecision(1))], '', 1).full(step)
      return el('span.key', swatch(shadeOf(sign * step, steps)), label)
    })
    return el('span.scale', el('span', title), ...keys)
  }
  return [side('Lost at least', -1), side('Gained at least', 1)]
}

interface Frame {
  parties: readonly string[]
  label: (party: string) => string
  years: readonly number[]
  steps: readonly number[]
  width: number
}

export function heatMap(cells: readonly Cell[], { parties, label, years, steps, width }: Frame): Element {
  const names = fittedApart(parties.map(label), width * 0.3)
  const labels = parties.map((party) => names.get(label(party)) ?? '')
  const rows = new Map(parties.map((party, row) => [party, row]))
  const spots = cells
    .filter(({ party }) => rows.has(party))
    .map(({ year, party, value, tip }) => ({ x: year, y: rows.get(party) ?? 0, value, tip }))
  const [marginLeft, marginRight] = [widest(labels) + 12, 16]
  const x = yearAxis(years, width - marginLeft - marginRight)
  const [height, slot] = [rowHeight(parties.length), (width - marginLeft - marginRight) / (x.domain[1] - x.domain[0])]
  const squares = tiles(
    spots.map(({ x, y, value }) => ({
      x1: x - 0.5,
      x2: x + 0.5,
      y1: y - 0.5,
      y2: y + 0.5,
      colour: shadeOf(value, steps),
    })),
    Math.min(height, slot) >= 10 ? 1 : 0,
  )
  const options: Plot.PlotOptions = {
    ...{ width, height: parties.length * height + 34, marginLeft, marginRight, marginTop: 6, marginBottom: 28 },
    x: { domain: x.domain },
    y: { domain: [parties.length - 0.5, -0.5] },
    marks: [squares, rowLabels(labels), yearLabels(x)],
  }
  return plot(options, spots, 'both')
}
