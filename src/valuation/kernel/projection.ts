// The year, in event order, for a block of paths. portfolio/ does the same for one; a property test holds them together.

import { Cohort, Setting } from './cohort'
import { ASSETS, CLAIMS, DISCOUNT, INJECTIONS, INVESTED, RETURN, SHARED, SOLVENT, TRADING, WEIGHT } from './fund'
import { addTo, item, List } from './job'
import {
  addMaturing,
  BONDS,
  backInflows,
  capBacking,
  growLadder,
  openLadder,
  releaseBacking,
  rescaleBacking,
  resetBacking,
  zeroGrowth,
} from './ladder'
import {
  above,
  add,
  addScaled,
  all,
  BLOCK,
  dot,
  fill,
  get,
  larger,
  PAIR,
  ROW,
  Row,
  set,
  smaller,
  sumOf,
  total,
  where,
} from './lanes'
import { FundSum, FundTerms, JobTerms, ResponseTerms, SAVER_SHARES, Sum, YearSum } from './layout'
import { Market } from './market'
import { share } from './math'
import { Mortality } from './mortality'
import { keepUnpaidPremiums, receiveBenefits, saveInstead } from './outlook'
import { newCohort } from './products/index'
import { payBonuses } from './profit-sharing/declaration'
import { payDividend, realise, takeExitBonuses } from './profit-sharing/distribution'
import { openReserves, ProfitSharing } from './profit-sharing/index'
import { CLIQUET_CLAIMS, LEAVING, MATURING_BONDS } from './profit-sharing/rows'
import { testSolvency } from './solvency'
import { Tier } from './tier'

/** The yield that policyholders compare their rate with. */
const MARKET_YIELD: Row = memory.data(<i32>ROW, 16)

export class Projection {
  readonly years: i32
  readonly market: Market
  readonly mortality: Mortality
  readonly cohorts: StaticArray<Cohort>
  readonly sums: List
  readonly sumCount: i32
  private readonly outlook: bool
  private readonly fund: FundTerms
  private readonly setting: Setting
  private readonly sharing: ProfitSharing | null
  private readonly response: ResponseTerms | null

  constructor(job: JobTerms) {
    const tiers = new StaticArray<Tier>(job.tiers.length)
    for (let index = 0; index < tiers.length; index++) tiers[index] = new Tier(job.tiers[index])
    const sharing = job.sharing
    const setting = new Setting(
      new Market(job.market, job.years),
      new Mortality(job.mortality, job.years),
      tiers,
      job.outlook,
    )
    const perCohort = <i32>Sum.Count + (job.outlook ? job.years + 2 * SAVER_SHARES : 0)
    const first = <i32>FundSum.Count + <i32>YearSum.Count * job.years
    const sumCount = first + perCohort * job.cohorts.length
    const sums = heap.alloc(sumCount * 8)
    setting.cohorts = new StaticArray<Cohort>(job.cohorts.length)
    for (let index = 0; index < job.cohorts.length; index++) {
      setting.cohorts[index] = newCohort(setting, job.cohorts[index])
      setting.cohorts[index].sums = sums + (first + perCohort * index) * 8
    }
    this.years = job.years
    this.market = setting.market
    this.mortality = setting.mortality
    this.cohorts = setting.cohorts
    this.sums = sums
    this.sumCount = sumCount
    this.outlook = job.outlook
    this.fund = job.fund
    this.setting = setting
    this.sharing = sharing ? new ProfitSharing(setting, sharing, job.fund.shareholders.ofBonus) : null
    this.response = job.response
  }

  /** Projects the block's draws, and adds its first `paths` paths to the sums. */
  project(paths: i32): void {
    for (let path = 0; path < BLOCK; path++) store<f64>(SOLVENT + path * 8, path < paths ? 1 : 0)
    memory.copy(DISCOUNT, SOLVENT, ROW)
    memory.copy(WEIGHT, SOLVENT, ROW)
    fill(ASSETS, this.fund.assets)
    fill(INJECTIONS, 0)
    const sharing = this.sharing
    openLadder(this.cohorts)
    openReserves(sharing ? sharing.terms : null)
    for (let year = 0; year < this.years; year++) {
      const ofYear = <i32>FundSum.Count + <i32>YearSum.Count * year
      this.setting.outgo = 0
      this.onboard(year)
      this.collectPremiums(year)
      this.earnReturns(year)
      this.credit(year)
      for (let index = 0; index < this.cohorts.length; index++) {
        if (this.cohorts[index].inForce(year)) this.cohorts[index].close(year)
      }
      addTo(this.sums, ofYear + YearSum.Defaults, testSolvency(this.cohorts, year, this.fund, this.outlook))
      addTo(this.sums, ofYear + YearSum.Discount, total(DISCOUNT))
      this.payBenefits(year)
      addTo(this.sums, ofYear + YearSum.Outgo, this.setting.outgo)
    }
    this.windUp()
    if (this.outlook) this.compareWithSavers()
  }

