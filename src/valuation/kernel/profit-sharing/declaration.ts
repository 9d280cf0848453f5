// Step 6 with `bonus`: the year's profit goes to the bonus reserve, and one rate is declared from it, in SHARED.

import { SHARED } from '../fund'
import { above, add, all, choose, fill, get, larger, PAIR, ROW, Row, set, smaller, where } from '../lanes'
import { SharingTerms, Target } from '../layout'
import { share } from '../math'
import { Setting } from '../setting'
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

// What the bonuses may cost at most, and must cost at least.
const MOST: Row = memory.data(<i32>ROW, 16)
const LEAST: Row = memory.data(<i32>ROW, 16)
// The highest rates whose bonuses cost no more than each of those, and the rate below which no credit changes.
const FOR_MOST: Row = memory.data(<i32>ROW, 16)
const FOR_LEAST: Row = memory.data(<i32>ROW, 16)
const FLOOR: Row = memory.data(<i32>ROW, 16)
// ΣV·g and ΣV·π over the tiers so far.
const INTEREST: Row = memory.data(<i32>ROW, 16)
const PARTICIPATING: Row = memory.data(<i32>ROW, 16)

function measureBudgets(terms: SharingTerms, ofBonus: f64, recent: Row): void {
  const corridor = terms.corridor
  for (let p: usize = 0; p < ROW; p += PAIR) {
    const least = corridor ? leaving(corridor.max, ofBonus, p) : all(0)
    set(MOST, p, corridor ? larger(leaving(corridor.min, ofBonus, p), all(0)) : all(0))
    set(LEAST, p, terms.holding ? larger(least, get(BONUS_RESERVE, p) - get(recent, p)) : least)
  }
}

/** The rate for a budget s is the least of (s + ΣV·g)/ΣV·π over the first one, two, … of the tiers that take part. */
function findRates(tiers: Array<Tier>): void {
  fill(FOR_MOST, UNLIMITED)
  fill(FOR_LEAST, UNLIMITED)
  fill(FLOOR, UNLIMITED)
  fill(INTEREST, 0)
  fill(PARTICIPATING, 0)
  for (let index = 0; index < tiers.length && tiers[index].terms.participation > 0; index++) {
    const terms = tiers[index].terms
    const held = tiers[index].held
    const guarantee = all(terms.guarantee)
    const participation = all(terms.participation)
    const floor = all(Math.min(terms.guarantee, terms.guarantee / terms.participation))
    for (let p: usize = 0; p < ROW; p += PAIR) {
      const interest = get(INTEREST, p) + get(held, p) * guarantee
      const participating = get(PARTICIPATING, p) + get(held, p) * participation
      const each = all(1) / participating
      // This is not a number where the tier holds nothing, which `smaller` then passes over.
      const absent = f64x2.le(get(held, p), all(0))
      set(INTEREST, p, interest)
      set(PARTICIPATING, p, participating)
      set(FOR_MOST, p, smaller(get(FOR_MOST, p), v128.or(absent, (get(MOST, p) + interest) * each)))
      set(FOR_LEAST, p, smaller(get(FOR_LEAST, p), v128.or(absent, (get(LEAST, p) + interest) * each)))
      set(FLOOR, p, smaller(get(FLOOR, p), v128.or(absent, floor)))
    }
  }
}

/** `recent` is what has entered the reserve within `holdYears`. */
export function declare(tiers: Array<Tier>, terms: SharingTerms, ofBonus: f64, recent: Row): void {
  measureBudgets(terms, ofBonus, recent)
  findRates(tiers)
  for (let p: usize = 0; p < ROW; p += PAIR) {
    const accounts = get(ACCOUNTS, p)
    const anyone = above(get(PARTICIPATING, p), all(0))
    let rate = terms.corridor ? smaller(get(SHARED, p), get(FOR_MOST, p)) : get(SHARED, p)
    rate = choose(where(anyone, above(get(LEAST, p), all(1e-12) * accounts)), larger(rate, get(FOR_LEAST, p)), rate)
    rate = smaller(rate, get(LONG_YIELD, p) + all(terms.ceiling))
    rate = choose(anyone, larger(rate, get(FLOOR, p)), rate)
    const declares = above(accounts, all(0))
    set(SHARED, p, where(declares, rate))
    set(LAST_DECLARED, p, choose(declares, rate, get(LAST_DECLARED, p)))
  }
}

/** The bonuses are what is credited above the guarantees. Equity pays whatever the reserve cannot. */
export function payBonuses(tiers: Array<Tier>, ofBonus: f64): void {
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
