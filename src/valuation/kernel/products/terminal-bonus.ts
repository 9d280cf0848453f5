import { Cohort } from '../cohort'
import { ASSETS, CLAIMS, INVESTED, RETURN, TRADING } from '../fund'
import {
  above,
  add,
  all,
  choose,
  fill,
  get,
  larger,
  newRows,
  PAIR,
  ROW,
  Row,
  set,
  smaller,
  sumOf,
  where,
} from '../lanes'
import { CohortTerms, Sum, TerminalBonusTerms } from '../layout'
import { exponentiate, share } from '../math'
import { Setting } from '../setting'

export class TerminalBonus extends Cohort {
  readonly assetShare: Row = newRows(1)
  /** The bonus claimed at maturity, before the fund's means are known. */
  readonly extra: Row = newRows(1)

  constructor(
    setting: Setting,
    terms: CohortTerms,
    readonly own: TerminalBonusTerms,
  ) {
    super(setting, terms)
    this.keepsBacking = terms.expenses !== null
  }

  protected open(): void {
    fill(this.assetShare, this.own.assetShare)
  }

  protected collect(year: i32): void {
    this.premiums.setLevel(year < this.terms.premiumsUntil ? this.terms.premium * this.terms.lives : 0)
  }

  close(year: i32): void {
    const date = year + 1
    const market = this.setting.market
    let hazard: f64 = 0
    for (let later = date; later < this.ends; later++) hazard += this.hazard(later)
    const claim = this.claim
    this.setting.mortality.logSurvival(date, hazard, claim)

    const x = market.x(date)
    const logZero = all(market.logZero(date, this.ends))
    const duration = all(market.duration(this.ends - date))
    const benefit = all(isFinite(hazard) ? this.own.guaranteedBenefit : 0)
    const premiums = all(this.premiums.level)
    let gain = all(0)
    for (let p: usize = 0; p < ROW; p += PAIR) {
      const held = get(this.assetShare, p) + premiums
      gain += smaller(held, get(INVESTED, p)) * get(TRADING, p)
      set(this.assetShare, p, held + held * get(RETURN, p))
      add(claim, p, logZero - duration * get(x, p))
    }
    exponentiate(claim, 1)
    for (let p: usize = 0; p < ROW; p += PAIR) {
      set(claim, p, this.survivors.at(p) * benefit * get(claim, p))
      add(CLAIMS, p, get(claim, p))
    }
    this.record(Sum.TradingGain, sumOf(gain))
    this.pays = date === this.ends
    if (this.pays) memory.copy(this.due, claim, ROW)
  }

  /** The first cohort to mature at a date settles the bonus for them all. */
  addBonuses(cohorts: Array<Cohort>): void {
    let highest = this.own.guarantee
    let first: TerminalBonus | null = null
    for (let index = 0; index < cohorts.length; index++) {
      const other = peer(cohorts[index])
      if (other) highest = Math.max(highest, other.own.guarantee)
      if (other && other.pays && !first) first = other
    }
    if (first === this) shareSurplus(cohorts, highest)
  }

  /** Without a surplus, a lower guarantee is made up to the highest one. */
  claimExtra(highest: f64): void {
    const makeUp = all(Math.pow((1 + highest) / (1 + this.own.guarantee), this.own.term) - 1)
    for (let p: usize = 0; p < ROW; p += PAIR) {
      const claim = get(this.claim, p)
      const surplus = all(this.own.participation) * larger(get(this.assetShare, p) - claim, all(0))
      const extra = choose(above(get(SURPLUS, p), all(0)), surplus, claim * makeUp)
      set(this.extra, p, where(above(this.survivors.at(p), all(0)), extra))
      add(WANTED, p, get(this.extra, p))
      add(UNSHARED, p, f64x2.neg(get(this.assetShare, p)))
    }
  }
}

/** ΣS − ΣK over the terminal-bonus cohorts in force. */
const SURPLUS: Row = memory.data(<i32>ROW, 16)
/** ΣX over those that mature. */
const WANTED: Row = memory.data(<i32>ROW, 16)
/** The assets less the maturing cohorts' asset shares, and less what they are paid. */
const UNSHARED: Row = memory.data(<i32>ROW, 16)
const LEFT: Row = memory.data(<i32>ROW, 16)

function peer(cohort: Cohort): TerminalBonus | null {
  return cohort instanceof TerminalBonus ? <TerminalBonus>cohort : null
}

function shareSurplus(cohorts: Array<Cohort>, highest: f64): void {
  fill(SURPLUS, 0)
  fill(WANTED, 0)
  memory.copy(UNSHARED, ASSETS, ROW)
  memory.copy(LEFT, ASSETS, ROW)
  for (let index = 0; index < cohorts.length; index++) {
    const cohort = peer(cohorts[index])
    if (!cohort) continue
    for (let p: usize = 0; p < ROW; p += PAIR) add(SURPLUS, p, get(cohort.assetShare, p) - get(cohort.claim, p))
  }
  for (let index = 0; index < cohorts.length; index++) {
    const cohort = peer(cohorts[index])
    if (!cohort) continue
    if (cohort.pays) cohort.claimExtra(highest)
  }
  for (let index = 0; index < cohorts.length; index++) {
    const cohort = peer(cohorts[index])
    if (!cohort || !cohort.pays) continue
    for (let p: usize = 0; p < ROW; p += PAIR) {
      const met = smaller(all(1), share(larger(get(ASSETS, p) - get(CLAIMS, p), all(0)), get(WANTED, p)))
      add(cohort.due, p, get(cohort.extra, p) * met)
      add(LEFT, p, f64x2.neg(get(cohort.due, p)))
    }
  }
  for (let index = 0; index < cohorts.length; index++) {
    const cohort = peer(cohorts[index])
    if (!cohort || cohort.pays) continue
    for (let p: usize = 0; p < ROW; p += PAIR) {
      const rescale = choose(above(get(UNSHARED, p), all(0)), get(LEFT, p) / get(UNSHARED, p), all(1))
      set(cohort.assetShare, p, get(cohort.assetShare, p) * rescale)
    }
  }
}
