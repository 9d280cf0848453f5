import { ENGINE_VERSION } from '../common/package.js'
import { type Onboarding, onboardYear } from '../onboarding/onboard-year.js'
import { execute } from '../portfolio/decide.js'
import { fold } from '../portfolio/evolve.js'
import { openPortfolio } from '../portfolio/opening.js'
import type { Scenario } from '../scenario/schema.js'
import type { Contract } from '../scenario/timeline.js'
import type { CohortTerms, PricedBook, WorkOptions } from '../simulation/results.js'
import type { Effort } from '../valuation/threads.js'

export function effortOf(label: string, { threads, onProgress }: WorkOptions): Effort {
  return { threads, onBatch: (done, total) => onProgress?.({ label, done, total }) }
}

/** Steps 1 to 3 of the first year, exactly as a run would record them. */
export function priceFirstYear(scenario: Scenario, options: WorkOptions): Promise<Onboarding> {
  const opened = fold(undefined, [openPortfolio(scenario, { inputs: [], engineVersion: ENGINE_VERSION })])
  const warn = (message: string): void => options.onWarning?.({ field: 'valuation.precision', message })
  return onboardYear(execute(opened, { type: 'ChangeAssumptions' }).state, effortOf('valuing', options), warn)
}

export function pricedBook({ state, plan, valuation }: Onboarding, startedAt: number): PricedBook {
  const { fair = true, findings = [], terms = [], projections = 0 } = state.solution ?? {}
  return {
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
