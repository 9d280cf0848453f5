import type { Cause } from '../common/causes.js'
import {
  common,
  type Generations,
  type GroupingOptions,
  generationsOf,
  type Joiner,
  type Labelled,
  labelled,
} from '../common/generations.js'
import { canonicalJson } from '../common/hash.js'
import type { Labels } from '../common/labels.js'
import { sumBy } from '../common/numbers.js'
import { inPartyOrder, isSameParty, type Party, SHAREHOLDERS } from '../common/parties.js'
import type { EventType, PortfolioEvent } from '../portfolio/events.js'
import { fold } from '../portfolio/evolve.js'
import { contractsOf, ledgerOf, partiesOf } from '../portfolio/ledger/ledger.js'
import { byYear } from '../portfolio/ledger/years.js'
import type { Estimate } from '../valuation/estimate.js'
import { describeEvent } from './event-words.js'
import { groupLedger, joinersOf } from './generations.js'
import { type ScenarioChange, scenarioChanges } from './scenario-changes.js'
import { totalsOf } from './totals.js'

/** How a party fared in one run. A group has a term only if all its cohorts have that one. */
export interface PartyOutcome {
  guarantee: number | null
  participation: number | null
  /** Per policy. */
  premium: number | null
  /** All that it was paid, with no interest. For the shareholders, dividends and the final payout. */
  benefits: number
  /** Its total transfer in the money of the start. */
  transfer: Estimate
  causes: Partial<Record<Cause, Estimate>>
  ended: boolean
}

/** The first events that differ, in plain words. Null stands for an event that a run does not have. */
export interface Parting {
  year: number
  event: EventType
  a: string | null
  b: string | null
}

export interface Comparison extends Labelled {
  scenario: ScenarioChange[]
  /** Null if the runs agree in every year that both have recorded. */
  parting: Parting | null
  /** A side is null where the party is not in that run. */
  parties: { party: string; a: PartyOutcome | null; b: PartyOutcome | null }[]
}

type History = readonly PortfolioEvent[]

/** What happened, without the scenario and the engine behind it. */
function outcomeOf({ type, data }: PortfolioEvent): unknown {
  if (type === 'ScenarioAmended' || type === 'EngineChanged') return undefined
  if (type === 'PortfolioOpened') return [data.assets, data.shortRate, data.cohorts]
  // How many steps the solver took is no part of the history.
  return type === 'TermsSolved' ? data.terms : data
}

function partingIn(year: number, a: History, b: History): Parting | undefined {
  // Each type is placed by its position in a year that has it, so that the earliest difference is the one named.
  // At one position, an event that the other year lacks comes first: it is the cause, such as a change of rules.
  const isShared = ({ type }: PortfolioEvent): number =>
    Number([a, b].every((events) => events.some((event) => event.type === type)))
  const inOrder = [a, b]
    .flatMap((events) => [...events.filter((event) => outcomeOf(event) !== undefined).entries()])
    .sort(([first, x], [second, y]) => first - second || isShared(x) - isShared(y))
  for (const [, { type }] of inOrder) {
    const [ours, theirs] = [a, b].map((events) => events.find((event) => event.type === type))
    if (canonicalJson(ours && outcomeOf(ours)) === canonicalJson(theirs && outcomeOf(theirs))) continue
    return { year, event: type, a: ours ? describeEvent(ours) : null, b: theirs ? describeEvent(theirs) : null }
  }
  return undefined
}

function partingOf(a: History, b: History): Parting | null {
  const [ours, theirs] = [a, b].map((events) => new Map(byYear(events).map((each) => [each.year, each.events])))
  if (!ours || !theirs) return null
  const lastShared = Math.min(Math.max(...ours.keys()), Math.max(...theirs.keys()))
  const first = Math.min(...ours.keys(), ...theirs.keys())
  for (let year = first; year <= lastShared; year++) {
    const parting = partingIn(year, ours.get(year) ?? [], theirs.get(year) ?? [])
    if (parting) return parting
  }
  return null
}

function outcomesOf(
  history: History,
  generations: Generations,
): { parties: Party[]; of: (party: Party) => PartyOutcome | null } {
  const ledger = groupLedger(ledgerOf(history), generations)
  const members = new Map(generations.list.map(({ name, cohorts }) => [name, cohorts]))
  const contracts = new Map(contractsOf(history).map((contract) => [contract.name, contract]))
  const parties = partiesOf(ledger)
  const of = (wanted: Party): PartyOutcome | null => {
    if (!parties.some((each) => isSameParty(each, wanted))) return null
    const party = wanted.name
    const { total, causes, ended } = totalsOf(party, ledger, 'start')
    const own = (members.get(party) ?? []).flatMap((cohort) => contracts.get(cohort) ?? [])
    const term = (key: 'guarantee' | 'participation'): number | null =>
      common(own.map((contract) => ('guarantee' in contract ? contract[key] : null)))
    const premium = common(own.map((contract) => contract.premium ?? null))
    const benefits = sumBy(ledger, ({ parties }) => parties.get(party)?.paidOut ?? 0)
    const terms = { guarantee: term('guarantee'), participation: term('participation'), premium }
    return { ...terms, benefits, transfer: total, causes, ended }
  }
  return { parties, of }
}

/** Two runs are grouped alike: a cohort goes by its group in the first, or failing that in the second. */
export function sharedLabels(a: Labels, b: Labels): Labels {
  const agree = a.currency === undefined || b.currency === undefined || a.currency === b.currency
  return { currency: agree ? (a.currency ?? b.currency) : undefined, groups: { ...b.groups, ...a.groups } }
}

/** Each cohort of either once. */
export function sharedJoiners(a: readonly Joiner[], b: readonly Joiner[]): Joiner[] {
  const names = new Set(a.map(({ name }) => name))
  return [...a, ...b.filter(({ name }) => !names.has(name))]
}

/** Two histories side by side. The scenarios are the latest, with every amendment. */
export function compareHistories(
  a: History,
  b: History,
  { by, labels = {} }: GroupingOptions & { labels?: Labels } = {},
): Comparison {
  const generations = generationsOf(sharedJoiners(joinersOf(a), joinersOf(b)), labels, by)
  const [ours, theirs] = [outcomesOf(a, generations), outcomesOf(b, generations)]
  const parties = inPartyOrder([...ours.parties, ...theirs.parties, { name: SHAREHOLDERS, kind: 'shareholders' }])
  return {
    scenario: scenarioChanges(fold(undefined, a).scenario, fold(undefined, b).scenario),
    parting: partingOf(a, b),
    parties: parties.map((party) => ({ party: party.name, a: ours.of(party), b: theirs.of(party) })),
    ...labelled(labels, generations),
  }
}
