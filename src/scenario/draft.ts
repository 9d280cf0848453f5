import { z } from 'zod'
import { likelyMeant } from '../common/nearest.js'
import { asPercent, bareRates, choices, isRecord, shown } from './fields.js'
import { COHORT_SERIES, cohortSeries, observedYear } from './history-schema.js'
import { PRODUCT_SCHEMAS, WRONG_PRODUCT } from './products.js'

export type Path = readonly (string | number)[]

/** A mistake or a warning, before it has been traced to a file and line. */
export interface Remark {
  path: Path
  message: string
}

/** What is left of a value once its wrong parts are dropped. */
export type Draft<T> = T extends readonly (infer Item)[]
  ? (Draft<Item> | undefined)[]
  : T extends object
    ? { [Key in keyof T]?: Draft<T[Key]> | undefined }
    : T

/** Stands for a part whose mistake has been reported already, such as a file that could not be read. */
export const REPORTED: unique symbol = Symbol('reported')

export interface Checker {
  problems: Remark[]
  warnings: Remark[]
  /** Whether a user typed this value. A stored or file-read 1.5 has been through these checks, and means 150%. */
  typed: (path: Path) => boolean
}

/**
 * Checks a value field by field and keeps the sound parts. zod alone gives nothing back from a
 * value with one mistake, and the checks across fields could then not report theirs in the same go.
 */
export function draftOf<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  path: Path,
  checker: Checker,
): Draft<z.output<Schema>> | undefined {
  return walk(schema, value, path, checker) as Draft<z.output<Schema>> | undefined
}

function walk(schema: z.core.$ZodType, value: unknown, path: Path, checker: Checker): unknown {
  if (value === REPORTED) return undefined
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault) {
    return value === undefined ? schema.parse(undefined) : walk(schema.unwrap(), value, path, checker)
  }
  if (value === undefined) return refuse(path, 'is required', checker)
  const picked = choices.get(schema)
  if (picked) return walk(picked.pick(value), value, path, checker)
  if (schema instanceof z.ZodObject || schema instanceof z.ZodRecord) {
    if (!isRecord(value)) return refuse(path, `must be a group of keys, not ${shown(value)}`, checker)
    return schema instanceof z.ZodObject
      ? walkKeys(schema, value, path, checker)
      : walkRecord(schema, value, path, checker)
  }
  if (schema instanceof z.ZodArray) {
    if (!Array.isArray(value)) return refuse(path, `must be a list, not ${shown(value)}`, checker)
    if (value.length > 0 && !(schema.element instanceof z.ZodNumber)) {
      return value.map((item, index) => walk(schema.element, item, [...path, index], checker))
    }
  }
  return leaf(schema, value, path, checker)
}

function refuse(path: Path, message: string, checker: Checker): undefined {
  checker.problems.push({ path, message })
  return undefined
}

function leaf(schema: z.core.$ZodType, given: unknown, path: Path, checker: Checker): unknown {
  const bare = bareRates.get(schema)
  // Spreadsheets and JSON writers put numbers in quotes.
  const value = bare && typeof given === 'string' && /^\s*-?\d*\.?\d+\s*$/.test(given) ? Number(given) : given
  const parsed = z.safeParse(schema, value)
  if (!parsed.success) {
    const remarks = new Map(parsed.error.issues.map((issue) => [issue.path.join('.'), issue]))
    for (const issue of remarks.values()) {
      const message = issue.code === 'invalid_key' ? (issue.issues[0]?.message ?? issue.message) : issue.message
      refuse([...path, ...(issue.path as Path)], message, checker)
    }
    return undefined
  }
  if (bare && typeof value === 'number' && checker.typed(path)) {
    if (Math.abs(value) > bare.largestBare)
      return refuse(path, `reads as ${asPercent(value)}; did you mean ${value}%?`, checker)
    if (Math.abs(value) >= bare.warnFrom) {
      checker.warnings.push({
        path,
        message: `${value} is read as ${asPercent(value)}; write ${value}% if you meant that`,
      })
    }
  }
  return parsed.data
}

function walkRecord(schema: z.ZodRecord, value: Record<string, unknown>, path: Path, checker: Checker): unknown {
  const items = Object.entries(value).map(([key, item]) => [key, walk(schema.valueType, item, [...path, key], checker)])
  return items.some(([, item]) => item === undefined)
    ? undefined
    : leaf(schema, Object.fromEntries(items), path, checker)
}

const MOST_UNKNOWN_KEYS = 10
const unknownKeys = new WeakMap<Remark[], { names: Set<unknown>; rest?: Remark; more: number }>()

/** A file that is no scenario, or has lost its indentation, has thousands. Only the first few names are listed. */
function refuseUnknown(path: Path, message: string, { problems }: Checker): void {
  const seen = unknownKeys.get(problems) ?? { names: new Set(), more: 0 }
  unknownKeys.set(problems, seen)
  if (seen.names.size < MOST_UNKNOWN_KEYS) seen.names.add(path.at(-1))
  if (seen.names.has(path.at(-1))) problems.push({ path, message })
  else if (seen.rest)
    seen.rest.message = `unknown key, like ${(++seen.more).toLocaleString('en-US')} more that are not listed`
  else {
    seen.rest = { path, message }
    problems.push(seen.rest)
  }
}

function walkKeys(schema: z.ZodObject, value: Record<string, unknown>, path: Path, checker: Checker): unknown {
  const fields = Object.entries<z.ZodType>(schema.shape)
  const strict = !(schema.def.catchall instanceof z.ZodUnknown)
  const misspelt = new Set<string | undefined>()
  for (const key of Object.keys(value).filter((given) => strict && !Object.hasOwn(schema.shape, given))) {
    const perCohort = schema === observedYear ? cohortSeries(key) : undefined
    if (perCohort) {
      fields.push([key, COHORT_SERIES[perCohort.series]])
      continue
    }
    const meant = likelyMeant(key, Object.keys(schema.shape))
    misspelt.add(meant)
    refuseUnknown([...path, key], unknownKey(key, meant, schema), checker)
  }
  const parsed = fields
    .filter(([key]) => value[key] !== undefined || !misspelt.has(key))
    .map(([key, field]) => [key, walk(field, value[key], [...path, key], checker)])
  return Object.fromEntries(parsed.filter(([, field]) => field !== undefined))
}

function unknownKey(key: string, meant: string | undefined, schema: z.ZodObject): string {
  const products = Object.entries(PRODUCT_SCHEMAS)
  const product = products.find(([, entry]) => entry === schema)?.[0]
  const owners = products.filter(([, entry]) => Object.hasOwn(entry.shape, key)).map(([name]) => name)
  if (product !== undefined && owners.length > 0) {
    return (
      WRONG_PRODUCT[product]?.[key] ?? `unknown key for the product ${product}; it belongs to ${owners.join(' and ')}`
    )
  }
  return meant === undefined
    ? `unknown key; the keys here are ${Object.keys(schema.shape).join(', ')}`
    : `unknown key; did you mean ${meant}?`
}
