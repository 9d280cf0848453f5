// The year, in event order, for a block of paths. portfolio/ does the same for one; a property test holds them together.

import { Cohort } from './cohort'
import {
  ASSETS,
  CLAIMS,
  DISCOUNT,
  DUE,
  INJECTIONS,
  INVESTED,
  LEAVING_IN_FULL,
  PAID_ON_LEAVING,
  RETURN,
  SHARED,
  SOLVENT,
  TRADING,
  WEIGHT,
} from './fund'
import { addTo, item, List } from './job'
import {
  BONDS,
  backInflows,
  capBacking,
  fitBacking,
  growLadder,
  measureRung,
  openLadder,
  prepareRelease,
  rescaleBacking,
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
  sumOf,
  total,
  where,
} from './lanes'
import { FundSum, FundTerms, JobTerms, ResponseTerms, SAVER_SHARES, Sum, YearSum } from './layout'
import { share } from './math'
import { payInEquity, resetBacking } from './onboarding'
import { compareWithSavers, keepUnpaidPremiums, receiveBenefits } from './outlook'
import { newCohort } from './products/index'
import { payBonuses } from './profit-sharing/declaration'
import { payDividend, realise, takeExitBonuses } from './profit-sharing/distribution'
import { openReserves, ProfitSharing } from './profit-sharing/index'
import { EXIT_BONUS, HELD_TERMS, LEAVING, MATURING_BONDS, STAYING } from './profit-sharing/rows'
import { Setting } from './setting'
import { testSolvency } from './solvency'
import { addUpTariffs } from './tariff'

/** The yield that policyholders compare their rate with. */
const MARKET_YIELD: Row = memory.data(<i32>ROW, 16)

export class Projection {
  readonly setting: Setting
  readonly cohorts: Array<Cohort> = []
  readonly sums: List
  readonly sumCount: i32
  private readonly inForce: Array<Cohort> = []
  private readonly years: i32
  private readonly fund: FundTerms
  private readonly sharing: ProfitSharing | null
  private readonly response: ResponseTerms | null
  private readonly hasTariffs: bool
  /** Whether any cohort takes benefits off its rung before the end. */
  private releasesBacking: bool = false

  constructor(job: JobTerms) {
    const sharing = job.sharing
    const setting = new Setting(job)
    const perCohort = <i32>Sum.Count + (job.outlook ? job.years + 2 * SAVER_SHARES : 0)
    const first = <i32>FundSum.Count + <i32>YearSum.Count * job.years
    const sumCount = first + perCohort * job.cohorts.length
    this.setting = setting
    this.sums = heap.alloc(sumCount * 8)
    this.sumCount = sumCount
    this.years = job.years
    this.fund = job.fund
    this.sharing = sharing ? new ProfitSharing(setting, sharing, job.fund.shareholders.ofBonus) : null
    this.response = job.response
    this.hasTariffs = job.tariffs.length > 0 || sharing !== null
    for (let index = 0; index < job.cohorts.length; index++) {
      this.cohorts.push(newCohort(setting, job.cohorts[index]))
      this.cohorts[index].sums = this.sums + (first + perCohort * index) * 8
      if (this.cohorts[index].keepsBacking) this.releasesBacking = true
    }
  }

  /** Projects the block's draws, and adds its first `paths` paths to the sums. */
  project(paths: i32): void {
    for (let path = 0; path < BLOCK; path++) store<f64>(SOLVENT + path * 8, path < paths ? 1 : 0)
    memory.copy(DISCOUNT, SOLVENT, ROW)
    memory.copy(WEIGHT, SOLVENT, ROW)
    fill(ASSETS, this.fund.assets)
    fill(INJECTIONS, 0)
    fill(DUE, 0)
    fill(STAYING, 0)
    fill(LEAVING, 0)
    const sharing = this.sharing
    const setting = this.setting
    const hedge = setting.hedge
    openReserves(sharing ? sharing.terms : null)
    setting.hasDefaults = false
    for (let year = 0; year < this.years; year++) {
      const ofYear = <i32>FundSum.Count + <i32>YearSum.Count * year
      this.onboard(year)
      this.collectPremiums(year)
      this.earnReturns(year)
      this.credit(year)
      for (let index = 0; index < this.inForce.length; index++) this.inForce[index].close(year)
      if (this.hasTariffs) addUpTariffs(setting.tariffs, CLAIMS)
      const defaults = testSolvency(this.inForce, year, this.fund, setting.outlook)
      if (defaults > 0) setting.hasDefaults = true
      if (hedge) hedge.noteSurplus(year)
      this.payBenefits(year)
      addTo(this.sums, ofYear + YearSum.Defaults, defaults)
      addTo(this.sums, ofYear + YearSum.Discount, total(DISCOUNT))
      addTo(this.sums, ofYear + YearSum.Outgo, setting.outgo)
    }
    this.windUp()
    if (setting.outlook) compareWithSavers(this.cohorts, setting.market)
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
    const setting = this.setting
    const equity = item(this.fund.equity, year)
    setting.beginYear(year)
    setting.weight = total(WEIGHT)
    if (year === 0) openLadder(setting.rungs)
    if (equity !== 0) addTo(this.sums, FundSum.Shareholders, -payInEquity(equity))
    this.inForce.length = 0
    for (let index = 0; index < this.cohorts.length; index++) {
      const cohort = this.cohorts[index]
      if (cohort.joins <= year && year < cohort.ends) this.inForce.push(cohort)
      if (cohort.joins !== year) continue
      cohort.enter(SOLVENT)
      cohort.record(Sum.Issued, total(SOLVENT))
      cohort.record(Sum.IssueDiscount, setting.weight)
      if (setting.outlook) fill(cohort.wealth, 0)
    }
    if (setting.ladder && item(this.fund.resetsBacking, year) !== 0) resetBacking(this.inForce, setting.rungs, year)
  }

