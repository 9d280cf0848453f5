import { Lives } from './draws/lives'
import { ASSETS, CLAIMS, DISCOUNT, WEIGHT } from './fund'
import { hedgeGain } from './hedge'
import { addTo, item, List } from './job'
import { Rung } from './ladder'
import {
  above,
  add,
  addScaled,
  all,
  dot,
  Figure,
  fill,
  get,
  larger,
  newRows,
  PAIR,
  ROW,
  Row,
  set,
  sumOf,
  where,
} from './lanes'
import { CohortTerms, ExpenseTerms, Sum } from './layout'
import { Setting } from './setting'

/** The premiums less the expenses. */
const INFLOW: Row = memory.data(<i32>ROW, 16)
const NOTHING: Row = memory.data(<i32>ROW, 16)

/** Infinite where there is any survivor. */
export function ifAny(survivors: v128): v128 {
  return where(above(survivors, all(0)), all(f64.POSITIVE_INFINITY))
}

/** A cohort on each path of the block. A product fills in the steps; amounts are for the whole cohort. */
export abstract class Cohort {
  readonly joins: i32
  readonly ends: i32
  readonly rung: Rung

  readonly claim: Row
  /** Kept up only if it can stop at 0. Otherwise its rung's will do. */
  readonly backing: Row
  keepsBacking: bool = true
  /** This year's inflow, if it has yet to be added to `backing`. */
  protected waiting: f64 = 0
  /** The benefits due at the year's end; only meaningful if `pays`. */
  readonly due: Row
  /** 1 on the paths that were solvent when it joined. */
  readonly issued: Row
  /** For the outlook: today's value of everything paid to it. */
  readonly wealth: Row
  protected readonly premiumRow: Row

  /** This year's lives at its start and after its deaths, and its premiums. */
  readonly lives: Figure = new Figure()
  readonly survivors: Figure = new Figure()
  readonly premiums: Figure = new Figure()
  pays: bool = false
  sums: List = 0
  /** A cliquet's, if the job has a hedge. */
  private holdings: List = 0

  /** A product may have rows of its own right after `backing`. */
  constructor(
    readonly setting: Setting,
    readonly terms: CohortTerms,
    ownRows: i32 = 0,
  ) {
    const rows = newRows(6 + ownRows)
    this.joins = terms.joins
    this.ends = terms.ends
    this.rung = setting.joinRung(terms.joins, terms.ends, terms.backing)
    this.claim = rows
    this.backing = rows + ROW
    this.due = rows + ROW * (2 + ownRows)
    this.issued = rows + ROW * (3 + ownRows)
    this.wealth = rows + ROW * (4 + ownRows)
    this.premiumRow = rows + ROW * (5 + ownRows)
  }

  get mortal(): Lives | null {
    return this.terms.mortalIndex < 0 ? null : this.setting.mortality.cohorts[this.terms.mortalIndex]
  }

  hazard(year: i32): f64 {
    const mortal = this.mortal
    return mortal ? mortal.hazard(year) : 0
  }

  record(sum: Sum, amount: f64): void {
    addTo(this.sums, sum, amount)
  }

  protected recordOutgo(sum: Sum, amount: f64): void {
    this.record(sum, amount)
    this.setting.outgo += amount
  }

  protected hedgeAs(guarantee: f64, participation: f64): void {
    const hedge = this.setting.hedge
    if (hedge) this.holdings = hedge.holdings(guarantee, participation, this.ends)
  }

  protected recordGains(year: i32, trading: f64, hedged: f64): void {
    this.record(Sum.TradingGain, trading)
    if (this.holdings) this.record(Sum.HedgeGain, hedgeGain(this.holdings, year, trading, hedged))
  }

  enter(solvent: Row): void {
    fill(this.claim, this.terms.claim)
    fill(this.backing, this.terms.backing)
    memory.copy(this.issued, solvent, ROW)
    this.open()
  }

  /** Sets up the product's own rows at the date `joins`. */
  protected abstract open(): void

