// All hues come from palettes that were made for colour-blind readers.

import * as Plot from '@observablehq/plot'
import { partyUnder } from '../../../common/generations.js'
import {
  holdsPolicies,
  inPartyOrder,
  type PartyKind,
  partyLabel,
  partyTitle,
  type Roster,
  rosterOf,
} from '../../../common/parties.js'
import type { Subject } from '../data.js'
import { grouped } from '../groups.js'

export const INK = '#1c2733'
export const MUTED = '#5c6875'
export const SLATE = '#8793a0'
export const PALE = '#d5dbe1'
export const GAIN = '#2166ac'
export const LOSS = '#b2182b'

/** From Okabe and Ito's palette, with a wine from Paul Tol's. */
export const DISTINCT = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#882255']
/** For the few cohorts that stand beside a long series. None of them is on the series' ramp. */
const WARM = ['#d55e00', '#e69f00', '#cc79a7', '#882255']

/** Null where each party of the kind gets a hue of its own. */
const KIND_COLOURS: Record<PartyKind, string | null> = {
  cohort: null,
  group: null,
  generation: null,
  estate: SLATE,
  shareholders: INK,
}

export interface Palette {
  roster: Roster
  label: (party: string) => string
  title: (party: string) => string
  of: (party: string) => string
  /** The party that a single cohort counts under. */
  under: (cohort: string) => string
  /** The cohorts that shade from dark to light in joining order. */
  series: string[]
  /** Those with a hue of their own. */
  singles: string[]
  /** Those that hold no policies, such as the shareholders. */
  others: string[]
  /** Everyone, in the order of every chart: the singles, the series and the others. */
  parties: string[]
}

/** One colour for each cohort, the same in every chart and in both runs of a comparison. */
export function paletteOf(subjects: readonly Subject[]): Palette {
  const list = subjects.flatMap(({ generations }) => generations?.list ?? [])
  const generationOf = partyUnder({ by: 'group', list, note: null })
  const under = (cohort: string): string => generationOf(cohort).name
  const products = new Map(
    subjects.flatMap(({ cohorts }) => cohorts.map(({ cohort, product }) => [under(cohort), product])),
  )
  // Planned cohorts are parties before they join, and are taken to continue the last one's series.
  const lastProduct = [...products.values()].at(-1) ?? ''
  const everyone = inPartyOrder(subjects.flatMap(({ roster }) => roster))
  for (const { name } of everyone.filter(holdsPolicies)) if (!products.has(name)) products.set(name, lastProduct)
  const others = everyone.filter((party) => !holdsPolicies(party))
  const roster = rosterOf(everyone)
  const names = [...products.keys()]
  const [commonest = []] = [...grouped(names, (name) => products.get(name)).values()].sort(
    (a, b) => b.length - a.length,
  )
  const many = names.length - commonest.length <= WARM.length ? commonest : names
  const series = names.length <= DISTINCT.length ? [] : many
  const singles = names.filter((name) => !series.includes(name))
  const ramp = Plot.scale({ color: { type: 'linear', scheme: 'viridis', domain: [0, 1] } })
  const colours = new Map<string, string | undefined>([
    ...series.map((name, index): [string, string] => [name, ramp.apply(0.12 + (0.74 * index) / (series.length - 1))]),
    ...singles.map((name, index) => [name, (series.length > 0 ? WARM : DISTINCT)[index]] as const),
  ])
  return {
    roster,
    label: (party) => partyLabel(roster(party)),
    title: (party) => partyTitle(roster(party)),
    of: (party) => KIND_COLOURS[roster(party).kind] ?? colours.get(party) ?? colours.get(under(party)) ?? SLATE,
    under,
    series,
    singles,
    others: others.map(({ name }) => name),
    parties: [...singles, ...series, ...others.map(({ name }) => name)],
  }
}
