import * as Plot from '@observablehq/plot'
import { clamp } from '../../../common/numbers.js'
import { el, fill } from '../dom.js'
import { CHART_STYLE } from './axes.js'

/** A heading, then a label and a figure on each line. */
export type Tip = [heading: string, ...lines: ([label: string, figure: string] | false)[]]

/** A place in a chart that has a tooltip. */
export interface Spot {
  x: number
  y: number
  tip: () => Tip
}

const GAP = 14
const REACH = 150
const [tooltip, ring] = [el('div.tooltip'), el('div.pointer')]

export function hideTooltip(): void {
  tooltip.remove()
  ring.remove()
}

addEventListener('scroll', hideTooltip, { passive: true })
addEventListener('pointerdown', hideTooltip, { capture: true })

/** It is HTML and not part of the chart, so that a long name wraps and nothing is cut off at the chart's edge. */
function showTooltip([heading, ...lines]: Tip, x: number, y: number): void {
  const rows = lines.map((line) => line && el('div', el('span', line[0]), el('span', line[1])))
  document.body.append(ring, fill(tooltip, el('strong', heading), ...rows))
  const { width, height } = tooltip.getBoundingClientRect()
  const { clientWidth, clientHeight } = document.documentElement
  const left = x + GAP + width < clientWidth ? x + GAP : x - GAP - width
  const top = y - GAP - height > 0 ? y - GAP - height : y + GAP
  tooltip.style.left = `${clamp(left, 4, clientWidth - width - 4)}px`
  tooltip.style.top = `${clamp(top, 4, clientHeight - height - 4)}px`
  Object.assign(ring.style, { left: `${x}px`, top: `${y}px` })
}

/** How much a distance counts across and down. In a chart of rows only the row counts, so its name is a target too. */
const WEIGHTS = { x: [1, 0.01], y: [0, 1], both: [1, 1] } as const

/** `along` is the direction in which the nearest spot is sought. Plot's own pointer would stick after a click. */
export function plot(options: Plot.PlotOptions, spots: readonly Spot[], along: keyof typeof WEIGHTS): Element {
  const chart = Plot.plot({ ...options, style: CHART_STYLE })
  // The security policy forbids Plot's own style sheet. The page's has the same rules.
  chart.querySelector('style')?.remove()
  const [across, down] = WEIGHTS[along]
  const point = (event: Event): void => {
    const { clientX, clientY } = event as PointerEvent
    const { left, top } = chart.getBoundingClientRect()
    const [xScale, yScale] = [chart.scale('x'), chart.scale('y')]
    let nearest: { spot: Spot; x: number; y: number; distance: number } | undefined
    for (const spot of spots) {
      const [x, y] = [left + xScale?.apply(spot.x), top + yScale?.apply(spot.y)]
      const distance = Math.hypot(across * (x - clientX), down * (y - clientY))
      if (distance < (nearest?.distance ?? REACH)) nearest = { spot, x, y, distance }
    }
    if (nearest) showTooltip(nearest.spot.tip(), nearest.x, nearest.y)
    else hideTooltip()
  }
  chart.addEventListener('pointermove', point)
  chart.addEventListener('pointerdown', point)
  // A finger leaves as soon as it is lifted, and its tooltip should stay.
  chart.addEventListener('pointerleave', (event) => (event as PointerEvent).pointerType === 'mouse' && hideTooltip())
  return chart
}
