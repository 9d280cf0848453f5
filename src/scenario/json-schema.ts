// The scenario as a JSON Schema, for editors. It covers each field alone; `check` adds the rules across fields.

import { z } from 'zod'
import { bareRates, choices, years } from './fields.js'
import {
  curveReference,
  historyBySeries,
  historyReference,
  modelPointsReference,
  rowChoice,
  seriesReference,
  tableReference,
} from './file-references.js'
import { COHORT_SERIES, observedYear } from './history-schema.js'
import { PRODUCT_SCHEMAS } from './products.js'
import { modelPoints, scenarioSchema } from './schema.js'
import { longSet, setColumn, setReference, wideSeries, wideSet } from './sets/references.js'

export type JsonSchema = z.core.JSONSchema.JSONSchema

const PERCENTAGE = String.raw`^\s*[-+−]?(\d+([.,]\d*)?|[.,]\d+)\s*%\s*$`
const YEAR_RANGE = String.raw`^\s*-?\d{1,4}\s*\.\.\s*-?\d{1,4}\s*$`
const TERM = String.raw`^(\d+\.?\d*|\.\d+)$`
const COHORT_KEY = `^(${Object.keys(COHORT_SERIES).join('|')}):.`

const BARE_PATH: JsonSchema = {
  type: 'string',
  pattern: String.raw`\.([cCtT][sS][vV]|[tT][xX][tT]|[xX][mM][lL]|[xX][lL][sS][xXmM]?)$`,
  description: 'Short for {file: path}',
}

const FOR_LIFE: JsonSchema = { enum: [999, 9999], description: 'For life: the term ends with the mortality table' }
const FROM_HISTORY: JsonSchema = { const: 'history', description: 'The observed rate of the year before `start`' }

/** For the keys that pick a form or repeat another place's, and so have no description in the zod schema. */
const PLAIN_KEYS: Record<string, string> = {
  model: 'Which model; it decides the other keys',
  product: 'The kind of contract; it decides the other keys',
  year: 'The year that this row is for',
  baseYear: "The year for which the table's rates hold",
  rate: 'The continuous short rate',
  riskPrice: 'The market price of risk, λ',
  correlation: 'The correlation of stocks with the short rate',
  rates: 'Rates for consecutive ages; in a plan step, the fields of the rate model that change',
  stocks: 'The fields of the stock index that change',
}

/** The forms that are read and replaced before the zod schema sees the scenario, by the key that takes them. */
function fileForms(key: string): JsonSchema[] {
  if (key === 'curve') return [convert(curveReference), BARE_PATH]
  if (key === 'table') return [convert(tableReference), BARE_PATH]
  if (key !== 'history') return []
  const patternProperties = { [COHORT_KEY]: convert(seriesReference) }
  return [
    convert(historyReference),
    { ...convert(historyBySeries), patternProperties, minProperties: 1 },
    convert(setReference),
    BARE_PATH,
  ]
}

/** A file of model points, with any product's keys beside it as defaults. */
function modelPointForms(): JsonSchema[] {
  const { product: _, ...keys } = Object.assign({}, ...Object.values(PRODUCT_SCHEMAS).map(({ shape }) => shape))
  const product = z.enum(Object.keys(PRODUCT_SCHEMAS))
  const withDefaults = convert(modelPointsReference.extend({ product, ...keys }))
  return [{ ...withDefaults, required: ['file'] }, BARE_PATH]
}

/** A rate keeps its range inside a transform, so the ends are found by asking it. Past ±1 a rate needs its % sign. */
function rateRange(schema: z.core.$ZodType): JsonSchema {
  const accepts = (value: number): boolean => z.safeParse(schema, value).success
  const end = (limit: number): number => {
    let [inside, outside] = [0.001, limit]
    while (Math.abs(outside - inside) > 1e-9) {
      const middle = (inside + outside) / 2
      if (accepts(middle)) inside = middle
      else outside = middle
    }
    return Math.round(inside * 1e6) / 1e6 + 0
  }
  const [min, max] = [end(-1), end(1)]
  return { [accepts(min) ? 'minimum' : 'exclusiveMinimum']: min, [accepts(max) ? 'maximum' : 'exclusiveMaximum']: max }
}

