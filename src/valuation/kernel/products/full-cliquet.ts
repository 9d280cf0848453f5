import { Cohort, ifAny } from '../cohort'
import { EVERYONE } from '../draws/lives'
import { ASSETS, LEAVING_IN_FULL, PAID_ON_LEAVING, TRADING, WEIGHT } from '../fund'
import { HEDGE } from '../hedge'
import { item } from '../job'
import { OPENING_SCALE, UNSCALE } from '../ladder'
import { add, addScaled, all, dot, fill, get, larger, PAIR, ROW, Row, set, smaller, sumOf } from '../lanes'
import { CohortTerms, FullCliquetTerms, Sum } from '../layout'
import { HELD_TERMS } from '../profit-sharing/rows'
import { Setting } from '../setting'
import { GROWTH, OF_SURVIVORS, STAYS, Tariff, WITHHELD } from '../tariff'

// Where its own rows lie, from `claim`, which `backing` follows.
const BACKING: usize = ROW
const POLICIES: usize = 2 * ROW
const SURVIVORS_CLAIM: usize = 3 * ROW

const SCRATCH: Row = memory.data(<i32>ROW, 16)

/**
 * A cliquet with charges, a death benefit, surrenders that follow rates, or a declared rate. An insurer has hundreds,
 * so each makes three short passes a year, and its tariff does the rest. Surrenders can depend on the terms, so it
 * keeps its own policies, and takes only the share that survives from the draws.
 */
export class FullCliquet extends Cohort {
  private readonly tariff: Tariff
  private surviving: Row = EVERYONE

  constructor(
    setting: Setting,
    terms: CohortTerms,
    readonly own: FullCliquetTerms,
  ) {
    super(setting, terms, 2)
    this.tariff = setting.allTariffs[own.tariff]
    this.rung.hasInflows = true
    const tier = setting.allTariffs[own.tariff].tier.terms
    this.hedgeAs(tier.guarantee, tier.participation)
  }

  protected open(): void {
    fill(this.claim + POLICIES, this.terms.lives)
  }

  payIn(year: i32): void {
    const premium = year < this.terms.premiumsUntil ? this.terms.premium : 0
    const costs = this.terms.expenses
    const expenses = costs ? item(costs.perPolicy, year - this.joins) + costs.ofPremiums * Math.max(premium, 0) : 0
    const inflow = premium - expenses
    if (inflow < 0) this.payOverheads(inflow)
    // Here it is per policy.
    this.waiting = Math.max(inflow, 0)
    const policies = this.save(premium * (1 - this.own.premiumCharge), this.ends - year)
    this.record(Sum.Premiums, premium * policies)
    this.recordOutgo(Sum.Expenses, expenses * policies)
    if (this.setting.outlook) this.premiums.setRow(this.perPolicy(premium, this.premiumRow))
  }

  private perPolicy(amount: f64, into: Row): Row {
    for (let p: usize = 0; p < ROW; p += PAIR) set(into, p, get(this.claim + POLICIES, p) * all(amount))
    return into
  }

  /** Expenses beyond the premium can bring its backing to 0, so they cannot wait. */
  private payOverheads(inflow: f64): void {
    addScaled(ASSETS, this.perPolicy(inflow, SCRATCH), 1)
    if (this.setting.ladder) this.rung.change(this.backing, SCRATCH)
  }

  /** Adds to the accounts, and to the totals of its tier and rung. Returns today's value of 1 on each policy. */
  private save(amount: f64, term: i32): f64 {
    const rows = this.claim
    const tier = this.tariff.tier.held
    const inflows = this.rung.inflows
    const saved = all(amount)
    const inflow = all(this.waiting)
    const years = all(term)
    const reservedYears = all(min(this.setting.reservedYears, term - 1))
    let weighted = all(0)
    let p: usize = 0
    do {
      const policies = get(rows + POLICIES, p)
      const held = get(rows, p) + policies * saved
      set(rows, p, held)
      weighted += policies * get(WEIGHT, p)
      add(inflows, p, policies * inflow)
      add(tier, p, held)
      add(tier + ROW, p, held * reservedYears)
      add(HELD_TERMS, p, held * years)
      p += PAIR
    } while (p < ROW)
    return sumOf(weighted)
  }

