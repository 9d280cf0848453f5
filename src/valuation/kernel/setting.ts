import { Market } from './draws/market'
import { Mortality } from './draws/mortality'
import { Hedge } from './hedge'
import { Rung } from './ladder'
import { fill } from './lanes'
import { JobTerms } from './layout'
import { Tariff } from './tariff'
import { Tier } from './tier'

/** What the cohorts of a job share. */
export class Setting {
  readonly market: Market
  readonly mortality: Mortality
  readonly hedge: Hedge | null
  readonly outlook: bool
  readonly ladder: bool
  /** How many years the interest reserve covers. */
  readonly reservedYears: i32

  readonly allTiers: Array<Tier> = []
  readonly allTariffs: Array<Tariff> = []
  /** By their end date. */
  private readonly allRungs: Array<Rung | null> = []

  // Those with a cohort in force this year, in the same order.
  readonly tiers: Array<Tier> = []
  readonly tariffs: Array<Tariff> = []
  readonly rungs: Array<Rung> = []

  /** Whether any path of the block has defaulted yet. */
  hasDefaults: bool = false
  /** Today's value of this year's expenses and benefits. */
  outgo: f64 = 0
  /** This year's Σ WEIGHT before step 5, and the inflows that are the same on every path. */
  weight: f64 = 0
  levelInflows: f64 = 0

  constructor(job: JobTerms) {
    const sharing = job.sharing
    const accounting = sharing ? sharing.accounting : null
    const rule = accounting ? accounting.interestReserve : null
    const hedge = job.hedge
    const market = new Market(job.market, job.sampling, job.years)
    this.market = market
    this.mortality = new Mortality(job.mortality, job.sampling.ofFrailty, job.years)
    this.hedge = hedge ? new Hedge(hedge, market) : null
    this.outlook = job.outlook
    this.ladder = job.fund.ladder
    this.reservedYears = rule ? rule.years : 0
    for (let index = 0; index < job.tiers.length; index++) this.allTiers.push(new Tier(job.tiers[index]))
    for (let index = 0; index < job.tariffs.length; index++) {
      this.allTariffs.push(new Tariff(job.tariffs[index], this.allTiers[job.tariffs[index].tier]))
    }
  }

  /** The rung of a cohort with these dates and this backing. */
  joinRung(joins: i32, ends: i32, backing: f64): Rung {
    while (this.allRungs.length <= ends) this.allRungs.push(null)
    const known = this.allRungs[ends]
    const rung = known ? known : new Rung(this.market, ends)
    rung.opens = min(rung.opens, joins)
    rung.opening += backing
    this.allRungs[ends] = rung
    return rung
  }

  /** The date at which the last cohort in force ends; `year` itself if there is none. */
  lastEnd(year: i32): i32 {
    return this.rungs.length > 0 ? this.rungs[this.rungs.length - 1].ends : year
  }

  /** Lists what is in force, and clears its totals. */
  beginYear(year: i32): void {
    this.outgo = 0
    this.levelInflows = 0
    this.tiers.length = 0
    this.tariffs.length = 0
    this.rungs.length = 0
    for (let index = 0; index < this.allTiers.length; index++) {
      const tier = this.allTiers[index]
      if (year >= tier.terms.ends) continue
      this.tiers.push(tier)
      tier.clear()
    }
    for (let index = 0; index < this.allTariffs.length; index++) {
      if (year < this.allTariffs[index].terms.ends) this.tariffs.push(this.allTariffs[index])
    }
    for (let ends = year + 1; ends < this.allRungs.length; ends++) {
      const rung = this.allRungs[ends]
      if (!rung || rung.opens > year) continue
      this.rungs.push(rung)
      rung.levelInflow = 0
      if (rung.opens === year) fill(rung.backing, rung.opening)
      if (rung.hasInflows) fill(rung.inflows, 0)
    }
  }
}
