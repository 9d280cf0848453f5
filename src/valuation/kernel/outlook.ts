// What the outlook adds to a projection: each cohort's wealth, and that of a saver who does without the policy.

import { Cohort } from './cohort'
import { Market } from './draws/market'
import { DISCOUNT, WEIGHT } from './fund'
import { addTo, List } from './job'
import { add, all, dot, fill, get, PAIR, ROW, Row, set, sumOf } from './lanes'
import { SAVER_SHARES, Sum } from './layout'
import { share } from './math'

const SAVED: Row = memory.data(<i32>ROW, 16)

/** Premiums that a default has stopped stay with the cohort, and earn cash. Returns the premiums of the paths issued. */
export function keepUnpaidPremiums(cohort: Cohort): f64 {
  let premiums = all(0)
  for (let p: usize = 0; p < ROW; p += PAIR) {
    add(cohort.wealth, p, (get(DISCOUNT, p) - get(WEIGHT, p)) * cohort.premiums.at(p))
    premiums += get(cohort.issued, p) * cohort.premiums.at(p)
  }
  return sumOf(premiums)
}

export function receiveBenefits(cohort: Cohort, ends: bool): void {
  const wealth = cohort.wealth
  for (let p: usize = 0; p < ROW; p += PAIR) add(wealth, p, get(WEIGHT, p) * get(cohort.due, p))
  if (!ends) return
  for (let p: usize = 0; p < ROW; p += PAIR)
    set(wealth, p, get(cohort.issued, p) * share(get(wealth, p), get(DISCOUNT, p)))
  cohort.record(Sum.Wealth, dot(wealth, cohort.issued))
  cohort.record(Sum.SquaredWealth, dot(wealth, wealth))
}

export function compareWithSavers(cohorts: Array<Cohort>, market: Market): void {
  for (let index = 0; index < cohorts.length; index++) {
    const saver = cohorts[index].terms.saver
    const sums = cohorts[index].sums + (<i32>Sum.Count + market.years) * 8
    if (saver) saveInstead(cohorts[index], market, saver.account, saver.premium, sums)
  }
}

/** Adds the sum and the sum of squares of the saver's wealth at each stock share. */
function saveInstead(cohort: Cohort, market: Market, account: f64, premium: f64, sums: List): void {
  for (let index = 0; index < SAVER_SHARES; index++) {
    const stockShare = all(<f64>index / <f64>(SAVER_SHARES - 1))
    fill(SAVED, account)
    for (let year = cohort.joins; year < cohort.ends; year++) {
      const deposit = all(year < cohort.terms.premiumsUntil ? premium : 0)
      const cash = market.cash(year)
      const stocks = market.stocks(year)
      for (let p: usize = 0; p < ROW; p += PAIR) {
        set(SAVED, p, (get(SAVED, p) + deposit) * (get(cash, p) + stockShare * (get(stocks, p) - get(cash, p))))
      }
    }
    for (let p: usize = 0; p < ROW; p += PAIR) set(SAVED, p, get(SAVED, p) * get(cohort.issued, p))
    addTo(sums, index, dot(SAVED, cohort.issued))
    addTo(sums, SAVER_SHARES + index, dot(SAVED, SAVED))
  }
}
