// Step 2 of a later year, with `planned`.
import { Cohort } from './cohort'
import { ASSETS, CLAIMS, WEIGHT } from './fund'
import { allotAssets, Rung } from './ladder'
import { above, add, addScaled, all, choose, fill, get, larger, PAIR, ROW, set, smaller, sumOf } from './lanes'

/** A withdrawal is capped at the assets. Returns today's value of what is paid in. */
export function payInEquity(equity: f64): f64 {
  let paidIn = all(0)
  for (let p: usize = 0; p < ROW; p += PAIR) {
    const amount = larger(all(equity), smaller(f64x2.neg(get(ASSETS, p)), all(0)))
    add(ASSETS, p, amount)
    paidIn += amount * get(WEIGHT, p)
  }
  return sumOf(paidIn)
}

/** Assets are allotted by claims. If there are none, the joiners share them by their first premiums. */
export function resetBacking(cohorts: Array<Cohort>, rungs: Array<Rung>, year: i32): void {
  fill(CLAIMS, 0)
  for (let index = 0; index < rungs.length; index++) fill(rungs[index].backing, 0)
  for (let index = 0; index < cohorts.length; index++) addScaled(CLAIMS, cohorts[index].claim, 1)
  for (let index = 0; index < cohorts.length; index++) {
    const cohort = cohorts[index]
    const joining = all(cohort.joins === year ? cohort.terms.lives : 0)
    for (let p: usize = 0; p < ROW; p += PAIR) {
      const part = choose(above(get(CLAIMS, p), all(0)), get(cohort.claim, p), joining * cohort.firstPremium(p))
      set(cohort.backing, p, part)
      add(cohort.rung.backing, p, part)
    }
  }
  allotAssets(rungs)
}
