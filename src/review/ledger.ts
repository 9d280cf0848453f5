import { sumBy } from '../common/numbers.js'
import { type Cause, findEvent, type PortfolioEvent } from '../portfolio/events.js'
import { SHAREHOLDERS } from '../scenario/checks/cohorts.js'
import { byYear } from './years.js'

export interface Transfer {
  cause: Cause
  amount: number
  se: number
  amountAtStart: number
}

/** One party's money and value in one year. */
export interface LedgerEntry {
  /** Its market value at the last year end; in the first year, its claim or the equity. */
  opening: number
  /** Premiums, or equity paid in. */
  paidIn: number
  /** Benefits, or the shareholders' final payout. */
  paidOut: number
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
  /** What 1 in the fund at the run's start had grown to when this year began. */
  growth: number
  /** In a default year, the share of its claim that each cohort got. */
  recovery: number | null
  parties: Map<string, LedgerEntry>
}

/** These causes fall at a year's start, and the others at its end. */
const AT_YEAR_START: readonly Cause[] = ['opening', 'assumptions', 'asset-mix', 'onboarding']

export function fallsAtYearStart(cause: Cause): boolean {
  return AT_YEAR_START.includes(cause)
}

function openingValues(events: readonly PortfolioEvent[], last: LedgerYear | undefined): [string, number][] {
  const opened = findEvent(events, 'PortfolioOpened')
  if (opened === undefined) {
    return [...(last?.parties ?? [])].filter(([, { ended }]) => !ended).map(([party, { closing }]) => [party, closing])
  }
  const claims = opened.cohorts.map(({ contract, claim }): [string, number] => [contract.name, claim])
  return [...claims, [SHAREHOLDERS, opened.assets - sumBy(opened.cohorts, ({ claim }) => claim)]]
}

function entriesOf(events: readonly PortfolioEvent[], last: LedgerYear | undefined): Map<string, LedgerEntry> {
  const parties = new Map<string, LedgerEntry>()
  const entry = (party: string): LedgerEntry => {
    const found = parties.get(party)
    const made = found ?? { opening: 0, paidIn: 0, paidOut: 0, closing: 0, valuationSe: 0, ended: false, transfers: [] }
    parties.set(party, made)
    return made
  }
  for (const [party, value] of openingValues(events, last)) entry(party).opening = value
  const [valued, measured] = [findEvent(events, 'PortfolioValued'), findEvent(events, 'TransfersMeasured')]
  for (const { cohort, npv } of valued?.cohorts ?? []) entry(cohort).valuationSe = npv.se
  entry(SHAREHOLDERS).valuationSe = valued?.shareholders.npv.se ?? 0
  entry(SHAREHOLDERS).paidIn = findEvent(events, 'EquityPaidIn')?.amount ?? 0
  for (const { cohort, amount } of findEvent(events, 'PremiumsPaid')?.cohorts ?? []) entry(cohort).paidIn = amount
  for (const { party, ...transfer } of measured?.transfers ?? []) entry(party).transfers.push(transfer)
  for (const { party, marketValue } of measured?.closing ?? []) entry(party).closing = marketValue
  for (const { cohort, amount, ended } of findEvent(events, 'BenefitsPaid')?.cohorts ?? []) {
    Object.assign(entry(cohort), { paidOut: amount, ended })
  }
  const [defaulted, woundUp] = [findEvent(events, 'InsurerDefaulted'), findEvent(events, 'PortfolioWoundUp')]
  for (const { cohort, paid } of defaulted?.cohorts ?? []) entry(cohort).paidOut = paid
  if (woundUp) entry(SHAREHOLDERS).paidOut = woundUp.surplus
  if (defaulted || woundUp) for (const each of parties.values()) Object.assign(each, { closing: 0, ended: true })
  return parties
}

/** The events laid out by year and party. It only copies: every figure is one that was recorded. */
export function ledgerOf(history: readonly PortfolioEvent[]): LedgerYear[] {
  const ledger: LedgerYear[] = []
  let growth = 1
  for (const { year, events } of byYear(history)) {
    const [returns, defaulted] = [findEvent(events, 'ReturnsEarned'), findEvent(events, 'InsurerDefaulted')]
    const recovery = defaulted ? defaulted.assets / defaulted.claims : null
    const parties = entriesOf(events, ledger.at(-1))
    ledger.push({ year, fundReturn: returns?.fundReturn ?? 0, growth, recovery, parties })
    growth = returns?.growthSinceStart ?? growth
  }
  return ledger
}

/** The cohorts in the order in which they appear, then the shareholders. */
export function partiesOf(ledger: readonly LedgerYear[]): string[] {
  const names = new Set(ledger.flatMap(({ parties }) => [...parties.keys()]))
  return names.delete(SHAREHOLDERS) ? [...names, SHAREHOLDERS] : [...names]
}
