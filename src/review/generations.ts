// A run's ledger with its cohorts taken together.
import { type Generations, type Joiner, partyUnder } from '../common/generations.js'
import type { PortfolioEvent } from '../portfolio/events.js'
import { contractsOf, type LedgerEntry, type LedgerYear, sidesOf, type Transfer } from '../portfolio/ledger/ledger.js'
import { listCohorts } from '../scenario/entries.js'

/** Every cohort that is a party of the run, with those that a planned valuation foresees. */
export function joinersOf(history: readonly PortfolioEvent[]): Joiner[] {
  const joined = new Map(contractsOf(history).map(({ name, joins }) => [name, joins]))
  const foreseen = history.flatMap(({ type, data }) =>
    type === 'PortfolioValued' ? data.cohorts.filter(({ cohort }) => !joined.has(cohort)) : [],
  )
  const names = new Set(foreseen.map(({ cohort }) => cohort))
  for (const { type, data } of names.size > 0 ? history : []) {
    if (type !== 'PortfolioOpened' && type !== 'ScenarioAmended') continue
    for (const { name, joins } of listCohorts(data.scenario)) if (names.has(name)) joined.set(name, joins)
  }
  return [...joined].map(([name, joins]) => ({ name, joins }))
}

type Amounts = Pick<Transfer, 'amount' | 'amountAtStart'>

function plus(a: Amounts, b: Amounts): Amounts {
  return { amount: a.amount + b.amount, amountAtStart: a.amountAtStart + b.amountAtStart }
}

function withTransfer(transfers: readonly Transfer[], added: Transfer): Transfer[] {
  const old = transfers.find(({ cause }) => cause === added.cause)
  if (old === undefined) return [...transfers, added]
  const [ours, theirs] = [sidesOf(old), sidesOf(added)]
  const sides = { gains: plus(ours.gains, theirs.gains), losses: plus(ours.losses, theirs.losses) }
  return transfers.with(transfers.indexOf(old), { ...old, ...plus(old, added), se: old.se + added.se, sides })
}

const SUMS = [
  'opening',
  'paidIn',
  'expenses',
  'paidOut',
  'injection',
  'closing',
  'premiumsToCome',
  'valuationSe',
] as const

function together(a: LedgerEntry, b: LedgerEntry): LedgerEntry {
  const entry = { ...a, ended: a.ended && b.ended, transfers: b.transfers.reduce(withTransfer, a.transfers) }
  for (const key of SUMS) entry[key] += b[key]
  return entry
}

/**
 * A ledger like any other, so totals, bridges and flows work on it. Standard errors are added, which bounds them.
 * Each transfer keeps its members' gains and losses apart, so a flow is the sum of the flows between the members.
 */
export function groupLedger(ledger: readonly LedgerYear[], generations: Generations): LedgerYear[] {
  if (generations.by === 'cohort') return [...ledger]
  const under = partyUnder(generations)
  const places = new Map(generations.list.map(({ name }, index) => [name, index]))
  const place = (party: string): number => places.get(party) ?? places.size
  return ledger.map((year) => {
    const parties = new Map<string, LedgerEntry>()
    for (const [party, entry] of year.parties) {
      const { name, kind } = under(party)
      const others = parties.get(name)
      parties.set(name, others ? together(others, entry) : { ...entry, kind })
    }
    return { ...year, parties: new Map([...parties].sort(([a], [b]) => place(a) - place(b))) }
  })
}
