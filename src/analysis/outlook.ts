import { type GroupingOptions, labelled } from '../common/generations.js'
import { at } from '../common/numbers.js'
import type { ScenarioSource } from '../scenario/load.js'
import type { OutlookResult, WorkOptions } from '../simulation/results.js'
import { projectOutlook } from '../valuation/outlook.js'
import { type Book, type BookOptions, openBook } from './book.js'
import { groupsOf, groupTerms } from './grouped.js'
import { effortOf, pricedBook, priceYear } from './priced-year.js'

/** Solves the year's open terms and projects the book in the real world. `source` is a scenario, or a run's name. */
export async function outlook(source: ScenarioSource, options: BookOptions = {}): Promise<OutlookResult> {
  return outlookOfBook(await openBook(source, options), options)
}

export async function outlookOfBook(book: Book, options: WorkOptions & GroupingOptions = {}): Promise<OutlookResult> {
  const startedAt = performance.now()
  const priced = await priceYear(book, options)
  const { state, plan, valuation } = priced
  const business = { state, later: plan.slice(1) }
  const { generations, groups } = groupsOf(priced, options.by)
  const places = groups.map(([, members]) => members.map((member) => valuation.cohorts.indexOf(member)))
  const { cohorts, ...defaults } = await projectOutlook(
    business,
    valuation.paths,
    effortOf('projecting', options),
    places,
  )
  return {
    ...pricedBook(priced, startedAt),
    ...defaults,
    cohorts: groups.map((group, index) => ({ ...groupTerms(group), ...at(cohorts, index) })),
    ...labelled(book.labels, generations),
  }
}
