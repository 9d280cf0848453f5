// A valuation's cohorts taken together. Figures are added batch by batch, so a group's standard error is its own.
import {
  byGeneration,
  common,
  type Generation,
  type Generations,
  type GroupingOptions,
  generationsOf,
} from '../common/generations.js'
import { at, sumBy } from '../common/numbers.js'
import type { CohortTerms } from '../simulation/results.js'
import { batched } from '../valuation/estimate.js'
import type { CohortValuation } from '../valuation/value-book.js'
import { cohortTerms, type PricedYear } from './priced-year.js'

export type Group = [generation: Generation, members: CohortValuation[]]

export function groupsOf(
  { valuation: { cohorts }, labels }: PricedYear,
  by: GroupingOptions['by'],
): { generations: Generations; groups: Group[] } {
  const generations = generationsOf(
    cohorts.map(({ contract }) => contract),
    labels,
    by,
  )
  return { generations, groups: byGeneration(generations, cohorts, ({ contract }) => contract.name) }
}

/** A group has a term only if all its cohorts have that one. */
export function groupTerms([{ name }, members]: Group): CohortTerms {
  const all = members.map(({ contract }) => cohortTerms(contract))
  const shared = (key: 'guarantee' | 'participation' | 'premium'): number | null =>
    common(all.map((terms) => terms[key]))
  const products = [...new Set(all.map(({ product }) => product))]
  return {
    ...at(all, 0),
    name,
    guarantee: shared('guarantee'),
    participation: shared('participation'),
    premium: shared('premium'),
    ...(products.length > 1 && { products }),
  }
}

export function totalOf(
  members: readonly CohortValuation[],
  figure: 'marketValue' | 'npv' | 'stake' | 'defaultPut' | 'defaultFree',
): number[] {
  return batched((batch) => sumBy(members, (member) => at(member[figure], batch)))
}
