import { OperationError } from '../common/errors.js'
import { at } from '../common/numbers.js'
import type { BatchResult } from './batch.js'
import { type Batched, batched } from './estimate.js'
import type { Job } from './job/job.js'
import { COHORT_SUMS, FUND_SUMS, SAVER_SHARES, YEAR_SUMS } from './job/layout.js'

type FundSum = (typeof FUND_SUMS)[number]

export interface CohortSums {
  of: (figure: (typeof COHORT_SUMS)[number]) => Batched
  /** These two are there only for a job that keeps wealth. */
  premiumsIn: (year: number) => Batched
  saver: (share: number) => { wealth: Batched; squaredWealth: Batched }
}

/** The kernel's sums by name, each as a mean over a batch's paths. Years count from today. */
export interface Sums extends Record<FundSum, Batched> {
  defaultsIn: (year: number) => Batched
  /** The discount factor to the year's end. */
  discountIn: (year: number) => Batched
  /** Today's value of the year's expenses and of the benefits at its end, on the paths still solvent. */
  outgoIn: (year: number) => Batched
  cohort: (index: number) => CohortSums
}

export function readSums({ years, detail, pathsPerBatch }: Job, results: readonly BatchResult[]): Sums {
  if (!results.every(({ sums }) => sums.every(Number.isFinite))) {
    throw new OperationError(
      'the projection overflowed: the rates, volatilities or amounts are too extreme for so many years',
    )
  }
  const column = (index: number): Batched => batched((batch) => at(at(results, batch).sums, index) / pathsPerBatch)
  const ofYear = (figure: (typeof YEAR_SUMS)[number], year: number): Batched =>
    column(FUND_SUMS.length + YEAR_SUMS.length * year + YEAR_SUMS.indexOf(figure))
  const perCohort = COHORT_SUMS.length + (detail === 'wealth' ? years + 2 * SAVER_SHARES : 0)
  return {
    ...(Object.fromEntries(FUND_SUMS.map((figure, index) => [figure, column(index)])) as Record<FundSum, Batched>),
    defaultsIn: (year) => ofYear('defaults', year),
    discountIn: (year) => ofYear('discount', year),
    outgoIn: (year) => ofYear('outgo', year),
    cohort: (index) => {
      const first = FUND_SUMS.length + YEAR_SUMS.length * years + perCohort * index
      const savers = first + COHORT_SUMS.length + years
      return {
        of: (figure) => column(first + COHORT_SUMS.indexOf(figure)),
        premiumsIn: (year) => column(first + COHORT_SUMS.length + year),
        saver: (share) => ({ wealth: column(savers + share), squaredWealth: column(savers + SAVER_SHARES + share) }),
      }
    },
  }
}
