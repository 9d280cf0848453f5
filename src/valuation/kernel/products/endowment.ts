import { Cohort } from '../cohort'
import { Survival, valueAnnuities } from '../draws/annuities'
import { CLAIMS, TRADING } from '../fund'
import { above, add, all, choose, fill, get, larger, newRows, PAIR, ROW, Row, set, sumOf, where } from '../lanes'
import { Adjust, CohortTerms, EndowmentTerms, Sum } from '../layout'
import { share } from '../math'
import { HELD_TERMS, OTHERS_HELD, OTHERS_OWED } from '../profit-sharing/rows'
import { Setting } from '../setting'

/** The values of 1 on each benefit date and on each premium date to come. */
const BENEFITS: Row = memory.data(<i32>ROW * 2, 16)
const PREMIUMS: Row = BENEFITS + ROW

export class Endowment extends Cohort {
  // Per survivor. `owed` is the claim before it is floored at 0.
  private readonly benefit: Row = newRows(1)
  private readonly premium: Row = newRows(1)
  private readonly reserve: Row = newRows(1)
  private readonly extra: Row = newRows(1)
  private readonly owed: Row = newRows(1)

  // For the outlook: benefits less premiums at the technical interest, and the same with no risk sharing.
  private readonly loss: Row = newRows(1)
  private readonly classicalLoss: Row = newRows(1)
  private readonly classicalPremium: Row = newRows(1)

  private readonly immortal: Survival = new Survival()

  constructor(
    setting: Setting,
    terms: CohortTerms,
    readonly own: EndowmentTerms,
  ) {
    super(setting, terms)
  }

  /** Fills BENEFITS and PREMIUMS. */
  private valueAnnuities(date: i32): void {
    const mortal = this.mortal
    if (mortal) memory.copy(BENEFITS, mortal.annuities(date), 2 * ROW)
    else valueAnnuities(this.own.annuity, this.immortal, date, BENEFITS)
  }

  protected open(): void {
    this.valueAnnuities(this.joins)
    fill(this.benefit, this.joins > 0 ? this.own.agreedBenefit : this.own.benefit)
    fill(this.premium, this.own.premium)
    fill(this.classicalPremium, this.own.classicalPremium)
    fill(this.reserve, this.own.reserve)
    fill(this.extra, this.own.extraPremium)
    fill(this.loss, -this.terms.lives * this.own.reserve)
    fill(this.classicalLoss, -this.terms.lives * this.own.classicalReserve)
    for (let p: usize = 0; p < ROW; p += PAIR) {
      // A later cohort is priced on what has been learned by then.
      if (this.joins > 0) {
        const cost = get(BENEFITS, p) / get(PREMIUMS, p)
        set(this.premium, p, cost * all(this.own.agreedBenefit + this.own.notional))
        set(this.classicalPremium, p, cost * all(this.own.agreedBenefit * (1 + this.own.classicalLoading)))
      }
      this.valueClaim(p)
    }
  }

  firstPremium(p: usize): v128 {
    return get(this.premium, p)
  }

  private valueClaim(p: usize): void {
    set(
      this.owed,
      p,
      get(this.benefit, p) * get(BENEFITS, p) - get(this.premium, p) * get(PREMIUMS, p) - get(this.extra, p),
    )
  }

  protected collect(year: i32): void {
    const regular = all(year < this.terms.premiumsUntil ? 1 : 0)
    for (let p: usize = 0; p < ROW; p += PAIR) {
      const premium = regular * get(this.premium, p) + get(this.extra, p)
      add(this.reserve, p, premium)
      add(this.owed, p, premium)
      set(this.extra, p, all(0))
      set(this.premiumRow, p, premium * this.lives.at(p))
    }
    this.premiums.setRow(this.premiumRow)
  }

