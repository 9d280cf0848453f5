// How figures and users' text are written for people, in a terminal or on a page. Machine output is never rounded.

/** Stands for a figure that does not apply. */
export const NO_FIGURE = '-'

const MAX_DECIMALS = 10

/** Control characters, line separators, and the marks that reorder text. */
const UNSAFE = /[\p{Cc}\u2028\u2029\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]/gu
const ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' }

/** Users' text on one line, with anything that a terminal would obey written out as an escape. */
export function plainText(text: string): string {
  return text.replace(UNSAFE, (mark) => ESCAPES[mark] ?? `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`)
}

export interface Rounding {
  decimals?: number | undefined
  /** Whether a gain is written with a plus. */
  signed?: boolean | undefined
}

const formats = new Map<string, Intl.NumberFormat>()

function fixed(value: number | null | undefined, decimals: number, signed = false): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return NO_FIGURE
  const key = `${decimals} ${signed}`
  const format =
    formats.get(key) ??
    new Intl.NumberFormat('en-US', {
      minimumFractionDigits: decimals,
      maximumFractionDigits: decimals,
      signDisplay: signed ? 'exceptZero' : 'negative',
    })
  formats.set(key, format)
  return format.format(value)
}

/** The decimals that show the largest of some amounts to `digits` figures, so that a column of them lines up. */
export function decimalsFor(values: Iterable<number | null | undefined>, digits = 5): number {
  const sizes = [...values].map((value) => Math.abs(value ?? 0)).filter(Number.isFinite)
  // Whole amounts stay whole: many readers take 12.000 for twelve thousand.
  if (sizes.every(Number.isInteger)) return 0
  const largest = sizes.reduce((most, size) => Math.max(most, size))
  const decimals = digits - 1 - Math.floor(Math.log10(largest))
  // An amount that small is rounding noise, and reads best as 0.
  return decimals > MAX_DECIMALS ? 0 : Math.max(0, decimals)
}

/** `1,234.5`. By default it has four significant figures, and never loses a whole unit. */
export function formatAmount(value: number | null | undefined, { decimals, signed }: Rounding = {}): string {
  return fixed(value, decimals ?? decimalsFor([value], 4), signed)
}

const SCALES = [
  [1e12, ' tn'],
  [1e9, ' bn'],
  [1e6, ' m'],
] as const

const SYMBOLS: Record<string, string> = { EUR: '€', USD: '$', GBP: '£' }

export interface MoneyStyle {
  /** What the amounts are in, for a heading or an axis: `€ m`, `CHF`, `bn`, or nothing. */
  unit: string
  /** What an amount is divided by. */
  scale: number
  decimals: number
  /** For a column or an axis that `unit` heads: `1.20`. */
  bare: (value: number | null | undefined, rounding?: Rounding) => string
  /** For a sentence: `€1.20 bn`. */
  full: (value: number | null | undefined, rounding?: Rounding) => string
}

/** One scale and one number of decimals for amounts that are read together, which show the largest to `digits` figures. */
export function moneyStyle(values: Iterable<number | null | undefined>, currency = '', digits = 3): MoneyStyle {
  const amounts = [...values].filter((value): value is number => Number.isFinite(value))
  const largest = amounts.reduce((most, value) => Math.max(most, Math.abs(value)), 0)
  // A column has room for more digits than a sentence, and so keeps the smaller scale for longer.
  const [scale, word] = SCALES.find(([size]) => largest >= size * 10 ** Math.max(0, digits - 3)) ?? [1, '']
  const fitting = decimalsFor(
    amounts.map((value) => value / scale),
    digits,
  )
  // Many readers take 9.410 for nine thousand.
  const places = fitting === 3 && largest / scale >= 1 ? 2 : fitting
  const name = Object.hasOwn(SYMBOLS, currency) ? (SYMBOLS[currency] as string) : plainText(currency)
  const [before, after] = /^\p{L}{0,2}\p{Sc}$|^$/u.test(name)
    ? [name, '']
    : /^[A-Z]{3}$/.test(name)
      ? [`${name} `, '']
      : ['', ` ${name}`]
  const bare: MoneyStyle['bare'] = (value, { decimals = places, signed } = {}) =>
    fixed(typeof value === 'number' ? value / scale : value, decimals, signed)
  const full: MoneyStyle['full'] = (value, rounding) =>
    bare(value, rounding).replace(/^([+-]?)(\d.*)$/, (_, sign, figure) => `${sign}${before}${figure}${word}${after}`)
  return { unit: `${name}${word}`.trim(), scale, decimals: places, bare, full }
}

