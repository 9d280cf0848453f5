import { bookValues } from '../common/balance-sheet.js'
import { SHAREHOLDERS } from '../common/parties.js'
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
  /** The surrenders that were observed. */
  surrenders: ReadonlyMap<string, number>
  /** Steps 7 to 9. */
  settled: Decision
}

/** Each party's own money of step 4. */
function paidIn({ events }: Decision): ByParty {
  const overdraft = findEvent(events, 'OverdraftCovered')?.amount ?? 0
  return plus(cashFlows(events, 'PremiumsPaid'), certain([[SHAREHOLDERS, overdraft]]))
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
  { invested, surrenders, settled }: YearEnd,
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
  const mortality = expectedMortality(invested.state, invested.state.beliefs.pricing)
  const hadDeathsBeenExpected = async (given: YearEnd['surrenders']): Promise<ByParty> => {
    const expected = execute(invested.state, { type: 'Settle', mortality, surrenders: given })
    return withPayments(expected, (await nextYear(expected, remaining.valuation.paths)).values)
  }
  const surrendered = deaths ? await hadDeathsBeenExpected(surrenders) : actual
  const byModel = surrenders.size > 0 ? await hadDeathsBeenExpected(new Map()) : surrendered

  const ownMoney = plus(openingValues, paidIn(invested))
  const causes: Causes = { market: plus(byModel, ownMoney, -(1 + invested.state.flows.fundReturn)) }
  if (surrenders.size > 0) causes.surrenders = minus(surrendered, byModel)
  if (deaths) causes.mortality = minus(actual, surrendered)

  const failure = findEvent(settled.events, 'InsurerDefaulted')
  if (failure) causes.default = minus(certain(failure.cohorts.map(({ cohort, paid }) => [cohort, paid])), actual)
  return { causes, values: remaining.values }
}
