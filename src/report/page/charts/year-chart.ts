import * as Plot from '@observablehq/plot'
import type { Charts } from '../figure.js'
import { grouped } from '../groups.js'
import { type Axis, type Unit, valueAxis, widest, yearAxis } from './axes.js'
import { INK, LOSS, MUTED } from './colours.js'
import { plot, type Spot } from './plot.js'
import { tiles } from './tiles.js'

export interface Drawing {
  /** The years and values that the axes must hold, besides those of the spots. */
  years?: readonly number[]
  values?: readonly number[]
  marks: Plot.Markish[]
  spots: Spot[]
}

/** A part of one year's bar. */
export interface Block {
  year: number
  from: number
  to: number
  colour: string
}

export interface Point {
  year: number
  value: number
}

export interface Span {
  year: number
  low: number
  high: number
}

export function blocks(parts: readonly Block[], halfWidth = 0.42): Plot.Markish {
  return tiles(
    parts.map(({ year, from, to, colour }) => ({
      x1: year - halfWidth,
      x2: year + halfWidth,
      y1: from,
      y2: to,
      colour,
    })),
  )
}

/** Piles up each year's values: gains above zero, and losses below. */
export function stacked<Part extends Point>(parts: readonly Part[]): (Part & { from: number; to: number })[] {
  return [...grouped(parts, ({ year, value }) => `${year} ${value < 0}`).values()].flatMap((pile) => {
    let top = 0
    return pile.map((part) => {
      top += part.value
      return { ...part, from: top - part.value, to: top }
    })
  })
}

/** Gives each item a place `x` and a `width`, so that those of one year stand side by side in its slot. */
export function abreast<Item>(
  items: readonly Item[],
  yearOf: (item: Item) => number,
): (Item & { x: number; width: number })[] {
  return [...grouped(items, yearOf)].flatMap(([year, own]) => {
    const width = 0.84 / own.length
    return own.map((item, index) => ({ ...item, x: year + (index - (own.length - 1) / 2) * width, width }))
  })
}

/** A single year is drawn as a dot, which a line would leave unseen. */
export function line(points: readonly Point[], stroke: string, style: Plot.LineOptions = {}): Plot.Markish {
  if (points.length === 1) return Plot.dot(points, { x: 'year', y: 'value', fill: stroke, r: 3.5 })
  return Plot.line(points, { x: 'year', y: 'value', stroke, strokeWidth: 1.75, ...style })
}

export function band(spans: readonly Span[], fill: string, fillOpacity = 0.18): Plot.Markish {
  const edges =
    spans.length === 1 ? spans.flatMap((span) => [-0.2, 0.2].map((by) => ({ ...span, year: span.year + by }))) : spans
  return Plot.areaY(edges, { x: 'year', y1: 'low', y2: 'high', fill, fillOpacity })
}

export const FLAG_COLOUR = '#fbeaea'

/** Shades some years and puts a cross above each. */
export function flagged(years: readonly number[]): Plot.Markish {
  return [
    Plot.rect(years, { x1: (year) => year - 0.5, x2: (year) => year + 0.5, fill: FLAG_COLOUR, insetTop: -16 }),
    Plot.dot(years, { x: (year) => year, frameAnchor: 'top', dy: -8, symbol: 'times', r: 3, stroke: LOSS }),
  ]
}

export function yearLabels({ ticks, format }: Axis): Plot.Markish {
  return Plot.axisX(ticks, { tickFormat: format, tickSize: 4, label: null, fill: MUTED, stroke: MUTED })
}

interface Options {
  unit: Unit
  height?: number
  /** Bars need their zero, and lines may do without. */
  fromZero?: boolean
}

const MARGIN_RIGHT = 16

/** Charts with the years along the bottom. A string in place of a drawing says why there is none. */
export function byYear<Each>(options: Options, draw: (subject: Each) => Drawing | string): Charts<Each> {
  const { unit, height = 240, fromZero = true } = options
  return (subjects, width) => {
    const drawings = subjects.map(draw)
    const drawn = drawings.filter((drawing) => typeof drawing !== 'string')
    const values = drawn.flatMap(({ values = [], spots }) => [...values, ...spots.map(({ y }) => y)])
    const y = valueAxis(fromZero ? [0, ...values] : values, unit, height / 40)
    const marginLeft = widest(y.ticks.map(y.format)) + 12
    const years = drawn.flatMap(({ years = [], spots }) => [...years, ...spots.map(({ x }) => x)])
    const x = yearAxis(years, width - marginLeft - MARGIN_RIGHT)
    const frame = { width, height, marginLeft, marginRight: MARGIN_RIGHT, marginTop: 18, marginBottom: 26 }
    return drawings.map((drawing) => {
      if (typeof drawing === 'string') return drawing
      const marks = [
        Plot.gridY(y.ticks, { stroke: INK, strokeOpacity: 0.09 }),
        Plot.axisY(y.ticks, { tickFormat: y.format, tickSize: 0, tickPadding: 8, label: null, fill: MUTED }),
        yearLabels(x),
        ...drawing.marks,
        y.ticks.includes(0) ? Plot.ruleY([0], { stroke: MUTED }) : null,
      ]
      const scales = { x: { domain: x.domain }, y: { domain: y.domain }, color: { type: 'identity' as const } }
      return plot({ ...frame, ...scales, marks }, drawing.spots, 'x')
    })
  }
}
