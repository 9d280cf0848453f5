import { formatAmount, formatPercent, plainText } from '../common/format.js'
import type { Cause, SolvedTerm } from '../portfolio/events.js'
import { SHAREHOLDERS } from '../scenario/checks/cohorts.js'

/** A party as a sentence names it. */
export function partyName(party: string): string {
  if (party === SHAREHOLDERS) return 'the shareholders'
  return `cohort ${/^[\p{L}\p{N}_-]+$/u.test(party) ? party : `"${plainText(party)}"`}`
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1)
}

/** The causes that somebody chose. The others befell the fund. */
export const DECIDED: readonly Cause[] = ['opening', 'onboarding', 'asset-mix']
export const HAPPENED: readonly Cause[] = ['market', 'mortality', 'default', 'assumptions']

/** Each cause as it reads after "through". */
export const CAUSE_NAMES: Record<Cause, string> = {
  opening: 'the opening position',
  onboarding: 'onboarding',
  'asset-mix': 'changes of asset mix',
  market: 'market moves',
  mortality: 'mortality',
  default: 'the default',
  assumptions: 'changes of assumptions',
}

export function solvedValue({ field, value }: SolvedTerm): string {
  return field === 'equity' ? formatAmount(value) : formatPercent(value)
}

/** `guarantee of cohort 2031`, or `equity in 2031`. */
export function solvedName({ field, cohort, year }: SolvedTerm): string {
  return cohort === undefined ? `${field} in ${year}` : `${field} of ${partyName(cohort)}`
}