  private windUp(): void {
    const sharing = this.sharing
    const estate = sharing ? sharing.estatePayout() : 0
    let injected = all(0)
    for (let p: usize = 0; p < ROW; p += PAIR) injected += where(above(get(INJECTIONS, p), all(0)), all(1))
    addTo(this.sums, FundSum.Estate, estate)
    addTo(this.sums, FundSum.Shareholders, dot(WEIGHT, ASSETS) - estate - total(INJECTIONS))
    addTo(this.sums, FundSum.Injections, total(INJECTIONS))
    addTo(this.sums, FundSum.Injected, sumOf(injected))
  }

  private onboard(year: i32): void {
    const equity = item(this.fund.equity, year)
    if (equity !== 0) {
      let paidIn = all(0)
      for (let p: usize = 0; p < ROW; p += PAIR) {
        const amount = larger(all(equity), smaller(f64x2.neg(get(ASSETS, p)), all(0)))
        add(ASSETS, p, amount)
        paidIn += amount * get(WEIGHT, p)
      }
      addTo(this.sums, FundSum.Shareholders, -sumOf(paidIn))
    }
    for (let index = 0; index < this.cohorts.length; index++) {
      const cohort = this.cohorts[index]
      if (cohort.joins !== year) continue
      cohort.enter(SOLVENT)
      cohort.record(Sum.Issued, total(SOLVENT))
      cohort.record(Sum.IssueDiscount, total(WEIGHT))
      if (this.outlook) fill(cohort.wealth, 0)
    }
    if (this.fund.ladder && item(this.fund.resetsBacking, year) !== 0) resetBacking(this.cohorts, year)
  }

  private collectPremiums(year: i32): void {
    const weight = total(WEIGHT)
    let level: f64 = 0
    for (let index = 0; index < this.cohorts.length; index++) {
      const cohort = this.cohorts[index]
      if (!cohort.inForce(year)) continue
      cohort.beginYear(year)
      cohort.collect(year)
      cohort.payExpenses(year)
      const premiums = cohort.premiums
      cohort.record(Sum.Premiums, premiums.isLevel ? premiums.level * weight : dot(premiums.row, WEIGHT))
      if (cohort.inflow.isLevel) level += cohort.inflow.level
      else addScaled(ASSETS, cohort.inflow.row, 1)
      if (this.outlook) addTo(cohort.sums, Sum.Count + year, keepUnpaidPremiums(cohort))
    }
    for (let p: usize = 0; p < ROW; p += PAIR) {
      const assets = get(ASSETS, p) + all(level)
      set(ASSETS, p, larger(assets, all(0)))
      add(INJECTIONS, p, (get(ASSETS, p) - assets) * get(WEIGHT, p))
    }
    if (this.fund.ladder) backInflows(this.cohorts, year)
    if (!this.sharing) return
    fill(MATURING_BONDS, 0)
    if (this.fund.ladder) addMaturing(this.cohorts, year, item(this.fund.bondShares, year), MATURING_BONDS)
  }

  private earnReturns(year: i32): void {
    const cash = this.market.cash(year)
    const stocks = this.market.stocks(year)
    if (this.fund.ladder) growLadder(this.cohorts, this.market, year, this.setting.lastEnd(year))
    else if (this.fund.bondTerm > 0) zeroGrowth(this.market, year, year + this.fund.bondTerm, BONDS)
    const bonds = this.fund.ladder || this.fund.bondTerm > 0 ? BONDS : cash
    const stockShare = all(item(this.fund.stockShares, year))
    const bondShare = all(item(this.fund.bondShares, year))
    let gain = all(0)
    for (let p: usize = 0; p < ROW; p += PAIR) {
      const riskless = get(cash, p)
      const excess = stockShare * (get(stocks, p) - riskless) + bondShare * (get(bonds, p) - riskless)
      const discount = get(DISCOUNT, p) / riskless
      const weight = discount * get(SOLVENT, p)
      const invested = get(ASSETS, p)
      set(DISCOUNT, p, discount)
      set(WEIGHT, p, weight)
      set(RETURN, p, riskless + excess - all(1))
      set(TRADING, p, weight * excess)
      set(INVESTED, p, invested)
      set(ASSETS, p, invested * (riskless + excess))
      set(CLAIMS, p, all(0))
      gain += invested * weight * excess
    }
    addTo(this.sums, FundSum.TradingGain, sumOf(gain))
    if (this.fund.ladder) rescaleBacking(INVESTED)
  }

