// Cohorts taken together, by their `group` or their year of joining.
import { InputError } from './errors.js'
import { plural } from './format.js'
import { groupOf, type Labels } from './labels.js'
import { cohortParty, type Party, type Roster, rosterOf } from './parties.js'

export const GROUPINGS = ['cohort', 'group', 'year'] as const
export type Grouping = (typeof GROUPINGS)[number]

export interface GroupingOptions {
  /** By default `cohort`. `auto` does as the terminal and the page do, and groups a book of more than 40 cohorts. */
  by?: Grouping | 'auto' | undefined
}

const MOST_COHORTS = 40

export interface Joiner {
  name: string
  joins: number
}

export interface Generation extends Party {
  cohorts: string[]
}

/** Plain data, so that it can go into a result or a page. */
export interface Generations {
  by: Grouping
  /** In the order in which they first join. */
  list: Generation[]
  /** Says that cohorts were taken together, and how. Null if they were not. */
  note: string | null
}

function generationOf({ name, joins }: Joiner, labels: Labels, by: Grouping): Party {
  if (by === 'cohort') return cohortParty(name)
  const group = by === 'group' ? groupOf(labels, name) : undefined
  return group === undefined ? { name: String(joins), kind: 'generation' } : { name: group, kind: 'group' }
}

function gathered(cohorts: readonly Joiner[], labels: Labels, by: Grouping): Generation[] {
  const list = new Map<string, Generation>()
  for (const cohort of cohorts.toSorted((a, b) => a.joins - b.joins)) {
    const party = generationOf(cohort, labels, by)
    const generation = list.get(party.name) ?? { ...party, cohorts: [] }
    generation.cohorts.push(cohort.name)
    list.set(party.name, generation)
  }
  return [...list.values()]
}

/** Under `group`, a cohort that has none goes with the others of its year. */
export function generationsOf(
  cohorts: readonly Joiner[],
  labels: Labels,
  wanted: GroupingOptions['by'] = 'cohort',
): Generations {
  if (wanted !== 'auto' && !GROUPINGS.includes(wanted)) {
    throw new InputError({ field: '--by', message: `must be cohort, group or year, not ${JSON.stringify(wanted)}` })
  }
  const grouped = cohorts.filter(({ name }) => groupOf(labels, name) !== undefined).length
  const usual = cohorts.length <= MOST_COHORTS ? 'cohort' : grouped > 0 ? 'group' : 'year'
  const by = wanted === 'auto' ? usual : wanted
  const list = gathered(cohorts, labels, by)
  // Where each year has one cohort, grouping would only take their names away.
  if (wanted === 'auto' && by === 'year' && list.length === cohorts.length) return generationsOf(cohorts, labels)
  if (by === 'cohort') return { by, list, note: null }
  const how =
    by === 'year'
      ? 'by year of joining'
      : grouped === 0
        ? 'by year of joining, because none has a `group`'
        : `by group${grouped < cohorts.length ? ', or by year of joining where they have none' : ''}`
  const way = wanted === 'auto' ? '; --by cohort shows each one' : ''
  const note = `The ${plural(cohorts.length, 'cohort is', 'cohorts are')} taken together ${how}${way}.`
  return { by, list, note }
}

/** The party that a cohort counts under. Any other party stays itself. */
export function partyUnder({ list }: Generations): Roster {
  const known = new Map(list.flatMap(({ name, kind, cohorts }) => cohorts.map((cohort) => [cohort, { name, kind }])))
  const others = rosterOf([])
  return (party) => known.get(party) ?? others(party)
}

/** The items of each generation that has any, in its order. */
export function byGeneration<Item>(
  { list }: Generations,
  items: readonly Item[],
  cohortOf: (item: Item) => string,
): [generation: Generation, members: Item[]][] {
  const named = new Map(items.map((item) => [cohortOf(item), item]))
  return list.flatMap((generation) => {
    const members = generation.cohorts.flatMap((cohort) => (named.has(cohort) ? [named.get(cohort) as Item] : []))
    return members.length > 0 ? [[generation, members]] : []
  })
}

/** What one entry is called in a heading or a sentence. */
export const NOUNS: Record<Grouping, string> = { cohort: 'cohort', group: 'group', year: 'generation' }

/** What a result says of its labels. A field is left out where it does not apply. */
export interface Labelled {
  currency?: string
  /** Where cohorts are taken together: how, and who is in each party. */
  generations?: Generations
}

export function labelled({ currency }: Labels, generations: Generations): Labelled {
  return { ...(currency !== undefined && { currency }), ...(generations.by !== 'cohort' && { generations }) }
}

/** The heading of a column of cohorts, or of what they are taken together as. */
export function headingOf({ generations }: Labelled): string {
  return { cohort: 'Cohort', group: 'Group', year: 'Generation' }[generations?.by ?? 'cohort']
}

/** What all have in common, or null. */
export function common<Value>([first, ...rest]: readonly Value[]): Value | null {
  return first !== undefined && rest.every((value) => value === first) ? first : null
}
