// Which Sobol dimension draws what. It depends on no cohort and no horizon, so all valuations of a date share their paths.
import { LIMITS } from '../../common/limits.js'
import { range } from '../../common/numbers.js'
import type { Scenario } from '../../scenario/schema.js'
import type { SAMPLING } from './layout.js'
import type { Values } from './record.js'

/** A bonus reserve smooths single years away, so there the sums over runs of years are drawn first. */
const BRIDGED_RUN = 4

/** The factor Δ takes a dimension after the first years' markets. */
const OF_FRAILTY = 12

/** The rate's path within a year matters least, and leaves the early, better spread dimensions to the rest. */
const FIRST_OF_THIRD = 512

/** How many years the normal drawn in a year's place is spread over. A run's first counts double, being their sum. */
const reach = (year: number, run: number): number => (year % run === 0 ? 2 * run : 2 * (year & -year))

/** Each year's rank: early years come first, and so do normals that move many years. */
function rank(run: number): number[] {
  const years = range(0, run * Math.ceil(LIMITS.years / run))
  const weight = (year: number): number => reach(year, run) / (run + year - (year % run))
  const order = years.toSorted((a, b) => weight(b) - weight(a) || a - b)
  return years.map((year) => order.indexOf(year))
}

const RANKS = new Map([1, BRIDGED_RUN].map((run) => [run, rank(run)]))

export function samplingTerms({ bonus }: Scenario, years: number): Values<typeof SAMPLING> {
  const run = bonus ? BRIDGED_RUN : 1
  const ranks = RANKS.get(run)?.slice(0, run * Math.ceil(years / run)) ?? []
  const dimension = (place: number): number => (place < OF_FRAILTY ? place : place + 1)
  return {
    run,
    ofRate: ranks.map((each) => dimension(2 * each)),
    ofStocks: ranks.map((each) => dimension(2 * each + 1)),
    firstOfThird: FIRST_OF_THIRD,
    ofFrailty: OF_FRAILTY,
  }
}
