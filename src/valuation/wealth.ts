// What the outlook says of the wealth of one cohort, or of several together.
import { at, mean, range, sumBy } from '../common/numbers.js'
import { type BatchResult, seriesOf } from './batch.js'
import { type Batched, batched, type Estimate, estimate, ratio } from './estimate.js'

const QUANTILES = [0.005, 0.05, 0.25, 0.5, 0.75, 0.95, 0.995]

export interface Wealth {
  meanWealth: Estimate
  sdWealth: Estimate
  equivalentReturn: Estimate | null
  quantiles: { probability: number; value: number }[]
}

/** A cohort's mean wealth, and what it pays in each year up to its end, given that it is issued. */
export interface Saving {
  /** Its place among the job's cohorts. */
  index: number
  wealth: Batched
  paidIn: Batched[]
}

/** The batches of a standard deviation, linearised around the pooled one. */
export function deviation(first: Batched, second: Batched): Batched {
  const centre = mean(first)
  const variance = mean(second) - centre ** 2
  if (variance <= 1e-13 * centre ** 2) return batched(() => 0)
  const sd = Math.sqrt(variance)
  return batched(
    (batch) => sd + (at(second, batch) - mean(second) - 2 * centre * (at(first, batch) - centre)) / (2 * sd),
  )
}

/** The continuous rate at which each year's mean payments grow to the mean wealth; null if there is none. */
export function equivalentReturn(paidIn: Batched[], wealth: Batched): Estimate | null {
  const grown = (rate: number, amountOf: (year: Batched, years: number) => number): number =>
    sumBy(
      paidIn.entries(),
      ([index, year]) => amountOf(year, paidIn.length - index) * Math.exp(rate * (paidIn.length - index)),
    )
  let [low, high] = [-2, 2]
  if (!(grown(low, mean) < mean(wealth) && mean(wealth) < grown(high, mean))) return null
  for (let halving = 0; halving < 60; halving++) {
    const middle = (low + high) / 2
    if (grown(middle, mean) < mean(wealth)) low = middle
    else high = middle
  }
  const slope = grown(low, (year, years) => years * mean(year))
  return estimate(batched((batch) => low + (at(wealth, batch) - grown(low, (year) => at(year, batch))) / slope))
}

/** In each batch, the cohorts' wealth together on the paths on which all of them are issued. */
function pathsOf(results: readonly BatchResult[], cohorts: readonly number[]): Float64Array[] {
  return results.map((result) => {
    const total = new Float64Array(seriesOf(result, `wealth ${at(cohorts, 0)}`).length)
    for (const cohort of cohorts) {
      const [wealth, issued] = [seriesOf(result, `wealth ${cohort}`), seriesOf(result, `issued ${cohort}`)]
      for (let path = 0; path < total.length; path++) {
        total[path] = issued[path] === 1 ? (total[path] ?? 0) + (wealth[path] ?? 0) : Number.NaN
      }
    }
    return total.filter((wealth) => !Number.isNaN(wealth))
  })
}

function quantilesOf(batches: readonly Float64Array[]): Wealth['quantiles'] {
  const sorted = new Float64Array(sumBy(batches, ({ length }) => length))
  let filled = 0
  for (const wealth of batches) {
    sorted.set(wealth, filled)
    filled += wealth.length
  }
  sorted.sort()
  if (sorted.length === 0) return []
  return QUANTILES.map((probability) => ({
    probability,
    value: at(sorted, Math.ceil(probability * sorted.length) - 1),
  }))
}

export function wealthQuantiles(results: readonly BatchResult[], cohort: number): Wealth['quantiles'] {
  return quantilesOf(pathsOf(results, [cohort]))
}

/** Each cohort's wealth counts at its own end date, and each payment grows to that date. */
export function wealthTogether(results: readonly BatchResult[], savings: readonly Saving[]): Wealth {
  const total = (figure: (saving: Saving) => Batched | undefined): Batched =>
    batched((batch) => sumBy(savings, (saving) => figure(saving)?.[batch] ?? 0))
  const wealth = total((saving) => saving.wealth)
  const longest = Math.max(...savings.map(({ paidIn }) => paidIn.length))
  const paidIn = range(-longest, -1).map((yearsToGo) => total((saving) => saving.paidIn.at(yearsToGo)))
  const paths = pathsOf(
    results,
    savings.map(({ index }) => index),
  )
  const moment = (power: number): Batched =>
    ratio(
      paths.map((own) => sumBy(own, (value) => value ** power)),
      paths.map(({ length }) => length),
    )
  return {
    meanWealth: estimate(wealth),
    sdWealth: estimate(deviation(moment(1), moment(2))),
    equivalentReturn: equivalentReturn(paidIn, wealth),
    quantiles: quantilesOf(paths),
  }
}
