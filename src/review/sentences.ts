import { CAUSES, causePhrase, decisionWords } from '../common/causes.js'
import { formatPercent, formatShare, listOf, type MoneyStyle, moneyStyle, plural, yearSpan } from '../common/format.js'
import { sumBy } from '../common/numbers.js'
import { holdsPolicies, partyPhrase, type Roster, traitsOf } from '../common/parties.js'
import type { LedgerYear } from '../portfolio/ledger/ledger.js'
import type { Money } from '../portfolio/ledger/outcomes.js'
import type { Estimate } from '../valuation/estimate.js'
import type { Flow } from './flows.js'
import { capitalised } from './names.js'
import { type PartyTotals, withinNoise } from './totals.js'

/** What the sentences are about. */
export interface Findings {
  years: readonly LedgerYear[]
  money: Money
  parties: readonly PartyTotals[]
  roster: Roster
  flowsOf: (party: string) => Flow[]
  /** Amounts up to this are rounding errors. */
  rounding: number
  /** What one party with policies is called, such as `cohort`. */
  noun: string
  currency?: string | undefined
}

type Side = 1 | -1

const NOISE = 'within sampling error of zero'

function named({ roster }: Findings, party: string): string {
  return partyPhrase(roster(party))
}

function isClear({ rounding }: Findings, amount: Estimate): boolean {
  return !withinNoise(amount) && Math.abs(amount.value) > rounding
}

/** The item that is furthest to one side of zero, if any is on that side. */
function furthest<Item>(items: readonly Item[], side: Side, size: (item: Item) => number): Item | undefined {
  return items.filter((item) => side * size(item) > 0).toSorted((a, b) => side * (size(b) - size(a)))[0]
}

type Writer = MoneyStyle['full']

/** The amounts of one sentence have one scale, and one number of decimals. */
function writerOf({ currency }: Findings, amounts: readonly (Estimate | undefined)[]): Writer {
  return moneyStyle(
    amounts.map((amount) => amount?.value),
    currency,
  ).full
}

/** An amount that a verb gives the sign of. One that may be noise says so. */
function sized(findings: Findings, amount: Estimate, write: Writer): string {
  return `${write(Math.abs(amount.value))}${isClear(findings, amount) ? '' : ` (${NOISE})`}`
}

/** What a party's gain is a share of. A young cohort has paid only a small part of it. */
export function stakePhrase({ roster, parties }: Pick<Findings, 'roster' | 'parties'>, party: string): string {
  const { stake = 0, paidIn = 0 } = parties.find((totals) => totals.party === party) ?? {}
  return `${traitsOf(roster(party)).stake}${stake - paidIn > 1e-9 * stake ? ' and has still to pay' : ''}`
}

function shareOf(findings: Findings, { party, stakeShare }: PartyTotals): string {
  return stakeShare === null ? '' : `, or ${formatShare(stakeShare)} of ${stakePhrase(findings, party)}`
}

/** Through which cause, and from whom or to whom. */
function explanation(findings: Findings, { party, total, causes }: PartyTotals): string {
  const side: Side = total.value > 0 ? 1 : -1
  const occurred = CAUSES.flatMap((cause) => (causes[cause] ? [{ cause, amount: causes[cause] }] : []))
  const main = furthest(occurred, side, ({ amount }) => amount.value)
  const flow = findings.flowsOf(party).find(({ receiver }) => (receiver === party) === side > 0)
  if (main === undefined || flow === undefined) return ''
  const write = moneyStyle([main.amount.value, flow.amount], findings.currency).full
  const { possessive, pronoun } = traitsOf(findings.roster(party))
  const cause = `${capitalised(possessive)} largest ${side > 0 ? 'gain' : 'loss'} was ${sized(findings, main.amount, write)} through ${causePhrase(main.cause)}`
  const other =
    side > 0 ? `received most from ${named(findings, flow.payer)}` : `paid most to ${named(findings, flow.receiver)}`
  return ` ${cause}, and on balance ${pronoun} ${other} (${write(flow.amount)}).`
}

