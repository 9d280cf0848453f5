import { Cohort } from './cohort'
import { ASSETS, CLAIMS, DISCOUNT, DUE, INJECTIONS, SOLVENT, WEIGHT } from './fund'
import { above, add, all, BLOCK, choose, get, larger, PAIR, ROW, Row, set, smaller, sumOf, where } from './lanes'
import { FundTerms, SolvencyTest, Sum } from './layout'
import { HIDDEN_RESERVES } from './profit-sharing/rows'

/** A fund that exactly matches its claims must not default on a rounding error. The Decider allows the same. */
const ROUNDING: f64 = 1e-12

/** The payments due; under `maturities`, infinite on the paths where the test runs whatever they are. */
const PRESSURE: Row = memory.data(<i32>ROW, 16)

/** Today's value of what 1 of claim is paid, and of what it loses, on the paths that default this year. */
const RECOVERY: Row = memory.data(<i32>ROW, 16)
const SHORTFALL: Row = memory.data(<i32>ROW, 16)

/** Defaults are rare, so only the pairs of paths that have one are visited for each cohort. */
const DEFAULTED_PAIRS: usize = memory.data(BLOCK * 2, 16)

/** Step 8. Returns the number of paths that default. */
export function testSolvency(cohorts: Array<Cohort>, year: i32, fund: FundTerms, outlook: bool): f64 {
  const test = fund.solvencyTest
  if (test !== SolvencyTest.Yearly) {
    memory.copy(PRESSURE, DUE, ROW)
    for (let index = 0; index < cohorts.length; index++) {
      cohorts[index].addPressure(year, PRESSURE, test === SolvencyTest.Maturities)
    }
  }
  let listed: usize = 0
  let defaults = all(0)
  for (let p: usize = 0; p < ROW; p += PAIR) {
    const assets = get(ASSETS, p)
    const claims = get(CLAIMS, p)
    let lack = claims - assets
    if (test === SolvencyTest.Maturities) lack = where(above(get(PRESSURE, p), assets), lack)
    if (test === SolvencyTest.Books)
      lack = larger(lack + smaller(get(HIDDEN_RESERVES, p), all(0)), get(PRESSURE, p) - assets)
    const fails = where(above(claims, all(0)), above(lack, claims * all(ROUNDING)))
    if (!v128.any_true(fails)) continue
    add(ASSETS, p, where(fails, lack))
    const hidden = get(HIDDEN_RESERVES, p)
    if (test !== SolvencyTest.Books) set(HIDDEN_RESERVES, p, choose(fails, larger(hidden, all(0)), hidden))
    if (fund.shareholders.injects) {
      add(INJECTIONS, p, where(fails, lack) * get(WEIGHT, p))
      continue
    }
    const defaulting = where(fails, get(SOLVENT, p))
    const weight = defaulting * get(DISCOUNT, p)
    set(RECOVERY, p, where(fails, (weight * assets) / claims))
    set(SHORTFALL, p, weight - get(RECOVERY, p))
    set(SOLVENT, p, get(SOLVENT, p) - defaulting)
    set(WEIGHT, p, get(WEIGHT, p) - weight)
    defaults += defaulting
    store<u32>(DEFAULTED_PAIRS + listed, <u32>p)
    if (v128.any_true(defaulting)) listed += 4
  }
  for (let index = 0; listed > 0 && index < cohorts.length; index++) {
    shareAssets(cohorts[index], listed, outlook)
  }
  return sumOf(defaults)
}

function shareAssets(cohort: Cohort, listed: usize, outlook: bool): void {
  let paid = all(0)
  let lost = all(0)
  for (let index: usize = 0; index < listed; index += 4) {
    const p = <usize>load<u32>(DEFAULTED_PAIRS + index)
    const recovered = get(cohort.claim, p) * get(RECOVERY, p)
    paid += recovered
    lost += get(cohort.claim, p) * get(SHORTFALL, p)
    if (outlook) add(cohort.wealth, p, recovered)
  }
  cohort.record(Sum.Payments, sumOf(paid))
  cohort.record(Sum.DefaultPut, sumOf(lost))
}
