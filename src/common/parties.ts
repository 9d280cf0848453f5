// Who has a share in the fund. The terminal and the page take each party's kind, order and words from here.
import { plainText } from './format.js'

/** In the order of every table and chart. */
const KINDS = ['cohort', 'group', 'generation', 'estate', 'shareholders'] as const
export type PartyKind = (typeof KINDS)[number]

export interface Party {
  /** As events, tables and JSON have it. */
  name: string
  kind: PartyKind
}

export const SHAREHOLDERS = 'shareholders'

/** With `bonus`: what belongs to the policyholders as a whole, and to no cohort yet. */
export const ESTATE = 'estate'

interface Traits {
  /** The name of a party that a fund has only one of. Null where the scenario names them, as it does cohorts. */
  fixedName: string | null
  /** In a column or a legend. */
  label: (name: string) => string
  /** Standing alone. A cohort is often named after a year, and would be taken for one without the word. */
  title: (name: string) => string
  /** In a sentence. */
  phrase: (name: string) => string
  pronoun: string
  possessive: string
  /** What its gain is a share of. */
  stake: string
  /** The headings of its own money, for a page and for the narrower terminal. */
  paidIn: { long: string; short: string }
  paidOut: { long: string; short: string }
  /** Whether a negative payment is a refund, which lowers what it paid in. If not, it is a payout. */
  isRefunded: boolean
}

function policyholders(title: string): Traits {
  return {
    fixedName: null,
    label: plainText,
    title: (name) => `${title} ${plainText(name)}`,
    phrase: (name) => `${title.toLowerCase()} ${/^[\p{L}\p{N}_-]+$/u.test(name) ? name : `"${plainText(name)}"`}`,
    pronoun: 'it',
    possessive: 'its',
    stake: 'what it paid in',
    paidIn: { long: 'Premiums', short: 'Premiums' },
    paidOut: { long: 'Benefits', short: 'Benefits' },
    isRefunded: true,
  }
}

const TRAITS: Record<PartyKind, Traits> = {
  cohort: policyholders('Cohort'),
  group: policyholders('Group'),
  // The cohorts that joined in one year.
  generation: policyholders('Generation'),
  estate: {
    fixedName: ESTATE,
    label: () => 'Estate',
    title: () => 'Estate',
    phrase: () => 'the estate',
    pronoun: 'it',
    possessive: 'its',
    stake: 'its opening value',
    paidIn: { long: 'Paid in', short: 'Paid in' },
    paidOut: { long: 'Final payout', short: 'Payout' },
    isRefunded: false,
  },
  shareholders: {
    fixedName: SHAREHOLDERS,
    label: () => 'Shareholders',
    title: () => 'Shareholders',
    phrase: () => 'the shareholders',
    pronoun: 'they',
    possessive: 'their',
    stake: 'the equity they put in',
    paidIn: { long: 'Equity paid in', short: 'Paid in' },
    paidOut: { long: 'Paid out', short: 'Payout' },
    isRefunded: false,
  },
}

/** The parties that a fund has at most one of, in their order. */
export const FUND_PARTIES: readonly Party[] = KINDS.flatMap((kind) => {
  const name = TRAITS[kind].fixedName
  return name === null ? [] : [{ name, kind }]
})

export function cohortParty(name: string): Party {
  return { name, kind: 'cohort' }
}

/** Tells which party a name stands for in one run. */
export type Roster = (name: string) => Party

/**
 * `own` must hold the run's cohorts, planned ones too. They come before the fixed names, because a stored run may
 * have a cohort with a name that was free when it was recorded.
 */
export function rosterOf(own: Iterable<Party>): Roster {
  const known = new Map([...FUND_PARTIES, ...own].map((party) => [party.name, party]))
  return (name) => known.get(name) ?? cohortParty(name)
}

export function traitsOf({ kind }: Pick<Party, 'kind'>): Traits {
  return TRAITS[kind]
}

/** Whether it is one of many that hold policies, and so is ranked, counted and coloured among them. */
export function holdsPolicies(party: Party): boolean {
  return traitsOf(party).fixedName === null
}

export function isSameParty(a: Party, b: Party): boolean {
  return a.name === b.name && a.kind === b.kind
}

export function compareKinds(a: Party, b: Party): number {
  const place = (party: Party): number => (holdsPolicies(party) ? 0 : KINDS.indexOf(party.kind))
  return place(a) - place(b)
}

/** Each party once, by kind, and within a kind in the order given. */
export function inPartyOrder(parties: readonly Party[]): Party[] {
  return [...new Map(parties.map((party) => [`${party.kind} ${party.name}`, party])).values()].sort(compareKinds)
}

export function partyLabel(party: Party): string {
  return traitsOf(party).label(party.name)
}

export function partyTitle(party: Party): string {
  return traitsOf(party).title(party.name)
}

export function partyPhrase(party: Party): string {
  return traitsOf(party).phrase(party.name)
}

/** For a name that can only be a cohort's. */
export const cohortLabel = TRAITS.cohort.label
export const cohortTitle = TRAITS.cohort.title
export const cohortPhrase = TRAITS.cohort.phrase
