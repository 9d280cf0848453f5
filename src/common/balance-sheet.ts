// What the balance sheet says that each party owns. The terminal, the page, the tables and the audit all ask here.
import { sumBy } from './numbers.js'
import { SHAREHOLDERS } from './parties.js'

export interface BalanceSheet {
  assets: number
  claims: number
}

export function equityOf({ assets, claims }: BalanceSheet): number {
  return assets - claims
}

/** Each party's book value. They add up to the assets. */
export function bookValues(
  assets: number,
  claims: readonly (readonly [cohort: string, claim: number])[],
): Map<string, number> {
  return new Map([...claims, [SHAREHOLDERS, equityOf({ assets, claims: sumBy(claims, ([, claim]) => claim) })]])
}
