import { z } from 'zod'
import { LIMITS } from '../common/limits.js'
import { likelyMeant } from '../common/nearest.js'
import { range } from '../common/numbers.js'

/** Fields whose form is picked from the value, so that a mistake gets one message and not one for each form. */
export const choices = new WeakMap<z.core.$ZodType, Choice>()

export interface Choice {
  pick: (value: unknown) => z.ZodType
  forms: readonly z.ZodType[]
}

/** Rates, with the size past which a number written without % is probably meant as a percentage. */
export const bareRates = new WeakMap<z.core.$ZodType, { warnFrom: number; largestBare: number }>()

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

export function shown(value: unknown): string {
  if (Array.isArray(value)) return 'a list'
  if (isRecord(value)) return 'a group of keys'
  if (value === null) return 'an empty value'
  if (typeof value !== 'string') return String(value)
  return JSON.stringify(value.slice(0, 60)) + (/[\u00a0\u202f]/.test(value) ? ' (it has a non-breaking space)' : '')
}

export function choice<const Forms extends readonly z.ZodType[]>(
  forms: Forms,
  pick: (value: unknown) => Forms[number] | z.ZodNever,
): z.ZodType<z.output<Forms[number]>> {
  const schema = z.unknown().transform((value, context) => {
    const parsed = pick(value).safeParse(value)
    if (parsed.success) return parsed.data as z.output<Forms[number]>
    for (const { message, path } of parsed.error.issues) context.addIssue({ code: 'custom', message, path })
    return z.NEVER
  })
  choices.set(schema, { pick, forms })
  return schema
}

function notAmong(value: unknown, words: readonly string[]): string {
  const meant = typeof value === 'string' ? likelyMeant(value, words) : undefined
  return `must be ${words.join(' or ')}, not ${shown(value)}${meant ? `; did you mean ${meant}?` : ''}`
}

export function word<const Words extends readonly [string, ...string[]]>(
  ...words: Words
): z.ZodEnum<{ [Word in Words[number]]: Word }> {
  return z.enum(words, { error: ({ input }) => notAmong(input, words) })
}

/** One of several groups of keys, told apart by the word under `key`. */
export function tagged<const Forms extends Record<string, z.ZodType>>(
  key: string,
  forms: Forms,
  fallback?: keyof Forms & string,
): z.ZodType<z.output<Forms[keyof Forms]>> {
  const tags = Object.keys(forms) as [string, ...string[]]
  const untagged = z.looseObject({ [key]: word(...tags) })
  return choice(Object.values(forms), (value) => {
    const tag = (isRecord(value) ? value[key] : undefined) ?? fallback
    return (typeof tag === 'string' && Object.hasOwn(forms, tag) ? forms[tag] : undefined) ?? untagged
  }) as z.ZodType<z.output<Forms[keyof Forms]>>
}

const PERCENTAGE = /^([-+−]?(?:\d+(?:[.,]\d*)?|[.,]\d+))\s*%$/u

function decimalOf(value: number | string): number | undefined {
  if (typeof value === 'number') return value
  const digits = PERCENTAGE.exec(value.trim())?.[1]
  // Shifting the exponent makes 1.1% the very same number as 0.011, which dividing by 100 does not.
  return digits === undefined ? undefined : Number(`${digits.replace(',', '.').replace('−', '-')}e-2`)
}

export function asPercent(value: number): string {
  return `${Number((value * 100).toPrecision(10))}%`
}

interface RateRange {
  min: number
  max: number
  /** Whether the ends themselves are excluded. */
  open?: boolean
  warnFrom?: number
  /** A larger number without a % sign is taken for a mistake. */
  largestBare?: number
}

/** A decimal such as 0.0125, or a percentage such as 1.25% or "1,25 %". */
export function rate({
  min,
  max,
  open = false,
  warnFrom = Number.POSITIVE_INFINITY,
  largestBare = 1,
}: RateRange): z.ZodType<number> {
  const fits = (value: number): boolean => (open ? value > min && value < max : value >= min && value <= max)
  const notARate = (value: unknown): string => `must be a rate such as 0.0125 or 1.25%, not ${shown(value)}`
  const schema = z
    .union([z.number(), z.string()], { error: ({ input }) => notARate(input) })
    .transform((value, context) => {
      const decimal = decimalOf(value)
      if (decimal !== undefined && fits(decimal)) return decimal
      const bounds = open
        ? `above ${asPercent(min)} and below ${asPercent(max)}`
        : `from ${asPercent(min)} to ${asPercent(max)}`
      const hint = typeof value === 'number' && fits(value / 100) ? `; did you mean ${value}%?` : ''
      const message = decimal === undefined ? notARate(value) : `must be ${bounds}, not ${asPercent(decimal)}${hint}`
      context.addIssue({ code: 'custom', message })
      return z.NEVER
    })
  bareRates.set(schema, { warnFrom, largestBare })
  return schema
}