  close(year: i32): void {
    const mortal = this.mortal
    if (mortal) this.surviving = mortal.surviving(year, this.premiumRow)
    const hedged = this.setting.hedge ? dot(this.claim, HEDGE) : 0
    const rows = this.claim
    const surviving = this.surviving
    const tariff = this.tariff.rows
    const total = year + 1 === this.ends ? LEAVING_IN_FULL : tariff + OF_SURVIVORS
    const deathBenefit = all(this.own.deathBenefit)
    const costOfCover = all(this.own.deathBenefit > 0 ? item(this.own.costsOfCover, year - this.joins) : 0)
    let gain = all(0)
    let p: usize = 0
    do {
      const held = get(rows, p)
      const survives = get(surviving, p)
      // As if all had survived, and as if all had died.
      const accounts = held * get(tariff + GROWTH, p)
      const onDeath = larger(accounts, get(rows + POLICIES, p) * deathBenefit)
      const ofSurvivors = survives * larger(accounts - costOfCover * (onDeath - accounts), all(0))
      const ofDead = onDeath - survives * onDeath
      gain += held * get(TRADING, p)
      set(rows, p, ofSurvivors + ofDead)
      set(rows + SURVIVORS_CLAIM, p, ofSurvivors)
      add(total, p, ofSurvivors)
      add(LEAVING_IN_FULL, p, ofDead)
      p += PAIR
    } while (p < ROW)
    this.recordGains(year, sumOf(gain), hedged)
  }

  /** Its benefits are in DUE already. */
  addPressure(year: i32, into: Row, atMaturities: bool): void {
    if (!atMaturities || this.ends !== year + 1) return
    for (let p: usize = 0; p < ROW; p += PAIR) {
      add(into, p, ifAny(get(this.claim + POLICIES, p) * get(this.surviving, p)))
    }
  }

  /** The fund pays the tariffs' totals, so this only records its part. */
  payOut(year: i32): void {
    const ends = year + 1 === this.ends
    this.pays = ends || this.setting.outlook || this.setting.hasDefaults
    if (this.pays) this.listBenefits(ends)
    const paid = ends ? 0 : this.carryForward()
    if (this.pays) return
    this.recordOutgo(Sum.Payments, paid)
    this.record(Sum.DefaultFree, paid)
  }

  private listBenefits(ends: bool): void {
    const rows = this.claim
    const due = this.due
    const withheld = this.tariff.rows + WITHHELD
    const stays = all(ends ? 0 : 1)
    for (let p: usize = 0; p < ROW; p += PAIR) {
      set(due, p, get(rows, p) * get(PAID_ON_LEAVING, p) - stays * get(rows + SURVIVORS_CLAIM, p) * get(withheld, p))
    }
    this.recordBenefits()
  }

  /** Steps 5 and 9 for its backing, and step 9 for its claim and policies. Returns today's value of its benefits. */
  private carryForward(): f64 {
    const rows = this.claim
    const surviving = this.surviving
    const tariff = this.tariff.rows
    const rung = this.rung.backing
    const isBacked = this.setting.ladder
    const inflow = all(this.waiting)
    let paid = all(0)
    let p: usize = 0
    do {
      const policies = get(rows + POLICIES, p)
      const ofSurvivors = get(rows + SURVIVORS_CLAIM, p)
      const stays = get(tariff + STAYS, p)
      const due = get(rows, p) * get(PAID_ON_LEAVING, p) - ofSurvivors * get(tariff + WITHHELD, p)
      paid += due * get(WEIGHT, p)
      set(rows, p, ofSurvivors * stays)
      set(rows + POLICIES, p, policies * get(surviving, p) * stays)
      if (isBacked) {
        const grown = (get(rows + BACKING, p) * get(OPENING_SCALE, p) + policies * inflow) * get(rung + ROW, p)
        const released = smaller(due * get(UNSCALE, p), grown)
        set(rows + BACKING, p, grown - released)
        set(rung, p, get(rung, p) - released)
      }
      p += PAIR
    } while (p < ROW)
    return sumOf(paid)
  }

  addRemainingClaim(): void {}
}
