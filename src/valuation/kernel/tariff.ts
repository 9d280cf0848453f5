import { DUE, LEAVING_IN_FULL } from './fund'
import { add, all, fill, get, larger, newRows, PAIR, ROW, Row, set, smaller } from './lanes'
import { TariffTerms } from './layout'
import { CLIQUET_CLAIMS, EXIT_BONUS, LEAVING, STAYING } from './profit-sharing/rows'
import { Tier } from './tier'

/** Where a tariff's rows lie, from its first. */
export const GROWTH: usize = 0
export const OF_SURVIVORS: usize = ROW
export const STAYS: usize = 2 * ROW
export const WITHHELD: usize = 3 * ROW

/** The cliquets of a tier with the same charges on their accounts and the same rate of surrender. */
export class Tariff {
  /**
   * GROWTH is that of an account, OF_SURVIVORS the survivors' claims in the test, and STAYS the share of them that
   * does not surrender. WITHHELD is how much less is paid this year on 1 of their claims than on 1 of the dead's.
   */
  readonly rows: Row = newRows(4)

  constructor(
    readonly terms: TariffTerms,
    readonly tier: Tier,
  ) {}

  /** Steps 6 and 7, once its tier has been credited. */
  credit(): void {
    const rows = this.rows
    const credited = this.tier.credited
    const extra = this.tier.extra
    const kept = all(1 - this.terms.accountCharge)
    const fixedRate = all(this.terms.surrenderRate)
    const factor = all(this.terms.surrenderFactor)
    const mostFall = all(this.terms.mostSurrenderFall)
    fill(rows + OF_SURVIVORS, 0)
    for (let p: usize = 0; p < ROW; p += PAIR) {
      const rate = smaller(larger(fixedRate + get(extra, p), all(0)), all(1))
      set(rows + GROWTH, p, (all(1) + get(credited, p)) * kept)
      set(rows + STAYS, p, all(1) - smaller(larger(factor * rate, rate - mostFall), all(1)))
    }
  }

  /** Once its cohorts have closed the year: adds their survivors' part to the fund's totals. */
  addUp(): void {
    const rows = this.rows
    const paid = all(1 - this.terms.surrenderCharge)
    for (let p: usize = 0; p < ROW; p += PAIR) {
      const claims = get(rows + OF_SURVIVORS, p)
      const staying = claims * get(rows + STAYS, p)
      add(STAYING, p, staying)
      add(LEAVING, p, claims - staying)
      add(DUE, p, (claims - staying) * paid)
    }
  }

  /** Step 9, once the exit bonus is known. */
  withhold(): void {
    const rows = this.rows
    const charge = all(this.terms.surrenderCharge)
    for (let p: usize = 0; p < ROW; p += PAIR) {
      const stays = get(rows + STAYS, p)
      set(rows + WITHHELD, p, stays * (all(1) + get(EXIT_BONUS, p)) + (all(1) - stays) * charge)
    }
  }
}

/** Steps 6 and 7 are done: fills DUE and the rows of step 9 with the totals of all tariffs, and adds to `claims`. */
export function addUpTariffs(tariffs: Array<Tariff>, claims: Row): void {
  memory.copy(LEAVING, LEAVING_IN_FULL, ROW)
  memory.copy(DUE, LEAVING_IN_FULL, ROW)
  fill(STAYING, 0)
  for (let index = 0; index < tariffs.length; index++) tariffs[index].addUp()
  for (let p: usize = 0; p < ROW; p += PAIR) {
    set(CLIQUET_CLAIMS, p, get(STAYING, p) + get(LEAVING, p))
    add(claims, p, get(CLIQUET_CLAIMS, p))
  }
}
