// Which party a user means by a name: a cohort, a group, a year of joining, or one that holds no policies.
import { InputError } from '../common/errors.js'
import {
  type Generation,
  type Generations,
  GROUPINGS,
  type GroupingOptions,
  generationsOf,
  type Joiner,
  NOUNS,
} from '../common/generations.js'
import type { Labels } from '../common/labels.js'
import { nearest } from '../common/nearest.js'
import { type Party, partyPhrase } from '../common/parties.js'

/** Who is in a run or an ensemble. `others` hold no policies. */
export interface Membership {
  joiners: readonly Joiner[]
  labels: Labels
  others: readonly Party[]
}

export interface NamedParty {
  party: Generation
  /** The grouping in which it is a party. */
  generations: Generations
  /** Where the name could have meant something else too. */
  doubt: string | undefined
}

/** Unless `by` says which is meant, a cohort comes before a group, and that before a year. */
export function partyNamed(
  name: string,
  { joiners, labels, others }: Membership,
  by: GroupingOptions['by'],
  field: string,
): NamedParty {
  const isOpen = by === undefined || by === 'auto'
  const all = (isOpen ? GROUPINGS : [by]).map((each) => generationsOf(joiners, labels, each))
  const [found, ...rivals] = all.flatMap((generations) =>
    generations.list
      .filter((party) => party.name === name && !(isOpen && generations.by === 'group' && party.kind !== 'group'))
      .map((party) => ({ party, generations })),
  )
  if (found) {
    const rival = rivals.find(({ party }) => party.cohorts.join('\n') !== found.party.cohorts.join('\n'))
    const doubt =
      rival &&
      `"${name}" is taken as ${partyPhrase(found.party)}; for ${partyPhrase(rival.party)}, add --by ${rival.generations.by}.`
    return { ...found, doubt }
  }
  const other = others.find((party) => party.name === name)
  if (other)
    return { party: { ...other, cohorts: [name] }, generations: generationsOf(joiners, labels, by), doubt: undefined }
  const names = new Set([...all.flatMap(({ list }) => list), ...others].map((party) => party.name))
  const kind = isOpen ? (field === '--cohort' ? 'cohort' : 'party') : NOUNS[by]
  const message = `the run has no ${kind} "${name}"; the nearest are ${nearest(name, [...names], 5).join(', ')}`
  throw new InputError({ field, message })
}

/** The two parties of `--between`, and a grouping in which both are parties. */
export function pairNamed(
  names: readonly string[],
  membership: Membership,
  by: GroupingOptions['by'],
): { pair: [Generation, Generation]; generations: Generations; doubts: string[] } {
  const field = '--between'
  const [a, b, ...more] = Array.isArray(names) ? names.map((name) => partyNamed(`${name}`, membership, by, field)) : []
  if (a === undefined || b === undefined || more.length > 0) {
    throw new InputError({
      field,
      message: 'needs two parties, as in --between 2025 2031 or --between 2025 shareholders',
    })
  }
  const pair: [Generation, Generation] = [a.party, b.party]
  const shared = a.party.cohorts.find((cohort) => b.party.cohorts.includes(cohort))
  if (shared !== undefined) {
    const why = a.party.name === b.party.name ? `both are "${a.party.name}"` : `"${shared}" is in both`
    throw new InputError({ field, message: `needs two different parties, but ${why}` })
  }
  const groups = pair.filter(({ kind }) => kind === 'group' || kind === 'generation')
  const singles = generationsOf(membership.joiners, membership.labels)
  const rest = singles.list.filter(({ name }) => !groups.some(({ cohorts }) => cohorts.includes(name)))
  const mixed: Generations = groups.length === 0 ? singles : { by: 'group', list: [...groups, ...rest], note: null }
  const generations = by === undefined || by === 'auto' ? mixed : a.generations
  return { pair, generations, doubts: [a.doubt, b.doubt].flatMap((doubt) => doubt ?? []) }
}
