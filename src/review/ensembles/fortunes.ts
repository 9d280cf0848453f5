// How the generations fared on average. What was decided and the rest are told apart, and never added.
import { causePhrase, causesIn } from '../../common/causes.js'
import { formatCount, formatPercent, listOf } from '../../common/format.js'
import { at } from '../../common/numbers.js'
import { holdsPolicies, partyPhrase, type Roster } from '../../common/parties.js'
import type { EnsembleResults, Part, PartySpread } from '../../store/ensembles/results.js'
import { isClear, moneyMean, negligibleFor, percentMean } from './means.js'
import { premiumCaveat } from './risk-premium.js'

type Findings = Pick<EnsembleResults, 'parties' | 'scenario' | 'unevenness' | 'currency' | 'recorded'>

/** The parties whose mean of this part stands out from its error, the lowest first. */
export function clearParties(parties: readonly PartySpread[], roster: Roster, part: Part): PartySpread[] {
  const negligible = negligibleFor(parties, roster)
  return parties
    .filter((each) => isClear(each.presentValue[part].mean, negligible(each)))
    .sort((a, b) => a.presentValue[part].mean.value - b.presentValue[part].mean.value)
}

/** The generation that lost most, the one that gained most, and every other party. `among` counts those on its side. */
function notable(clear: PartySpread[], roster: Roster, part: Part): { spread: PartySpread; among: number }[] {
  const cohorts = clear.filter(({ party }) => holdsPolicies(roster(party)))
  const side = (sign: number): PartySpread[] => cohorts.filter((each) => sign * each.presentValue[part].mean.value > 0)
  const others = clear.filter((each) => !cohorts.includes(each)).map((each) => [each])
  return [side(-1), side(1).reverse(), ...others].flatMap((all) =>
    all.slice(0, 1).map((spread) => ({ spread, among: all.length })),
  )
}

function decision({ party, presentValue }: PartySpread, among: number, roster: Roster, currency?: string): string {
  const { value, se } = presentValue.decided.mean
  const pulls = causesIn('decided').map((cause) => ({
    cause,
    pull: Math.sign(value) * (presentValue.causes[cause]?.mean.value ?? 0),
  }))
  const { cause } = pulls.reduce((most, each) => (each.pull > most.pull ? each : most))
  const amount = `${among > 1 ? 'most, ' : ''}${moneyMean({ value: Math.abs(value), se }, currency)}`
  return `On average, terms and decisions ${value > 0 ? 'gave' : 'cost'} ${partyPhrase(roster(party))} ${amount} in present value, chiefly through ${causePhrase(cause)}.`
}

export const THE_REST =
  'The rest is the reward or price of bearing risk, and any gap in beliefs or change of assumptions'

/** Only a mean that stands out from its standard error is a finding. */
export function presentValueSentences(findings: Findings, roster: Roster, cohort: string | null): string[] {
  const { parties, scenario, currency, recorded } = findings
  if (recorded < 2) return []
  const found = (part: Part): ReturnType<typeof notable> =>
    notable(
      clearParties(parties, roster, part).filter(({ party }) => cohort === null || party === cohort),
      roster,
      part,
    )
  const whom = cohort === null ? 'any party' : partyPhrase(roster(cohort))
  const decided = found('decided').map(({ spread, among }) => decision(spread, among, roster, currency))
  const rest = found('rest').map(
    ({ spread: { party, presentValue } }) =>
      `${moneyMean(presentValue.rest.mean, currency, true)} for ${partyPhrase(roster(party))}`,
  )
  return [
    ...(decided.length > 0
      ? [...decided, premiumCaveat(scenario)]
      : [`On average, terms and decisions moved nothing to or from ${whom}, beyond two standard errors.`]),
    rest.length > 0
      ? `${THE_REST}. Its mean present value is ${listOf(rest)}.`
      : `${THE_REST}. Its mean present value is not two standard errors from zero for ${whom}.`,
  ]
}

/** Of the generations with the lowest and the highest mean. */
export function returnSentences({ parties }: Findings, roster: Roster, cohort: string | null): string[] {
  // While a generation is still in force in some histories, its returns so far are mostly those of defaults.
  const ended = parties
    .filter(({ party, tookPart, outcome }) => outcome.ended === tookPart && (cohort === null || party === cohort))
    .flatMap(({ party, outcome: { irr, fundIrr } }) => (irr ? [{ party, irr, fundIrr }] : []))
    .sort((a, b) => a.irr.value - b.irr.value)
  if (ended.length === 0) return []
  const [low, high] = [at(ended, 0), at(ended, -1)].map(
    ({ party, irr, fundIrr }) =>
      `${percentMean(irr)} a year for ${partyPhrase(roster(party))}${fundIrr ? ` (the fund's: ${formatPercent(fundIrr.value)})` : ''}`,
  )
  return [`The mean realised return ${ended.length > 1 ? `ranged from ${low} to ${high}` : `was ${low}`}.`]
}

export function unevennessSentences(
  { unevenness, parties }: Findings,
  roster: Roster,
  cohort: string | null,
): string[] {
  const count = parties.filter(({ party }) => holdsPolicies(roster(party))).length
  if (unevenness === null || cohort !== null || count < 2) return []
  return [
    `The mean unevenness between the ${formatCount(count)} generations is ${percentMean(unevenness.decided)} of their stakes from terms and decisions, and ${percentMean(unevenness.all)} from all causes.`,
  ]
}
