import { z } from 'zod'
import { about, amount, choice, isRecord, number, rate, word, year, yearlyRate } from './fields.js'
import { curve } from './market-schema.js'

const yearlyReturn = rate({ min: -1, max: 100, open: true })
const term = about('If above 0, `rate` is the annual yield for this term', number(0, 100).optional())

/** The series that an observed year may give for each cohort, under keys such as `deaths:NAME`. */
export const COHORT_SERIES = { deaths: amount, surrenders: amount, credited: yearlyReturn }

const commonKeys = z.object({
  year,
  rate: about("The short rate at the year's end", yearlyRate.optional()),
  term,
  stocks: about('The return on stocks', yearlyReturn.optional()),
  cash: about('The return on cash', yearlyReturn.optional()),
  bonds: about('The return on bonds', yearlyReturn.optional()),
  fund: about('The return on the whole fund', yearlyReturn.optional()),
  curve: about("Under Hull-White, the curve at the year's end, in place of `rate`", curve.optional()),
  declared: about('The rate that was declared for the year', yearlyReturn.optional()),
  bookReturn: about('The return on the book value of the assets', yearlyReturn.optional()),
})

/** An intersection, because the figures under a cohort's keys are numbers, and `curve` is not. */
export type ObservedYear = z.output<typeof commonKeys> & { [series: string]: number | undefined }

export const observedYear = commonKeys.catchall(z.number()) as z.ZodType as z.ZodObject & z.ZodType<ObservedYear>

/** Splits a key such as `deaths:NAME`. */
export function cohortSeries(key: string): { series: keyof typeof COHORT_SERIES; cohort: string } | undefined {
  const [, series, cohort] = /^(deaths|surrenders|credited):(.+)$/s.exec(key) ?? []
  return cohort === undefined ? undefined : { series: series as keyof typeof COHORT_SERIES, cohort }
}

/** A row's figures for one series, by cohort. */
export function seriesOf(row: ObservedYear, series: keyof typeof COHORT_SERIES): Map<string, number> {
  const given = Object.entries(row).flatMap(([key, value]) => {
    const named = cohortSeries(key)
    return named?.series === series && typeof value === 'number' ? [[named.cohort, value] as const] : []
  })
  return new Map(given)
}

const drawn = word('simulated', 'average')

export const observedHistory = z.strictObject({
  years: about('One row for each year', z.array(observedYear)),
  term,
  otherwise: about('Where the years without a row come from; by default the run stays open', drawn.optional()),
})

export const history = choice([drawn, observedHistory], (given) => (isRecord(given) ? observedHistory : drawn))
