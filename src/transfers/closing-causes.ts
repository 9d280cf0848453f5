import { bookValues } from '../common/balance-sheet.js'
import { SHAREHOLDERS } from '../common/parties.js'
import type { Crediting } from '../portfolio/credit.js'
import { type Decision, execute } from '../portfolio/decide.js'
import { findEvent } from '../portfolio/events.js'
import { expectedMortality } from '../portfolio/experience.js'
import type { MarketOutcome } from '../portfolio/invest.js'
import type { Portfolio } from '../portfolio/state.js'
import { toPrecision } from '../valuation/precision.js'
import type { Effort } from '../valuation/threads.js'
import { type Appraisal, appraise } from './appraiser.js'
import { type ByParty, cashFlows, certain, minus, plus } from './market-values.js'
import type { Causes } from './opening-causes.js'

/** A year from its premiums on. */
export interface YearEnd {
  onboarding: Decision
  /** What the year was played with, apart from its deaths. */
  observed: { market: MarketOutcome; crediting: Crediting; surrenders: ReadonlyMap<string, number> }
  /** Steps 4 to 6. */
  invested: Decision
  /** Steps 7 to 9. */
  settled: Decision
}

/** Each party's own money of step 4. */
function paidIn({ events }: Decision): ByParty {
  const overdraft = certain([[SHAREHOLDERS, findEvent(events, 'OverdraftCovered')?.amount ?? 0]])
  return plus(minus(cashFlows(events, 'PremiumsPaid'), cashFlows(events, 'ExpensesPaid')), overdraft)
}

/** A closing value includes what has just been paid. In a default it is the claim, and the shareholders' is the deficit. */
function withPayments({ events, state }: Decision, remaining: ByParty): ByParty {
  const failure = findEvent(events, 'InsurerDefaulted')
  if (failure) {
    const claims = failure.cohorts.map(({ cohort, claim }) => [cohort, claim] as const)
    return certain(bookValues(failure.assets, claims, state.rules.bonus && 0))
  }
  const [dividend = 0, injection = 0] = [state.flows.dividend, findEvent(events, 'DeficitCovered')?.amount]
  return plus(plus(remaining, cashFlows(events, 'BenefitsPaid')), certain([[SHAREHOLDERS, dividend - injection]]))
}

/** Without `bonus` an observed credit is no decision against the rules, and stays under `market`. */
function overrulesBonus({ rules }: Portfolio, { credited, declared, bookReturn }: Crediting): boolean {
  return rules.bonus !== undefined && (Boolean(credited?.size) || declared !== undefined || bookReturn !== undefined)
}

/** The transfers at a year's end, and the market values that the next year begins with. */
export async function closingCauses(
  { onboarding, observed, invested, settled }: YearEnd,
  openingValues: ByParty,
  effort: Effort,
): Promise<{ causes: Causes; values: ByParty }> {
  // A fund that is wound up is valued just before, with what it has to hand out.
  const nextYear = ({ state }: Decision, paths: number): Promise<Appraisal> =>
    appraise(
      { ...execute(state, { type: 'CloseYear' }).state, assets: state.assets, reserves: state.reserves },
      paths,
      effort,
    )
  // Next year's own valuation warns if the precision is out of reach.
  const remaining = await toPrecision<Appraisal>(
    settled.state.scenario,
    (paths) => nextYear(settled, paths),
    () => {},
  )
  const actual = withPayments(settled, remaining.values)

  // What happened is taken back piece by piece, the last cause first, until only the market is left.
  const causes: Causes = {}
  let values = actual
  const mortality = expectedMortality(invested.state, invested.state.beliefs.pricing)
  const takeBack = async (
    cause: keyof Causes,
    state: Portfolio,
    surrenders: ReadonlyMap<string, number> = new Map(),
  ): Promise<void> => {
    const instead = execute(state, { type: 'Settle', mortality, surrenders })
    const without = withPayments(instead, (await nextYear(instead, remaining.valuation.paths)).values)
    causes[cause] = minus(values, without)
    values = without
  }
  if (findEvent(settled.events, 'DeathsObserved')) await takeBack('mortality', invested.state, observed.surrenders)
  if (observed.surrenders.size > 0) await takeBack('surrenders', invested.state)
  if (overrulesBonus(invested.state, observed.crediting)) {
    await takeBack('bonus', execute(onboarding.state, { type: 'Invest', market: observed.market }).state)
  }
  causes.market = plus(values, plus(openingValues, paidIn(invested)), -(1 + invested.state.flows.fundReturn))

  const failure = findEvent(settled.events, 'InsurerDefaulted')
  if (failure) causes.default = minus(certain(failure.cohorts.map(({ cohort, paid }) => [cohort, paid])), actual)
  return { causes, values: remaining.values }
}
