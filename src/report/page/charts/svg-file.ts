// A figure as one SVG file that stands alone: its title, legend, charts and notes, laid out as on the page.
import { withAttributes } from '../dom.js'
import { CHART_STYLE } from './axes.js'
import { INK } from './colours.js'

const MARGIN = 12
const LEFT_OUT = 'svg, details, .menu, button'

function shape(tag: string, values: Record<string, string | number>, text = ''): Element {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag)
  element.textContent = text
  const written = Object.entries(values).map(([name, value]) => [
    name,
    `${typeof value === 'number' ? +value.toFixed(2) : value}`,
  ])
  return withAttributes(element, Object.fromEntries(written))
}

/** SVG does not wrap text, so each line that the browser made becomes an element. */
function linesOf(node: Text, parent: Element): Element[] {
  const lines: { box: DOMRect; text: string }[] = []
  const range = document.createRange()
  let offset = 0
  for (const letter of node.data) {
    range.setStart(node, offset)
    offset += letter.length
    range.setEnd(node, offset)
    const [box, last] = [range.getBoundingClientRect(), lines.at(-1)]
    if (last && (letter === ' ' || box.top < last.box.bottom - box.height / 2)) last.text += letter
    else lines.push({ box, text: letter })
  }
  const { color, fontSize, fontWeight } = getComputedStyle(parent)
  const style = { fill: color, 'font-size': fontSize, 'font-weight': fontWeight }
  return lines.map(({ box, text }) =>
    shape('text', { x: box.left, y: box.top + 0.8 * box.height, ...style }, text.trim()),
  )
}

function swatchOf(swatch: Element): Element[] {
  const { x, y, width, height } = swatch.getBoundingClientRect()
  const { color, backgroundColor } = getComputedStyle(swatch)
  const is = (kind: string): boolean => swatch.classList.contains(kind)
  const outline = { fill: 'none', stroke: color, 'stroke-width': 1.5 }
  if (is('ring')) return [shape('circle', { cx: x + width / 2, cy: y + height / 2, r: width / 2 - 0.75, ...outline })]
  if (is('dashes')) return [shape('path', { d: `M${x},${y + 1}h${width}`, ...outline, 'stroke-dasharray': '4 3' })]
  const box = shape('rect', { x, y, width, height, fill: backgroundColor })
  return is('cross') ? [box, shape('path', { d: `M${x + 4},${y + 4}l5,5m0,-5l-5,5`, ...outline })] : [box]
}

export function svgOf(figure: Element, title: string): string {
  const parts: Element[] = []
  const walker = document.createTreeWalker(figure, NodeFilter.SHOW_TEXT)
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    const parent = node.parentElement
    if (parent && !parent.closest(LEFT_OUT)) parts.push(...linesOf(node as Text, parent))
  }
  const badges = [...figure.querySelectorAll('.subject b')].flatMap(swatchOf)
  const charts = [...figure.querySelectorAll('.chart > svg')].map((chart) => {
    const { x, y } = chart.getBoundingClientRect()
    const group = shape('g', { transform: `translate(${x},${y})`, 'text-anchor': 'middle', fill: INK })
    group.append(...[...chart.children].map((mark) => mark.cloneNode(true)))
    return group
  })
  const { left, top, width } = figure.getBoundingClientRect()
  const bottom = figure.querySelector('.panels')?.getBoundingClientRect().bottom ?? top
  const size = { width: Math.ceil(width) + 2 * MARGIN, height: Math.ceil(bottom - top) + 2 * MARGIN }
  const file = shape('svg', {
    ...{ ...size, viewBox: `0 0 ${size.width} ${size.height}`, color: INK },
    ...{ 'font-family': CHART_STYLE.fontFamily, 'font-size': CHART_STYLE.fontSize },
  })
  const content = shape('g', { transform: `translate(${MARGIN - left},${MARGIN - top})` })
  content.append(...badges, ...[...figure.querySelectorAll('.swatch')].flatMap(swatchOf), ...parts, ...charts)
  file.append(shape('title', {}, title), shape('rect', { ...size, fill: 'white' }), content)
  return `<?xml version="1.0" encoding="UTF-8"?>\n${new XMLSerializer().serializeToString(file)}\n`
}

export function saveSvg(figure: Element, title: string, name: string): void {
  const href = URL.createObjectURL(new Blob([svgOf(figure, title)], { type: 'image/svg+xml' }))
  withAttributes(document.createElement('a'), { href, download: `${name}.svg` }).click()
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}
