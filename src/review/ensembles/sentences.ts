import { causePhrase } from '../../common/causes.js'
import { formatAmount, formatCount, formatEstimate, formatPercent, plural } from '../../common/format.js'
import { holdsPolicies, partyPhrase, type Roster } from '../../common/parties.js'
import type { EnsembleResults, Frequency, Mean, PartySpread } from '../../store/ensembles/results.js'
import { defaultedStarts, transferRanges } from './starts.js'

type Findings = Pick<
  EnsembleResults,
  'defaultFrequency' | 'unfair' | 'causes' | 'parties' | 'scenario' | 'injected' | 'starts'
>

/** `1.20% to 2.80%`. */
export function intervalOf({ low, high }: Frequency): string {
  return `${formatPercent(low)} to ${formatPercent(high)}`
}

/** Whether a mean is more than two standard errors from zero. A single history shows nothing about the mean. */
export function isClear({ value, se }: Mean): boolean {
  return se !== null && Math.abs(value) > 2 * se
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

function fortune(
  { party, total: { mean }, causes }: PartySpread,
  roster: Roster,
  occurred: Findings['causes'],
  most: string,
): string {
  const pull = (cause: keyof typeof causes): number => Math.sign(mean.value) * (causes[cause]?.mean.value ?? 0)
  const [chief] = occurred.toSorted((a, b) => pull(b) - pull(a))
  const amount = formatEstimate({ value: Math.abs(mean.value), se: mean.se ?? 0 })
  const through = chief === undefined ? '' : `, chiefly through ${causePhrase(chief)}`
  return `On average ${partyPhrase(roster(party))} ${mean.value > 0 ? 'gained' : 'lost'}${most} ${amount}${through}.`
}

/** An ensemble's main findings. Only a mean that stands out from its standard error is called a gain or a loss. */
export function ensembleSentences(
  { defaultFrequency, unfair, causes, parties, scenario, injected = 0, starts }: Findings,
  roster: Roster,
  cohort: string | null = null,
): string[] {
  if (defaultFrequency === null) return []
  const isCovered = coveredDeficits({ scenario, defaultFrequency })
  const solvency = [
    !isCovered && (starts ? defaultedStarts(starts, defaultFrequency.of) : defaults(defaultFrequency)),
    (isCovered || injected > 0) && injections(injected, defaultFrequency),
    unfairness(unfair),
  ].filter((sentence) => sentence !== false)
  if (starts) return [...solvency, ...transferRanges(parties, roster)]
  // Where nothing is random, rounding error has no standard error to hide behind.
  const clear = parties.filter(({ total }) => isClear(total.mean) && formatAmount(total.mean.value) !== '0')
  const cohorts = clear
    .filter(({ party }) => holdsPolicies(roster(party)))
    .sort((a, b) => a.total.mean.value - b.total.mean.value)
  const losers = cohorts.filter(({ total }) => total.mean.value < 0)
  const gainers = cohorts.filter(({ total }) => total.mean.value > 0).reverse()
  const extremes = [losers, gainers].flatMap((side) =>
    side.slice(0, 1).map((first) => fortune(first, roster, causes, side.length > 1 ? ' most,' : '')),
  )
  return [
    ...solvency,
    ...extremes,
    ...clear.filter(({ party }) => !holdsPolicies(roster(party))).map((other) => fortune(other, roster, causes, '')),
    clear.length === 0 &&
      defaultFrequency.of > 1 &&
      `The mean transfer of ${cohort === null ? 'every party' : partyPhrase(roster(cohort))} is within two standard errors of zero.`,
  ].filter((sentence) => sentence !== false)
}