export const flag = z.boolean({ error: ({ input }) => `must be true or false, not ${shown(input)}` })

export const share = rate({ min: 0, max: 1 })
export const yearlyRate = rate({ min: -1, max: 1, open: true, warnFrom: 0.2 })

export function number(min: number, max: number): z.ZodNumber {
  const error = ({ input }: { input: unknown }): string => `must be a number from ${min} to ${max}, not ${shown(input)}`
  return z.number({ error }).min(min, { error }).max(max, { error })
}

export function whole(min: number, max: number): z.ZodNumber {
  const error = ({ input }: { input: unknown }): string =>
    `must be a whole number from ${min} to ${max}, not ${shown(input)}`
  return z.number({ error }).int({ error }).min(min, { error }).max(max, { error })
}

/** Larger than any balance sheet in any currency, and far from overflow. */
const LARGEST_AMOUNT = 1e18

function amountFrom(min: number, wording: string): z.ZodNumber {
  const error = ({ input }: { input: unknown }): string =>
    typeof input === 'number' && Math.abs(input) > LARGEST_AMOUNT
      ? `must be at most 1e18 in size, not ${input}`
      : `must be ${wording}, not ${shown(input)}`
  return z.number({ error }).min(min, { error }).max(LARGEST_AMOUNT, { error })
}

export const amount = amountFrom(0, 'an amount of 0 or more')
export const positiveAmount = amountFrom(1e-12, 'a number above 0')
export const signedAmount = amountFrom(-LARGEST_AMOUNT, 'an amount')

export const year = whole(-9999, 9999)

const YEAR_RANGE = /^\s*(-?\d{1,4})\s*\.\.\s*(-?\d{1,4})\s*$/

const yearRange = z.string().transform((text, context) => {
  const [, first, last] = YEAR_RANGE.exec(text) ?? []
  const span = Number(last) - Number(first)
  // Business in force reaches as far back as a run reaches forward.
  if (span >= 0 && span < 2 * LIMITS.years) return range(Number(first), Number(last))
  const message =
    span > 0
      ? `spans ${span + 1} years; the limit is ${2 * LIMITS.years}`
      : `must be a year, a list of years or a rising range such as 2025..2044, not ${shown(text)}`
  context.addIssue({ code: 'custom', message })
  return z.NEVER
})

const yearList = z
  .array(year)
  .min(1, { error: 'must list at least one year' })
  .refine((list) => new Set(list).size === list.length, { error: 'lists a year twice' })

export const years = choice([year, yearList, yearRange], (value) =>
  Array.isArray(value) ? yearList : typeof value === 'string' ? yearRange : year,
)

export function listYears(given: number | number[]): number[] {
  return typeof given === 'number' ? [given] : given
}

/** Control characters would act on a terminal, and PostgreSQL stores neither NUL nor half a surrogate pair. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}]/u

export function nameProblem(name: string): string | undefined {
  if (name.trim() === '') return 'must not be empty'
  if (name.length > LIMITS.nameLength) return `must be at most ${LIMITS.nameLength} characters long`
  return UNPRINTABLE.test(name) ? 'must not hold control characters' : undefined
}

export const label = z
  .union([z.string(), z.number()], { error: ({ input }) => `must be text or a number, not ${shown(input)}` })
  .transform(String)
  .superRefine((name, context) => {
    const message = nameProblem(name)
    if (message !== undefined) context.addIssue({ code: 'custom', message })
  })

/** Says what a field means, for editors and the reference. Describing makes a copy, which must stay in the maps above. */
export function about<Schema extends z.ZodType>(description: string, schema: Schema): Schema {
  const described = schema.describe(description)
  const [picked, bare] = [choices.get(schema), bareRates.get(schema)]
  if (picked) choices.set(described, picked)
  if (bare) bareRates.set(described, bare)
  return described
}
