import type { ScenarioSource } from '../scenario/load.js'
import type { ValueResult, WorkOptions } from '../simulation/results.js'
import { estimate, ratio } from '../valuation/estimate.js'
import { type Book, type BookOptions, openBook } from './book.js'
import { cohortTerms, pricedBook, priceYear } from './priced-year.js'

/** Solves the year's open terms and values the book under Q. `source` is a scenario, or a run's name. */
export async function value(source: ScenarioSource, options: BookOptions = {}): Promise<ValueResult> {
  return valueOfBook(await openBook(source, options), options)
}

export async function valueOfBook(book: Book, options: WorkOptions = {}): Promise<ValueResult> {
  const startedAt = performance.now()
  const priced = await priceYear(book, options)
  const { cohorts, shareholders, estate, defaultProbability, leak } = priced.valuation
  return {
    ...pricedBook(priced, startedAt),
    assets: priced.state.assets,
    cohorts: cohorts.map((cohort) => ({
      ...cohortTerms(cohort.contract),
      premiumCharge: 'premiumCharge' in cohort.contract ? cohort.contract.premiumCharge : null,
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
    ...(estate && { estate: { npv: estimate(estate.npv), marketValue: estimate(estate.marketValue) } }),
    defaultProbability: estimate(defaultProbability),
    leak: estimate(leak),
  }
}
