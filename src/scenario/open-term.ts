import { z } from 'zod'
import { about, choice, isRecord, rate, share, signedAmount, word, yearlyRate } from './fields.js'

type Bounds = { min?: number | undefined; max?: number | undefined }
type Solved<Rule> = Rule | ({ solve: Rule } & Bounds)

/** A term that the scenario leaves to the solver, as it was written. */
export type OpenTerm =
  | Solved<'fair' | 'neutral'>
  | ({ defaultProbability: number } & Bounds)
  | ({ solvencyRatio: number } & Bounds)
  | ({ defaultPutRatio: number | 'equal' } & Bounds)

function bounds(value: z.ZodType<number>): Record<'min' | 'max', z.ZodOptional<z.ZodType<number>>> {
  return {
    min: about('The lowest value that the solver may choose', value.optional()),
    max: about('The highest value that the solver may choose', value.optional()),
  }
}

const isWord = (value: unknown): boolean => typeof value === 'string' && /^[a-z]+$/i.test(value.trim())

function solvable<const Rules extends readonly [string, ...string[]]>(
  value: z.ZodType<number>,
  ...rules: Rules
): z.ZodType<number | Solved<Rules[number]>> {
  const rule = word(...rules)
  const long = z.strictObject({ solve: about('The equation to meet', rule), ...bounds(value) })
  const schema = choice([value, rule, long], (given) => (isRecord(given) ? long : isWord(given) ? rule : value))
  return schema as z.ZodType<number | Solved<Rules[number]>>
}

export const openGuarantee = solvable(yearlyRate, 'fair')
export const openParticipation = solvable(share, 'fair')
export const openCharge = solvable(share, 'fair')
export const openShare = solvable(share, 'fair', 'neutral')

const probability = rate({ min: 0, max: 1, open: true })
const equal = word('equal')
const solvedEquity = solvable(signedAmount, 'fair', 'neutral')
const byProbability = z.strictObject({
  defaultProbability: about('The highest lifetime default probability allowed, in the real world', probability),
  ...bounds(signedAmount),
})
const byPutRatio = z.strictObject({
  defaultPutRatio: about(
    "The default put ratio of the year's first joiner, or `equal` for the oldest cohort's",
    choice([probability, equal], (given) => (isWord(given) ? equal : probability)),
  ),
  ...bounds(signedAmount),
})
const bySolvency = z.strictObject({
  solvencyRatio: about(
    'The lowest solvency ratio allowed, such as 150%',
    rate({ min: 0, max: 1e6, open: true, warnFrom: 20, largestBare: 1e6 }),
  ),
  ...bounds(signedAmount),
})

export const openEquity = choice([solvedEquity, byProbability, byPutRatio, bySolvency], (given) => {
  const keys = isRecord(given) ? Object.keys(given).join(' ') : ''
  if (/solvenc/i.test(keys)) return bySolvency
  return /prob/i.test(keys) ? byProbability : /put|ratio/i.test(keys) ? byPutRatio : solvedEquity
})

export type Target =
  | { rule: 'fair' | 'neutral' }
  | { rule: 'defaultProbability'; level: number }
  | { rule: 'solvencyRatio'; level: number }
  | { rule: 'defaultPutRatio'; level: number | 'equal' }

export function isOpen(term: unknown): term is OpenTerm {
  return term !== undefined && typeof term !== 'number'
}

export function targetOf(term: OpenTerm): Target & Bounds {
  if (typeof term === 'string') return { rule: term }
  const { min, max } = term
  if ('defaultProbability' in term) return { rule: 'defaultProbability', level: term.defaultProbability, min, max }
  if ('solvencyRatio' in term) return { rule: 'solvencyRatio', level: term.solvencyRatio, min, max }
  if ('defaultPutRatio' in term) return { rule: 'defaultPutRatio', level: term.defaultPutRatio, min, max }
  return { rule: term.solve, min, max }
}

/** Every term that may be left open, with its default range: a joiner's, and then a plan step's. */
const COHORT_RANGES = {
  guarantee: { min: -0.1, max: 0.1 },
  participation: { min: 0, max: 1 },
  premiumCharge: { min: 0, max: 1 },
}
const STEP_RANGES = {
  stocks: { min: 0, max: 1 },
  bonds: { min: 0, max: 1 },
  equity: { min: 0, max: Number.POSITIVE_INFINITY },
}
const DEFAULT_RANGES = { ...COHORT_RANGES, ...STEP_RANGES }

export type CohortField = keyof typeof COHORT_RANGES
export type StepField = keyof typeof STEP_RANGES
export type OpenField = CohortField | StepField

export const COHORT_TERMS = Object.keys(COHORT_RANGES) as CohortField[]
export const STEP_TERMS = Object.keys(STEP_RANGES) as StepField[]
export const OPEN_FIELDS: readonly OpenField[] = [...COHORT_TERMS, ...STEP_TERMS]

/** The terms that a cohort or a plan step leaves open. */
export function openTermsOf(holder: object | undefined): { field: OpenField; term: OpenTerm }[] {
  const given: Partial<Record<OpenField, unknown>> = holder ?? {}
  return OPEN_FIELDS.flatMap((field) => {
    const term = given[field]
    return isOpen(term) ? [{ field, term }] : []
  })
}

export function rangeOf(field: OpenField, term: OpenTerm): { min: number; max: number } {
  const { min, max } = targetOf(term)
  return { min: min ?? DEFAULT_RANGES[field].min, max: max ?? DEFAULT_RANGES[field].max }
}

/** A field's name in a sentence. */
export function termWords(field: OpenField): string {
  return field.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`)
}
