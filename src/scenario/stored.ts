// A store keeps a scenario, and each contract, without the keys that stand at their default. So a new key changes
// nothing that was stored before it existed, nor any hash, and its default must then never change.
import { z } from 'zod'
import { choices, isRecord } from './fields.js'
import { cohortEntry } from './products.js'
import { type Scenario, scenarioSchema } from './schema.js'
import type { Contract } from './timeline.js'

/** Format 3 wrote these defaults out, and its hashes cover them. Never add to the list. */
const WRITTEN_OUT = new Set([
  ...['start', 'seed', 'solvencyTest', 'plan', 'history', 'valuation', 'newBusiness', 'riskPrice', 'correlation'],
  ...['mortality', 'pricing', 'mean', 'variance', 'reserving', 'fund', 'stocks', 'bonds', 'equity'],
  ...['product', 'lives', 'account', 'compounding', 'surrenderRate', 'loading', 'riskShare', 'adjust'],
])

/** What becomes of a key that has a default. It is given its value, if any, with the same done inside it. */
type Treatment = (value: unknown, byDefault: () => unknown) => unknown

function unwrapped(schema: z.core.$ZodType, value: unknown): z.core.$ZodType {
  const wraps = schema instanceof z.ZodOptional || schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault
  const inner = wraps ? schema.unwrap() : choices.get(schema)?.pick(value)
  return inner ? unwrapped(inner, value) : schema
}

/** It checks nothing: the rules for typed input may tighten, and must not lock out what was once stored. */
function treatDefaults(given: z.core.$ZodType, value: unknown, treat: Treatment): unknown {
  if (typeof value !== 'object' || value === null) return value
  const schema = unwrapped(given, value)
  if (schema instanceof z.ZodArray && Array.isArray(value)) {
    return value.map((item) => treatDefaults(schema.element, item, treat))
  }
  if (!(schema instanceof z.ZodObject && isRecord(value))) return value
  const treated = { ...value }
  for (const [key, field] of Object.entries<z.ZodType>(schema.shape)) {
    treated[key] = treatDefaults(field, value[key], treat)
    if ((field instanceof z.ZodDefault || field instanceof z.ZodPrefault) && !WRITTEN_OUT.has(key)) {
      treated[key] = treat(treated[key], () => treatDefaults(field, field.parse(undefined), treat))
    }
    if (treated[key] === undefined) delete treated[key]
  }
  return treated
}

const fillIn: Treatment = (value, byDefault) => value ?? byDefault()
const leaveOut: Treatment = (value, byDefault) =>
  JSON.stringify(value) === JSON.stringify(byDefault()) ? undefined : value

export function storedScenario(scenario: Scenario): Scenario {
  return treatDefaults(scenarioSchema, scenario, leaveOut) as Scenario
}

export function storedContract(contract: Contract): Contract {
  return treatDefaults(cohortEntry, contract, leaveOut) as Contract
}

// A timeline is laid out once for each scenario object, so every fold of one event should give the same one.
const filled = new WeakMap<Scenario, Scenario>()

export function scenarioWithDefaults(stored: Scenario): Scenario {
  const scenario = filled.get(stored) ?? (treatDefaults(scenarioSchema, stored, fillIn) as Scenario)
  filled.set(stored, scenario)
  return scenario
}

export function contractWithDefaults(stored: Contract): Contract {
  return treatDefaults(cohortEntry, stored, fillIn) as Contract
}
