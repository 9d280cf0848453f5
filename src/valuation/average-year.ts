import { returnWithRevaluation } from '../portfolio/credit.js'
import { execute } from '../portfolio/decide.js'
import type { MarketOutcome } from '../portfolio/invest.js'
import { productOf } from '../portfolio/products/index.js'
import type { Portfolio } from '../portfolio/state.js'
import { type SeriesName, seriesOf } from './batch.js'
import { writeJob } from './job/job.js'
import { type Effort, projectBatches } from './threads.js'

/** The means of one year's outcomes under P, over the paths that stay solvent; over all, if none does. */
export async function averageYear(
  state: Portfolio,
  paths: number,
  effort: Effort,
): Promise<{ market: MarketOutcome; credited: Map<string, number> }> {
  const results = await projectBatches(
    writeJob({ state, later: [] }, { measure: 'P', paths, detail: 'first-year', years: 1 }),
    effort,
  )
  const anySolvent = results.some((result) => seriesOf(result, 'solvent').includes(1))
  const meanOf = (outcome: SeriesName, figure = (value: number): number => value): number => {
    let [total, count] = [0, 0]
    for (const result of results) {
      const [values, solvent] = [seriesOf(result, outcome), seriesOf(result, 'solvent')]
      values.forEach((value, path) => {
        if (anySolvent && solvent[path] !== 1) return
        total += figure(value)
        count++
      })
    }
    return total / count
  }
  const invested = execute(state, { type: 'CollectPremiums' }).state
  // With `bonus` only the market is averaged, and the rules then apply to it.
  const credited = (state.rules.bonus ? [] : state.cohorts).flatMap((cohort) => {
    const product = productOf(cohort.contract)
    const rateAt = (fundReturn: number): number | null =>
      product.credit?.(cohort, { fundReturn, shared: returnWithRevaluation(invested, fundReturn) }).rate ?? null
    return rateAt(0) === null
      ? []
      : [[cohort.contract.name, meanOf('fundReturn', (each) => rateAt(each) ?? 0)] as const]
  })
  return {
    market: { x: meanOf('x'), cash: meanOf('cash') - 1, stocks: meanOf('stocks') - 1, fund: meanOf('fundReturn') },
    credited: new Map(credited),
  }
}