/** One amount in a sentence: `€1.23 bn`, `-CHF 45.6 m`, `12,345`. */
export function formatMoney(value: number | null | undefined, currency?: string, rounding?: Rounding): string {
  return moneyStyle([value], currency).full(value, rounding)
}

/** Lives, deaths or paths: whole where it is whole. */
export function formatCount(value: number | null | undefined): string {
  return fixed(value, Number.isInteger(value) ? 0 : Math.max(1, decimalsFor([value], 3)))
}

/** A decimal as a percentage: `1.25%`. */
export function formatPercent(value: number | null | undefined, { decimals = 2, signed }: Rounding = {}): string {
  return typeof value === 'number' && Number.isFinite(value) ? `${fixed(100 * value, decimals, signed)}%` : NO_FIGURE
}

/** The size of a share in a sentence, with a second decimal where it is small. */
export function formatShare(share: number): string {
  const size = Math.abs(share)
  return size > 0 && size < 0.00005 ? 'less than 0.01%' : formatPercent(size, { decimals: size < 0.01 ? 2 : 1 })
}

interface Uncertain {
  value: number
  se: number
}

/**
 * The decimals that show the standard error to two figures, since further digits are noise.
 * Where the error is tiny, they stop at six figures of the value.
 */
export function estimateDecimals({ value, se }: Uncertain): number {
  const byError = se > 0 ? Math.max(0, 1 - Math.floor(Math.log10(se))) : Number.POSITIVE_INFINITY
  return Math.min(byError, decimalsFor([value, se], se > 0 ? 6 : 4))
}

/** `14.13 ± 0.12`: a value and one standard error. An exact figure stands alone. */
export function formatEstimate(estimate: Uncertain | null | undefined, { decimals, signed }: Rounding = {}): string {
  if (!estimate) return NO_FIGURE
  const shown = decimals ?? estimateDecimals(estimate)
  const value = fixed(estimate.value, shown, signed)
  return estimate.se === 0 ? value : `${value} ± ${fixed(estimate.se, shown)}`
}

/** `1.25% ± 0.03%`, with at most four decimals unless told otherwise. */
export function formatPercentEstimate(estimate: Uncertain | null | undefined, rounding: Rounding = {}): string {
  if (!estimate) return NO_FIGURE
  const decimals = rounding.decimals ?? percentDecimals(estimate)
  const value = formatPercent(estimate.value, { ...rounding, decimals })
  return estimate.se === 0 ? value : `${value} ± ${formatPercent(estimate.se, { decimals })}`
}

export function percentDecimals({ value, se }: Uncertain): number {
  return Math.min(se > 0 ? 4 : 2, estimateDecimals({ value: 100 * value, se: 100 * se }))
}

/** `1 year`, `20 years`. */
export function plural(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`
}

/** `a, b and c`. Past `most` items it ends `and 7 more`. */
export function listOf(items: readonly string[], most = Number.POSITIVE_INFINITY): string {
  const shown = items.length > most + 1 ? [...items.slice(0, most), `${items.length - most} more`] : items
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`
}

/** `2025 to 2044`, or the one year. */
export function yearSpan(first: number, last: number): string {
  return first === last ? `${first}` : `${first} to ${last}`
}
