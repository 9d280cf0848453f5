import type { ScenarioSource } from '../scenario/load.js'
import type { Scenario } from '../scenario/schema.js'
import { loadWithWarnings } from '../simulation/load.js'
import type { ValueResult, WorkOptions } from '../simulation/results.js'
import { estimate, ratio } from '../valuation/estimate.js'
import { cohortTerms, pricedBook, priceFirstYear } from './first-year.js'

/** Solves the first year's open terms and values the book under Q. It needs no database. */
export async function value(source: ScenarioSource, options: WorkOptions = {}): Promise<ValueResult> {
  return valueScenario((await loadWithWarnings(source, options)).scenario, options)
}

export async function valueScenario(scenario: Scenario, options: WorkOptions = {}): Promise<ValueResult> {
  const startedAt = performance.now()
  const firstYear = await priceFirstYear(scenario, options)
  const { cohorts, shareholders, leak } = firstYear.valuation
  return {
    ...pricedBook(firstYear, startedAt),
    assets: firstYear.state.assets,
    cohorts: cohorts.map((cohort) => ({
      ...cohortTerms(cohort.contract),
      claim: cohort.claim,
      marketValue: estimate(cohort.marketValue),
      npv: estimate(cohort.npv),
      stake: estimate(cohort.stake),
      relativeNpv: estimate(ratio(cohort.npv, cohort.stake)),
      defaultPut: estimate(cohort.defaultPut),
      defaultPutRatio: estimate(cohort.defaultPutRatio),
      issueProbability: estimate(cohort.issueProbability),
    })),
    shareholders: { npv: estimate(shareholders.npv), marketValue: estimate(shareholders.marketValue) },
    leak: estimate(leak),
  }
}
