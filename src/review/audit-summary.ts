import { type Cause, shownCauses } from '../common/causes.js'
import { InputError } from '../common/errors.js'
import {
  type Generation,
  type Generations,
  type GroupingOptions,
  generationsOf,
  type Labelled,
  labelled,
  NOUNS,
} from '../common/generations.js'
import type { Labels } from '../common/labels.js'
import { at, sumBy } from '../common/numbers.js'
import { holdsPolicies, partyPhrase, type Roster, rosterOf } from '../common/parties.js'
import type { PortfolioEvent } from '../portfolio/events.js'
import { type LedgerYear, ledgerOf, partiesOf } from '../portfolio/ledger/ledger.js'
import { type Money, unevennessOf } from '../portfolio/ledger/outcomes.js'
import { selectYears } from '../portfolio/ledger/years.js'
import type { Estimate } from '../valuation/estimate.js'
import { type Between, betweenOf, type Side } from './between.js'
import { betweenSentences } from './between-words.js'
import { type BridgeYear, bridgeOf } from './bridge.js'
import { type Flow, flowsByParty } from './flows.js'
import { groupLedger, joinersOf } from './generations.js'
import { type Membership, pairNamed, partyNamed } from './party-names.js'
import { framed, sentencesOf } from './sentences.js'
import { type PartyTotals, totalsOf } from './totals.js'

export interface AuditScope extends GroupingOptions {
  /** Two parties, to learn whether one paid for the other. */
  between?: readonly [string, string] | undefined
  /** One cohort or group, `estate` or `shareholders`. It adds the bridge. */
  cohort?: string | undefined
  year?: number | undefined
}

export interface AuditSummary extends Labelled {
  cohort: string | null
  year: number | null
  /** The money of `parties` and `flows`: that of the run's start, unless one year was asked for. */
  money: Money
  /** Who gained and lost most, through which cause and from whom. */
  sentences: string[]
  /** How to read the figures. */
  notes: string[]
  /** The causes that moved anything: first what was decided, then what happened. */
  causes: Cause[]
  parties: PartyTotals[]
  /** Net for each pair, largest first. */
  flows: Flow[]
  /** How many of the smallest pairs a very wide book leaves out of `flows`. */
  flowsOmitted: number
  bridge: BridgeYear[] | null
  /** How far the cohorts' or groups' shares of their stakes lie apart, over all of them and the years of `parties`. */
  unevenness: { all: Estimate; decided: Estimate }
  /** With `between`. `parties` and `flows` are then those of the two. */
  between?: Between
}

/** Pairs grow with the square of the parties. This many holds every pair of 141. */
const MAX_FLOWS = 10_000

/** The identities of the audit hold to this share of the money involved. */
const ROUNDING = 1e-9

const CONVENTION = 'By convention, within a year and cause each loser pays each gainer in proportion to the gains.'

const BOUNDS = 'Standard errors are upper bounds.'

const WITHIN = 'What cohorts that are taken together paid each other drops out.'

const NOTES: Record<Money, string[]> = {
  start: [
    'A stake is what was paid in, an opening claim included, and the premiums still to come. Sums over years add up amount_at_start.',
    "Their standard errors are upper bounds: the years' errors are added up, except where they cancel because one " +
      "year's closing value is the next year's opening. So the total of a party that has ended is exact.",
  ],
  year: [
    'A stake is the opening claim and every premium so far, with no interest, and the premiums still to come.',
    "The standard error of a total is taken as the sum of its parts' errors, which is an upper bound.",
  ],
}

function allFlows(parties: readonly string[], flowsOf: (party: string) => Flow[]): { flows: Flow[]; pairs: number } {
  let [flows, pairs]: [Flow[], number] = [[], 0]
  for (const party of parties) {
    const received = flowsOf(party).filter(({ receiver }) => receiver === party)
    pairs += received.length
    flows = [...flows, ...received].sort((a, b) => b.amount - a.amount).slice(0, MAX_FLOWS)
  }
  return { flows, pairs }
}

interface Subjects {
  generations: Generations
  pair?: [Generation, Generation]
  doubts: string[]
}

