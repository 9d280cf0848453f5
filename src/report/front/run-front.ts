// The first page of a run's report, and of two runs'.

import { formatMoney, formatPercent, formatShare, plainText, yearSpan } from '../../common/format.js'
import { NOUNS } from '../../common/generations.js'
import { sumBy } from '../../common/numbers.js'
import { holdsPolicies, inPartyOrder, rosterOf } from '../../common/parties.js'
import { fold } from '../../portfolio/evolve.js'
import type { Comparison } from '../../review/comparison.js'
import { capitalised } from '../../review/names.js'
import type { Recorded } from '../../review/operations.js'
import { stakePhrase } from '../../review/sentences.js'
import { withinNoise } from '../../review/totals.js'
import type { Scenario } from '../../scenario/schema.js'
import { historyPhrase } from '../answer.js'
import type { Front, Gain, KeyFigure, Run } from '../page/data.js'
import { assumedIn, historyOfRun } from './assumed.js'
import { chanceAt, chanceFigure, chanceScope, chanceText } from './chance.js'
import { changesBetween, decisionOf } from './decision.js'
import { extremeFigure, gainsClause, NOISE, type Wording, withoutRounding } from './gains.js'

export type Shown = Recorded & { run: Run }

function yardstick(gains: readonly Gain[]): string {
  const estate = gains.some(({ kind }) => kind === 'estate')
    ? ' The estate is the reserves that belong to no cohort yet.'
    : ''
  return `A gain is what a party got beyond what its own money would have earned in the fund.${estate}`
}

const scenarioOf = ({ events }: Recorded): Scenario => fold(undefined, events).scenario

function gainsOf({ parties, roster, generations, joiners, rounding }: Run): Gain[] {
  const [named, joining] = [rosterOf(roster), new Map(joiners.map(({ name, joins }) => [name, joins]))]
  const firsts = new Map(generations.list.map(({ name, cohorts }) => [name, joining.get(cohorts[0] ?? '')]))
  const all = parties.map(({ party, total }) => ({ ...named(party), ...total, joins: firsts.get(party) ?? null }))
  return withoutRounding(all, rounding)
}

function notFinal({ info, run }: Shown): string {
  return run.parties.every(({ ended }) => ended)
    ? ''
    : ` The figures of “${plainText(info.run)}” include an estimate of the years after ${info.lastYear}, and are not final.`
}

function headlineOf(shown: Shown, gains: readonly Gain[], wording: Wording): string {
  const { info, run } = shown
  const opening = `In ${historyPhrase(scenarioOf(shown))}${info.status === 'open' ? ` up to ${info.lastYear}` : ''}`
  const moved = gainsClause(gains, wording, ['gained', 'lost']) || 'no party gained or lost'
  if (info.status !== 'defaulted') return `${opening}, ${moved}.`
  const paid = formatPercent(sumBy(run.defaults, (row) => row.paid) / sumBy(run.defaults, (row) => row.claim), {
    decimals: 1,
  })
  const cut = run.defaults.length > 0 ? ` and paid ${paid} of its claims` : ''
  return `${opening} the insurer defaulted in ${info.lastYear}${cut}. Over all its years, ${moved}.`
}

export async function runFront(shown: Shown): Promise<Front> {
  const { info, labels, events, run } = shown
  const { currency } = labels
  const [scenario, gains] = [scenarioOf(shown), gainsOf(run)]
  const [title, noun] = [labels.title ?? info.run, NOUNS[run.generations.by]]
  if (run.years.length === 0) return { title, ...run.answer, assumed: [], chart: null }
  const detail = (most: Gain): string => {
    const share = run.parties.find(({ party }) => party === most.name)?.stakeShare ?? null
    const part =
      share === null
        ? ''
        : `, or ${formatShare(share)} of ${stakePhrase({ roster: rosterOf(run.roster), parties: run.parties }, most.name)}`
    return formatMoney(Math.abs(most.value), currency) + (withinNoise(most) ? `, ${NOISE}` : part)
  }
  return {
    title,
    tone: run.answer.tone,
    headline: headlineOf(shown, gains, { by: run.generations.by, currency }),
    figures: [
      extremeFigure(`The ${noun} that gained most`, gains.filter(holdsPolicies), 1, detail),
      extremeFigure(`The ${noun} that lost most`, gains.filter(holdsPolicies), -1, detail),
      chanceFigure(await chanceAt(events, info.startYear)),
      ...run.answer.figures,
    ],
    chart: {
      title: 'Who gained, and who lost',
      about: `${info.lastYear > info.startYear ? 'From' : 'In'} ${yearSpan(info.startYear, info.lastYear)}`,
      year: info.startYear,
      gains,
    },
    assumed: assumedIn(scenario, historyOfRun(scenario, info.lastYear), currency),
    yardstick: yardstick(gains),
    basis: `Gains and losses add up to zero. They are discounted at the fund's return to the start of ${info.startYear}.${notFinal(shown)}`,
  }
}