  /** Step 6, as far as the cohorts have it in common. */
  private credit(year: i32): void {
    const sharing = this.sharing
    if (sharing) addTo(this.sums, FundSum.EstateTradingGain, sharing.declareRate(year))
    else if (year === 0 && this.fund.revalued !== 0) this.shareRevaluation()
    else memory.copy(SHARED, RETURN, ROW)
    const tiers = this.setting.tiers
    if (tiers.length === 0 && !sharing) return
    const response = this.response
    if (response) this.market.yields(year + 1, response.yieldTerm, MARKET_YIELD)
    for (let index = 0; index < tiers.length; index++) {
      tiers[index].credit()
      if (response) tiers[index].respond(response, MARKET_YIELD)
    }
    if (sharing) payBonuses(tiers, this.fund.shareholders.ofBonus)
    fill(CLIQUET_CLAIMS, 0)
    fill(LEAVING, 0)
  }

  /** Today's revaluation is part of this year's return. */
  private shareRevaluation(): void {
    const revalued = all(this.fund.revalued)
    for (let p: usize = 0; p < ROW; p += PAIR) {
      set(SHARED, p, share(revalued + get(INVESTED, p) * get(RETURN, p), get(INVESTED, p) - revalued))
    }
  }

  private payBenefits(year: i32): void {
    const sharing = this.sharing
    const shareholders = this.fund.shareholders
    if (sharing) takeExitBonuses(sharing.terms, shareholders.ofBonus)
    for (let index = 0; index < this.cohorts.length; index++) {
      const cohort = this.cohorts[index]
      if (cohort.inForce(year) && cohort.pays) cohort.addBonuses(year)
    }
    for (let index = 0; index < this.cohorts.length; index++) {
      const cohort = this.cohorts[index]
      if (cohort.inForce(year) && cohort.pays) this.pay(cohort, cohort.ends === year + 1)
    }
    if (sharing) realise(sharing.terms, shareholders.ofBonus, this.setting.lastEnd(year) === year + 1)
    if (sharing || shareholders.payout > 0) {
      this.addUpRemainingClaims(year)
      addTo(this.sums, FundSum.Shareholders, payDividend(shareholders, sharing ? sharing.terms.mutual : false))
    }
    if (sharing) sharing.closeYear(year)
    if (this.fund.ladder) capBacking()
  }

  private addUpRemainingClaims(year: i32): void {
    fill(CLAIMS, 0)
    for (let index = 0; index < this.cohorts.length; index++) {
      const cohort = this.cohorts[index]
      if (cohort.inForce(year) && cohort.ends > year + 1) addScaled(CLAIMS, cohort.claim, 1)
    }
  }

  private pay(cohort: Cohort, ends: bool): void {
    const due = cohort.due
    const issued = cohort.issued
    let paid = all(0)
    let promised = all(0)
    for (let p: usize = 0; p < ROW; p += PAIR) {
      const amount = get(due, p)
      paid += amount * get(WEIGHT, p)
      promised += amount * get(DISCOUNT, p) * get(issued, p)
      set(ASSETS, p, get(ASSETS, p) - amount)
    }
    cohort.record(Sum.Payments, sumOf(paid))
    this.setting.outgo += sumOf(paid)
    cohort.record(Sum.DefaultFree, sumOf(promised))
    if (this.fund.ladder) releaseBacking(cohort, ends)
    if (this.outlook) receiveBenefits(cohort, ends)
    if (!ends) cohort.afterPayment()
  }

  private compareWithSavers(): void {
    for (let index = 0; index < this.cohorts.length; index++) {
      const cohort = this.cohorts[index]
      const saver = cohort.terms.saver
      const sums = cohort.sums + (<i32>Sum.Count + this.years) * 8
      if (saver) saveInstead(cohort, this.market, saver.account, saver.premium, sums)
    }
  }
}