  /** Per policy, once it has entered. */
  firstPremium(_p: usize): v128 {
    return all(this.terms.premium)
  }

  /** Step 4: its premiums and expenses, and what they do to the assets and its backing. */
  payIn(year: i32): void {
    const mortal = this.mortal
    if (mortal) {
      this.lives.setRow(mortal.opening(year))
      this.survivors.setRow(mortal.survivors(year))
    } else {
      this.lives.setLevel(year === this.joins ? this.terms.lives : this.lives.level * (1 - this.terms.surrenderRate))
      this.survivors.setLevel(this.lives.level)
    }
    this.collect(year)
    const premiums = this.premiums
    this.record(Sum.Premiums, premiums.isLevel ? premiums.level * this.setting.weight : dot(premiums.row, WEIGHT))
    const expenses = this.terms.expenses
    if (expenses || !premiums.isLevel) {
      const inflow = expenses ? this.payExpenses(year, expenses) : premiums.row
      this.waiting = 0
      addScaled(ASSETS, inflow, 1)
      if (this.setting.ladder) this.rung.change(this.backing, inflow)
      return
    }
    this.waiting = premiums.level
    this.rung.levelInflow += premiums.level
    this.setting.levelInflows += premiums.level
  }

  /** Sets `premiums`. */
  protected collect(_year: i32): void {}

  private payExpenses(year: i32, expenses: ExpenseTerms): Row {
    const perPolicy = all(item(expenses.perPolicy, year - this.joins))
    const ofPremiums = all(expenses.ofPremiums)
    let paid = all(0)
    for (let p: usize = 0; p < ROW; p += PAIR) {
      const premiums = this.premiums.at(p)
      const amount = this.lives.at(p) * perPolicy + ofPremiums * larger(premiums, all(0))
      set(INFLOW, p, premiums - amount)
      paid += amount * get(WEIGHT, p)
    }
    this.recordOutgo(Sum.Expenses, sumOf(paid))
    return INFLOW
  }

  /** With `bonus`: adds what it holds after step 4 to the rows of profit sharing, if `payIn` has not. */
  hold(_year: i32): void {}

  /** Steps 6 and 7: records the trading gain, sets `claim`, `pays` and `due`, and adds the claim to CLAIMS. */
  abstract close(year: i32): void

  /** Step 8: adds the payments due, or infinity if the test is to run because it ends with a survivor. */
  addPressure(year: i32, into: Row, atMaturities: bool): void {
    if (!this.pays) return
    addScaled(into, this.due, 1)
    if (!atMaturities || this.ends !== year + 1) return
    for (let p: usize = 0; p < ROW; p += PAIR) add(into, p, ifAny(this.survivors.at(p)))
  }

  /** After the solvency test: may raise what is due, to itself and to others in force. */
  addBonuses(_cohorts: Array<Cohort>): void {}

  /** Step 9. */
  payOut(year: i32): void {
    const isBacked = this.setting.ladder && this.keepsBacking && year + 1 < this.ends
    if (isBacked) this.rung.release(this.backing, this.waiting, this.pays ? this.due : NOTHING)
    if (!this.pays) return
    this.recordBenefits()
    addScaled(ASSETS, this.due, -1)
    if (year + 1 < this.ends) this.afterPayment()
  }

  protected recordBenefits(): void {
    const due = this.due
    const issued = this.issued
    let paid = all(0)
    let promised = all(0)
    for (let p: usize = 0; p < ROW; p += PAIR) {
      paid += get(due, p) * get(WEIGHT, p)
      promised += get(due, p) * get(DISCOUNT, p) * get(issued, p)
    }
    this.recordOutgo(Sum.Payments, sumOf(paid))
    this.record(Sum.DefaultFree, sumOf(promised))
  }

  /** Sets `claim` to what is owed once `due` has been paid. */
  protected afterPayment(): void {}

  /** Adds its claim after benefits to CLAIMS, if its tariff has not. */
  addRemainingClaim(): void {
    addScaled(CLAIMS, this.claim, 1)
  }
}
