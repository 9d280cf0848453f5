import { Cohort, Setting } from '../cohort'
import { CLAIMS, TRADING } from '../fund'
import { item } from '../job'
import { add, addScaled, all, fill, get, larger, newRows, PAIR, ROW, Row, set, smaller, sumOf } from '../lanes'
import { CohortTerms, FullCliquetTerms, Sum } from '../layout'
import { share } from '../math'
import { CLIQUET_CLAIMS, EXIT_BONUS, HELD_TERMS, LEAVING } from '../profit-sharing/rows'
import { Tier } from '../tier'

/** A cliquet with charges, a death benefit, surrenders that follow rates, or a declared rate. */
export class FullCliquet extends Cohort {
  private readonly tier: Tier
  /** Surrenders can depend on the terms, so it keeps its own policies, and takes only the share that dies from the draws. */
  private readonly policies: Row = newRows(1)
  private readonly surviving: Row = newRows(1)
  /** The claim once this year's benefits are paid. */
  private readonly staying: Row = newRows(1)

  constructor(
    setting: Setting,
    terms: CohortTerms,
    readonly own: FullCliquetTerms,
  ) {
    super(setting, terms)
    this.tier = setting.tiers[own.tier]
  }

  protected open(): void {
    fill(this.policies, this.terms.lives)
  }

  beginYear(_year: i32): void {
    this.lives.setRow(this.policies)
    this.survivors.setRow(this.surviving)
  }

  collect(year: i32): void {
    const premium = year < this.terms.premiumsUntil ? this.terms.premium : 0
    if (premium === 0) {
      this.premiums.setLevel(0)
      return
    }
    const saved = all(1 - this.own.premiumCharge)
    for (let p: usize = 0; p < ROW; p += PAIR) {
      const paid = get(this.policies, p) * all(premium)
      set(this.premiumRow, p, paid)
      add(this.claim, p, paid * saved)
    }
    this.premiums.setRow(this.premiumRow)
  }

  hold(year: i32, reservedYears: i32): void {
    addScaled(this.tier.held, this.claim, 1)
    addScaled(HELD_TERMS, this.claim, this.ends - year)
    if (reservedYears > 0) addScaled(this.tier.heldYears, this.claim, min(reservedYears, this.ends - year - 1))
  }

  close(year: i32): void {
    const mortal = this.mortal
    const ends = year + 1 === this.ends
    const kept = all(1 - this.own.accountCharge)
    const deathBenefit = all(this.own.deathBenefit)
    const costOfCover = all(this.own.deathBenefit > 0 ? item(this.own.costsOfCover, year - this.joins) : 0)
    const surrenderRate = all(this.terms.surrenderRate)
    const paidOnSurrender = all(ends ? 1 : 1 - this.own.surrenderCharge)
    let gain = all(0)
    for (let p: usize = 0; p < ROW; p += PAIR) {
      const held = get(this.claim, p)
      const policies = get(this.policies, p)
      const survives = mortal ? share(get(mortal.survivors(year), p), get(mortal.opening(year), p)) : all(1)
      // As if all had died, and as if all had survived.
      const accounts = held * (all(1) + get(this.tier.credited, p)) * kept
      const onDeath = larger(accounts, policies * deathBenefit)
      const ofSurvivors = survives * larger(accounts - costOfCover * (onDeath - accounts), all(0))
      const ofDead = (all(1) - survives) * onDeath
      const rate = smaller(larger(surrenderRate + get(this.tier.extra, p), all(0)), all(1))
      const shocked = larger(all(this.own.surrenderFactor) * rate, rate - all(this.own.mostSurrenderFall))
      const leaves = ends ? all(1) : smaller(shocked, all(1))
      gain += held * get(TRADING, p)
      set(this.claim, p, ofSurvivors + ofDead)
      set(this.due, p, ofDead + ofSurvivors * leaves * paidOnSurrender)
      set(this.staying, p, ofSurvivors * (all(1) - leaves))
      set(this.surviving, p, policies * survives)
      set(this.policies, p, policies * survives * (all(1) - leaves))
      add(CLAIMS, p, ofSurvivors + ofDead)
      add(CLIQUET_CLAIMS, p, ofSurvivors + ofDead)
      add(LEAVING, p, ofDead + ofSurvivors * leaves)
    }
    this.record(Sum.TradingGain, sumOf(gain))
    this.pays = true
  }

  addBonuses(_year: i32): void {
    for (let p: usize = 0; p < ROW; p += PAIR) {
      add(this.due, p, get(EXIT_BONUS, p) * (get(this.claim, p) - get(this.staying, p)))
    }
  }

  afterPayment(): void {
    memory.copy(this.claim, this.staying, ROW)
  }
}
