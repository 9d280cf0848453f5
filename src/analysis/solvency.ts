import { type GroupingOptions, generationsOf, type Labelled, labelled } from '../common/generations.js'
import { at } from '../common/numbers.js'
import type { ScenarioSource } from '../scenario/load.js'
import type { PricedBook, WorkOptions } from '../simulation/results.js'
import { type SolvencyFigures, solvencyOf } from '../valuation/solvency/figures.js'
import { type Book, type BookOptions, openBook } from './book.js'
import { effortOf, pricedBook, priceYear } from './priced-year.js'

export interface SolvencyResult extends PricedBook, SolvencyFigures, Labelled {}

/** Solves the year's open terms, and gives the closed book's best estimate, shocks and capital. */
export async function solvency(source: ScenarioSource, options: BookOptions = {}): Promise<SolvencyResult> {
  return solvencyOfBook(await openBook(source, options), options)
}

export async function solvencyOfBook(book: Book, options: WorkOptions & GroupingOptions): Promise<SolvencyResult> {
  const startedAt = performance.now()
  const priced = await priceYear(book, options)
  const { state, plan, valuation } = priced
  const contracts = state.cohorts.map(({ contract }) => contract)
  const generations = generationsOf(contracts, book.labels, options.by)
  const places = new Map(contracts.map(({ name }, index) => [name, index]))
  const groups = generations.list.map(({ name, cohorts }) => ({
    name,
    members: cohorts.flatMap((cohort) => places.get(cohort) ?? []),
  }))
  const figures = await solvencyOf(state, valuation.paths, effortOf('shocking', options), groups, (warning) =>
    options.onWarning?.(warning),
  )
  return {
    ...pricedBook({ ...priced, plan: [at(plan, 0)] }, startedAt),
    ...figures,
    ...labelled(book.labels, generations),
  }
}
