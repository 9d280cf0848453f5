// Steps 5a and 5b: the interest that the guarantees need, and the income that the books show.
import { Cohort } from '../cohort'
import { ASSETS, INVESTED } from '../fund'
import { above, add, addScaled, all, choose, fill, get, larger, PAIR, ROW, Row, set, smaller, where } from '../lanes'
import { AccountingTerms, InterestReserveTerms, SharingTerms } from '../layout'
import { exp, log } from '../math'
import { Setting } from '../setting'
import { Tier } from '../tier'
import {
  ACCOUNTS,
  BONUS_RESERVE,
  CUSHION,
  GUARANTEED_INTEREST,
  HELD_TERMS,
  HIDDEN_RESERVES,
  INCOME,
  INTEREST_NEEDED,
  INTEREST_RESERVE,
  LONG_YIELD,
  OTHERS_HELD,
  OTHERS_OWED,
  REFERENCE,
  RELEASE,
  THEIRS,
} from './rows'

const MEAN_TERM: Row = memory.data(<i32>ROW, 16)
const RUNNING_YIELD: Row = memory.data(<i32>ROW, 16)

/** What each cohort holds after step 4, and from that the policyholders' part of the income. */
export function measureHoldings(cohorts: Array<Cohort>, tiers: Array<Tier>, year: i32): void {
  fill(OTHERS_HELD, 0)
  fill(OTHERS_OWED, 0)
  fill(ACCOUNTS, 0)
  fill(GUARANTEED_INTEREST, 0)
  for (let index = 0; index < cohorts.length; index++) cohorts[index].hold(year)
  for (let index = 0; index < tiers.length; index++) {
    addScaled(ACCOUNTS, tiers[index].held, 1)
    addScaled(GUARANTEED_INTEREST, tiers[index].held, tiers[index].terms.guarantee)
  }
  for (let p: usize = 0; p < ROW; p += PAIR) {
    const bookValue = get(INVESTED, p) - get(HIDDEN_RESERVES, p)
    const theirMoney = get(ACCOUNTS, p) + get(BONUS_RESERVE, p) + get(INTEREST_RESERVE, p)
    set(THEIRS, p, choose(above(bookValue, all(0)), smaller(all(1), theirMoney / bookValue), all(1)))
    set(CUSHION, p, bookValue - theirMoney - get(OTHERS_OWED, p))
  }
}

function updateInterestReserve(setting: Setting, rule: InterestReserveTerms): void {
  for (let p: usize = 0; p < ROW; p += PAIR) {
    add(REFERENCE, p, all(rule.speed) * (get(LONG_YIELD, p) - get(REFERENCE, p)))
  }
  addScaled(INTEREST_NEEDED, INTEREST_RESERVE, -1)
  fill(INTEREST_RESERVE, 0)
  for (let index = 0; index < setting.tiers.length; index++) {
    const tier = setting.tiers[index]
    const guarantee = all(tier.terms.guarantee)
    for (let p: usize = 0; p < ROW; p += PAIR) {
      add(INTEREST_RESERVE, p, get(tier.heldYears, p) * larger(guarantee - get(REFERENCE, p), all(0)))
    }
  }
  addScaled(INTEREST_NEEDED, INTEREST_RESERVE, 1)
}

/** Bonds are pulled to par by the time that they are needed. */
function measureTerms(setting: Setting, rules: AccountingTerms, year: i32): void {
  const longest = all(Math.min(rules.longestTerm, max(1, setting.lastEnd(year) - year)))
  for (let p: usize = 0; p < ROW; p += PAIR) {
    const held = get(ACCOUNTS, p) + get(OTHERS_HELD, p)
    const term = smaller(larger(where(above(held, all(0)), get(HELD_TERMS, p) / held), all(1)), longest)
    set(MEAN_TERM, p, term)
    set(RELEASE, p, rules.release < 0 ? all(1) / term : all(rules.release))
  }
  if (rules.yieldTerm < 0) setting.market.yieldsAt(year, MEAN_TERM, RUNNING_YIELD)
  else setting.market.yields(year, rules.yieldTerm, RUNNING_YIELD)
}

function amortise(rules: AccountingTerms): void {
  for (let p: usize = 0; p < ROW; p += PAIR) {
    const assets = get(INVESTED, p)
    const hidden = get(HIDDEN_RESERVES, p)
    const bookValue = assets - hidden
    const gain = get(ASSETS, p) - assets
    const release = get(RELEASE, p)
    const runningYield = get(RUNNING_YIELD, p)
    const ofNothing = where(f64x2.eq(release, all(0)), all(1))
    const pull = choose(above(assets, all(1e-12) * bookValue), exp(release * log(assets / bookValue)), ofNothing)
    const running = choose(
      above(bookValue, all(0)),
      bookValue * ((all(1) + runningYield) * pull - all(1)),
      runningYield * bookValue + release * hidden,
    )
    let income = running + all(rules.recognised) * (gain - running)
    // Hidden gains are realised as far as the guarantees need them.
    const lacking = larger(get(INTEREST_NEEDED, p) / get(THEIRS, p) - income, all(0))
    income += where(above(get(ACCOUNTS, p), all(0)), smaller(lacking, larger(hidden + gain - income, all(0))))
    set(INCOME, p, income)
    add(HIDDEN_RESERVES, p, gain - income)
  }
}

export function bookIncome(setting: Setting, terms: SharingTerms, year: i32): void {
  const accounting = terms.accounting
  setting.market.yields(year, terms.longTerm, LONG_YIELD)
  memory.copy(INTEREST_NEEDED, GUARANTEED_INTEREST, ROW)
  if (accounting) {
    const rule = accounting.interestReserve
    if (rule) updateInterestReserve(setting, rule)
    measureTerms(setting, accounting, year)
    amortise(accounting)
    return
  }
  for (let p: usize = 0; p < ROW; p += PAIR) set(INCOME, p, get(HIDDEN_RESERVES, p) + get(ASSETS, p) - get(INVESTED, p))
  fill(HIDDEN_RESERVES, 0)
  fill(RELEASE, 1)
}
