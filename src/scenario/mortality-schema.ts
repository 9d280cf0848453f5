import { z } from 'zod'
import { about, number, tagged, whole, word, year } from './fields.js'

const firstAge = about('The age of the first rate', whole(0, 150))
const probability = number(0, 1)

const ratesByAge = z.strictObject({ firstAge, rates: z.array(probability).min(1) })
const tablesByYear = z.strictObject({
  lastYear: about('The year of `ultimate`', year),
  earlier: about('The tables of the years before it, the oldest first', z.array(ratesByAge)),
})

export const mortalityTable = about(
  'The base mortality table',
  tagged('model', {
    gompertz: z.strictObject({
      model: z.literal('gompertz'),
      level: about('The force of mortality at age 0', number(0, 1)),
      growth: about('The factor by which it grows each year, such as 1.098', number(1, 2)),
    }),
    rates: z.strictObject({
      model: z.literal('rates'),
      ultimate: about('qx by attained age', ratesByAge),
      select: about(
        'qx by entry age, then by policy year',
        z.strictObject({ firstAge, rates: z.array(z.array(probability.nullable())) }).optional(),
      ),
      trend: about(
        'F by attained age, in q·exp(−F·(year − baseYear))',
        z.strictObject({ baseYear: year, firstAge, rates: z.array(number(-1, 1)) }).optional(),
      ),
      scale: about(
        'Yearly reductions i by age, then by year, in q·Π(1 − i) over the years after `baseYear`',
        z
          .strictObject({
            baseYear: year,
            firstYear: about("The year of each age's first rate; the last year's goes on", year),
            firstAge,
            rates: z.array(z.array(number(-1, 0.99))),
          })
          .optional(),
      ),
      byYear: about('A table for each calendar year; the last goes on', tablesByYear.optional()),
      byBirth: about('A table for each year of birth', tablesByYear.optional()),
    }),
  }),
)

const mean = about('The expected factor on the base hazard', number(0.001, 100))
const variance = about('Its variance; 0 is a fixed factor', number(0, 100))
const belief = z.strictObject({ mean: mean.default(1), variance: variance.default(0) })
const beliefChange = z.strictObject({ mean: mean.optional(), variance: variance.optional() })

/** Only the fields that change. */
export const mortalityChange = z.strictObject({
  table: mortalityTable.optional(),
  pricing: about('Replaces these fields of the pricing belief, as learned so far', beliefChange.optional()),
  actual: about('The same for the belief in the real world', beliefChange.optional()),
})

export type MortalityChange = z.output<typeof mortalityChange>

export const mortality = z.strictObject({
  table: mortalityTable.optional(),
  pricing: about('The belief about the shared factor that prices and reserves use', belief.prefault({})),
  actual: about('The belief in the real world; by default the pricing belief', belief.optional()),
  reserving: about(
    'Whether the factor is learned from deaths, or known after the first year',
    word('learned', 'known').default('learned'),
  ),
})
