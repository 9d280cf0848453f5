import { bookValues } from '../common/balance-sheet.js'
import { type Decision, execute } from '../portfolio/decide.js'
import { findEvent } from '../portfolio/events.js'
import { expectedMortality } from '../portfolio/experience.js'
import { toPrecision } from '../valuation/precision.js'
import type { Effort } from '../valuation/threads.js'
import { type Appraisal, appraise } from './appraiser.js'
import { type ByParty, cashFlows, certain, minus, plus } from './market-values.js'
import type { Causes } from './opening-causes.js'

/** A year from its premiums on. */
export interface YearEnd {
  /** Steps 4 to 6. */
  invested: Decision
  /** Steps 7 to 9. */
  settled: Decision
}

/** A closing value includes the benefits just paid. In a default it is the claim, and the shareholders' is the deficit. */
function withPayments({ events }: Decision, remaining: ByParty): ByParty {
  const failure = findEvent(events, 'InsurerDefaulted')
  if (failure === undefined) return plus(remaining, cashFlows(events, 'BenefitsPaid'))
  return certain(
    bookValues(
      failure.assets,
      failure.cohorts.map(({ cohort, claim }) => [cohort, claim]),
    ),
  )
}

/** The transfers at a year's end, and the market values that the next year begins with. */
export async function closingCauses(
  { invested, settled }: YearEnd,
  openingValues: ByParty,
  effort: Effort,
): Promise<{ causes: Causes; values: ByParty }> {
  const nextYear = ({ state }: Decision, paths: number): Promise<Appraisal> =>
    appraise({ ...execute(state, { type: 'CloseYear' }).state, assets: state.assets }, paths, effort)
  // Next year's own valuation warns if the precision is out of reach.
  const remaining = await toPrecision<Appraisal>(
    settled.state.scenario,
    (paths) => nextYear(settled, paths),
    () => {},
  )
  const actual = withPayments(settled, remaining.values)

  const deaths = findEvent(settled.events, 'DeathsObserved')
  let asExpected = actual
  if (deaths) {
    const mortality = expectedMortality(invested.state, invested.state.beliefs.pricing)
    const expected = execute(invested.state, { type: 'Settle', mortality })
    asExpected = withPayments(expected, (await nextYear(expected, remaining.valuation.paths)).values)
  }
  const ownMoney = plus(openingValues, cashFlows(invested.events, 'PremiumsPaid'))
  const causes: Causes = { market: plus(asExpected, ownMoney, -(1 + invested.state.flows.fundReturn)) }
  if (deaths) causes.mortality = minus(actual, asExpected)

  const failure = findEvent(settled.events, 'InsurerDefaulted')
  if (failure) causes.default = minus(certain(failure.cohorts.map(({ cohort, paid }) => [cohort, paid])), actual)
  return { causes, values: remaining.values }
}
