import type * as Plot from '@observablehq/plot'
import { withAttributes } from '../dom.js'
import { grouped } from '../groups.js'

export interface Tile {
  x1: number
  x2: number
  y1: number
  y2: number
  colour: string
}

const SVG = 'http://www.w3.org/2000/svg'

/** Rectangles, as one path for each colour. With an element for each, a wide book takes a second longer to open. */
export function tiles(all: readonly Tile[], gap = 0): Plot.RenderFunction {
  return (_index, { x = Number, y = Number }) => {
    const outline = ({ x1, x2, y1, y2 }: Tile): string =>
      `M${(x(x1) + gap).toFixed(1)},${(y(y1) + gap).toFixed(1)}H${x(x2).toFixed(1)}V${y(y2).toFixed(1)}H${(x(x1) + gap).toFixed(1)}Z`
    const paths = [...grouped(all, ({ colour }) => colour)].map(([fill, own]) =>
      withAttributes(document.createElementNS(SVG, 'path'), { fill, d: own.map(outline).join('') }),
    )
    const group = withAttributes(document.createElementNS(SVG, 'g'), { 'shape-rendering': 'crispEdges' })
    group.append(...paths)
    return group
  }
}
