// What the balance sheet says that each party owns. The terminal, the page, the tables and the audit all ask here.
import { sumBy } from './numbers.js'
import { ESTATE, SHAREHOLDERS } from './parties.js'

/** The buffers of a fund with `bonus`. */
export interface Reserves {
  /** Profit set aside for the policyholders, and not yet credited. */
  bonusReserve: number
  /** The assets' market value less their book value. */
  hiddenReserves: number
  /** Set aside for guarantees above the reference rate. */
  interestReserve: number
}

export const NO_RESERVES: Reserves = { bonusReserve: 0, hiddenReserves: 0, interestReserve: 0 }

const RESERVE_LABELS: Record<keyof Reserves, string> = {
  bonusReserve: 'Bonus reserve',
  hiddenReserves: 'Hidden reserves',
  interestReserve: 'Interest reserve',
}

export const RESERVES = Object.keys(RESERVE_LABELS) as (keyof Reserves)[]

/** The reserves that some row holds, each with its heading. */
export function reservesUsed(
  rows: readonly { [Key in keyof Reserves]?: number | undefined }[],
): [keyof Reserves, string][] {
  return RESERVES.filter((key) => rows.some((row) => row[key])).map((key) => [key, RESERVE_LABELS[key]])
}

/** A reserve that is left out is 0. */
export type BalanceSheet = { assets: number; claims: number } & { [Key in keyof Reserves]?: number | undefined }

export function equityOf(sheet: BalanceSheet): number {
  const { assets, claims, bonusReserve = 0, hiddenReserves = 0, interestReserve = 0 } = sheet
  return assets - claims - bonusReserve - hiddenReserves - interestReserve
}

/** The estate's book value: what belongs to the policyholders as a whole, and to no cohort yet. */
export function estateValue(
  { assets, claims, bonusReserve = 0, hiddenReserves = 0, interestReserve = 0 }: BalanceSheet,
  cliquetClaims: number,
  { share, mutual }: { share: number; mutual: boolean },
): number {
  if (mutual) return Math.max(0, assets - claims)
  const setAside = bonusReserve + interestReserve
  const theirs = claims + setAside > 0 ? (cliquetClaims + setAside) / (claims + setAside) : 1
  return Math.max(0, bonusReserve + share * (interestReserve + theirs * hiddenReserves))
}

/** The shareholders' book value: all that is neither a claim nor the estate's, their part of the reserves included. */
export function shareholdersValue({ assets, claims }: BalanceSheet, estate = 0): number {
  return assets - claims - estate
}

/** Each party's book value. They add up to the assets. A fund without `bonus` has no estate. */
export function bookValues(
  assets: number,
  claims: readonly (readonly [cohort: string, claim: number])[],
  estate?: number,
): Map<string, number> {
  const values = new Map(claims)
  if (estate !== undefined) values.set(ESTATE, estate)
  return values.set(SHAREHOLDERS, shareholdersValue({ assets, claims: sumBy(claims, ([, claim]) => claim) }, estate))
}
