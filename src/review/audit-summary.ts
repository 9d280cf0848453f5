import { type Cause, shownCauses } from '../common/causes.js'
import { InputError } from '../common/errors.js'
import { nearest } from '../common/nearest.js'
import { sumBy } from '../common/numbers.js'
import { partyPhrase, rosterOf } from '../common/parties.js'
import type { PortfolioEvent } from '../portfolio/events.js'
import { type BridgeYear, bridgeOf } from './bridge.js'
import { type Flow, flowsByParty } from './flows.js'
import { type LedgerYear, ledgerOf, partiesOf } from './ledger.js'
import { sentencesOf } from './sentences.js'
import { type Money, type PartyTotals, totalsOf } from './totals.js'
import { selectYears } from './years.js'

export interface AuditScope {
  /** One cohort, `estate` or `shareholders`. It adds the bridge. */
  cohort?: string | undefined
  year?: number | undefined
}

export interface AuditSummary {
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
}

/** Pairs grow with the square of the parties. This many holds every pair of 141. */
const MAX_FLOWS = 10_000

/** The identities of the audit hold to this share of the money involved. */
const ROUNDING = 1e-9

const CONVENTION = 'By convention, within a year and cause each loser pays each gainer in proportion to the gains.'

const NOTES: Record<Money, string[]> = {
  start: [
    'An opening claim counts as paid in. Sums over years add up amount_at_start.',
    "Their standard errors are upper bounds: the years' errors are added up, except where they cancel because one " +
      "year's closing value is the next year's opening. So the total of a party that has ended is exact.",
  ],
  year: [
    'Paid in is the opening claim and every premium up to this year, with no interest.',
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

function yearsOfParty(ledger: readonly LedgerYear[], cohort: string): LedgerYear[] {
  const years = ledger.filter(({ parties }) => parties.has(cohort))
  if (years.length > 0) return years
  const names = nearest(
    cohort,
    partiesOf(ledger).map(({ name }) => name),
    5,
  ).join(', ')
  throw new InputError({ field: '--cohort', message: `the run has no cohort "${cohort}"; the nearest are ${names}` })
}

/** Who paid whom, when and why, from a run's events alone. */
export function summariseAudit(history: readonly PortfolioEvent[], { cohort, year }: AuditScope = {}): AuditSummary {
  const whole = ledgerOf(history)
  const roster = rosterOf(partiesOf(whole))
  const years = selectYears(whole, year)
  const own = cohort === undefined ? [] : selectYears(yearsOfParty(whole, cohort), year, partyPhrase(roster(cohort)))
  const money = year === undefined ? 'start' : 'year'
  const soFar = whole.filter((each) => year === undefined || each.year <= year)
  const names = partiesOf(years).map(({ name }) => name)
  const everyone = names.map((party) => totalsOf(party, soFar, money))
  const subject = everyone.find(({ party }) => party === cohort)
  const parties = subject ? [subject] : everyone
  const flowsOf = flowsByParty(years, names, money)
  const ownFlows = subject && flowsOf(subject.party)
  const { flows, pairs } = ownFlows ? { flows: ownFlows, pairs: ownFlows.length } : allFlows(names, flowsOf)
  const rounding = ROUNDING * sumBy(everyone, ({ paidIn }) => Math.abs(paidIn))
  return {
    cohort: cohort ?? null,
    year: year ?? null,
    money,
    sentences: sentencesOf({ years, money, parties: everyone, roster, flowsOf, rounding }, subject),
    notes: [CONVENTION, ...NOTES[money]],
    causes: shownCauses((cause) => parties.some(({ causes }) => causes[cause]?.value)),
    parties,
    flows,
    flowsOmitted: pairs - flows.length,
    bridge: cohort === undefined ? null : bridgeOf(own, cohort),
  }
}