function subjectsOf(membership: Membership, { cohort, between, by }: AuditScope): Subjects {
  if (between !== undefined) {
    if (cohort !== undefined) throw new InputError({ field: '--between', message: 'cannot be used with --cohort' })
    return pairNamed(between, membership, by)
  }
  if (cohort === undefined) return { generations: generationsOf(membership.joiners, membership.labels, by), doubts: [] }
  const { generations, doubt } = partyNamed(cohort, membership, by, '--cohort')
  return { generations, doubts: doubt === undefined ? [] : [doubt] }
}

function flowOf({ payer, receiver, amount, causes }: Between): Flow[] {
  const values = Object.fromEntries(Object.entries(causes).map(([cause, { value }]) => [cause, value]))
  return amount.value === 0 ? [] : [{ payer, receiver, amount: amount.value, causes: values }]
}

/** The audit, and what each name in it stands for. */
export function auditOf(
  history: readonly PortfolioEvent[],
  scope: AuditScope,
  labels: Labels,
): { summary: AuditSummary; roster: Roster } {
  const { cohort, year } = scope
  const [singles, joiners] = [ledgerOf(history), joinersOf(history)]
  const others = partiesOf(singles).filter((party) => !holdsPolicies(party))
  const { generations, pair, doubts } = subjectsOf({ joiners, labels, others }, scope)
  const whole = groupLedger(singles, generations)
  const roster = rosterOf([...generations.list, ...partiesOf(whole)])
  const years = selectYears(whole, year)
  const yearsOf = (party: string): LedgerYear[] =>
    selectYears(
      whole.filter(({ parties }) => parties.has(party)),
      year,
      partyPhrase(roster(party)),
    )
  const own = cohort === undefined ? [] : yearsOf(cohort)
  const money: Money = year === undefined ? 'start' : 'year'
  const soFar = whole.filter((each) => year === undefined || each.year <= year)
  const names = partiesOf(years).map(({ name }) => name)
  const everyone = names.map((party) => totalsOf(party, soFar, money))
  const flowsOf = flowsByParty(years, names, money)
  const rounding = ROUNDING * sumBy(everyone, ({ paidIn }) => Math.abs(paidIn))
  const noun = NOUNS[generations.by]
  const findings = { years, money, parties: everyone, roster, flowsOf, rounding, noun, currency: labels.currency }
  const holders = everyone.filter(({ party }) => holdsPolicies(roster(party)))
  const unevenness = {
    all: unevennessOf(holders.map(({ stake, total }) => ({ stake, amount: total }))),
    decided: unevennessOf(holders.map(({ stake, decided }) => ({ stake, amount: decided }))),
  }
  const summary = (parties: PartyTotals[], sentences: string[], flows: Flow[], pairs = flows.length): AuditSummary => ({
    cohort: cohort ?? null,
    year: year ?? null,
    money,
    sentences,
    notes: [
      ...doubts,
      CONVENTION,
      ...(generations.by === 'cohort' ? [] : [WITHIN]),
      ...(pair ? [BOUNDS] : NOTES[money]),
    ],
    causes: shownCauses((cause) => parties.some(({ causes }) => causes[cause]?.value)),
    parties,
    flows,
    flowsOmitted: pairs - flows.length,
    bridge: cohort === undefined ? null : bridgeOf(own, cohort),
    unevenness,
    ...labelled(labels, pair ? { ...generations, list: pair.filter(holdsPolicies) } : generations),
  })
  if (pair) {
    const totals = pair.map(({ name }) => totalsOf(name, soFar, money))
    const side = (index: 0 | 1): Side => ({ ...pair[index], stake: at(totals, index).stake })
    const between = betweenOf(selectYears(singles, year), [side(0), side(1)], joiners, money)
    const sentences = framed(findings, betweenSentences(between, findings), totals)
    return { summary: { ...summary(totals, sentences, flowOf(between)), between }, roster }
  }
  const subject = everyone.find(({ party }) => party === cohort)
  if (subject) return { summary: summary([subject], sentencesOf(findings, subject), flowsOf(subject.party)), roster }
  const { flows, pairs } = allFlows(names, flowsOf)
  return { summary: summary(everyone, sentencesOf(findings), flows, pairs), roster }
}

/** Who paid whom, when and why, from a run's events alone. */
export function summariseAudit(
  history: readonly PortfolioEvent[],
  scope: AuditScope = {},
  labels: Labels = {},
): AuditSummary {
  return auditOf(history, scope, labels).summary
}
