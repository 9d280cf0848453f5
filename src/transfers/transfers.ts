import { CAUSES, dateOf } from '../common/causes.js'
import { mean } from '../common/numbers.js'
import type { EventData, PortfolioEvent } from '../portfolio/events.js'
import { estimate } from '../valuation/estimate.js'
import type { Effort } from '../valuation/threads.js'
import { closingCauses, type YearEnd } from './closing-causes.js'
import { type Causes, openingCauses, type YearStart } from './opening-causes.js'

function rows(
  causes: Causes,
  { opening, assumptions, settled }: YearStart & YearEnd,
): EventData<'TransfersMeasured'>['transfers'] {
  return CAUSES.flatMap((cause) =>
    [...(causes[cause] ?? [])].map(([party, batches]) => {
      const { value: amount, se } = estimate(batches)
      const { growthSinceStart } = { opening, start: assumptions.state, end: settled.state }[dateOf(cause)]
      return { party, cause, amount, se, amountAtStart: amount / growthSinceStart }
    }),
  )
}

/**
 * A party's transfer is the change in its market value that its own cash flows and the fund's return do not
 * explain. This gives one year's, by party and cause.
 */
export async function measureTransfers(year: YearStart & YearEnd, effort: Effort): Promise<PortfolioEvent> {
  const start = await openingCauses(year, effort)
  const end = await closingCauses(year, start.values, effort)
  const transfers = rows({ ...start.causes, ...end.causes }, year)
  const closing = [...end.values].map(([party, batches]) => ({ party, marketValue: mean(batches) }))
  return { type: 'TransfersMeasured', year: year.opening.year, data: { transfers, closing } }
}
