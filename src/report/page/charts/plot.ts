import * as Plot from '@observablehq/plot'
import { clamp } from '../../../common/numbers.js'
import { el, fill } from '../dom.js'
import { CHART_STYLE } from './axes.js'
import { INK } from './colours.js'

/** A heading, then a label and a figure on each line. */
export type Tip = [heading: string, ...lines: ([label: string, figure: string] | false)[]]

/** A place in a chart that has a tooltip. */
export interface Spot {
  x: number
  y: number
  tip: () => Tip
}

const GAP = 14
const tooltip = el('div.tooltip')

function hideTooltip(): void {
  tooltip.remove()
}

addEventListener('scroll', hideTooltip, { passive: true })

/** It is HTML and not part of the chart, so that a long name wraps and nothing is cut off at the chart's edge. */
function showTooltip([heading, ...lines]: Tip, x: number, y: number): void {
  const rows = lines.map((line) => line && el('div', el('span', line[0]), el('span', line[1])))
  document.body.append(fill(tooltip, el('strong', heading), ...rows))
  const { width, height } = tooltip.getBoundingClientRect()
  const { clientWidth, clientHeight } = document.documentElement
  const left = x + GAP + width < clientWidth ? x + GAP : x - GAP - width
  const top = y - GAP - height > 0 ? y - GAP - height : y + GAP
  tooltip.style.left = `${clamp(left, 4, clientWidth - width - 4)}px`
  tooltip.style.top = `${clamp(top, 4, clientHeight - height - 4)}px`
}

const POINTERS = { x: Plot.pointerX, y: Plot.pointerY, both: Plot.pointer }

/** `along` is the direction in which the nearest spot is sought. */
export function plot(options: Plot.PlotOptions, spots: readonly Spot[], along: keyof typeof POINTERS): Element {
  const ring = { x: 'x', y: 'y', r: 4, stroke: INK, fill: 'white', maxRadius: 150 }
  const marks = [...(options.marks ?? []), Plot.dot(spots, POINTERS[along](ring))]
  const chart = Plot.plot({ ...options, marks, style: CHART_STYLE })
  // The security policy forbids Plot's own style sheet. The page's has the same rules.
  chart.querySelector('style')?.remove()
  chart.addEventListener('input', () => {
    const spot = chart.value as Spot | null
    if (spot === null) return hideTooltip()
    const { left, top } = chart.getBoundingClientRect()
    showTooltip(spot.tip(), left + chart.scale('x')?.apply(spot.x), top + chart.scale('y')?.apply(spot.y))
  })
  return chart
}
