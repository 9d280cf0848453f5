import { sumBy } from '../common/numbers.js'
import { findEvent, type PortfolioEvent } from './events.js'
import { fold } from './evolve.js'
import { type Portfolio, totalClaims } from './state.js'

const TOLERANCE = 1e-9

/**
 * Why one year's events do not balance, or undefined if they do. `before` is the state at the end of the
 * year before. It is asserted when a year is written and again when it is verified.
 */
export function imbalance(before: Portfolio | undefined, events: readonly PortfolioEvent[]): string | undefined {
  const sheet = findEvent(events, 'YearClosed')
  const opening = before?.assets ?? findEvent(events, 'PortfolioOpened')?.assets
  if (sheet === undefined || opening === undefined) return 'the year is not whole'
  const folded = fold(
    before,
    events.slice(
      0,
      events.findIndex(({ type }) => type === 'YearClosed'),
    ),
  )
  const { revaluation = 0, injection = 0, expenses = 0, dividend = 0 } = sheet
  const overdraft = findEvent(events, 'OverdraftCovered')?.amount ?? 0
  const invested = opening * (1 + revaluation) + sheet.equityPaidIn + sheet.premiums - expenses + overdraft
  const grown = invested * (1 + sheet.fundReturn)
  const scale =
    Math.abs(opening) +
    Math.abs(sheet.premiums) +
    Math.abs(grown) +
    Math.abs(sheet.claims) +
    Math.abs(sheet.benefits) +
    expenses
  const paidInDefault = findEvent(events, 'InsurerDefaulted')?.cohorts
  const checks: [what: string, recorded: number, implied: number][] = [
    ['assets', sheet.assets, grown + injection - overdraft - sheet.benefits - dividend],
    ['assets', sheet.assets, folded.assets],
    ['claims', sheet.claims, totalClaims(folded)],
    ['premiums', sheet.premiums, folded.flows.premiums],
    ['equity paid in', sheet.equityPaidIn, folded.flows.equityPaidIn],
    ['expenses', expenses, folded.flows.expenses ?? 0],
    ['a dividend', dividend, folded.flows.dividend ?? 0],
    ['a bonus reserve', sheet.bonusReserve ?? 0, folded.reserves.bonusReserve],
    ['hidden reserves', sheet.hiddenReserves ?? 0, folded.reserves.hiddenReserves],
    ['an interest reserve', sheet.interestReserve ?? 0, folded.reserves.interestReserve],
    ['injections', injection, folded.flows.injection ?? 0],
    ['benefits', sheet.benefits, paidInDefault ? sumBy(paidInDefault, ({ paid }) => paid) : folded.flows.benefits],
  ]
  const broken = checks.find(([, recorded, implied]) => !(Math.abs(recorded - implied) <= TOLERANCE * scale))
  return broken && `the balance sheet shows ${broken[0]} of ${broken[1]}, but the year's events give ${broken[2]}`
}
