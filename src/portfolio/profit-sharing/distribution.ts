// Step 9: what leavers take from the reserves, what paying them realises, and the dividend.
import { equityOf } from '../../common/balance-sheet.js'
import { clamp } from '../../common/numbers.js'
import type { EventData } from '../events.js'
import type { Portfolio } from '../state.js'

type Settlement = EventData<'ReservesSettled'>
export type Exit = Pick<Settlement, 'exitBonuses' | 'fromBonusReserve' | 'fromHiddenReserves'>

/** The year's benefits before any exit bonus. */
export interface Leavers {
  /** All claims in the solvency test, and the cliquets' alone. */
  claims: number
  cliquetClaims: number
  /** The cliquets' claims in the test, less their claims after benefits. */
  leaving: number
}

/** The bonus reserve belongs to the cliquets, and the hidden reserves to all. */
export function exitBonuses({ assets, reserves, rules }: Portfolio, { claims, cliquetClaims, leaving }: Leavers): Exit {
  if (rules.bonus === undefined || leaving <= 0) return { exitBonuses: 0, fromBonusReserve: 0, fromHiddenReserves: 0 }
  const { reserve, hidden, max } = rules.bonus.exit
  const withToll = 1 + rules.shareholders.ofBonus
  const ofReserve = (reserve * reserves.bonusReserve * leaving) / cliquetClaims
  const ofHidden = (hidden * Math.max(reserves.hiddenReserves, 0) * leaving) / claims
  const wanted = ofReserve + ofHidden
  const taken = Math.min(wanted, Math.max(0, assets - claims), max === 'none' ? wanted : withToll * max * leaving)
  const met = wanted > 0 ? taken / wanted : 0
  return { exitBonuses: taken / withToll, fromBonusReserve: met * ofReserve, fromHiddenReserves: met * ofHidden }
}

export interface Payout {
  exit: Exit
  /** All benefits, the exit bonuses included, and the claims that remain. */
  benefits: number
  claims: number
  /** Whether the last cohorts in force end now. */
  emptiesFund: boolean
}

/** Benefits beyond the assets that fall due are paid by selling, which realises the sold assets' hidden reserves. */
function realise(
  { assets, reserves, rules, sharing }: Portfolio,
  { exit, benefits, emptiesFund }: Payout,
): Settlement | undefined {
  const { income, allocation, bonuses } = sharing
  if (rules.bonus === undefined || income === null) return undefined
  const bonusReserve = Math.max(0, reserves.bonusReserve - exit.fromBonusReserve)
  const hiddenReserves = reserves.hiddenReserves - exit.fromHiddenReserves
  const sold = assets > 0 ? clamp(benefits / assets - Math.max(income.release, income.maturingBonds / assets), 0, 1) : 0
  const realised = hiddenReserves * (emptiesFund ? 1 : sold) + 0
  // A loss is set only against what is left of this year's allocation.
  const unspent = Math.min(bonusReserve, Math.max(0, allocation - (1 + rules.shareholders.ofBonus) * bonuses))
  const shared = Math.max(rules.bonus.share * income.theirs * realised, -unspent) + 0
  return {
    ...exit,
    realised,
    shared,
    retained: 0,
    bonusReserve: bonusReserve + shared,
    hiddenReserves: hiddenReserves - realised,
  }
}

/** `state` is that before any payment. A fund without `bonus` has no settlement. */
export function distribute(
  state: Portfolio,
  payout: Payout,
): { settlement: Settlement | undefined; dividend: EventData<'DividendPaid'> } {
  const { bonus, shareholders } = state.rules
  const settlement = realise(state, payout)
  const [assets, claims] = [state.assets - payout.benefits, payout.claims]
  const toll = shareholders.ofBonus * (state.sharing.bonuses + payout.exit.exitBonuses)
  const equity = equityOf({ assets, claims, ...state.reserves, ...settlement })
  const spare = Math.max(0, equity - toll - shareholders.minEquity * claims)
  const amount = Math.min(toll + shareholders.payout * spare, Math.max(0, assets - claims))
  const retains = settlement && bonus?.mutual
  return {
    settlement: retains
      ? { ...settlement, retained: spare, bonusReserve: settlement.bonusReserve + spare }
      : settlement,
    dividend: { amount, toll: Math.min(toll, amount) },
  }
}
