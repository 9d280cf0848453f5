import { common, type GroupingOptions, labelled } from '../common/generations.js'
import { at, sumBy } from '../common/numbers.js'
import type { ScenarioSource } from '../scenario/load.js'
import type { CohortValue, ValueResult, WorkOptions } from '../simulation/results.js'
import { estimate, ratio } from '../valuation/estimate.js'
import { type Book, type BookOptions, openBook } from './book.js'
import { type Group, groupsOf, groupTerms, totalOf } from './grouped.js'
import { pricedBook, priceYear } from './priced-year.js'

/** Solves the year's open terms and values the book under Q. `source` is a scenario, or a run's name. */
export async function value(source: ScenarioSource, options: BookOptions = {}): Promise<ValueResult> {
  return valueOfBook(await openBook(source, options), options)
}

function valueOfGroup(group: Group): CohortValue {
  const [, members] = group
  const [first, npv, stake, put] = [
    at(members, 0),
    totalOf(members, 'npv'),
    totalOf(members, 'stake'),
    totalOf(members, 'defaultPut'),
  ]
  return {
    ...groupTerms(group),
    premiumCharge: common(members.map(({ contract }) => ('premiumCharge' in contract ? contract.premiumCharge : null))),
    claim: sumBy(members, ({ claim }) => claim),
    marketValue: estimate(totalOf(members, 'marketValue')),
    npv: estimate(npv),
    stake: estimate(stake),
    relativeNpv: estimate(ratio(npv, stake)),
    defaultPut: estimate(put),
    defaultPutRatio: estimate(members.length > 1 ? ratio(put, totalOf(members, 'defaultFree')) : first.defaultPutRatio),
    issueProbability: estimate(first.issueProbability),
  }
}

export async function valueOfBook(book: Book, options: WorkOptions & GroupingOptions = {}): Promise<ValueResult> {
  const startedAt = performance.now()
  const priced = await priceYear(book, options)
  const { generations, groups } = groupsOf(priced, options.by)
  const { shareholders, estate, defaultProbability, leak } = priced.valuation
  return {
    ...pricedBook(priced, startedAt),
    assets: priced.state.assets,
    cohorts: groups.map(valueOfGroup),
    shareholders: { npv: estimate(shareholders.npv), marketValue: estimate(shareholders.marketValue) },
    ...(estate && { estate: { npv: estimate(estate.npv), marketValue: estimate(estate.marketValue) } }),
    defaultProbability: estimate(defaultProbability),
    leak: estimate(leak),
    ...labelled(book.labels, generations),
  }
}
