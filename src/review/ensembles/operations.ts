import { InputError } from '../../common/errors.js'
import { type GroupingOptions, NOUNS } from '../../common/generations.js'
import { nearest } from '../../common/nearest.js'
import { sumBy } from '../../common/numbers.js'
import { inPartyOrder, isSameParty, type Party, type Roster } from '../../common/parties.js'
import { type Pairs, readEnsemblePair } from '../../store/ensembles/pairs.js'
import { type EnsembleResults, type Frequency, type Mean, readEnsembleResults } from '../../store/ensembles/results.js'
import { type StoreOptions, withStore } from '../../store/open.js'
import { type ScenarioChange, scenarioChanges } from '../scenario-changes.js'
import { rosterOfEnsemble } from './roster.js'
import { ensembleSentences } from './sentences.js'

export interface EnsembleAudit extends EnsembleResults {
  /** The one party that `parties` and the cohorts' fans are narrowed to. */
  cohort: string | null
  /** The main findings. */
  sentences: string[]
}

/** Each difference is B less A. */
export interface EnsembleDiff {
  a: EnsembleResults
  b: EnsembleResults
  scenario: ScenarioChange[]
  /** The histories that met the same draws in both, which the standard errors of the differences allow for. */
  paired: number
  defaultFrequency: Mean | null
  /** Mean total transfers. A side is null where the party took part in none of its histories. */
  parties: { party: string; a: Mean | null; b: Mean | null; difference: Mean | null }[]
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

/** The distribution over an ensemble's histories: of defaults, terms, equity and transfers. */
export async function auditEnsemble(
  ensemble: string,
  options: StoreOptions & GroupingOptions & { cohort?: string | undefined } = {},
): Promise<EnsembleAudit> {
  const { cohort = null } = options
  const by = cohort !== null && options.by === 'auto' ? undefined : options.by
  const whole = await withStore(options, (store) => readEnsembleResults(store, ensemble, by))
  const results = cohort === null ? whole : narrowed(whole, cohort)
  return { ...results, cohort, sentences: ensembleSentences(results, rosterOfEnsemble(results), cohort) }
}

interface Side {
  mean: Mean | null
  histories: number
}

/** Paired histories bring the variance that was measured on them, and each of the others that of its own ensemble. */
function difference(a: Side, b: Side, pairs: Pairs, key: string | null): Mean | null {
  if (a.mean === null || b.mean === null) return null
  const value = b.mean.value - a.mean.value
  if (a.mean.se === null || b.mean.se === null) return { value, se: null }
  const unpaired = sumBy([a, b], ({ mean, histories }) => (mean?.se ?? 0) ** 2 * (1 - pairs.count / histories))
  return { value, se: Math.sqrt(unpaired + (pairs.variances.get(key) ?? 0)) }
}

function asMean({ value, of }: Frequency, isSample: boolean): Mean {
  return { value, se: isSample && of > 1 ? Math.sqrt((value * (1 - value)) / (of - 1)) : null }
}

/** Two ensembles side by side. */
export async function diffEnsembles(
  first: string,
  second: string,
  options: StoreOptions & GroupingOptions = {},
): Promise<EnsembleDiff> {
  const { a, b, pairs } = await withStore(options, (store) => readEnsemblePair(store, first, second, options.by))
  const defaults = ({ defaultFrequency, recorded, starts }: EnsembleResults): Side => ({
    mean: defaultFrequency && asMean(defaultFrequency, !starts),
    histories: recorded,
  })
  const [inA, inB] = [rosterOfEnsemble(a), rosterOfEnsemble(b)]
  const transfer = ({ parties, recorded }: EnsembleResults, roster: Roster, wanted: Party): Side => ({
    mean: parties.find(({ party }) => isSameParty(roster(party), wanted))?.total.mean ?? null,
    histories: recorded,
  })
  const everyone = inPartyOrder([
    ...a.parties.map(({ party }) => inA(party)),
    ...b.parties.map(({ party }) => inB(party)),
  ])
  return {
    a,
    b,
    scenario: scenarioChanges(a.scenario, b.scenario),
    paired: pairs.count,
    defaultFrequency: difference(defaults(a), defaults(b), pairs, null),
    parties: everyone.map((party) => {
      const [ours, theirs] = [transfer(a, inA, party), transfer(b, inB, party)]
      return {
        party: party.name,
        a: ours.mean,
        b: theirs.mean,
        difference: difference(ours, theirs, pairs, party.name),
      }
    }),
  }
}
