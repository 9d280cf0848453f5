import { type Draft, freeze, produce } from 'immer'
import { NO_RESERVES } from '../common/balance-sheet.js'
import { sumBy } from '../common/numbers.js'
import { contractWithDefaults, scenarioWithDefaults } from '../scenario/stored.js'
import type { EventData, PortfolioEvent } from './events.js'
import { applyToReserves, openingRules } from './profit-sharing/evolve.js'
import type { Cohort, Flows, Portfolio } from './state.js'

const NO_FLOWS: Flows = { equityPaidIn: 0, premiums: 0, fundReturn: 0, benefits: 0 }

type Entrant = EventData<'CohortOnboarded'>['cohorts'][number] & { claim?: number; backing?: number }

function entered({ contract, books, claim = 0, backing = 0 }: Entrant): Cohort {
  return { contract: contractWithDefaults(contract), balances: books, lives: contract.lives, deaths: 0, claim, backing }
}

function opened(data: EventData<'PortfolioOpened'>): Portfolio {
  const { scenario: stored, cohorts, reserves = NO_RESERVES, inputs: _, estate: __, ...opening } = data
  const scenario = scenarioWithDefaults(stored)
  const state: Portfolio = {
    ...opening,
    scenario,
    year: scenario.start,
    status: 'open',
    frailty: null,
    tableYear: null,
    revalued: 0,
    reserves,
    ...openingRules(scenario),
    mix: { stocks: scenario.fund.stocks, bonds: scenario.fund.bonds },
    cohorts: cohorts.map(entered),
    flows: NO_FLOWS,
    growthSinceStart: 1,
    solution: null,
    marketValues: [],
  }
  return freeze(state, true)
}

/** The state after one more event. It only adds and copies. */
export function evolve(state: Portfolio | undefined, event: PortfolioEvent): Portfolio {
  if (event.type === 'PortfolioOpened') return opened(event.data)
  if (state === undefined) throw new RangeError(`a history begins with PortfolioOpened, not ${event.type}`)
  return produce(state, (draft) => {
    applyToFund(draft, event)
    applyToReserves(draft, event)
    draft.cohorts = cohortsAfter(state.cohorts, event)
  })
}

export function fold(state: Portfolio | undefined, events: readonly PortfolioEvent[]): Portfolio {
  const folded = events.reduce(evolve, state)
  if (folded === undefined) throw new RangeError('a history has at least one event')
  return folded
}

function applyToFund(state: Draft<Portfolio>, { type, data }: PortfolioEvent): void {
  switch (type) {
    case 'ScenarioAmended':
      state.scenario = scenarioWithDefaults(data.scenario)
      // Terms solved for years to come belonged to the old plan.
      if (data.changesPlan && data.scenario.valuation.newBusiness === 'planned') state.solution = null
      break
    case 'EngineChanged':
      state.engineVersion = data.to
      break
    case 'AssumptionsChanged':
      state.market = data.market
      state.shortRate = data.shortRate
      Object.assign(state, data.mortality)
      break
    case 'AssetsRevalued':
      state.flows.revaluation = data.revaluation
      state.growthSinceStart = data.growthSinceStart
      state.revalued = data.amount
      state.assets += data.amount
      break
    case 'TermsSolved':
      state.solution = data
      break
    case 'MixChanged':
      state.mix = data
      break
    case 'EquityPaidIn':
      state.flows.equityPaidIn = data.amount
      state.revalued = data.revalued ?? state.revalued
      state.assets += data.amount
      break
    case 'PremiumsPaid':
      state.flows.premiums = sumBy(data.cohorts, ({ amount }) => amount)
      state.assets += state.flows.premiums
      break
    case 'ExpensesPaid':
      state.flows.expenses = sumBy(data.cohorts, ({ amount }) => amount)
      state.assets -= state.flows.expenses
      break
    case 'OverdraftCovered':
    case 'DeficitCovered':
      state.flows.injection = (state.flows.injection ?? 0) + data.amount
      state.assets += data.amount
      break
    case 'ReturnsEarned':
      state.market = data.market ?? { ...state.market, x: data.x }
      state.shortRate = data.shortRate
      state.flows.fundReturn = data.fundReturn
      state.growthSinceStart = data.growthSinceStart
      state.assets += data.income
      break
    case 'DeathsObserved':
      state.frailty = data.frailty ?? state.frailty
      break
    case 'ExperienceUpdated':
      state.beliefs = data.beliefs
      break
    case 'InsurerDefaulted':
      state.flows.benefits = data.assets
      state.assets = 0
      state.status = 'defaulted'
      break
    case 'BenefitsPaid':
      state.flows.benefits = sumBy(data.cohorts, ({ amount }) => amount)
      state.assets -= state.flows.benefits
      break
    case 'DividendPaid':
      state.flows.dividend = data.amount
      state.assets -= data.amount
      break
    case 'TransfersMeasured':
      state.marketValues = data.closing
      break
    case 'YearClosed':
      state.year += 1
      state.flows = NO_FLOWS
      state.revalued = 0
      break
    case 'PortfolioWoundUp':
      state.assets = 0
      state.status = 'finished'
      break
  }
}

function cohortsAfter(cohorts: Cohort[], { type, data }: PortfolioEvent): Cohort[] {
  switch (type) {
    case 'CohortOnboarded':
      return [...cohorts, ...data.cohorts.map(entered)]
    case 'AssumptionsChanged':
      return copyInto(cohorts, data.cohorts, ({ claim }) => ({ claim }))
    case 'OnboardingCompleted':
    case 'ExpensesPaid':
    case 'ReturnsEarned':
      return copyInto<{ cohort: string; backing: number }>(cohorts, data.cohorts, ({ backing }) => ({ backing }))
    case 'AssetsRevalued':
      return copyInto(cohorts, data.cohorts, ({ backing, books }) => ({ backing, balances: books }))
    case 'PremiumsPaid':
      return copyInto(cohorts, data.cohorts, ({ amount, backing, books }) => ({
        premiums: amount,
        backing,
        balances: books,
      }))
    case 'InterestCredited':
      return copyInto(cohorts, data.cohorts, ({ rate, books }) => ({ credited: rate, balances: books }))
    case 'ReservesUpdated':
      return copyInto(cohorts, data.cohorts, ({ books }) => ({ balances: books }))
    case 'DeathsObserved':
      return copyInto(cohorts, data.cohorts, ({ deaths, lives }) => ({ deaths, lives }))
    case 'InsurerDefaulted':
      return []
    case 'BenefitsPaid': {
      const ended = new Set(data.cohorts.filter((row) => row.ended).map((row) => row.cohort))
      const remaining = cohorts.filter(({ contract }) => !ended.has(contract.name))
      return copyInto(remaining, data.cohorts, ({ lives, claim, backing, books }) => ({
        lives,
        claim,
        backing,
        balances: books,
        deaths: 0,
        premiums: 0,
        credited: null,
      }))
    }
    default:
      return cohorts
  }
}

function copyInto<Row extends { cohort: string }>(
  cohorts: Cohort[],
  rows: Row[],
  fields: (row: Row) => Partial<Cohort>,
): Cohort[] {
  const byName = new Map(rows.map((row) => [row.cohort, row]))
  return cohorts.map((cohort) => {
    const row = byName.get(cohort.contract.name)
    return row === undefined ? cohort : { ...cohort, ...fields(row) }
  })
}
