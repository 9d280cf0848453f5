import { type Cell, normalized, quoted } from './grid.js'

export type Mark = '.' | ','

/** A number as it is written, before it is known which mark is the decimal one. */
interface Written {
  negative: boolean
  digits: string
  exponent: number
  /** 2 after a percent sign, 3 after a per mille sign. */
  shift: number
  /** The decimal mark that the digits prove, or `either` for the likes of 1,234. */
  mark: Mark | 'either' | undefined
}

const CURRENCY = /^(?:[$€£¥]|EUR|USD|GBP|CHF) ?| ?(?:[$€£¥]|EUR|USD|GBP|CHF)$/
const NUMBER = /^([-+]?) ?[$€£¥]?([\d.,][\d.,' ]*?)(?:e([-+]?\d{1,3}))? ?([%‰]?)(-?)$/i
const WITH_POINT = /^(?:\d+\.?\d*|\.\d+|[1-9]\d{0,2}(?:(?:,\d{2,3})*,\d{3}|(?:[' ]\d{3})+)(?:\.\d*)?)$/
const WITH_COMMA = /^(?:\d+(?:,\d+)?|,\d+|[1-9]\d{0,2}(?:(?:\.\d{3})+|(?:[' ]\d{3})+)(?:,\d+)?)$/
const WHOLE = /^\d{1,15}$/

function written(cell: string): Written | undefined {
  if (cell.length > 60) return undefined
  const plain = normalized(cell).replace(/[−–]/g, '-').replaceAll('’', "'").replace(CURRENCY, '')
  const bracketed = /^\((.+)\)$/.exec(plain)?.[1]
  const [, sign, digits, exponent, symbol, trailing] = NUMBER.exec(bracketed ?? plain) ?? []
  if (digits === undefined || [sign, trailing, bracketed].filter(Boolean).length > 1) return undefined
  const [point, comma] = [WITH_POINT.test(digits), WITH_COMMA.test(digits)]
  if (!point && !comma) return undefined
  const only = /[.,]/.exec(digits)?.[0] as Mark | undefined
  // Nobody writes thousands in a percentage or before an exponent.
  const open = only && !symbol && exponent === undefined ? 'either' : only
  return {
    negative: sign === '-' || Boolean(trailing) || bracketed !== undefined,
    digits,
    exponent: Number(exponent ?? 0),
    shift: symbol === '%' ? 2 : symbol ? 3 : 0,
    mark: point && comma ? open : point ? '.' : ',',
  }
}

/** How statistical offices and spreadsheets write that there is no figure. */
export const NO_FIGURE = /^(?:|\.{1,3}|[-–:]|#?n\/?a|#nv|n\.a\.|nan|null|nd)$/i

export function isNumeric(cell: Cell): boolean {
  return typeof cell === 'number' || (cell !== '' && (WHOLE.test(cell) || written(cell) !== undefined))
}

/** Moves the decimal point, which makes 1.1% the very same number as 0.011. Dividing by 100 does not. */
export function shifted(value: number, places: number): number {
  if (places === 0) return value
  const [digits, exponent] = value.toExponential().split('e')
  return Number(`${digits}e${Number(exponent) - places}`)
}

/** The decimal mark that these cells prove, `mixed` if they disagree. */
export function provenMark(cells: Iterable<Cell>): Mark | 'mixed' | undefined {
  let found: Mark | undefined
  for (const cell of cells) {
    const mark = typeof cell === 'string' && /[.,]/.test(cell) ? written(cell)?.mark : undefined
    if (mark === undefined || mark === 'either') continue
    if (found !== undefined && found !== mark) return 'mixed'
    found = mark
  }
  return found
}

export interface Figure {
  value: number
  /** Whether it carried a % or ‰ sign, which has been applied. */
  signed: boolean
}

export interface Notation {
  /** The mark that the scenario gave. A cell that contradicts it is refused. */
  given?: Mark | undefined
  /** How to read the likes of 1,234. `decimal` suits rates, which never run into thousands. */
  either: () => Mark | 'decimal' | undefined
}

/** A cell's number, or the reason why it has none. */
export function figureOf(cell: Cell, { given, either }: Notation): Figure | string {
  if (typeof cell === 'number' || WHOLE.test(cell)) return { value: Number(cell), signed: false }
  const number = written(cell)
  if (number === undefined) return `must be a number, not ${quoted(cell)}`
  const { digits, negative, exponent, shift } = number
  if (given && number.mark && number.mark !== 'either' && number.mark !== given) {
    return `${quoted(cell)} does not fit the \`decimalMark\` given`
  }
  const mark = number.mark === 'either' ? (given ?? either()) : (number.mark ?? '.')
  if (mark === undefined) {
    const readings = `${digits.replace(/[.,]/, '')} or ${digits.replace(',', '.')}`
    return `${quoted(cell)} could be ${readings}; give \`decimalMark: point\` or \`decimalMark: comma\``
  }
  const bare = mark === 'decimal' ? digits : digits.replace(mark === '.' ? /[,' ]/g : /[.' ]/g, '')
  const value = Number(`${negative ? '-' : ''}${bare.replace(',', '.')}e${exponent - shift}`)
  return Number.isFinite(value) ? { value: value + 0, signed: shift > 0 } : `${quoted(cell)} is too large`
}

/** For labels such as ages and terms, which never run into thousands. */
export function smallNumber(cell: Cell): number | undefined {
  const figure = cell === '' ? '' : figureOf(cell, { either: () => 'decimal' })
  return typeof figure === 'string' || figure.signed ? undefined : figure.value
}
