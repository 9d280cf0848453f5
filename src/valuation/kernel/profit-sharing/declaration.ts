// Step 6 with `bonus`: the year's profit goes to the bonus reserve, and one rate is declared from it, in SHARED.
import { Setting } from '../cohort'
import { SHARED } from '../fund'
import { above, add, all, choose, fill, get, larger, PAIR, ROW, Row, set, smaller, where } from '../lanes'
import { SharingTerms, Target } from '../layout'
import { share } from '../math'
import { Tier } from '../tier'
import {
  ACCOUNTS,
  ADDITION,
  ALLOCATION,
  BONUS_RESERVE,
  BONUSES,
  CUSHION,
  GUARANTEED_INTEREST,
  INCOME,
  INTEREST_NEEDED,
  LAST_DECLARED,
  LONG_YIELD,
  THEIRS,
} from './rows'

const UNLIMITED: f64 = 1e30

function theirIncome(terms: SharingTerms, p: usize): v128 {
  return all(terms.share) * get(THEIRS, p) * get(INCOME, p)
}

/** The target, which looks at the reserve before this year's allocation. */
export function aim(setting: Setting, terms: SharingTerms, year: i32): void {
  if (terms.target === Target.Yield) setting.market.yields(year, terms.targetTerm, SHARED)
  for (let p: usize = 0; p < ROW; p += PAIR) {
    const accounts = get(ACCOUNTS, p)
    let rate = all(terms.targetRate)
    if (terms.target === Target.Yield) rate += get(SHARED, p)
    if (terms.target === Target.Distribution) rate *= share(get(BONUS_RESERVE, p), accounts) - all(terms.buffer)
    if (terms.target === Target.Income) {
      rate = share(theirIncome(terms, p) - (get(INTEREST_NEEDED, p) - get(GUARANTEED_INTEREST, p)), accounts)
    }
    const last = get(LAST_DECLARED, p)
    set(SHARED, p, rate + where(f64x2.eq(last, last), all(terms.inertia) * (last - rate)))
  }
}

/** The allocation is negative only once the shareholders' equity is used up. */
export function allocate(terms: SharingTerms): void {
  for (let p: usize = 0; p < ROW; p += PAIR) {
    const needed = get(INTEREST_NEEDED, p)
    const affordable = get(CUSHION, p) + get(INCOME, p) - needed
    const wanted = smaller(larger(theirIncome(terms, p) - needed, all(0)), affordable)
    const allocation = larger(f64x2.neg(get(BONUS_RESERVE, p)), wanted)
    set(ALLOCATION, p, allocation)
    set(ADDITION, p, larger(allocation, all(0)))
    add(BONUS_RESERVE, p, allocation)
  }
}

/** The bonuses that leave the reserve at a share of the accounts. */
function leaving(ofAccounts: f64, ofBonus: f64, p: usize): v128 {
  const kept = all(ofAccounts) * (get(ACCOUNTS, p) + get(GUARANTEED_INTEREST, p))
  return (get(BONUS_RESERVE, p) - kept) * all(1 / (1 + ofAccounts + ofBonus))
}

/** `recent` is what has entered the reserve within `holdYears`. */
export function declare(tiers: StaticArray<Tier>, terms: SharingTerms, ofBonus: f64, recent: Row): void {
  const corridor = terms.corridor
  for (let p: usize = 0; p < ROW; p += PAIR) {
    const accounts = get(ACCOUNTS, p)
    const most = corridor ? larger(leaving(corridor.min, ofBonus, p), all(0)) : all(0)
    let least = corridor ? leaving(corridor.max, ofBonus, p) : all(0)
    if (terms.holding) least = larger(least, get(BONUS_RESERVE, p) - get(recent, p))

    // The highest rates whose bonuses cost at most `most`, `least` and nothing.
    let forMost = all(UNLIMITED)
    let forLeast = all(UNLIMITED)
    let floor = all(UNLIMITED)
    let interest = all(0)
    let weight = all(0)
    for (let index = 0; index < tiers.length && tiers[index].terms.participation > 0; index++) {
      const guarantee = tiers[index].terms.guarantee
      const participation = tiers[index].terms.participation
      const held = get(tiers[index].held, p)
      const takesPart = above(held, all(0))
      interest += held * all(guarantee)
      weight += held * all(participation)
      const perWeight = all(1) / weight
      forMost = choose(takesPart, smaller(forMost, (most + interest) * perWeight), forMost)
      forLeast = choose(takesPart, smaller(forLeast, (least + interest) * perWeight), forLeast)
      floor = choose(takesPart, smaller(floor, all(Math.min(guarantee, guarantee / participation))), floor)
    }
    const anyone = above(weight, all(0))

    let rate = corridor ? smaller(get(SHARED, p), forMost) : get(SHARED, p)
    rate = choose(where(anyone, above(least, all(1e-12) * accounts)), larger(rate, forLeast), rate)
    rate = smaller(rate, get(LONG_YIELD, p) + all(terms.ceiling))
    rate = choose(anyone, larger(rate, floor), rate)
    const declares = above(accounts, all(0))
    set(SHARED, p, where(declares, rate))
    set(LAST_DECLARED, p, choose(declares, rate, get(LAST_DECLARED, p)))
  }
}

/** The bonuses are what is credited above the guarantees. Equity pays whatever the reserve cannot. */
export function payBonuses(tiers: StaticArray<Tier>, ofBonus: f64): void {
  fill(BONUSES, 0)
  for (let index = 0; index < tiers.length; index++) {
    const tier = tiers[index]
    const guarantee = all(tier.terms.guarantee)
    for (let p: usize = 0; p < ROW; p += PAIR) add(BONUSES, p, get(tier.held, p) * (get(tier.credited, p) - guarantee))
  }
  for (let p: usize = 0; p < ROW; p += PAIR) {
    set(BONUS_RESERVE, p, larger(get(BONUS_RESERVE, p) - all(1 + ofBonus) * get(BONUSES, p), all(0)))
  }
}
