import { formatCount, formatPercent, plural } from '../../common/format.js'
import type { Roster } from '../../common/parties.js'
import type { EnsembleResults, Frequency } from '../../store/ensembles/results.js'
import { presentValueSentences, returnSentences, unevennessSentences } from './fortunes.js'
import { defaultedStarts, transferRanges } from './starts.js'

type Findings = Pick<
  EnsembleResults,
  | 'defaultFrequency'
  | 'unfair'
  | 'parties'
  | 'scenario'
  | 'injected'
  | 'starts'
  | 'unevenness'
  | 'currency'
  | 'recorded'
>

/** `1.20% to 2.80%`. */
export function intervalOf({ low, high }: Frequency): string {
  return `${formatPercent(low)} to ${formatPercent(high)}`
}

/** Whether no history defaulted only because the shareholders cover deficits. That is then no finding. */
export function coveredDeficits({
  scenario,
  defaultFrequency,
}: Pick<Findings, 'scenario' | 'defaultFrequency'>): boolean {
  const injects = [scenario, ...scenario.plan].some(({ shareholders }) => shareholders?.deficit === 'inject')
  return injects && defaultFrequency?.count === 0
}

function injections(count: number, { of }: Frequency): string {
  const often = `${count === 0 ? 'none' : formatCount(count)} of ${plural(of, 'history', 'histories')}`
  return `The shareholders had to cover a deficit in ${often}: ${formatPercent(count / of)}.`
}

function defaults(frequency: Frequency): string {
  const { count, of, value } = frequency
  const often = `${count === 0 ? 'none' : formatCount(count)} of ${plural(of, 'history', 'histories')}`
  return `The insurer defaulted in ${often}: ${formatPercent(value)}, with a 95% confidence interval of ${intervalOf(frequency)}.`
}

function unfairness({ count, of, share }: Findings['unfair']): string | false {
  const onboardings = `${plural(of, 'onboarding')} with an open term`
  if (count === 0) return of > 0 && `Fair terms were found in each of ${onboardings}.`
  return `There were no fair terms in ${formatCount(count)} of ${onboardings}: ${formatPercent(share)}.`
}

/** An ensemble's main findings, of all parties or of one. */
export function ensembleSentences(findings: Findings, roster: Roster, cohort: string | null = null): string[] {
  const { defaultFrequency, unfair, parties, scenario, injected = 0, starts } = findings
  if (defaultFrequency === null) return []
  const isCovered = coveredDeficits({ scenario, defaultFrequency })
  const solvency = [
    !isCovered && (starts ? defaultedStarts(starts, defaultFrequency.of) : defaults(defaultFrequency)),
    (isCovered || injected > 0) && injections(injected, defaultFrequency),
    unfairness(unfair),
  ].filter((sentence) => sentence !== false)
  const transfers = starts
    ? transferRanges(
        parties.filter(({ party }) => cohort === null || party === cohort),
        roster,
      )
    : presentValueSentences(findings, roster, cohort)
  return [
    ...solvency,
    ...transfers,
    ...returnSentences(findings, roster, cohort),
    ...unevennessSentences(findings, roster, cohort),
  ]
}
