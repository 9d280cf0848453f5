// What tells a column of ages, terms or dates: its heading, or else its cells.
import { isDay, parseDay } from '../dates.js'
import { type Cell, folded } from '../grid.js'
import { parseAge, parseTerm } from '../labels.js'
import { isNumeric } from '../numbers.js'

/** What labels the rows of a table. */
export interface Axis {
  /** With its article, such as "an age". */
  noun: string
  /** The headings that such a column goes by, best first. */
  headings: RegExp[]
  accepts: (cell: Cell) => boolean
  /** A heading that only has the word in it, such as entry_age. It counts if the cells bear it out. */
  mention?: RegExp
  /** Whether cells with no heading to vouch for them are likely to be such labels. */
  looksLike?: (cells: Cell[]) => boolean
  /** Where a label stands, as exactly as two columns must agree to mean the same. */
  position?: (cell: Cell) => number | undefined
  /** Whether two blocks with these labels are two views of one series. */
  complement?: (first: Cell[], second: Cell[]) => boolean
}

/** Whether most of the changes from one number to the next pass the test. Labels repeat in a long table. */
function mostSteps(numbers: number[], test: (step: number) => boolean): boolean {
  const steps = numbers.slice(1).flatMap((number, index) => number - (numbers[index] ?? 0) || [])
  return numbers.every(Number.isFinite) && steps.filter(test).length > steps.length * 0.6
}

const AGE_WORD = '(?:attained.)?(?:ages?|alter|âge|età|eta|edad|leeftijd)'
const ageOf = (cell: Cell): number | undefined => parseAge(cell)?.age

export const AGES: Axis = {
  noun: 'an age',
  headings: [new RegExp(`^${AGE_WORD}(?:[._ ]?\\d| ?\\(.*\\)|:)?$`), new RegExp(`^${AGE_WORD}[ _(,]`), /^[xy]$/],
  accepts: (cell) => parseAge(cell) !== undefined,
  mention: /(?<![a-z])(?:(?:entry|issue|start)?age(?:group|class)?|âge|età|edad)(?![a-z])|alter(?![a-z])|leeftijd/,
  looksLike: (cells) =>
    mostSteps(
      cells.map((cell) => ageOf(cell) ?? Number.NaN),
      (step) => Math.abs(step) === 1 || step === 4 || step === 5,
    ),
  position: ageOf,
}

/** Rates are seldom whole numbers, and terms mostly are, or else whole months that rise. */
function looksLikeTerms(cells: Cell[]): boolean {
  const terms = cells.map((cell) => parseTerm(cell) ?? Number.NaN)
  if (cells.length < 2 || !terms.every((term) => term <= 1800)) return false
  const round = cells.filter((cell, index) => !isNumeric(cell) || Number.isInteger(terms[index]))
  const inMonths = terms.every((term) => Math.abs(12 * term - Math.round(12 * term)) < 0.05)
  return round.length > cells.length / 2 || (cells.length > 2 && inMonths && mostSteps(terms, (step) => step > 0))
}

export const TERMS: Axis = {
  noun: 'a term',
  headings: [
    /^(?:terms?|maturity|maturities|maturité|tenor|(?:rest)?laufzeit)(?:$|[ _(:]|\.?\d$)/,
    /^(?:duration|years?|months?|days|t)(?:$|[ _(]|\.?\d$)/,
  ],
  accepts: (cell) => parseTerm(cell) !== undefined,
  mention: /maturit|tenor|laufzeit|échéance|(?<![a-z-])term(?![a-z])/,
  looksLike: looksLikeTerms,
  position: (cell) => parseTerm(cell),
}

const dayOf = (cell: Cell): ReturnType<typeof parseDay> => parseDay(cell, 'day-first') ?? parseDay(cell, 'month-first')
const isYear = (cell: Cell): boolean => dayOf(cell)?.month === undefined

/** A date or a year of our times. */
export const isCalendarDay = (cell: Cell): boolean => Math.abs((dayOf(cell)?.year ?? 0) - 2000) < 400

/** Any small whole number is a year of some calendar, and any of five digits a spreadsheet's day. */
function looksLikeDates(cells: Cell[]): boolean {
  if (!cells.every(isCalendarDay)) return false
  const years = cells.map((cell) => dayOf(cell)?.year ?? Number.NaN)
  if (!cells.some(isNumeric)) return true
  return cells.every((cell) => !/^\d{5}$/.test(folded(cell))) && mostSteps(years, (step) => Math.abs(step) === 1)
}

export const DATES: Axis = {
  noun: 'a year or a date with a four-digit year',
  headings: [
    /^(?:(?:observation.)?date|datum|time.period)(?:[._ ]?\d)?$/,
    /^(?:(?:calendar|issue).)?(?:year|jahr|jaar|ann[ée]e|anno|año)(?:[._ ]?\d)?$/,
    /^(?:time|period|month|monat|quarter)$/,
  ],
  accepts: isDay,
  mention: /date|datum|stichtag|year|jahr/,
  looksLike: looksLikeDates,
  position: (cell) => dayOf(cell)?.year,
  // Kenneth French's files give the months, and then the same series by whole years.
  complement: (first, second) =>
    (first.every(isYear) && !second.some(isYear)) || (second.every(isYear) && !first.some(isYear)),
}

/** How well a heading names the axis: 0 is best. A mere mention comes last. */
export function headingRank(axis: Axis, heading: Cell): number | undefined {
  const text = folded(heading)
  const rank = axis.headings.findIndex((pattern) => pattern.test(text))
  return rank >= 0 ? rank : axis.mention?.test(text) ? axis.headings.length : undefined
}

export function namesAxis(axis: Axis, heading: Cell): boolean {
  return heading !== '' && (headingRank(axis, heading) ?? Number.POSITIVE_INFINITY) < axis.headings.length
}
