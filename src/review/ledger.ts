import { bookValues } from '../common/balance-sheet.js'
import type { Cause, CauseDate } from '../common/causes.js'
import { sumBy } from '../common/numbers.js'
import {
  cohortParty,
  ESTATE,
  inPartyOrder,
  type Party,
  type PartyKind,
  type Roster,
  rosterOf,
  SHAREHOLDERS,
} from '../common/parties.js'
import { findEvent, type PortfolioEvent } from '../portfolio/events.js'
import type { Contract } from '../scenario/timeline.js'
import { byYear } from './years.js'

export interface Transfer {
  cause: Cause
  amount: number
  se: number
  amountAtStart: number
  /** For several cohorts together: what those that gained got, and what the others lost, both as sizes. */
  sides?: Record<'gains' | 'losses', { amount: number; amountAtStart: number }>
}

export function sidesOf({ amount, amountAtStart, sides }: Transfer): NonNullable<Transfer['sides']> {
  const side = (sign: number): { amount: number; amountAtStart: number } => ({
    amount: Math.max(0, sign * amount),
    amountAtStart: Math.max(0, sign * amountAtStart),
  })
  return sides ?? { gains: side(1), losses: side(-1) }
}

/** One party's money and value in one year. */
export interface LedgerEntry {
  kind: PartyKind
  /** Its market value at the last year end; in the first year, its claim or the equity. */
  opening: number
  /** Premiums, or equity paid in. */
  paidIn: number
  /** A cohort's own, paid at the year's start. */
  expenses: number
  /** Benefits, or dividends and the final payout. */
  paidOut: number
  /** What the shareholders paid in at the year's end, to pass the solvency test. */
  injection: number
  closing: number
  /** The standard error of its value after onboarding. */
  valuationSe: number
  /** Whether nothing more will ever be paid to it or by it. */
  ended: boolean
  transfers: Transfer[]
}

export interface LedgerYear {
  year: number
  fundReturn: number
  /** The return of step 1. */
  revaluation: number
  /** What 1 in the fund at the run's start had grown to after this year's step 1. */
  growth: number
  /** In a default year, the share of its claim that each cohort got. */
  recovery: number | null
  parties: Map<string, LedgerEntry>
}

/** What discounts an amount of this date to the run's start. */
export function growthAt({ growth, revaluation, fundReturn }: LedgerYear, date: CauseDate): number {
  return { opening: growth / (1 + revaluation), start: growth, end: growth * (1 + fundReturn) }[date]
}

function openingValues(events: readonly PortfolioEvent[], last: LedgerYear | undefined): [string, number][] {
  const opened = findEvent(events, 'PortfolioOpened')
  if (opened === undefined) {
    return [...(last?.parties ?? [])].filter(([, { ended }]) => !ended).map(([party, { closing }]) => [party, closing])
  }
  return [
    ...bookValues(
      opened.assets,
      opened.cohorts.map(({ contract, claim }) => [contract.name, claim]),
      opened.estate,
    ),
  ]
}

