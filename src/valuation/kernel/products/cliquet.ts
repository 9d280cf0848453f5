import { Cohort, Setting } from '../cohort'
import { CLAIMS, SHARED, TRADING } from '../fund'
import { add, all, get, larger, PAIR, ROW, set, sumOf } from '../lanes'
import { CliquetTerms, CohortTerms, Sum } from '../layout'
import { share } from '../math'

/** A plain account, whose claim is all the state that it needs. FullCliquet does the same and more, at a cost. */
export class Cliquet extends Cohort {
  constructor(
    setting: Setting,
    terms: CohortTerms,
    readonly own: CliquetTerms,
  ) {
    super(setting, terms)
  }

  protected open(): void {}

  collect(year: i32): void {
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
    const claim = this.claim
    const premiums = this.premiums.row
    const stride = this.premiums.stride
    const guarantee = all(this.own.guarantee)
    const participation = all(this.own.participation)
    let gain = all(0)
    for (let p: usize = 0; p < ROW; p += PAIR) {
      const exposure = get(claim, p) + get(premiums, p & stride)
      const credited = exposure + exposure * larger(guarantee, participation * get(SHARED, p))
      gain += exposure * get(TRADING, p)
      set(claim, p, credited)
      add(CLAIMS, p, credited)
    }
    this.record(Sum.TradingGain, sumOf(gain))

    const staying = year + 1 === this.ends ? 0 : 1 - this.terms.surrenderRate
    this.pays = staying < 1 || !this.lives.isLevel
    if (!this.pays) return
    for (let p: usize = 0; p < ROW; p += PAIR) {
      set(this.due, p, get(claim, p) * (all(1) - all(staying) * share(this.survivors.at(p), this.lives.at(p))))
    }
  }

  afterPayment(): void {
    for (let p: usize = 0; p < ROW; p += PAIR) add(this.claim, p, f64x2.neg(get(this.due, p)))
  }
}
