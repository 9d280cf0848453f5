import { at } from '../common/numbers.js'
import type { ScenarioSource } from '../scenario/load.js'
import type { OutlookResult, WorkOptions } from '../simulation/results.js'
import { projectOutlook } from '../valuation/outlook.js'
import { type Book, type BookOptions, openBook } from './book.js'
import { cohortTerms, effortOf, pricedBook, priceYear } from './priced-year.js'

/** Solves the year's open terms and projects the book in the real world. `source` is a scenario, or a run's name. */
export async function outlook(source: ScenarioSource, options: BookOptions = {}): Promise<OutlookResult> {
  return outlookOfBook(await openBook(source, options), options)
}

export async function outlookOfBook(book: Book, options: WorkOptions = {}): Promise<OutlookResult> {
  const startedAt = performance.now()
  const priced = await priceYear(book, options)
  const { state, plan, valuation } = priced
  const business = { state, later: plan.slice(1) }
  const { cohorts, ...defaults } = await projectOutlook(business, valuation.paths, effortOf('projecting', options))
  return {
    ...pricedBook(priced, startedAt),
    ...defaults,
    cohorts: valuation.cohorts.map(({ contract }, index) => ({ ...cohortTerms(contract), ...at(cohorts, index) })),
  }
}
