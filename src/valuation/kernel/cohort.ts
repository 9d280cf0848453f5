import { WEIGHT } from './fund'
import { addTo, item, List } from './job'
import { all, Figure, fill, get, larger, newRows, PAIR, ROW, Row, set, sumOf } from './lanes'
import { CohortTerms, Sum } from './layout'
import { Market } from './market'
import { Lives, Mortality } from './mortality'
import { Tier } from './tier'

/** What every cohort of a job shares. */
export class Setting {
  cohorts: StaticArray<Cohort> = new StaticArray<Cohort>(0)
  /** Today's value of this year's expenses and benefits. */
  outgo: f64 = 0

  constructor(
    readonly market: Market,
    readonly mortality: Mortality,
    readonly tiers: StaticArray<Tier>,
    readonly outlook: bool,
  ) {}

  /** The date at which the last cohort in force ends; `year` itself if there is none. */
  lastEnd(year: i32): i32 {
    let last = year
    for (let index = 0; index < this.cohorts.length; index++) {
      if (this.cohorts[index].inForce(year)) last = max(last, this.cohorts[index].ends)
    }
    return last
  }
}

/** A cohort on each path of the block. A product fills in the steps; amounts are for the whole cohort. */
export abstract class Cohort {
  readonly joins: i32
  readonly ends: i32

  readonly claim: Row = newRows(1)
  readonly backing: Row = newRows(1)
  /** The benefits due at the year's end; only meaningful if `pays`. */
  readonly due: Row = newRows(1)
  /** 1 on the paths that were solvent when it joined. */
  readonly issued: Row = newRows(1)
  /** For the outlook: today's value of everything paid to it. */
  readonly wealth: Row = newRows(1)
  protected readonly premiumRow: Row = newRows(1)

  /** This year's lives at its start and after its deaths, and its premiums. */
  readonly lives: Figure = new Figure()
  readonly survivors: Figure = new Figure()
  readonly premiums: Figure = new Figure()
  /** The premiums less the expenses. */
  inflow: Figure = new Figure()
  private readonly inflowRow: Row
  pays: bool = false
  sums: List = 0

  constructor(
    readonly setting: Setting,
    readonly terms: CohortTerms,
  ) {
    this.joins = terms.joins
    this.ends = terms.ends
    this.inflowRow = newRows(terms.expenses ? 1 : 0)
    if (!terms.expenses) this.inflow = this.premiums
  }

  get mortal(): Lives | null {
    return this.terms.mortalIndex < 0 ? null : this.setting.mortality.cohorts[this.terms.mortalIndex]
  }

  inForce(year: i32): bool {
    return this.joins <= year && year < this.ends
  }

  record(sum: Sum, amount: f64): void {
    addTo(this.sums, sum, amount)
  }

  beginYear(year: i32): void {
    const mortal = this.mortal
    if (mortal) {
      this.lives.setRow(mortal.opening(year))
      this.survivors.setRow(mortal.survivors(year))
    } else {
      this.lives.setLevel(year === this.joins ? this.terms.lives : this.lives.level * (1 - this.terms.surrenderRate))
      this.survivors.setLevel(this.lives.level)
    }
  }

  /** The rest of step 4: sets `inflow`. */
  payExpenses(year: i32): void {
    const expenses = this.terms.expenses
    if (!expenses) return
    const perPolicy = all(item(expenses.perPolicy, year - this.joins))
    let paid = all(0)
    for (let p: usize = 0; p < ROW; p += PAIR) {
      const premiums = this.premiums.at(p)
      const amount = this.lives.at(p) * perPolicy + all(expenses.ofPremiums) * larger(premiums, all(0))
      set(this.inflowRow, p, premiums - amount)
      paid += amount * get(WEIGHT, p)
    }
    this.inflow.setRow(this.inflowRow)
    this.record(Sum.Expenses, sumOf(paid))
    this.setting.outgo += sumOf(paid)
  }

  hazard(year: i32): f64 {
    const mortal = this.mortal
    return mortal ? mortal.hazard(year) : 0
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

  /** Step 4: sets `premiums`. */
  abstract collect(year: i32): void

  /** With `bonus`: adds what it holds after step 4 to the rows of profit sharing. */
  hold(_year: i32, _reservedYears: i32): void {}

  /** Steps 6 and 7: records the trading gain, sets `claim`, `pays` and `due`, and adds the claim to CLAIMS. */
  abstract close(year: i32): void

  /** After the solvency test: may raise what is due. */
  addBonuses(_year: i32): void {}

  /** Step 9: sets `claim` to what is owed once `due` has been paid. */
  abstract afterPayment(): void
}
