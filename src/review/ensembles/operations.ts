import { InputError } from '../../common/errors.js'
import { type GroupingOptions, NOUNS } from '../../common/generations.js'
import { nearest } from '../../common/nearest.js'
import { sumBy } from '../../common/numbers.js'
import { inPartyOrder, isSameParty, type Party, type Roster } from '../../common/parties.js'
import { type Pairs, readEnsemblePair, readScored } from '../../store/ensembles/pairs.js'
import {
  type EnsembleResults,
  type Frequency,
  type Mean,
  type Part,
  readEnsembleResults,
} from '../../store/ensembles/results.js'
import { type StoreOptions, withStore } from '../../store/open.js'
import { type ScenarioChange, scenarioChanges } from '../scenario-changes.js'
import { auditBetween, type MeanBetween } from './between.js'
import { type EnsembleRanking, rankingOf } from './ranking.js'
import { rosterOfEnsemble } from './roster.js'
import { ensembleSentences } from './sentences.js'

export interface EnsembleAudit extends EnsembleResults {
  /** The one party that `parties` and the cohorts' fans are narrowed to. */
  cohort: string | null
  /** The main findings. */
  sentences: string[]
  /** With `between`. `parties` are then those two. */
  between?: MeanBetween
}

/** A side is null where the party took part in none of its histories. */
interface Compared {
  a: Mean | null
  b: Mean | null
  difference: Mean | null
}

/** Each difference is B less A. */
export interface EnsembleDiff extends EnsembleRanking {
  a: EnsembleResults
  b: EnsembleResults
  scenario: ScenarioChange[]
  /** The histories that met the same draws in both, which the standard errors of the differences allow for. */
  paired: number
  defaultFrequency: Mean | null
  /** Mean total transfers divided by the fund's growth, which measure no subsidy, and mean present values. */
  parties: ({ party: string; presentValue: Record<Part, Compared> } & Compared)[]
}

function narrowed(results: EnsembleResults, cohort: string): EnsembleResults {
  const parties = results.parties.filter(({ party }) => party === cohort)
  if (parties.length === 0 && results.recorded > 0) {
    const names = results.parties.map(({ party }) => party)
    const message = `no history has a ${NOUNS[results.generations?.by ?? 'cohort']} "${cohort}"; the nearest are ${nearest(cohort, names, 5).join(', ')}`
    throw new InputError({ field: '--cohort', message })
  }
  const members = results.generations?.list.find(({ name }) => name === cohort)?.cohorts ?? [cohort]
  const fans = Object.entries(results.fans).map(([measure, points]) => [
    measure,
    points.filter((point) => point.cohort === null || members.includes(point.cohort)),
  ])
  const causes = results.causes.filter((cause) => parties[0]?.causes[cause])
  return { ...results, parties, causes, fans: Object.fromEntries(fans) }
}

export interface EnsembleScope extends GroupingOptions {
  /** One cohort or group, `estate` or `shareholders`. */
  cohort?: string | undefined
  /** Two parties, to learn whether one pays for the other on average. */
  between?: readonly [string, string] | undefined
}

/** The distribution over an ensemble's histories: of defaults, terms, equity and transfers. */
export async function auditEnsemble(
  ensemble: string,
  options: StoreOptions & EnsembleScope = {},
): Promise<EnsembleAudit> {
  const { cohort = null, between } = options
  if (between !== undefined) {
    if (cohort !== null) throw new InputError({ field: '--between', message: 'cannot be used with --cohort' })
    return { ...(await withStore(options, (store) => auditBetween(store, ensemble, between, options.by))), cohort }
  }
  const by = cohort !== null && options.by === 'auto' ? undefined : options.by
  const whole = await withStore(options, (store) => readEnsembleResults(store, ensemble, by))
  const results = cohort === null ? whole : narrowed(whole, cohort)
  return { ...results, cohort, sentences: ensembleSentences(whole, rosterOfEnsemble(whole), cohort) }
}

/** Any number of ensembles, by how evenly they treat generations and at what cost. Differences are from the first. */
export async function rankEnsembles(
  names: readonly string[],
  options: StoreOptions & GroupingOptions = {},
): Promise<EnsembleRanking> {
  if (!Array.isArray(names) || names.length === 0)
    throw new InputError('a ranking needs a list of the names of ensembles')
  return rankingOf(await withStore(options, (store) => readScored(store, names, options.by)))
}

interface Side {
  mean: Mean | null
  histories: number
}

/** Paired histories bring the variance that was measured on them, and each of the others that of its own ensemble. */
function difference(a: Side, b: Side, pairs: Pairs, key: string): Mean | null {
  if (a.mean === null || b.mean === null) return null
  const value = b.mean.value - a.mean.value
  if (a.mean.se === null || b.mean.se === null) return { value, se: null }
  const unpaired = sumBy([a, b], ({ mean, histories }) => (mean?.se ?? 0) ** 2 * (1 - pairs.count / histories))
  return { value, se: Math.sqrt(unpaired + (pairs.variances.get(key) ?? 0)) }
}

function asMean({ value, of }: Frequency, isSample: boolean): Mean {
  return { value, se: isSample && of > 1 ? Math.sqrt((value * (1 - value)) / (of - 1)) : null }
}

/** What `diffEnsembles` gives, of two that were read together. */
export function diffOf({ a, b, pairs, scored }: Awaited<ReturnType<typeof readEnsemblePair>>): EnsembleDiff {
  const defaults = ({ defaultFrequency, recorded, starts }: EnsembleResults): Side => ({
    mean: defaultFrequency && asMean(defaultFrequency, !starts),
    histories: recorded,
  })
  const [inA, inB] = [rosterOfEnsemble(a), rosterOfEnsemble(b)]
  function compared(wanted: Party, key: Part | 'total'): Compared {
    const side = ({ parties, recorded }: EnsembleResults, roster: Roster): Side => {
      const own = parties.find(({ party }) => isSameParty(roster(party), wanted))
      return { mean: (key === 'total' ? own?.total : own?.presentValue[key])?.mean ?? null, histories: recorded }
    }
    const [ours, theirs] = [side(a, inA), side(b, inB)]
    return { a: ours.mean, b: theirs.mean, difference: difference(ours, theirs, pairs, `${key} ${wanted.name}`) }
  }
  const everyone = inPartyOrder([
    ...a.parties.map(({ party }) => inA(party)),
    ...b.parties.map(({ party }) => inB(party)),
  ])
  return {
    a,
    b,
    scenario: scenarioChanges(a.scenario, b.scenario),
    paired: pairs.count,
    defaultFrequency: difference(defaults(a), defaults(b), pairs, 'defaults'),
    parties: everyone.map((party) => ({
      party: party.name,
      ...compared(party, 'total'),
      presentValue: { decided: compared(party, 'decided'), rest: compared(party, 'rest') },
    })),
    ...rankingOf(scored),
  }
}

/** Two ensembles side by side. */
export async function diffEnsembles(
  first: string,
  second: string,
  options: StoreOptions & GroupingOptions = {},
): Promise<EnsembleDiff> {
  return diffOf(await withStore(options, (store) => readEnsemblePair(store, first, second, options.by)))
}
