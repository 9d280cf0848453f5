import { Cohort } from '../cohort'
import { ASSETS, INVESTED, TRADING, WEIGHT } from '../fund'
import { item } from '../job'
import { addScaled, all, fill, get, larger, newRows, PAIR, ROW, Row, smaller, sumOf } from '../lanes'
import { SharingTerms } from '../layout'
import { Setting } from '../setting'
import { bookIncome, measureHoldings } from './book-income'
import { aim, allocate, declare } from './declaration'
import {
  ACCOUNTS,
  ADDITION,
  BONUS_RESERVE,
  BONUSES,
  EXIT_BONUS,
  HIDDEN_RESERVES,
  INTEREST_RESERVE,
  LAST_DECLARED,
  OTHERS_HELD,
  REFERENCE,
} from './rows'

/** What has entered the bonus reserve within `holdYears`. */
const RECENT: Row = memory.data(<i32>ROW, 16)

/** A fund without `bonus` has reserves of 0. */
export function openReserves(terms: SharingTerms | null): void {
  fill(BONUS_RESERVE, terms ? terms.bonusReserve : 0)
  fill(HIDDEN_RESERVES, terms ? terms.hiddenReserves : 0)
  fill(INTEREST_RESERVE, terms ? terms.interestReserve : 0)
  fill(BONUSES, 0)
  fill(EXIT_BONUS, 0)
  if (!terms) return
  const accounting = terms.accounting
  const rule = accounting ? accounting.interestReserve : null
  fill(LAST_DECLARED, terms.hasDeclared ? terms.lastDeclared : NaN)
  fill(REFERENCE, rule ? rule.reference : 0)
}

/** The bonus reserve and the estate, on each path of the block. */
export class ProfitSharing {
  /** What each year from today added to the bonus reserve. */
  private readonly additions: Row

  constructor(
    private readonly setting: Setting,
    readonly terms: SharingTerms,
    private readonly ofBonus: f64,
  ) {
    this.additions = newRows(terms.holding ? setting.market.years : 0)
  }

  /** Steps 5a to 6, up to the declared rate. Returns the estate's trading gain. */
  declareRate(cohorts: Array<Cohort>, year: i32): f64 {
    measureHoldings(cohorts, this.setting.tiers, year)
    const gain = this.tradingGain()
    bookIncome(this.setting, this.terms, year)
    aim(this.setting, this.terms, year)
    allocate(this.terms)
    this.addUpRecent(year)
    declare(this.setting.tiers, this.terms, this.ofBonus, RECENT)
    return gain
  }

  private addUpRecent(year: i32): void {
    const holding = this.terms.holding
    if (!holding) return
    fill(RECENT, item(holding.earlierAdditions, year))
    if (holding.years > 0) addScaled(RECENT, ADDITION, 1)
    for (let earlier = max(0, year - holding.years + 1); earlier < year; earlier++) {
      addScaled(RECENT, this.additions + ROW * earlier, 1)
    }
  }

  closeYear(year: i32): void {
    if (this.terms.holding) memory.copy(this.additions + ROW * year, ADDITION, ROW)
  }

  private reserves(p: usize): v128 {
    return get(BONUS_RESERVE, p) + all(this.terms.share) * (get(INTEREST_RESERVE, p) + get(HIDDEN_RESERVES, p))
  }

  private tradingGain(): f64 {
    let gain = all(0)
    for (let p: usize = 0; p < ROW; p += PAIR) {
      const free = get(INVESTED, p) - get(ACCOUNTS, p) - get(OTHERS_HELD, p)
      gain += (this.terms.mutual ? free : this.reserves(p)) * get(TRADING, p)
    }
    return sumOf(gain)
  }

  /** Today's value of what the estate gets once the last cohort has ended. */
  estatePayout(): f64 {
    let paid = all(0)
    for (let p: usize = 0; p < ROW; p += PAIR) {
      const assets = get(ASSETS, p)
      paid += larger(this.terms.mutual ? assets : smaller(this.reserves(p), assets), all(0)) * get(WEIGHT, p)
    }
    return sumOf(paid)
  }
}
