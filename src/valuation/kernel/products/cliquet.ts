import { Cohort } from '../cohort'
import { CLAIMS, SHARED, TRADING } from '../fund'
import { HEDGE } from '../hedge'
import { add, addScaled, all, get, larger, PAIR, ROW, set, sumOf } from '../lanes'
import { CliquetTerms, CohortTerms } from '../layout'
import { share } from '../math'
import { Setting } from '../setting'

/** A plain account, whose claim is all the state that it needs. FullCliquet does the same and more, at a cost. */
export class Cliquet extends Cohort {
  constructor(
    setting: Setting,
    terms: CohortTerms,
    readonly own: CliquetTerms,
  ) {
    super(setting, terms)
    this.hedgeAs(own.guarantee, own.participation)
    this.keepsBacking = terms.mortalIndex >= 0 || terms.surrenderRate > 0 || terms.expenses !== null
  }

  protected open(): void {}

  protected collect(year: i32): void {
    const premium = year < this.terms.premiumsUntil ? this.terms.premium : 0
    if (this.lives.isLevel || premium === 0) {
      this.premiums.setLevel(premium === 0 ? 0 : premium * this.lives.level)
      return
    }
    const lives = this.lives.row
    const premiums = this.premiumRow
    for (let p: usize = 0; p < ROW; p += PAIR) set(premiums, p, get(lives, p) * all(premium))
    this.premiums.setRow(premiums)
  }

  close(year: i32): void {
    const premiums = this.premiums
    if (!premiums.isLevel) addScaled(this.claim, premiums.row, 1)
    this.credit(year, premiums.isLevel ? premiums.level : 0)
    const staying = year + 1 === this.ends ? 0 : 1 - this.terms.surrenderRate
    this.pays = staying < 1 || !this.lives.isLevel
    if (this.pays) this.setDue(staying)
  }

  private credit(year: i32, levelPremiums: f64): void {
    const claim = this.claim
    const premiums = all(levelPremiums)
    const guarantee = all(this.own.guarantee)
    const participation = all(this.own.participation)
    let gain = all(0)
    let hedged = all(0)
    let p: usize = 0
    do {
      const exposure = get(claim, p) + premiums
      const credited = exposure + exposure * larger(participation * get(SHARED, p), guarantee)
      gain += exposure * get(TRADING, p)
      hedged += exposure * get(HEDGE, p)
      set(claim, p, credited)
      add(CLAIMS, p, credited)
      p += PAIR
    } while (p < ROW)
    this.recordGains(year, sumOf(gain), sumOf(hedged))
  }

  private setDue(staying: f64): void {
    const claim = this.claim
    const due = this.due
    if (this.lives.isLevel) {
      const leaving = all(this.lives.level > 0 ? 1 - staying : 1)
      for (let p: usize = 0; p < ROW; p += PAIR) set(due, p, get(claim, p) * leaving)
      return
    }
    const lives = this.lives.row
    const survivors = this.survivors.row
    for (let p: usize = 0; p < ROW; p += PAIR) {
      set(due, p, get(claim, p) * (all(1) - all(staying) * share(get(survivors, p), get(lives, p))))
    }
  }

  protected afterPayment(): void {
    addScaled(this.claim, this.due, -1)
  }
}