/** Shareholders who have more than they put in can still have lost, and a reader who sees both needs the reason. */
function despiteProfit({ years, money, roster, currency }: Findings, { party, total, ended }: PartyTotals): string {
  if (roster(party).kind !== 'shareholders' || money !== 'start' || total.value > 0) return ''
  const entries = years.flatMap(({ parties }) => parties.get(party) ?? [])
  const put = (entries[0]?.opening ?? 0) + sumBy(entries, ({ paidIn, injection }) => Math.max(0, paidIn) + injection)
  const got = sumBy(entries, ({ paidIn, paidOut }) => paidOut + Math.max(0, -paidIn))
  if (!ended || got <= put) return ''
  const { full } = moneyStyle([got, put], currency)
  return ` They did get ${full(got)} back for ${full(put)}, undiscounted, but the fund's return would have made more of it.`
}

function outcome(findings: Findings, totals: PartyTotals, most = false): string {
  const { party, total } = totals
  const name = capitalised(named(findings, party))
  if (Math.abs(total.value) <= findings.rounding) return `${name} neither gained nor lost.`
  const verb = `${total.value > 0 ? 'gained' : 'lost'}${most ? ` the most of any ${findings.noun}:` : ''}`
  const write = writerOf(findings, [total])
  const why = isClear(findings, total) ? explanation(findings, totals) : ''
  return `${name} ${verb} ${sized(findings, total, write)}${shareOf(findings, totals)}.${despiteProfit(findings, totals)}${why}`
}

/** After a default, "no cohort lost" would read as if every claim had been paid. */
function nobody({ years, noun }: Findings, verb: string): string {
  const defaulted = verb === 'lost' && typeof years.at(-1)?.recovery === 'number'
  return defaulted
    ? `Although claims were cut, each ${noun} still got at least what its own money would have earned in the fund.`
    : `No ${noun} ${verb}.`
}

/** The largest gain and loss among the cohorts, as amounts and then as shares where that picks others. */
function extremes(findings: Findings, cohorts: readonly PartyTotals[]): string[] {
  const [only] = cohorts
  if (only && cohorts.length === 1) return [outcome(findings, only)]
  const real = cohorts.filter(({ total }) => Math.abs(total.value) > findings.rounding)
  const sides = ([1, -1] as const).map((side) => ({
    verb: side > 0 ? 'gained' : 'lost',
    byAmount: furthest(real, side, ({ total }) => total.value),
    byShare: furthest(real, side, ({ stakeShare }) => stakeShare ?? 0),
  }))
  const relative = sides.flatMap(({ verb, byAmount, byShare }) =>
    byShare && byShare !== byAmount && isClear(findings, byShare.total)
      ? [`${named(findings, byShare.party)} ${verb} most (${formatShare(byShare.stakeShare ?? 0)})`]
      : [],
  )
  return [
    ...sides.map(({ verb, byAmount }) => (byAmount ? outcome(findings, byAmount, true) : nobody(findings, verb))),
    ...(relative.length > 0 ? [`As a share of each one's stake, ${listOf(relative)}.`] : []),
  ]
}

function whatWasDecided({ parties }: Findings): string {
  const words = decisionWords((cause) => parties.some(({ causes }) => causes[cause]?.value))
  return `what was decided (${listOf(words)})`
}

/** Who gained and who lost most by one part of the transfers; undefined unless some party clearly did. */
function effectsOf(findings: Findings, part: (totals: PartyTotals) => Estimate | undefined): string | undefined {
  const real = findings.parties.flatMap((totals) => {
    const amount = part(totals)
    return amount && Math.abs(amount.value) > findings.rounding ? [{ party: totals.party, amount }] : []
  })
  if (!real.some(({ amount }) => isClear(findings, amount))) return undefined
  const write = writerOf(
    findings,
    real.map(({ amount }) => amount),
  )
  const effects = ([1, -1] as const).flatMap((side) => {
    const most = furthest(real, side, ({ amount }) => amount.value)
    if (most === undefined) return []
    const size = `${write(Math.abs(most.amount.value))}${isClear(findings, most.amount) ? '' : `, ${NOISE}`}`
    return `${named(findings, most.party)} ${side > 0 ? 'gained' : 'lost'} most (${size})`
  })
  return listOf(effects)
}

