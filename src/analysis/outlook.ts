import { at } from '../common/numbers.js'
import type { ScenarioSource } from '../scenario/load.js'
import type { Scenario } from '../scenario/schema.js'
import { loadWithWarnings } from '../simulation/load.js'
import type { OutlookResult, WorkOptions } from '../simulation/results.js'
import { projectOutlook } from '../valuation/outlook.js'
import { cohortTerms, effortOf, pricedBook, priceFirstYear } from './first-year.js'

/** Solves the first year's open terms and projects the book in the real world. It needs no database. */
export async function outlook(source: ScenarioSource, options: WorkOptions = {}): Promise<OutlookResult> {
  return outlookScenario((await loadWithWarnings(source, options)).scenario, options)
}

export async function outlookScenario(scenario: Scenario, options: WorkOptions = {}): Promise<OutlookResult> {
  const startedAt = performance.now()
  const firstYear = await priceFirstYear(scenario, options)
  const { state, plan, valuation } = firstYear
  const business = { state, later: plan.slice(1) }
  const { cohorts, ...defaults } = await projectOutlook(business, valuation.paths, effortOf('projecting', options))
  return {
    ...pricedBook(firstYear, startedAt),
    ...defaults,
    cohorts: valuation.cohorts.map(({ contract }, index) => ({ ...cohortTerms(contract), ...at(cohorts, index) })),
  }
}
