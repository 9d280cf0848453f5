// Does one party pay for another on average? The mean flow between them, and the figure that needs no convention.
import { type Cause, causePhrase, causesIn, shownCauses } from '../../common/causes.js'
import { listOf } from '../../common/format.js'
import type { Generation, GroupingOptions, Joiner } from '../../common/generations.js'
import { sumBy } from '../../common/numbers.js'
import { ESTATE, FUND_PARTIES, holdsPolicies, partyPhrase } from '../../common/parties.js'
import { timelineOf } from '../../scenario/timeline.js'
import { selectMeanFlows, selectMeanOnboarding } from '../../store/ensembles/between.js'
import { getEnsemble } from '../../store/ensembles/listing.js'
import { type EnsembleDefinition, selectDefinition } from '../../store/ensembles/registry.js'
import { type EnsembleResults, type Mean, type Part, selectResults } from '../../store/ensembles/results.js'
import { withoutErrors } from '../../store/ensembles/starts.js'
import { selectLabels } from '../../store/labels.js'
import { inSnapshot } from '../../store/projections/read.js'
import type { Store } from '../../store/store.js'
import type { Db } from '../../store/tables.js'
import { pairNamed } from '../party-names.js'
import { THE_REST } from './fortunes.js'
import { isClear, moneyMean, NEGLIGIBLE } from './means.js'
import { premiumCaveat } from './risk-premium.js'

/** Mean present values. Each goes from `payer` to `receiver`, and is negative where it goes the other way. */
export interface MeanBetween extends Record<Part, Mean> {
  /** The one that pays the decided part. Where that is nothing, the two are in the order given. */
  payer: string
  receiver: string
  causes: Partial<Record<Cause, Mean>>
  /** What the onboardings in the later one's years did to the earlier one's value. Null if there are none. */
  onboarding: { earlier: string; later: string; years: number[]; effect: Mean } | null
}

type Pair = [Generation, Generation]

async function onboardingOf(
  db: Db,
  { ensemble, startYear, lastYear, parties }: EnsembleResults,
  pair: Pair,
  joiners: readonly (Joiner & { term: number })[],
): Promise<MeanBetween['onboarding']> {
  const known = new Map(joiners.map((joiner) => [joiner.name, joiner]))
  // The shareholders and the estate are there before anyone, and to the end.
  const joins = (party: string): number => known.get(party)?.joins ?? Number.NEGATIVE_INFINITY
  const isThere = (party: string, year: number): boolean =>
    joins(party) < year && year - (known.get(party)?.joins ?? year) < (known.get(party)?.term ?? 1)
  const first = ({ cohorts }: Generation): number => Math.min(...cohorts.map(joins))
  const [earlier, later] = first(pair[1]) < first(pair[0]) ? [pair[1], pair[0]] : pair
  const moments = [...new Set(later.cohorts.map(joins))]
    .filter((year) => year >= startYear && year <= lastYear && parties.some(({ party }) => party === later.name))
    .flatMap((year) => earlier.cohorts.filter((party) => isThere(party, year)).map((party) => ({ party, year })))
  const effect = moments.length > 0 ? await selectMeanOnboarding(db, ensemble, moments) : null
  const years = [...new Set(moments.map(({ year }) => year))].sort((a, b) => a - b)
  return effect && { earlier: earlier.name, later: later.name, years, effect }
}

function sentencesOf(between: MeanBetween, pair: Pair, results: EnsembleResults): string[] {
  const { decided, rest, causes, onboarding } = between
  const { currency, scenario, parties } = results
  const phrase = (name: string): string => partyPhrase(pair[name === pair[0].name ? 0 : 1])
  const [from, to] = [phrase(between.payer), phrase(between.receiver)]
  const negligible = NEGLIGIBLE * sumBy(parties, ({ outcome }) => Math.abs(outcome.stake))
  const isNothing = ({ value, se }: Mean): boolean => Math.abs(value) <= negligible && (se ?? 0) <= negligible
  const size = (mean: Mean): string => moneyMean({ ...mean, value: Math.abs(mean.value) }, currency)
  const doubt = (mean: Mean): string =>
    mean.se === null || isClear(mean) ? '' : ', which is within two standard errors of zero'
  const chief = causesIn('decided').reduce((most, cause) =>
    (causes[cause]?.value ?? 0) > (causes[most]?.value ?? 0) ? cause : most,
  )
  const [restFrom, restTo] = rest.value < 0 ? [to, from] : [from, to]
  const effectOf = ({ earlier, later, years, effect }: NonNullable<typeof onboarding>): string =>
    `On average the onboarding of ${listOf(years.map(String), 3)}, when ${phrase(later)} joined, ${
      isNothing(effect)
        ? `left the value of ${phrase(earlier)} as it was`
        : `${effect.value > 0 ? 'raised' : 'lowered'} the value of ${phrase(earlier)} by ${size(effect)}${doubt(effect)}`
    }. This needs no convention.`
  return [
    isNothing(decided)
      ? `On average, terms and decisions moved nothing between ${from} and ${to}.`
      : `On average, terms and decisions moved a present value of ${size(decided)} from ${from} to ${to}${doubt(decided) || `, chiefly through ${causePhrase(chief)}`}.`,
    !isNothing(decided) && isClear(decided) && premiumCaveat(scenario),
    !isNothing(rest) && `${THE_REST}. It moved ${size(rest)} from ${restFrom} to ${restTo}${doubt(rest)}.`,
    onboarding
      ? effectOf(onboarding)
      : 'Neither joined in these years while the other was in force, so there is no onboarding to judge by.',
  ].filter((sentence) => sentence !== false)
}

export async function auditBetween(
  store: Store,
  ensemble: string,
  names: readonly string[],
  by: GroupingOptions['by'],
): Promise<EnsembleResults & { sentences: string[]; between?: MeanBetween }> {
  return inSnapshot((await store.database()).db, async (db) => {
    await getEnsemble(db, ensemble)
    const { scenario } = (await selectDefinition(db, ensemble)) as EnsembleDefinition
    const joiners = timelineOf(scenario).offers
    const others = FUND_PARTIES.filter(({ name }) => name !== ESTATE || scenario.bonus)
    const { pair, generations, doubts } = pairNamed(
      names,
      { joiners, labels: await selectLabels(db, ensemble), others },
      by,
    )
    const whole = await selectResults(db, ensemble, generations)
    const results = {
      ...whole,
      parties: whole.parties.filter(({ party }) => pair.some(({ name }) => name === party)),
      ...(whole.generations && { generations: { ...generations, list: pair.filter(holdsPolicies) } }),
    }
    if (whole.recorded === 0) return { ...results, sentences: [] }
    const flows = await selectMeanFlows(db, ensemble, pair[0].cohorts, pair[1].cohorts)
    const isReversed = (flows.get('decided')?.value ?? 0) < 0
    const flow = (key: Cause | Part): Mean => {
      const { value, se } = flows.get(key) ?? { value: 0, se: whole.recorded > 1 ? 0 : null }
      return { value: isReversed ? 0 - value : value, se }
    }
    const found: MeanBetween = {
      payer: pair[isReversed ? 1 : 0].name,
      receiver: pair[isReversed ? 0 : 1].name,
      decided: flow('decided'),
      rest: flow('rest'),
      causes: Object.fromEntries(shownCauses((cause) => flows.has(cause)).map((cause) => [cause, flow(cause)])),
      onboarding: await onboardingOf(db, results, pair, joiners),
    }
    const between = whole.starts ? withoutErrors(found) : found
    return { ...results, between, sentences: [...sentencesOf(between, pair, results), ...doubts] }
  })
}
