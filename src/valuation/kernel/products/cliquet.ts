import { Cohort } from '../cohort'
import { CLAIMS, SHARED, TRADING } from '../fund'
import { HEDGE } from '../hedge'
import { add, all, get, larger, PAIR, ROW, set, sumOf } from '../lanes'
import { CliquetTerms, CohortTerms, Sum } from '../layout'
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
    const claim = this.claim
    const premiums = this.premiums.row
    const stride = this.premiums.stride
    const guarantee = all(this.own.guarantee)
    const participation = all(this.own.participation)
    let gain = all(0)
    let hedged = all(0)
    for (let p: usize = 0; p < ROW; p += PAIR) {
      const exposure = get(claim, p) + get(premiums, p & stride)
      const credited = exposure + exposure * larger(guarantee, participation * get(SHARED, p))
      gain += exposure * get(TRADING, p)
      hedged += exposure * get(HEDGE, p)
      set(claim, p, credited)
      add(CLAIMS, p, credited)
    }
    this.record(Sum.TradingGain, sumOf(gain))
    const hedge = this.setting.hedge
    if (hedge) {
      const own = this.own
      this.record(
        Sum.HedgeGain,
        hedge.gain(year, own.guarantee, own.participation, this.ends - year, sumOf(gain), sumOf(hedged)),
      )
    }

    const staying = year + 1 === this.ends ? 0 : 1 - this.terms.surrenderRate
    this.pays = staying < 1 || !this.lives.isLevel
    if (!this.pays) return
    for (let p: usize = 0; p < ROW; p += PAIR) {
      set(this.due, p, get(claim, p) * (all(1) - all(staying) * share(this.survivors.at(p), this.lives.at(p))))
    }
  }

  protected afterPayment(): void {
    for (let p: usize = 0; p < ROW; p += PAIR) add(this.claim, p, f64x2.neg(get(this.due, p)))
  }
}
