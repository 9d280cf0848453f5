// Step 9: what leavers take from the reserves, what paying them realises, and the dividend.
import { ASSETS, CLAIMS, WEIGHT } from '../fund'
import { above, add, all, get, larger, PAIR, ROW, set, smaller, sumOf, where } from '../lanes'
import { ShareholderTerms, SharingTerms } from '../layout'
import { share } from '../math'
import {
  ADDITION,
  ALLOCATION,
  ASSETS_BEFORE_BENEFITS,
  BONUS_RESERVE,
  BONUSES,
  CLIQUET_CLAIMS,
  EXIT_BONUS,
  HIDDEN_RESERVES,
  INTEREST_RESERVE,
  LEAVING,
  MATURING_BONDS,
  RELEASE,
  THEIRS,
} from './rows'

/** The bonus reserve belongs to the cliquets, and the hidden reserves to all. */
export function takeExitBonuses(terms: SharingTerms, ofBonus: f64): void {
  memory.copy(ASSETS_BEFORE_BENEFITS, ASSETS, ROW)
  for (let p: usize = 0; p < ROW; p += PAIR) {
    const leaving = get(LEAVING, p)
    const claims = get(CLAIMS, p)
    const ofReserve = all(terms.exitReserve) * get(BONUS_RESERVE, p) * share(leaving, get(CLIQUET_CLAIMS, p))
    const ofHidden = all(terms.exitHidden) * larger(get(HIDDEN_RESERVES, p), all(0)) * share(leaving, claims)
    const cap = smaller(larger(get(ASSETS, p) - claims, all(0)), all((1 + ofBonus) * terms.exitMax) * leaving)
    const taken = smaller(ofReserve + ofHidden, cap)
    const met = share(taken, ofReserve + ofHidden)
    set(BONUS_RESERVE, p, larger(get(BONUS_RESERVE, p) - met * ofReserve, all(0)))
    add(HIDDEN_RESERVES, p, f64x2.neg(met * ofHidden))
    set(EXIT_BONUS, p, share(taken, all(1 + ofBonus) * leaving))
  }
}

/** Benefits beyond the assets that fall due are paid by selling, which realises the sold assets' hidden reserves. */
export function realise(terms: SharingTerms, ofBonus: f64, emptiesFund: bool): void {
  for (let p: usize = 0; p < ROW; p += PAIR) {
    const assets = get(ASSETS_BEFORE_BENEFITS, p)
    const beyond = assets - get(ASSETS, p) - larger(get(RELEASE, p) * assets, get(MATURING_BONDS, p))
    const sold = emptiesFund ? all(1) : smaller(larger(share(beyond, assets), all(0)), all(1))
    const realised = get(HIDDEN_RESERVES, p) * sold
    // A loss is set only against what is left of this year's allocation.
    const unspent = larger(get(ALLOCATION, p) - all(1 + ofBonus) * get(BONUSES, p), all(0))
    const shared = larger(
      all(terms.share) * get(THEIRS, p) * realised,
      f64x2.neg(smaller(get(BONUS_RESERVE, p), unspent)),
    )
    add(HIDDEN_RESERVES, p, f64x2.neg(realised))
    add(BONUS_RESERVE, p, shared)
    add(ADDITION, p, shared)
  }
}

/** CLAIMS are those after benefits. Returns today's value of the dividends. */
export function payDividend(terms: ShareholderTerms, mutual: bool): f64 {
  let paid = all(0)
  for (let p: usize = 0; p < ROW; p += PAIR) {
    const claims = get(CLAIMS, p)
    const surplus = get(ASSETS, p) - claims
    const toll = all(terms.ofBonus) * (get(BONUSES, p) + get(EXIT_BONUS, p) * get(LEAVING, p))
    const equity = surplus - get(BONUS_RESERVE, p) - get(HIDDEN_RESERVES, p) - get(INTEREST_RESERVE, p)
    const spare = larger(equity - toll - all(terms.minEquity) * claims, all(0))
    const dividend = where(above(surplus, all(0)), smaller(toll + all(terms.payout) * spare, surplus))
    add(ASSETS, p, f64x2.neg(dividend))
    paid += dividend * get(WEIGHT, p)
    if (!mutual) continue
    add(BONUS_RESERVE, p, spare)
    add(ADDITION, p, spare)
  }
  return sumOf(paid)
}