function entriesOf(
  events: readonly PortfolioEvent[],
  last: LedgerYear | undefined,
  roster: Roster,
): Map<string, LedgerEntry> {
  const parties = new Map<string, LedgerEntry>()
  const entry = (party: string): LedgerEntry => {
    const found = parties.get(party)
    const made = found ?? {
      kind: roster(party).kind,
      opening: 0,
      paidIn: 0,
      expenses: 0,
      paidOut: 0,
      injection: 0,
      closing: 0,
      valuationSe: 0,
      ended: false,
      transfers: [],
    }
    parties.set(party, made)
    return made
  }
  for (const [party, value] of openingValues(events, last)) entry(party).opening = value
  const [valued, measured] = [findEvent(events, 'PortfolioValued'), findEvent(events, 'TransfersMeasured')]
  for (const { cohort, npv } of valued?.cohorts ?? []) entry(cohort).valuationSe = npv.se
  if (valued?.estate) entry(ESTATE).valuationSe = valued.estate.npv.se
  entry(SHAREHOLDERS).valuationSe = valued?.shareholders.npv.se ?? 0
  entry(SHAREHOLDERS).paidIn = sumBy(
    ['EquityPaidIn', 'OverdraftCovered'] as const,
    (type) => findEvent(events, type)?.amount ?? 0,
  )
  for (const { cohort, amount } of findEvent(events, 'PremiumsPaid')?.cohorts ?? []) entry(cohort).paidIn = amount
  for (const { cohort, amount } of findEvent(events, 'ExpensesPaid')?.cohorts ?? []) entry(cohort).expenses = amount
  entry(SHAREHOLDERS).injection = findEvent(events, 'DeficitCovered')?.amount ?? 0
  for (const { party, ...transfer } of measured?.transfers ?? []) entry(party).transfers.push(transfer)
  for (const { party, marketValue } of measured?.closing ?? []) entry(party).closing = marketValue
  for (const { cohort, amount, ended } of findEvent(events, 'BenefitsPaid')?.cohorts ?? []) {
    Object.assign(entry(cohort), { paidOut: amount, ended })
  }
  const [defaulted, woundUp] = [findEvent(events, 'InsurerDefaulted'), findEvent(events, 'PortfolioWoundUp')]
  for (const { cohort, paid } of defaulted?.cohorts ?? []) entry(cohort).paidOut = paid
  entry(SHAREHOLDERS).paidOut = (findEvent(events, 'DividendPaid')?.amount ?? 0) + (woundUp?.surplus ?? 0)
  if (woundUp?.estate !== undefined) entry(ESTATE).paidOut = woundUp.estate
  if (defaulted || woundUp) for (const each of parties.values()) Object.assign(each, { closing: 0, ended: true })
  return parties
}

/** Cohorts that are still to join are parties too, and only the valuations name them. */
export function rosterOfRun(history: readonly PortfolioEvent[]): Roster {
  const names = history.flatMap(({ type, data }) => {
    if (type === 'PortfolioValued') return data.cohorts.map(({ cohort }) => cohort)
    return type === 'PortfolioOpened' || type === 'CohortOnboarded'
      ? data.cohorts.map(({ contract }) => contract.name)
      : []
  })
  return rosterOf([...new Set(names)].map(cohortParty))
}

/** The events laid out by year and party. It only copies: every figure is one that was recorded. */
export function ledgerOf(history: readonly PortfolioEvent[]): LedgerYear[] {
  const ledger: LedgerYear[] = []
  const roster = rosterOfRun(history)
  let growth = 1
  for (const { year, events } of byYear(history)) {
    const [returns, defaulted] = [findEvent(events, 'ReturnsEarned'), findEvent(events, 'InsurerDefaulted')]
    const recovery = defaulted ? defaulted.assets / defaulted.claims : null
    const parties = entriesOf(events, ledger.at(-1), roster)
    const revalued = findEvent(events, 'AssetsRevalued')
    const [fundReturn = 0, revaluation = 0] = [returns?.fundReturn, revalued?.revaluation]
    ledger.push({ year, fundReturn, revaluation, growth: revalued?.growthSinceStart ?? growth, recovery, parties })
    growth = returns?.growthSinceStart ?? growth
  }
  return ledger
}

/** By kind, and the cohorts in the order in which they appear. */
export function partiesOf(ledger: readonly LedgerYear[]): Party[] {
  return inPartyOrder(ledger.flatMap(({ parties }) => [...parties].map(([name, { kind }]) => ({ name, kind }))))
}

/** Every cohort that has been in force, on the terms that it was given. */
export function contractsOf(history: readonly PortfolioEvent[]): Contract[] {
  return history.flatMap(({ type, data }) =>
    type === 'PortfolioOpened' || type === 'CohortOnboarded' ? data.cohorts.map(({ contract }) => contract) : [],
  )
}
