// The keys of the solvency figures.
import { z } from 'zod'
import { about, asPercent, flag, rate, shown, yearlyRate } from '../fields.js'

const RULE_YEARS = [2016, 2027] as const
export type RulesName = (typeof RULE_YEARS)[number]

/** The most that the symmetric adjustment may be, either way. */
const CORRIDORS: Record<RulesName, number> = { 2016: 0.1, 2027: 0.13 }

export const solvency = z.strictObject({
  rules: about(
    'The rules of 2016 or of 2027; by default those in force at the start of the year',
    z.literal(RULE_YEARS, { error: ({ input }) => `must be 2016 or 2027, not ${shown(input)}` }).optional(),
  ),
  symmetricAdjustment: about(
    'Added to the equity shock; within ±10%, or ±13% under the 2027 rules',
    rate({ min: -CORRIDORS[2027], max: CORRIDORS[2027] }).default(0),
  ),
  ultimateForwardRate: about('For the interest shocks of 2027 beyond 20 years', yearlyRate.default(0.033)),
  record: about('Whether a run records the solvency figures every year', flag.default(false)),
})

export type SolvencyKeys = z.output<typeof solvency>

export const SOLVENCY_DEFAULTS: SolvencyKeys = solvency.parse({})

/** The new rules apply from 30 January 2027, which is after that year's valuation date. */
export function rulesIn(year: number, { rules }: Partial<SolvencyKeys>): RulesName {
  return rules ?? (year <= 2027 ? 2016 : 2027)
}

/** Why the symmetric adjustment cannot be used in a year; undefined if it can. */
export function adjustmentFault(year: number, keys: Partial<SolvencyKeys>): string | undefined {
  const [rules, { symmetricAdjustment = 0 }] = [rulesIn(year, keys), keys]
  if (Math.abs(symmetricAdjustment) <= CORRIDORS[rules]) return undefined
  const since = keys.rules === undefined ? `, which apply in ${year}` : ''
  return `must be within ±${asPercent(CORRIDORS[rules])} under the ${rules} rules${since}, not ${asPercent(symmetricAdjustment)}`
}
