import { changeAssumptions, changeRules } from './assumptions.js'
import { type Crediting, creditInterest } from './credit.js'
import type { PortfolioEvent, Verdict } from './events.js'
import { fold } from './evolve.js'
import { type MortalityOutcome, observeDeaths, updateReserves } from './experience.js'
import { earnReturns, type MarketOutcome } from './invest.js'
import { changeMix, onboard, type YearTerms } from './onboard.js'
import { collectPremiums, coverOverdraft, payExpenses } from './premiums.js'
import { closeYear, settle } from './settle.js'
import type { Mix, Portfolio } from './state.js'

/** A year is these commands in this order. `ChangeMix` and `CollectPremiums` are the first parts of the command after them. */
export type Command =
  | { type: 'ChangeAssumptions' }
  | { type: 'ChangeMix'; mix: Mix }
  | { type: 'Onboard'; terms: YearTerms; verdict?: Verdict & { openTerms: number } }
  | { type: 'CollectPremiums' }
  | { type: 'Invest'; market: MarketOutcome; crediting?: Crediting }
  | { type: 'Settle'; mortality: MortalityOutcome; surrenders?: ReadonlyMap<string, number> }
  | { type: 'CloseYear' }

type Step = (state: Portfolio) => PortfolioEvent[]

const NOTHING_OPEN = { fair: true, residual: 0, findings: [], openTerms: 0 }

function stepsOf(command: Command): Step[] {
  switch (command.type) {
    case 'ChangeAssumptions':
      return [changeAssumptions, changeRules]
    case 'ChangeMix':
      return [(state) => changeMix(state, command.mix)]
    case 'Onboard':
      return [(state) => onboard(state, command.terms, command.verdict ?? NOTHING_OPEN)]
    case 'CollectPremiums':
      return [collectPremiums, payExpenses, coverOverdraft]
    case 'Invest':
      return [
        ...stepsOf({ type: 'CollectPremiums' }),
        (state) => {
          const earned = earnReturns(state, command.market)
          return [earned, ...creditInterest(state, earned.data, command.crediting ?? {})]
        },
      ]
    case 'Settle':
      return [
        (state) => observeDeaths(state, command.mortality),
        updateReserves,
        (state) => settle(state, command.surrenders),
      ]
    case 'CloseYear':
      return [closeYear]
  }
}

export interface Decision {
  events: PortfolioEvent[]
  /** The state once those events are folded. */
  state: Portfolio
}

/** The events that commands cause, and the state that follows. It is pure: every outcome comes in with a command. */
export function execute(initial: Portfolio, ...commands: Command[]): Decision {
  const decision: Decision = { events: [], state: initial }
  for (const step of commands.flatMap(stepsOf)) {
    const events = step(decision.state)
    decision.events.push(...events)
    decision.state = fold(decision.state, events)
  }
  return decision
}
