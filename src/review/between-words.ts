import { CAUSES, causePhrase } from '../common/causes.js'
import { formatShare, listOf, moneyStyle, plural, yearSpan } from '../common/format.js'
import { at, sumBy } from '../common/numbers.js'
import { partyPhrase } from '../common/parties.js'
import type { Between } from './between.js'
import { capitalised } from './names.js'
import { type Findings, stakePhrase } from './sentences.js'
import { withinNoise } from './totals.js'

type Setting = Pick<Findings, 'roster' | 'parties' | 'currency' | 'rounding'>

/** A cause is named if it moved at least this share of what the largest did. */
const NOTABLE = 0.1

function spanOf(years: readonly number[]): string {
  const [first, last] = [at(years, 0), at(years, -1)]
  if (last - first + 1 === years.length) return yearSpan(first, last)
  return years.length <= 3 ? listOf(years.map(String)) : `${plural(years.length, 'year')} from ${yearSpan(first, last)}`
}

function balance(between: Between, setting: Setting): string {
  const { roster, currency, rounding } = setting
  const { amount, payerShare, receiverShare, withinSamplingError } = between
  const [payer, receiver] = [roster(between.payer), roster(between.receiver)]
  const [from, to] = [partyPhrase(payer), partyPhrase(receiver)]
  if (amount.value <= rounding) return `On balance nothing passed between ${from} and ${to}.`

  const moved = CAUSES.map((cause) => ({ cause, value: between.causes[cause]?.value ?? 0 }))
  const largest = Math.max(...moved.map(({ value }) => Math.abs(value)))
  const notable = moved.filter(({ value }) => Math.abs(value) >= NOTABLE * largest)
  const { full } = moneyStyle([amount.value, largest], currency)
  const through = (sign: number): string =>
    listOf(
      notable
        .filter(({ value }) => sign * value > 0)
        .sort((a, b) => sign * (b.value - a.value))
        .map(({ cause, value }) => `${causePhrase(cause)} (${full(sign * value)})`),
    )
  const stakeOf = (party: typeof payer): string =>
    stakePhrase(setting, party.name)
      .replace(/\b(?:it|they)\b/, () => partyPhrase(party))
      .replace(/^its\b/, () => `${partyPhrase(party)}'s`)
  const shares = [
    payerShare !== null && `${formatShare(payerShare)} of ${stakeOf(payer)}`,
    receiverShare !== null && `${formatShare(receiverShare)} of ${stakeOf(receiver)}`,
  ].filter((share) => share !== false)
  const error = moneyStyle([amount.se], currency, 2).full(amount.se)
  const certainty = withinSamplingError
    ? `That is within sampling error (± ${error}), so it may as well have been the other way round.`
    : amount.se > rounding && `That is beyond sampling error (± ${error}).`
  const years = between.years.filter(
    (year) => sumBy(Object.values(year.causes), ({ value }) => Math.abs(value)) > rounding,
  )
  const peak = years.reduce((most, year) => (year.amount.value > most.amount.value ? year : most), at(between.years, 0))
  const when = spanOf((years.length > 0 ? years : between.years).map(({ year }) => year))
  return [
    `On balance ${from} paid ${to} ${full(amount.value)}${shares.length > 0 ? `: ${listOf(shares)}` : ''}.`,
    certainty,
    `It passed through ${through(1)}${through(-1) && `, less what came back through ${through(-1)}`}, in ${when}` +
      `${years.length > 1 ? `, and most in ${peak.year} (${full(peak.amount.value)})` : ''}.`,
  ]
    .filter(Boolean)
    .join(' ')
}

function onboarding({ onboarding: found }: Between, setting: Setting): string {
  const { roster, currency, rounding } = setting
  if (found === null)
    return 'Neither joined in these years while the other was in force, so there is no onboarding to judge by.'
  const { effect, share, years } = found
  const [earlier, later] = [roster(found.earlier), roster(found.later)]
  const event = `the onboarding of ${spanOf(years)}, when ${partyPhrase(later)} joined,`
  const whose = `the value of ${partyPhrase(earlier)}`
  if (Math.abs(effect.value) <= rounding)
    return `${capitalised(event)} left ${whose} as it was. This needs no convention.`
  const { full } = moneyStyle([effect.value], currency)
  const size = `${full(Math.abs(effect.value))}${share === null ? '' : `, or ${formatShare(share)} of ${stakePhrase(setting, earlier.name)}`}`
  const doubt = withinNoise(effect) ? ', which is within sampling error of zero' : ''
  return `${capitalised(event)} ${effect.value > 0 ? 'raised' : 'lowered'} ${whose} by ${size}${doubt}. This needs no convention.`
}

/** The answer by the convention, and then the one that needs none. They are text: a page must escape them. */
export function betweenSentences(between: Between, setting: Setting): [string, string] {
  return [balance(between, setting), onboarding(between, setting)]
}
