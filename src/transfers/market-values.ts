import { mean, sumBy } from '../common/numbers.js'
import { ESTATE, SHAREHOLDERS } from '../common/parties.js'
import { findEvent, type PortfolioEvent } from '../portfolio/events.js'
import { type Batched, batched } from '../valuation/estimate.js'
import type { Valuation } from '../valuation/value-book.js'

/** An amount for each party, by batch. A party that is missing has 0. */
export type ByParty = ReadonlyMap<string, Batched>

export function certain(amounts: Iterable<readonly [party: string, amount: number]>): ByParty {
  return new Map([...amounts].map(([party, amount]) => [party, batched(() => amount)]))
}

export function marketValues({ cohorts, estate, shareholders }: Valuation): ByParty {
  const ofCohorts = cohorts.map(({ contract, marketValue }) => [contract.name, marketValue] as const)
  const ofEstate = estate ? [[ESTATE, estate.marketValue] as const] : []
  return new Map([...ofCohorts, ...ofEstate, [SHAREHOLDERS, shareholders.marketValue]])
}

/** a + factor·b, batch by batch, so that what the two have in common drops out of the standard error. */
export function plus(a: ByParty, b: ByParty, factor = 1): ByParty {
  const parties = [...new Set([...a.keys(), ...b.keys()])]
  const of = (amounts: ByParty, party: string, batch: number): number => amounts.get(party)?.[batch] ?? 0
  return new Map(
    parties.map((party) => [party, batched((batch) => of(a, party, batch) + factor * of(b, party, batch))]),
  )
}

export function minus(a: ByParty, b: ByParty): ByParty {
  return plus(a, b, -1)
}

export function cashFlows(
  events: readonly PortfolioEvent[],
  type: 'PremiumsPaid' | 'ExpensesPaid' | 'BenefitsPaid',
): ByParty {
  const rows: readonly { cohort: string; amount: number }[] = findEvent(events, type)?.cohorts ?? []
  return certain(rows.map(({ cohort, amount }) => [cohort, amount]))
}

/** Whether any party's mean differs by more than rounding. */
export function differ(a: ByParty, b: ByParty): boolean {
  const size = (amounts: ByParty): number => sumBy(amounts.values(), (batches) => Math.abs(mean(batches)))
  return size(minus(a, b)) > 1e-12 * size(a)
}