/** Each party's gain in the second less that in the first. The errors are added, which bounds them. */
export function gainChanges(before: readonly Gain[], after: readonly Gain[]): Gain[] {
  return inPartyOrder([...before, ...after]).map((party) => {
    const [a, b] = [before, after].map((gains) => gains.find(({ name }) => name === party.name))
    return {
      ...party,
      joins: (a ?? b)?.joins ?? null,
      value: (b?.value ?? 0) - (a?.value ?? 0),
      se: (a?.se ?? 0) + (b?.se ?? 0),
    }
  })
}

export function changeFigures(changes: readonly Gain[], currency: string | undefined): KeyFigure[] {
  const detail = (most: Gain): string =>
    `by ${formatMoney(Math.abs(most.value), currency)}${withinNoise(most) ? `, ${NOISE}` : ''}`
  return [extremeFigure('Most better off', changes, 1, detail), extremeFigure('Most worse off', changes, -1, detail)]
}

export function decisionSentence(names: [string, string], scenarios: [Scenario, Scenario], currency?: string): string {
  const [base, other] = names.map((name) => `“${plainText(name)}”`)
  const decision = decisionOf(changesBetween(...scenarios), currency)
  return decision
    ? `${capitalised(decision)}: ${other} in place of ${base}.`
    : `${base} and ${other} have the same scenario.`
}

async function chanceChange([base, other]: [Shown, Shown], year: number): Promise<KeyFigure> {
  const [before, after] = [await chanceAt(base.events, year), await chanceAt(other.events, year)]
  if (typeof before === 'string') return chanceFigure(before)
  if (typeof after === 'string') return chanceFigure(after)
  return {
    label: `Chance of ${before.of}`,
    value: `${chanceText(before)} → ${chanceText(after)}${after.of === before.of ? '' : ` of ${after.of}`}`,
    detail: chanceScope(before, Math.max(before.se, after.se)),
  }
}

/** Transfers leave out what the fund itself earned, which a decision may change for everyone. */
function benefitsFigure(both: [Shown, Shown], currency: string | undefined): KeyFigure {
  const last = Math.min(...both.map(({ info }) => info.lastYear))
  const paid = ({ run }: Shown): number => sumBy(run.cohortYears, (row) => (row.year <= last ? row.benefits : 0))
  const [before, after] = [paid(both[0]), paid(both[1])]
  return {
    label: `Benefits paid up to ${last}`,
    value:
      before > 0
        ? formatPercent(after / before - 1, { decimals: 1, signed: true })
        : formatMoney(after, currency, { signed: true }),
    detail: `from ${formatMoney(before, currency)} to ${formatMoney(after, currency)}, undiscounted`,
  }
}

function caveats([base, other]: [Shown, Shown]): string {
  const defaults = [base, other].flatMap(({ info }) =>
    info.status === 'defaulted' ? `“${plainText(info.run)}” defaulted in ${info.lastYear}.` : [],
  )
  return [
    ...defaults,
    defaults.length === 0 && base.info.lastYear !== other.info.lastYear && 'The runs end in different years.',
    base.info.startYear !== other.info.startYear && 'They start in different years, so their money differs.',
    base.info.seed !== other.info.seed && 'The seeds differ, so this may be luck.',
  ]
    .filter(Boolean)
    .join(' ')
}

/** The decision leads from the first run to the second, unless the first is a fork of the second. */
export async function comparisonFront(first: Shown, second: Shown, { parting, currency }: Comparison): Promise<Front> {
  const both: [Shown, Shown] = first.info.forkedFrom === second.info.run ? [second, first] : [first, second]
  const [base, other] = both
  const scenario = scenarioOf(base)
  const rounding = base.run.rounding + other.run.rounding
  const changes = withoutRounding(gainChanges(gainsOf(base.run), gainsOf(other.run)), rounding)
  const moved = gainsClause(changes, { by: base.run.generations.by, currency }, ['came out ahead by', 'fell behind by'])
  const [from, to] = both.map(({ info }) => `“${plainText(info.run)}”`)
  const year = Math.max(parting?.year ?? base.info.startYear, ...both.map(({ info }) => info.startYear))
  const effect = `In ${historyPhrase(scenario)}, ${moved || "no party's gain changed"}. ${caveats(both)}`.trim()
  const isMixed = first.labels.currency && second.labels.currency && currency === undefined
  return {
    title: first.labels.title ?? `${first.info.run} against ${second.info.run}`,
    tone: other.info.status === 'defaulted' ? 'bad' : 'open',
    decision: decisionSentence([base.info.run, other.info.run], [scenario, scenarioOf(other)], currency),
    headline: isMixed ? `${effect} The two are in different currencies.` : effect,
    figures: [...changeFigures(changes, currency), await chanceChange(both, year), benefitsFigure(both, currency)],
    chart: changes.some(holdsPolicies)
      ? {
          title: 'Who is better off, and who worse',
          about: `The gain in ${to} less that in ${from}`,
          year: base.info.startYear,
          gains: changes,
        }
      : null,
    assumed: assumedIn(scenario, historyOfRun(scenario, base.info.lastYear), currency),
    yardstick: yardstick(changes),
    basis: `The assumptions are those of ${from}. Each run is measured and discounted by its own fund's return, so a change in that return shows in the benefits and not in the chart.${both.map(notFinal).join('')}`,
  }
}
