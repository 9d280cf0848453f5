import { describeProblem, OperationError, type Problem } from '../common/errors.js'
import { canonicalJson } from '../common/hash.js'
import { at, mean } from '../common/numbers.js'
import { onboardYear } from '../onboarding/onboard-year.js'
import { imbalance } from '../portfolio/balance.js'
import { type Decision, execute } from '../portfolio/decide.js'
import { type EventData, findEvent, type PortfolioEvent } from '../portfolio/events.js'
import { fold } from '../portfolio/evolve.js'
import type { Portfolio } from '../portfolio/state.js'
import { measureTransfers } from '../transfers/transfers.js'
import { estimate } from '../valuation/estimate.js'
import { recordSolvency } from '../valuation/solvency/record.js'
import type { PartyValuation, Valuation } from '../valuation/value-book.js'
import { outcomesOf } from './outcomes.js'

export interface YearOptions {
  threads?: number | undefined
  onWarning?: ((warning: Problem) => void) | undefined
}

/** Where a history stands, and what its next year begins with: the opening, an amendment or a change of engine. */
export interface Position {
  state: Portfolio | undefined
  preface: readonly PortfolioEvent[]
}

function valued(year: number, { paths, cohorts, shareholders, estate, leak }: Valuation): PortfolioEvent {
  const rows = cohorts.map(({ contract, marketValue, npv, stake, defaultPut, defaultPutRatio }) => ({
    cohort: contract.name,
    marketValue: mean(marketValue),
    npv: estimate(npv),
    stake: estimate(stake),
    defaultPut: estimate(defaultPut),
    defaultPutRatio: estimate(defaultPutRatio),
  }))
  const figuresOf = ({ marketValue, npv }: PartyValuation): EventData<'PortfolioValued'>['shareholders'] => ({
    marketValue: mean(marketValue),
    npv: estimate(npv),
  })
  const others = { shareholders: figuresOf(shareholders), ...(estate && { estate: figuresOf(estate) }) }
  return { type: 'PortfolioValued', year, data: { paths, cohorts: rows, ...others, leak: estimate(leak) } }
}

/** One whole year, in event order. It depends only on the position, and stores nothing. */
export async function playYear(position: Position, { threads, onWarning }: YearOptions): Promise<Decision> {
  const warnings = new Set<string>()
  const hear = (warning: Problem): void => {
    warnings.add(describeProblem(warning))
    onWarning?.(warning)
  }
  const events = (await eventsOfYear(position, { threads, onWarning: hear })).map((event) =>
    event.type === 'YearClosed' && warnings.size > 0
      ? { ...event, data: { ...event.data, warnings: [...warnings] } }
      : event,
  )
  return asStored(position.state, at(events, -1).year, events)
}

async function eventsOfYear(
  { state, preface }: Position,
  { threads, onWarning }: YearOptions,
): Promise<PortfolioEvent[]> {
  const effort = { threads }
  const opening = fold(state, preface)
  const warn = (warning: Problem): void =>
    onWarning?.({ ...warning, message: `in ${opening.year}, ${warning.message}` })
  const assumptions = execute(opening, { type: 'ChangeAssumptions' })
  const onboarding = await onboardYear(assumptions.state, effort, warn)
  const { market, crediting, mortality, surrenders } = await outcomesOf(
    onboarding.state,
    onboarding.valuation.paths,
    effort,
  )
  const invested = execute(onboarding.state, { type: 'Invest', market, crediting })
  const settled = execute(invested.state, { type: 'Settle', mortality, surrenders })
  const superseded = findEvent(preface, 'ScenarioAmended')?.changesPlan ? state : undefined
  return [
    ...preface,
    ...assumptions.events,
    ...onboarding.events,
    valued(opening.year, onboarding.valuation),
    ...(await recordSolvency(onboarding.state, onboarding.valuation.paths, effort, warn)),
    ...invested.events,
    ...settled.events,
    await measureTransfers(
      { opening, superseded, assumptions, onboarding, invested, observed: { market, crediting, surrenders }, settled },
      effort,
    ),
    ...execute(settled.state, { type: 'CloseYear' }).events,
  ]
}

/** The next year starts from the events as a store gives them back, so that a resumed run cannot differ from a live one. */
function asStored(before: Portfolio | undefined, year: number, live: PortfolioEvent[]): Decision {
  let events: PortfolioEvent[]
  try {
    events = JSON.parse(canonicalJson(live))
  } catch {
    throw new OperationError(
      `a figure of ${year} overflowed, so the year was not recorded; the scenario is too extreme`,
    )
  }
  const fault = imbalance(before, events)
  if (fault) throw new OperationError(`${year} was not recorded, because ${fault}`)
  return { events, state: fold(before, events) }
}
