// Ages and terms, as tables label their rows with them. Dates are in dates.ts.
import { type Cell, folded } from './grid.js'
import { smallNumber } from './numbers.js'

export const OLDEST_AGE = 150

export interface AgeGroup {
  age: number
  /** The number of single ages that it covers: 5 for 65-69, and 1 for 65 or 110+. */
  width: number
  /** Whether it also stands for all older ages, as 85+ does, or for all younger ones. */
  open?: 'above' | 'below'
}

const YEARS = '(?: ?(?:years?|yrs?|ans?|jahre?|anni|años?|jaar))?'
const AND_OVER = ' ?(?:\\+|(?:and|or|&) (?:over|older|above|more)|(?:und|oder) (?:mehr|älter)|(?:et|ou) plus|e oltre)'

/** Named groups: the first age, the last one, and `under` for the age after the last. Y… are Eurostat's codes. */
const AGE_SPELLINGS: [RegExp, AgeGroup['open']?][] = [
  [new RegExp(`^(?:y|age )?(?<first>\\d{1,3})(?: ?(?:[-–—]|to|bis) ?(?<last>\\d{1,3}))?${YEARS}$`)],
  [new RegExp(`^(?:from )?(?<first>\\d{1,3})(?: to (?<last>\\d{1,3}))${YEARS}$`)],
  [new RegExp(`^(?<first>\\d{1,3})${YEARS}${AND_OVER}${YEARS}$`), 'above'],
  [/^(?:y_ge|>= ?|≥ ?)(?<first>\d{1,3})$/, 'above'],
  [/^(?:<= ?|≤ ?)(?<first>\d{1,3})$/, 'below'],
  [new RegExp(`^(?:y_lt|< ?|under |unter |less than )(?<under>\\d{1,2})${YEARS}$`)],
]

function spelledAge(text: string): AgeGroup | undefined {
  for (const [spelling, open] of AGE_SPELLINGS) {
    const groups = spelling.exec(text)?.groups
    if (groups === undefined) continue
    const age = Number(groups.first ?? 0)
    return { age, width: Number(groups.under ?? Number(groups.last ?? age) - age + 1), ...(open && { open }) }
  }
  return undefined
}

/** A statistical office may write a code with its label, as in Y65:65 years. */
const withoutLabel = (text: string): string => text.replace(/^([a-z]\w*):.*/, '$1')

export function parseAge(cell: Cell): AgeGroup | undefined {
  const number = smallNumber(cell)
  const group = number === undefined ? spelledAge(withoutLabel(folded(cell))) : { age: number, width: 1 }
  if (group === undefined || !Number.isInteger(group.age) || group.age < 0) return undefined
  return group.width >= 1 && group.age + group.width <= OLDEST_AGE + 1 ? group : undefined
}

export const PER_YEAR = { years: 1, quarters: 4, months: 12, weeks: 365 / 7, days: 365 } as const
export type TermUnit = keyof typeof PER_YEAR

const PERIOD_WORDS: [RegExp, TermUnit][] = [
  [/^(?:y|yrs?|years?|j|jahr(?:en?)?|a|ans?|années?)$/, 'years'],
  [/^(?:quarters?|quartalen?)$/, 'quarters'],
  [/^(?:m|mos?|mths?|months?|monat(?:en?)?|mois)$/, 'months'],
  [/^(?:w|wks?|weeks?|wochen?)$/, 'weeks'],
  [/^(?:d|days?|tagen?|jours?)$/, 'days'],
]

export function periodOf(word: string): TermUnit | undefined {
  return PERIOD_WORDS.find(([pattern]) => pattern.test(word))?.[1]
}

/** The ECB's SR_1Y6M, or Eurostat's Y1_M6. */
const CODED_TERMS = [
  /^(?:(?:sr|if|py)_)?(?=\d)(?:(?<y>\d{1,3})y ?)?(?:(?<m>\d{1,2})m)?$/,
  /^(?=[ym]\d)(?:y(?<y>\d{1,3})_?)?(?:m(?<m>\d{1,3}))?$/,
]

/** A term in years, from 10, 10Y, 6 months or a code. A bare number is divided by `perYear`. */
export function parseTerm(cell: Cell, perYear = 1): number | undefined {
  const bare = smallNumber(cell)
  if (bare !== undefined) return bare < 0 ? undefined : bare / perYear
  const text = withoutLabel(folded(cell))
  const code = CODED_TERMS.map((pattern) => pattern.exec(text)?.groups).find(Boolean)
  if (code) return Number(code.y ?? 0) + Number(code.m ?? 0) / 12
  const [, digits = '', word = ''] = /^([\d.,]+)[ -]?(\p{L}+)$/u.exec(text) ?? []
  const [number, period] = [smallNumber(digits), periodOf(word)]
  return number === undefined || period === undefined ? undefined : number / PER_YEAR[period]
}

/** The one term that a longer heading names, as in "Euro area - 1-year 6-month spot rate". */
export function termWithin(heading: Cell): number | undefined {
  const text = folded(heading)
  const coded = /(?:sr|if|py)_(?:\d+[ym]){1,2}\b/.exec(text)?.[0]
  if (coded) return parseTerm(coded)
  const terms = [...text.matchAll(/(?<![\d.,])(\d{1,3}(?:[.,]\d+)?)[ -]?(\p{L}+)/gu)].flatMap(
    ([, digits, word = '']) => (word === 'a' ? [] : (parseTerm(`${digits} ${word}`) ?? [])),
  )
  const [first = 0, second = first, ...more] = new Set(terms)
  if (terms.length === 0 || more.length > 0) return undefined
  if (second === first) return first
  return /year,? (?:and )?\d+[ -]month/.test(text) ? first + second : undefined
}