  private collectPremiums(year: i32): void {
    const setting = this.setting
    const rungs = setting.rungs
    if (this.hasTariffs) fill(HELD_TERMS, 0)
    for (let index = 0; index < this.inForce.length; index++) {
      const cohort = this.inForce[index]
      cohort.payIn(year)
      if (setting.outlook) addTo(cohort.sums, Sum.Count + year, keepUnpaidPremiums(cohort))
    }
    for (let index = 0; this.hasTariffs && index < rungs.length; index++) {
      if (rungs[index].hasInflows) addScaled(ASSETS, rungs[index].inflows, 1)
    }
    const level = all(setting.levelInflows)
    for (let p: usize = 0; p < ROW; p += PAIR) {
      const assets = get(ASSETS, p) + level
      set(ASSETS, p, larger(assets, all(0)))
      add(INJECTIONS, p, (get(ASSETS, p) - assets) * get(WEIGHT, p))
    }
    if (this.sharing) fill(MATURING_BONDS, 0)
    if (!setting.ladder) return
    if (this.hasTariffs) backInflows(rungs)
    fitBacking(setting.levelInflows)
    if (this.sharing && rungs.length > 0 && rungs[0].ends === year + 1) {
      measureRung(rungs[0], item(this.fund.bondShares, year), MATURING_BONDS)
    }
  }

  private earnReturns(year: i32): void {
    const market = this.setting.market
    const hedge = this.setting.hedge
    const cash = market.cash(year)
    const stocks = market.stocks(year)
    if (hedge) hedge.earn(year, item(this.fund.equity, year))
    if (this.fund.ladder) growLadder(this.setting.rungs, market, year)
    else if (this.fund.bondTerm > 0) zeroGrowth(market, year, year + this.fund.bondTerm, BONDS)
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
    if (sharing) addTo(this.sums, FundSum.EstateTradingGain, sharing.declareRate(this.inForce, year))
    else if (year === 0 && this.fund.revalued !== 0) this.shareRevaluation()
    else memory.copy(SHARED, RETURN, ROW)
    if (!this.hasTariffs) return
    const tiers = this.setting.tiers
    const tariffs = this.setting.tariffs
    const response = this.response
    if (response) this.setting.market.yields(year + 1, response.yieldTerm, MARKET_YIELD)
    for (let index = 0; index < tiers.length; index++) {
      tiers[index].credit()
      if (response) tiers[index].respond(response, MARKET_YIELD)
    }
    for (let index = 0; index < tariffs.length; index++) tariffs[index].credit()
    if (sharing) payBonuses(tiers, this.fund.shareholders.ofBonus)
    fill(LEAVING_IN_FULL, 0)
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
    const setting = this.setting
    const cohorts = this.inForce
    const shareholders = this.fund.shareholders
    if (sharing) takeExitBonuses(sharing.terms, shareholders.ofBonus)
    for (let index = 0; index < cohorts.length; index++) {
      if (cohorts[index].ends === year + 1) cohorts[index].addBonuses(cohorts)
    }
    if (this.hasTariffs) this.payTariffs()
    if (setting.ladder && this.releasesBacking) prepareRelease()
    for (let index = 0; index < cohorts.length; index++) {
      const cohort = cohorts[index]
      cohort.payOut(year)
      if (setting.outlook && cohort.pays) receiveBenefits(cohort, cohort.ends === year + 1)
    }
    if (sharing) realise(sharing.terms, shareholders.ofBonus, setting.lastEnd(year) === year + 1)
    if (sharing || shareholders.payout > 0) {
      memory.copy(CLAIMS, STAYING, ROW)
      for (let index = 0; index < cohorts.length; index++) {
        if (cohorts[index].ends > year + 1) cohorts[index].addRemainingClaim()
      }
      addTo(this.sums, FundSum.Shareholders, payDividend(shareholders, sharing ? sharing.terms.mutual : false))
    }
    if (sharing) sharing.closeYear(year)
    if (setting.ladder) capBacking(setting.rungs, year + 1, this.releasesBacking)
  }

  private payTariffs(): void {
    for (let p: usize = 0; p < ROW; p += PAIR) {
      set(PAID_ON_LEAVING, p, all(1) + get(EXIT_BONUS, p))
      set(ASSETS, p, get(ASSETS, p) - get(DUE, p) - get(EXIT_BONUS, p) * get(LEAVING, p))
    }
    for (let index = 0; index < this.setting.tariffs.length; index++) this.setting.tariffs[index].withhold()
  }
}
