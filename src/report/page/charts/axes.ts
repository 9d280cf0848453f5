import { formatAmount, formatPercent } from '../../../common/format.js'
import { range } from '../../../common/numbers.js'
import { grouped } from '../groups.js'

export const FONT_SIZE = 12
const FONT_FAMILY = '-apple-system, BlinkMacSystemFont, "Segoe UI", Roboto, Arial, sans-serif'

export const CHART_STYLE = { fontFamily: FONT_FAMILY, fontSize: `${FONT_SIZE}px` }

export type Unit = 'amount' | 'rate'

export interface Axis {
  domain: [number, number]
  ticks: number[]
  format: (value: number) => string
}

let ruler: CanvasRenderingContext2D | null | undefined

export function textWidth(text: string): number {
  ruler ??= document.createElement('canvas').getContext('2d')
  if (ruler === null) return text.length * FONT_SIZE * 0.6
  ruler.font = `${FONT_SIZE}px ${FONT_FAMILY}`
  return ruler.measureText(text).width
}

export function widest(texts: readonly string[]): number {
  return Math.ceil(texts.reduce((most, text) => Math.max(most, textWidth(text)), 0))
}

/** Shortened in the middle, since the names of a series differ at their ends. */
export function fitted(text: string, width: number): string {
  const letters = [...text]
  let shown = text
  for (let kept = Math.min(letters.length - 1, 60); kept > 2 && textWidth(shown) > width; kept--) {
    shown = [...letters.slice(0, Math.ceil(kept / 2)), '…', ...letters.slice(-Math.floor(kept / 2))].join('')
  }
  return shown
}

/** Like `fitted`, but names that would then look alike show the place where they differ. */
export function fittedApart(texts: readonly string[], width: number): Map<string, string> {
  const shown = new Map(texts.map((text) => [text, fitted(text, width)]))
  for (const [label, alike] of grouped([...shown.keys()], (text) => shown.get(text))) {
    if (alike.length === 1) continue
    const [first = [], ...rest] = alike.map((text) => [...text])
    const parting = first.findIndex((letter, index) => rest.some((other) => other[index] !== letter))
    const shared = parting < 0 ? first.length : parting
    const start = Math.max(first.lastIndexOf(' ', shared - 1) + 1, shared - 4, 0)
    const from = (text: string): string => {
      const letters = [...text].slice(start, start + 60)
      let tail = `…${letters.join('')}`
      for (let kept = letters.length - 1; kept > 0 && textWidth(tail) > width; kept--) {
        tail = `…${letters.slice(0, kept).join('')}…`
      }
      return tail
    }
    const tails = alike.map(from)
    const isEnough = new Set(tails).size === tails.length
    for (const [index, text] of alike.entries()) {
      shown.set(text, isEnough ? (tails[index] ?? text) : `${fitted(label ?? text, width - 24)} #${index + 1}`)
    }
  }
  return shown
}

export function extent(values: readonly number[]): [number, number] {
  const finite = values.filter(Number.isFinite)
  if (finite.length === 0) return [0, 0]
  return [finite.reduce((a, b) => Math.min(a, b)), finite.reduce((a, b) => Math.max(a, b))]
}

/** The least of 1, 2, 5, 10, 20, … and their tenths that is at least `size`. */
export function roundUp(size: number): number {
  const power = 10 ** Math.floor(Math.log10(size))
  return power * ([1, 2, 5].find((factor) => factor * power >= size * (1 - 1e-9)) ?? 10)
}

const MAGNITUDES = [
  [1e12, ' tn'],
  [1e9, ' bn'],
  [1e6, ' m'],
] as const

function tickFormat(unit: Unit, step: number, largest: number): (value: number) => string {
  const decimalsOf = (size: number): number => Math.max(0, -Math.floor(Math.log10(size) + 1e-9))
  if (unit === 'rate') return (value) => formatPercent(value, { decimals: decimalsOf(100 * step) })
  const [size, suffix] = MAGNITUDES.find(([size]) => largest >= size) ?? [1, '']
  return (value) => (value === 0 ? '0' : formatAmount(value / size, { decimals: decimalsOf(step / size) }) + suffix)
}

/** Below this an axis would blow rounding errors up into a picture. */
const LEAST_SPAN = { amount: 1e-6, rate: 1e-5 }

export function valueAxis(values: readonly number[], unit: Unit, tickCount: number): Axis {
  const [min, max] = extent(values)
  const flat = max - min < LEAST_SPAN[unit]
  const span = flat ? Math.max(Math.abs(max) / 10, unit === 'rate' ? 0.01 : 1) : max - min
  const step = roundUp(span / tickCount)
  const first = Math.floor(min / step + 1e-3)
  const last = Math.max(Math.ceil((flat ? min + span : max) / step - 1e-3), first + 1)
  const ticks = range(first, last).map((index) => index * step)
  const format = tickFormat(unit, step, Math.max(-first, last) * step)
  return { domain: [first * step, last * step], ticks, format }
}

/** Each year has a slot, with the year in its middle. */
export function yearAxis(years: readonly number[], width: number): Axis {
  const [first, last] = extent(years.map(Math.round))
  const step = Math.max(1, roundUp(((last - first + 1) * (widest([`${first}`, `${last}`]) + 22)) / width))
  const round = range(first, last).filter((year) => year % step === 0)
  // A short history keeps slots of a sensible width.
  const padding = Math.max(0.5, (4 - (last - first)) / 2)
  return { domain: [first - padding, last + padding], ticks: round.length > 0 ? round : [first], format: String }
}
