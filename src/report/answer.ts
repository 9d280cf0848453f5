// The top of a run's page. Its sentences are the audit's own, so that page and terminal say the same.

import { causeLabel } from '../common/causes.js'
import { formatAmount, formatPercent, listOf, plural, yearSpan } from '../common/format.js'
import { sumBy } from '../common/numbers.js'
import { partyTitle, type Roster } from '../common/parties.js'
import type { AuditSummary } from '../review/audit-summary.js'

import { withinNoise } from '../review/totals.js'
import type { Scenario } from '../scenario/schema.js'
import type { RunInfo } from '../store/store.js'
import type { Projections } from '../store/tables.js'
import type { Estimate } from '../valuation/estimate.js'
import type { Answer, KeyFigure } from './page/data.js'

const NOISE = ', within sampling error of zero'

type Outcome = Pick<Answer, 'tone' | 'headline'> & { figure?: KeyFigure }

function named(rows: readonly { year: number }[]): string {
  return listOf(
    rows.map(({ year }) => `${year}`),
    6,
  )
}

function outcomeOf({ status, startYear, lastYear }: RunInfo, { defaults, balance_sheets }: Projections): Outcome {
  const last = balance_sheets.at(-1)
  if (last === undefined) return { tone: 'open', headline: 'The run has recorded no year yet.' }
  if (status === 'defaulted') {
    const [claims, shortfall] = [sumBy(defaults, (row) => row.claim), sumBy(defaults, (row) => row.shortfall)]
    const when = lastYear === startYear ? 'its first year' : `after ${plural(lastYear - startYear + 1, 'year')}`
    const detail = `${formatPercent(shortfall / claims)} of claims of ${formatAmount(claims)}`
    return {
      tone: 'bad',
      headline: `The insurer defaulted at the end of ${lastYear}, ${when}.`,
      figure: { label: 'Shortfall at the default', value: formatAmount(shortfall), detail },
    }
  }
  const value = formatAmount(last.equity)
  const rescues = balance_sheets.filter(({ injection }) => injection > 0)
  const rescued =
    rescues.length > 0 &&
    `The shareholders had to cover deficits of ${formatAmount(sumBy(rescues, (row) => row.injection))} in all, in ${named(rescues)}.`
  if (status === 'finished') {
    const paid = formatAmount(sumBy(balance_sheets, (row) => row.benefits))
    return {
      tone: rescued ? 'open' : 'good',
      headline: rescued
        ? `${rescued} Every claim was paid.`
        : `The insurer survived, and paid every claim ${lastYear > startYear ? 'from' : 'in'} ${yearSpan(startYear, lastYear)}.`,
      figure: {
        label: 'Equity left at the end',
        value,
        detail: `in money of ${lastYear}, after benefits of ${paid} in all`,
      },
    }
  }
  return {
    tone: 'open',
    headline: `${rescued || `The insurer had not defaulted by the end of ${lastYear}.`} The run is still open.`,
    figure: {
      label: `Equity in ${lastYear}`,
      value,
      detail: `against claims of ${formatAmount(last.claims)}`,
    },
  }
}

/** `money` says that of which year the amounts are in, and those up to `rounding` are rounding errors. */
interface Scale {
  money: string
  rounding: number
}

function partyFigure({ parties }: AuditSummary, roster: Roster, side: 1 | -1, { money, rounding }: Scale): KeyFigure {
  const label = side > 0 ? 'Gained most' : 'Paid most'
  const [most] = parties.toSorted((a, b) => side * (b.total.value - a.total.value))
  if (most === undefined || side * most.total.value <= rounding) return { label, value: 'Nobody', detail: '' }
  const { party, total, share, ended } = most
  const part =
    share === null
      ? ''
      : `, or ${formatPercent(Math.abs(share), { decimals: Math.abs(share) < 0.01 ? 2 : 1 })} of what was paid in`
  const detail = `${formatAmount(total.value, { signed: true })} ${money}${withinNoise(total) ? NOISE : part}`
  return { label, value: partyTitle(roster(party)), detail: `${detail}${ended ? '' : '; not final'}` }
}

/** The cause whose gainers, over the whole history, gained most. */
function causeFigure({ parties, causes }: AuditSummary, { money, rounding }: Scale): KeyFigure {
  const moved = causes.map((cause): Estimate & { cause: typeof cause } => {
    const gains = parties.flatMap((party) => party.causes[cause] ?? []).filter(({ value }) => value > 0)
    return { cause, value: sumBy(gains, ({ value }) => value), se: sumBy(gains, ({ se }) => se) }
  })
  const [most] = moved.sort((a, b) => b.value - a.value)
  if (most === undefined || most.value <= rounding) return { label: 'Largest cause', value: 'None', detail: '' }
  const detail = `${formatAmount(most.value)} ${money} changed hands on balance`
  return { label: 'Largest cause', value: causeLabel(most.cause), detail: detail + (withinNoise(most) ? NOISE : '') }
}

function warnings({ onboardings, balance_sheets }: Projections, rounding: number): string[] {
  const unfair = onboardings.filter(({ fair }) => !fair)
  const short = balance_sheets.filter(({ assets, claims }) => assets - claims < -rounding)
  const strained = balance_sheets.filter((sheet) => sheet.equity < -rounding && !short.includes(sheet))
  return [
    ...(unfair.length > 0 ? [`No fair terms were found in ${named(unfair)}.`] : []),
    ...(short.length > 0 ? [`The assets were below the claims at the end of ${named(short)}.`] : []),
    ...(strained.length > 0 ? [`After the reserves, the equity was negative at the end of ${named(strained)}.`] : []),
  ]
}

export function historyKind({ history }: Scenario): string {
  if (history === 'simulated') return 'one simulated history'
  if (history === 'average') return 'a history of average years'
  return `an observed history${history.otherwise ? `, with ${history.otherwise} years where there is no observation` : ''}`
}

export function answerOf(
  info: RunInfo,
  scenario: Scenario,
  tables: Projections,
  audit: AuditSummary,
  roster: Roster,
): Answer {
  const { figure, ...outcome } = outcomeOf(info, tables)
  if (figure === undefined) return { ...outcome, figures: [], sentences: [], basis: '' }
  const rounding = 1e-9 * sumBy(audit.parties, ({ paidIn }) => Math.abs(paidIn))
  const scale = { money: `in money of ${info.startYear}`, rounding }
  const [scope, ...findings] = audit.sentences
  const luck = scenario.history === 'simulated' ? ', and no forecast: another seed gives another' : ''
  return {
    ...outcome,
    figures: [
      figure,
      partyFigure(audit, roster, 1, scale),
      partyFigure(audit, roster, -1, scale),
      causeFigure(audit, scale),
    ],
    sentences: [...findings, ...warnings(tables, rounding)],
    basis: `This is ${historyKind(scenario)}${luck}. ${scope}`,
  }
}