function decisions(findings: Findings): string {
  const effects = effectsOf(findings, ({ decided }) => decided)
  if (effects !== undefined) return `Counting only ${whatWasDecided(findings)}, ${effects}.`
  const isNoisy = findings.parties.some(({ decided }) => Math.abs(decided.value) > findings.rounding)
  return `Through ${whatWasDecided(findings)}, no party gained or lost${isNoisy ? ' beyond sampling error' : ''}.`
}

function ruleChanges(findings: Findings): string[] {
  if (!findings.parties.some(({ causes }) => causes.rules?.value)) return []
  const effects = effectsOf(findings, ({ causes }) => causes.rules)
  return [`Through ${causePhrase('rules')} alone, ${effects ?? 'no party gained or lost beyond sampling error'}.`]
}

function ownDecisions(findings: Findings, { party, decided, happened }: PartyTotals): string {
  const effect = (amount: Estimate): string => {
    const who = traitsOf(findings.roster(party)).pronoun
    if (Math.abs(amount.value) <= findings.rounding) return `${who} neither gained nor lost`
    return `${who} ${amount.value > 0 ? 'gained' : 'lost'} ${sized(findings, amount, writerOf(findings, [decided, happened]))}`
  }
  return `Through ${whatWasDecided(findings)} ${effect(decided)}; through what happened ${effect(happened)}.`
}

function scope({ years, money }: Findings): string {
  const [first = 0, last = 0] = [years[0]?.year, years.at(-1)?.year]
  const yardstick = "measured against what each party's own money would have earned in the fund"
  if (money === 'year') return `Gains and losses in ${first} are ${yardstick}, in the money of that year.`
  const span = `${first === last ? 'in' : 'from'} ${yearSpan(first, last)}`
  return `Gains and losses ${span} are ${yardstick}, and discounted at the fund's return to the start of ${first}.`
}

function defaulted({ years }: Findings): string[] {
  const { year, recovery = null } = years.at(-1) ?? {}
  if (recovery === null) return []
  return [`The insurer defaulted in ${year}, and each cohort in force got ${formatPercent(recovery)} of its claim.`]
}

function unfinished({ years, roster, noun }: Findings, subjects: readonly PartyTotals[]): string[] {
  const { year } = years.at(-1) ?? {}
  const running = subjects.filter(({ ended }) => !ended).map(({ party }) => roster(party))
  if (running.length === 0) return []
  const [cohorts, others] = [running.filter(holdsPolicies), running.filter((party) => !holdsPolicies(party))]
  const counted = cohorts.length > 2 ? [plural(cohorts.length, noun)] : cohorts.map(partyPhrase)
  const whom = listOf([...counted, ...others.map(partyPhrase)])
  return [`For ${whom}, the figures include an estimate of the years after ${year}, and are not final.`]
}

/** Findings, after how they are measured and any default, and before what is not final in them. */
export function framed(findings: Findings, body: readonly string[], subjects: readonly PartyTotals[]): string[] {
  if (findings.years.length === 0) return ['The run has recorded no year yet.']
  const opening = `${scope(findings)} Who paid whom is a convention.`
  return [opening, ...defaulted(findings), ...body, ...unfinished(findings, subjects)]
}

/** The audit in a few plain sentences, of the whole book or of one party. They are text: a page must escape them. */
export function sentencesOf(findings: Findings, subject?: PartyTotals): string[] {
  const cohorts = findings.parties.filter(({ party }) => holdsPolicies(findings.roster(party)))
  const others = findings.parties.filter(({ party }) => !holdsPolicies(findings.roster(party)))
  const body = subject
    ? [outcome(findings, subject), ownDecisions(findings, subject)]
    : [
        ...extremes(findings, cohorts),
        ...others.map((totals) => outcome(findings, totals)),
        decisions(findings),
        ...ruleChanges(findings),
      ]
  return framed(findings, body, subject ? [subject] : findings.parties)
}
