import { formatAmount, formatPercent } from '../common/format.js'
import { cohortPhrase } from '../common/parties.js'
import type { SolvedTerm } from '../portfolio/events.js'
import { termWords } from '../scenario/open-term.js'

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1)
}

export function solvedValue({ field, value }: SolvedTerm): string {
  return field === 'equity' ? formatAmount(value) : formatPercent(value)
}

/** `guarantee of cohort 2031`, or `equity in 2031`. */
export function solvedName({ field, cohort, year }: SolvedTerm): string {
  return cohort === undefined ? `${field} in ${year}` : `${termWords(field)} of ${cohortPhrase(cohort)}`
}