  hold(year: i32): void {
    for (let p: usize = 0; p < ROW; p += PAIR) {
      const held = get(this.claim, p) + get(this.premiumRow, p)
      add(OTHERS_HELD, p, held)
      add(OTHERS_OWED, p, held * all(1 + this.own.annuity.interest))
      add(HELD_TERMS, p, held * all(this.ends - year))
    }
  }

  close(year: i32): void {
    const date = year + 1
    this.valueAnnuities(date)
    this.pays = date >= this.own.annuity.firstBenefit
    let gain = all(0)
    for (let p: usize = 0; p < ROW; p += PAIR) {
      gain += this.lives.at(p) * larger(get(this.owed, p), all(0)) * get(TRADING, p)
      this.updateReserve(p, date)
      this.valueClaim(p)
      const due = this.pays ? this.survivors.at(p) * (get(this.benefit, p) - get(this.extra, p)) : all(0)
      set(this.due, p, due)
      set(this.claim, p, larger(this.survivors.at(p) * larger(get(this.owed, p), all(0)), due))
      add(CLAIMS, p, get(this.claim, p))
    }
    this.record(Sum.TradingGain, sumOf(gain))
    if (this.setting.outlook) this.addUpLosses(year)
  }

  private updateReserve(p: usize, date: i32): void {
    const survivors = this.survivors.at(p)
    const available = share(get(this.reserve, p) * all(1 + this.own.annuity.interest) * this.lives.at(p), survivors)
    const required =
      (get(this.benefit, p) + all(this.own.notional)) * get(BENEFITS, p) - get(this.premium, p) * get(PREMIUMS, p)
    const gap = where(above(survivors, all(0)), required - available)
    const borne = all(this.own.riskShare) * gap
    set(this.reserve, p, available + all(1 - this.own.riskShare) * gap)
    if (this.own.adjust === Adjust.Benefit) add(this.benefit, p, f64x2.neg(share(borne, get(BENEFITS, p))))
    else if (this.own.adjust === Adjust.Level && date < this.terms.premiumsUntil)
      add(this.premium, p, borne / get(PREMIUMS, p))
    else set(this.extra, p, borne)
  }

  protected afterPayment(): void {
    for (let p: usize = 0; p < ROW; p += PAIR) {
      const paid = get(this.benefit, p) - get(this.extra, p)
      add(this.reserve, p, f64x2.neg(paid + all(this.own.notional)))
      add(this.owed, p, f64x2.neg(paid))
      set(this.extra, p, all(0))
      set(this.claim, p, this.survivors.at(p) * larger(get(this.owed, p), all(0)))
    }
  }

  private addUpLosses(year: i32): void {
    const atStart = Math.pow(1 + this.own.annuity.interest, <f64>(this.joins - year))
    const atEnd = atStart / (1 + this.own.annuity.interest)
    const premiumWeight = all(year < this.terms.premiumsUntil ? atStart : 0)
    for (let p: usize = 0; p < ROW; p += PAIR) {
      add(this.loss, p, all(-atStart) * get(this.premiumRow, p))
      add(this.classicalLoss, p, f64x2.neg(premiumWeight) * this.lives.at(p) * get(this.classicalPremium, p))
      if (!this.pays) continue
      add(this.loss, p, all(atEnd) * get(this.due, p))
      add(this.classicalLoss, p, all(atEnd * this.own.agreedBenefit) * this.survivors.at(p))
    }
    if (year + 1 < this.ends) return
    this.record(Sum.Losses, this.countLosses(this.loss))
    this.record(Sum.ClassicalLosses, this.countLosses(this.classicalLoss))
  }

  /** A contract that breaks even must not count as a loss through rounding. */
  private countLosses(loss: Row): f64 {
    const rounding = all(1e-10 * this.terms.lives * this.own.agreedBenefit)
    let count = all(0)
    for (let p: usize = 0; p < ROW; p += PAIR)
      count += choose(above(get(loss, p), rounding), get(this.issued, p), all(0))
    return sumOf(count)
  }
}
