import { equityOf } from '../common/balance-sheet.js'
import { type EventData, findEvent, type PortfolioEvent } from '../portfolio/events.js'
import { fold } from '../portfolio/evolve.js'
import { byYear } from '../portfolio/ledger/years.js'
import type { Portfolio } from '../portfolio/state.js'
import { surrendersIn } from '../portfolio/surrender-counts.js'
import type { Estimate } from '../valuation/estimate.js'
import { describeEvent } from './event-words.js'
import { type SharingTrace, traceSharing } from './sharing-trace.js'

/** A cohort in one year. Amounts are for the whole cohort, and a figure that does not apply is null. */
export interface ReplayedCohort {
  name: string
  /** After deaths and surrenders, before any maturity. */
  lives: number
  deaths: number | null
  expectedDeaths: number | null
  premiums: number
  creditedRate: number | null
  /** Whether the guarantee set the credited rate. */
  guaranteed: boolean
  benefits: number
  /** At the year's close. */
  claim: number
  /** At the year's start, after onboarding. */
  npv: Estimate | null
  /** Policies. */
  surrenders: number
  /** Left out in a year in which no cohort has any. */
  expenses?: number
}

/** The balance sheet is after benefits and before the shareholders' final payout. */
export interface ReplayedYear<Event = PortfolioEvent> extends EventData<'YearClosed'>, Partial<SharingTrace> {
  year: number
  equity: number
  stocks: number
  bonds: number
  deaths: number | null
  expectedDeaths: number | null
  cohorts: ReplayedCohort[]
  events: (Event & { description: string })[]
}

function byCohort<Row extends { cohort: string }>(data: { cohorts: Row[] } | undefined): Map<string, Row> {
  return new Map(data?.cohorts.map((row) => [row.cohort, row]))
}

function cohortsOf(events: readonly PortfolioEvent[], opening: Portfolio, closing: Portfolio): ReplayedCohort[] {
  const valued = byCohort(findEvent(events, 'PortfolioValued'))
  const premiums = byCohort(findEvent(events, 'PremiumsPaid'))
  const credited = byCohort(findEvent(events, 'InterestCredited'))
  const died = byCohort(findEvent(events, 'DeathsObserved'))
  const expenses = byCohort(findEvent(events, 'ExpensesPaid'))
  const surrenders = surrendersIn(events, opening)
  const claims = new Map(closing.cohorts.map(({ contract, claim }) => [contract.name, claim]))
  const hit = findEvent(events, 'InsurerDefaulted')?.cohorts.map((row) => ({ ...row, amount: row.paid }))
  return (hit ?? findEvent(events, 'BenefitsPaid')?.cohorts ?? []).map(({ cohort, lives, amount }) => ({
    name: cohort,
    lives,
    deaths: died.get(cohort)?.deaths ?? null,
    expectedDeaths: died.get(cohort)?.expected ?? null,
    premiums: premiums.get(cohort)?.amount ?? 0,
    creditedRate: credited.get(cohort)?.rate ?? null,
    guaranteed: credited.get(cohort)?.guaranteed ?? false,
    benefits: amount,
    claim: claims.get(cohort) ?? 0,
    npv: valued.get(cohort)?.npv ?? null,
    surrenders: surrenders.get(cohort) ?? 0,
    ...(expenses.size > 0 && { expenses: expenses.get(cohort)?.amount ?? 0 }),
  }))
}

/** Each year's closing state and its events in plain words. It is a fold of the events, and never simulates. */
export function replayYears<Event extends PortfolioEvent>(history: readonly Event[]): ReplayedYear<Event>[] {
  let state: Portfolio | undefined
  return byYear(history).flatMap(({ year, events }) => {
    const opening = state ?? fold(undefined, events.slice(0, 1))
    const sharing = traceSharing(events, state)
    state = fold(state, events)
    const [sheet, experience] = [findEvent(events, 'YearClosed'), findEvent(events, 'ExperienceUpdated')]
    if (sheet === undefined) return []
    return {
      year,
      ...sheet,
      equity: equityOf(sheet),
      ...state.mix,
      deaths: experience?.deaths ?? null,
      expectedDeaths: experience?.expectedDeaths ?? null,
      ...sharing,
      cohorts: cohortsOf(events, opening, state),
      events: events.map((event) => ({ ...event, description: describeEvent<PortfolioEvent['type']>(event) })),
    }
  })
}