function isOptional(schema: z.core.$ZodType): schema is z.ZodOptional | z.ZodDefault | z.ZodPrefault {
  return schema instanceof z.ZodOptional || schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault
}

function property(key: string, field: z.core.$ZodType, parent: z.ZodObject): JsonSchema {
  const isColumn = parent === modelPointsReference.shape.columns.unwrap()
  const { description = isColumn ? `The column that gives \`${key}\`` : PLAIN_KEYS[key], ...inline } = convert(field)
  const files = parent === historyBySeries ? [] : fileForms(key)
  if (key === 'initial' && 'model' in parent.shape && parent.shape.model instanceof z.ZodLiteral)
    files.push(FROM_HISTORY)
  if (key === 'term' && 'lives' in parent.shape) files.push(FOR_LIFE)
  if (files.length === 0) return { description, ...inline }
  const fallback = inline.default
  return { description, ...(fallback !== undefined && { default: fallback }), anyOf: [...formsOf(inline), ...files] }
}

function cohortKeysOfSet(schema: z.ZodObject): JsonSchema {
  const form = schema === wideSet ? wideSeries : schema === longSet.shape.columns.unwrap() && setColumn
  return form ? { patternProperties: { [COHORT_KEY]: convert(form) } } : {}
}

function group(schema: z.ZodObject): JsonSchema {
  const fields = Object.entries<z.core.$ZodType>(schema.shape)
  // With `bonus` it has a default, so only `check` can tell whether it is missing.
  const mayLack = (key: string): boolean => schema === PRODUCT_SCHEMAS.cliquet && key === 'participation'
  const required = fields.filter(([key, field]) => !isOptional(field) && !mayLack(key)).map(([key]) => key)
  const perCohort = Object.entries(COHORT_SERIES).map(([series, value]) => [`^${series}:.`, convert(value)])
  return {
    type: 'object',
    properties: Object.fromEntries(fields.map(([key, field]) => [key, property(key, field, schema)])),
    ...(schema === observedYear && { patternProperties: Object.fromEntries(perCohort) }),
    ...cohortKeysOfSet(schema),
    ...(required.length > 0 && { required }),
    additionalProperties: false,
  }
}

function formsOf(schema: JsonSchema): JsonSchema[] {
  return (schema.anyOf as JsonSchema[] | undefined) ?? [schema]
}

function oneOfForms(schema: z.core.$ZodType, forms: readonly z.ZodType[]): JsonSchema {
  const anyOf = forms.flatMap((form) => {
    if (form === modelPoints) return modelPointForms()
    const converted = convert(form)
    const isRange = choices.get(schema) === choices.get(years) && converted.type === 'string'
    return isRange ? [{ ...converted, pattern: YEAR_RANGE }] : formsOf(converted)
  })
  return { anyOf }
}

function shapeOf(schema: z.core.$ZodType): JsonSchema {
  if (schema instanceof z.ZodDefault) return { ...convert(schema.unwrap()), default: schema.def.defaultValue }
  if (isOptional(schema)) return convert(schema.unwrap())
  const forms = choices.get(schema)?.forms
  if (forms) return oneOfForms(schema, forms)
  if (bareRates.has(schema)) return { type: ['number', 'string'], ...rateRange(schema), pattern: PERCENTAGE }
  if (schema instanceof z.ZodObject) return group(schema)
  if (schema === rowChoice) return { type: 'object', additionalProperties: convert(rowChoice.valueType) }
  if (schema instanceof z.ZodRecord) {
    const patternProperties = { [TERM]: convert(schema.valueType) }
    return { type: 'object', patternProperties, additionalProperties: false, minProperties: 1 }
  }
  const { $schema: _, ...plain } = z.toJSONSchema(schema, { io: 'input', target: 'draft-7' })
  return schema instanceof z.ZodArray ? { ...plain, items: convert(schema.element) } : plain
}

function convert(schema: z.core.$ZodType): JsonSchema {
  const description = z.globalRegistry.get(schema)?.description
  return { ...shapeOf(schema), ...(description !== undefined && { description }) }
}

export function scenarioJsonSchema(): JsonSchema {
  return { $schema: 'http://json-schema.org/draft-07/schema#', title: 'A cliquet scenario', ...convert(scenarioSchema) }
}
