import { type Generations, type GroupingOptions, generationsOf } from '../common/generations.js'
import { at } from '../common/numbers.js'
import type { ScenarioSource } from '../scenario/load.js'
import type { PricedBook, WorkOptions } from '../simulation/results.js'
import { type SolvencyFigures, solvencyOf } from '../valuation/solvency/figures.js'
import { type Book, type BookOptions, openBook } from './book.js'
import { effortOf, pricedBook, priceYear } from './priced-year.js'

export interface SolvencyOptions extends BookOptions, GroupingOptions {}

export interface SolvencyResult extends PricedBook, SolvencyFigures {
  /** What the entries of `cohorts` stand for, here and in each shock. */
  generations: Generations
}

/** Solves the year's open terms, and gives the closed book's best estimate, shocks and capital. */
export async function solvency(source: ScenarioSource, options: SolvencyOptions = {}): Promise<SolvencyResult> {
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
  const figures = await solvencyOf(state, valuation.paths, effortOf('shocking', options), groups)
  return { ...pricedBook({ ...priced, plan: [at(plan, 0)] }, startedAt), ...figures, generations }
}
