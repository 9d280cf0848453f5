import { bookValues } from '../../common/balance-sheet.js'
import type { Cause, CauseDate } from '../../common/causes.js'
import { sumBy } from '../../common/numbers.js'
import {
  cohortParty,
  ESTATE,
  inPartyOrder,
  type Party,
  type PartyKind,
  type Roster,
  rosterOf,
  SHAREHOLDERS,
} from '../../common/parties.js'
import type { Contract } from '../../scenario/timeline.js'
import { findEvent, type PortfolioEvent } from '../events.js'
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
  /** For a cohort that stays in force: the value at the year's start of its premiums of later years. */
  premiumsToCome: number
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
  /** The same for 1 in cash, at the year's start and its end. */
  cashGrowth: { start: number; end: number }
  /** In a default year, the share of its claim that each cohort got. */
  recovery: number | null
  parties: Map<string, LedgerEntry>
}

/** What discounts an amount of this date to the run's start. */
export function growthAt({ growth, revaluation, fundReturn }: LedgerYear, date: CauseDate): number {
  return { opening: growth / (1 + revaluation), start: growth, end: growth * (1 + fundReturn) }[date]
}

/** What discounts an amount of this date to a present value. */
export function cashGrowthAt({ cashGrowth }: LedgerYear, date: CauseDate): number {
  return date === 'end' ? cashGrowth.end : cashGrowth.start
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
      premiumsToCome: 0,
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
  // A stake is the claim and the premiums, and the claim is the market value less the NPV.
  const premiumsValued = new Map(
    valued?.cohorts.map((row) => [row.cohort, row.stake.value - (row.marketValue - row.npv.value)]),
  )
  for (const { cohort, amount, ended } of findEvent(events, 'BenefitsPaid')?.cohorts ?? []) {
    const premiumsToCome = ended ? 0 : (premiumsValued.get(cohort) ?? 0) - entry(cohort).paidIn
    Object.assign(entry(cohort), { paidOut: amount, ended, premiumsToCome })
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

/** One more year, from its events. It only copies: every figure is one that was recorded. */
export function ledgerYear(year: number, events: readonly PortfolioEvent[], last: LedgerYear | undefined): LedgerYear {
  const [returns, defaulted] = [findEvent(events, 'ReturnsEarned'), findEvent(events, 'InsurerDefaulted')]
  const revalued = findEvent(events, 'AssetsRevalued')
  const [ofThisYear, cash] = [rosterOfRun(events), last?.cashGrowth.end ?? 1]
  const roster: Roster = (name) => ({ name, kind: last?.parties.get(name)?.kind ?? ofThisYear(name).kind })
  return {
    year,
    fundReturn: returns?.fundReturn ?? 0,
    revaluation: revalued?.revaluation ?? 0,
    growth: revalued?.growthSinceStart ?? (last ? growthAt(last, 'end') : 1),
    cashGrowth: { start: cash, end: cash * (1 + (returns?.cash ?? 0)) },
    recovery: defaulted ? defaulted.assets / defaulted.claims : null,
    parties: entriesOf(events, last, roster),
  }
}

/** The events laid out by year and party. */
export function ledgerOf(history: readonly PortfolioEvent[]): LedgerYear[] {
  const ledger: LedgerYear[] = []
  for (const { year, events } of byYear(history)) ledger.push(ledgerYear(year, events, ledger.at(-1)))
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
