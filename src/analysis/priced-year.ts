import type { Problem } from '../common/errors.js'
import { type Onboarding, onboardYear } from '../onboarding/onboard-year.js'
import { execute } from '../portfolio/decide.js'
import type { Contract } from '../scenario/timeline.js'
import type { CohortTerms, PricedBook, WorkOptions } from '../simulation/results.js'
import type { Effort } from '../valuation/threads.js'
import type { Book } from './book.js'

export function effortOf(label: string, { threads, onProgress }: WorkOptions): Effort {
  return { threads, onBatch: (done, total) => onProgress?.({ label, done, total }) }
}

/** A book after its year's steps 1 to 3: `state` is the one after step 2. */
export type PricedYear = Book & Onboarding

/** Steps 1 to 3 of the book's year, exactly as a run would record them. */
export async function priceYear(book: Book, options: WorkOptions): Promise<PricedYear> {
  const warn = (warning: Problem): void => options.onWarning?.(warning)
  const { state } = execute(book.opening, { type: 'ChangeAssumptions' })
  return { ...book, ...(await onboardYear(state, effortOf('valuing', options), warn)) }
}

export function pricedBook({ run, state, plan, valuation }: PricedYear, startedAt: number): PricedBook {
  const { fair = true, findings = [], terms = [], projections = 0 } = state.solution ?? {}
  return {
    ...(run !== undefined && { run }),
    year: state.year,
    paths: valuation.paths,
    seconds: (performance.now() - startedAt) / 1000,
    fair,
    findings,
    solved: terms,
    projections,
    plan: plan.map(({ year, mix, equity = 0 }) => ({
      year,
      ...mix,
      equity: year === state.year ? state.flows.equityPaidIn : equity,
    })),
  }
}

export function cohortTerms(contract: Contract): CohortTerms {
  const { name, product, joins, premium = null } = contract
  const { guarantee = null, participation = null } = 'guarantee' in contract ? contract : {}
  return { name, product, joins, guarantee, participation, premium }
}
