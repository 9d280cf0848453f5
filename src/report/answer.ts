// How a run ended, and the audit's own sentences, so that page and terminal say the same.

import { causePhrase } from '../common/causes.js'
import { formatMoney, formatPercent, listOf, moneyStyle, plural, yearSpan } from '../common/format.js'
import { sumBy } from '../common/numbers.js'
import type { AuditSummary } from '../review/audit-summary.js'
import { withinNoise } from '../review/totals.js'
import type { Scenario } from '../scenario/schema.js'
import type { RunInfo } from '../store/store.js'
import type { Projections } from '../store/tables.js'
import type { Answer, KeyFigure } from './page/data.js'

type Outcome = Pick<Answer, 'tone' | 'headline'> & { figure?: Omit<KeyFigure, 'label'> }

function named(rows: readonly { year: number }[], most = 6): string {
  return listOf(
    rows.map(({ year }) => `${year}`),
    most,
  )
}

/** One path is no verdict on the insurer, so no ending is called good. */
function outcomeOf(
  info: RunInfo,
  { defaults, balance_sheets }: Projections,
  opening: string,
  currency?: string,
): Outcome {
  const { status, startYear, lastYear } = info
  if (balance_sheets.length === 0) return { tone: 'open', headline: 'The run has recorded no year yet.' }
  if (status === 'defaulted') {
    const [claims, shortfall] = [sumBy(defaults, (row) => row.claim), sumBy(defaults, (row) => row.shortfall)]
    const when = lastYear === startYear ? 'its first year' : `after ${plural(lastYear - startYear + 1, 'year')}`
    const { full } = moneyStyle([shortfall], currency)
    const part = claims > 0 ? `, or ${formatPercent(shortfall / claims, { decimals: 1 })} of the claims,` : ''
    return {
      tone: 'bad',
      headline: `${opening} the insurer defaulted at the end of ${lastYear}, ${when}.`,
      figure: { value: `Default in ${lastYear}`, detail: `${full(shortfall)}${part} went unpaid` },
    }
  }
  const span = `${lastYear > startYear ? 'from' : 'in'} ${yearSpan(startYear, lastYear)}`
  const open = status === 'open' ? ' The run is still open.' : ''
  const rescues = balance_sheets.filter(({ injection }) => injection > 0)
  if (rescues.length === 0) {
    const short = balance_sheets.filter(({ assets, claims }) => assets < claims * (1 - 1e-9)).length
    const but = short > 0 ? `, but the assets ended ${plural(short, 'year')} below the claims` : ''
    return {
      tone: 'open',
      headline: `${opening} every claim that fell due ${span} was paid.${open}`,
      figure: {
        value: status === 'open' ? 'No default so far' : 'No default',
        detail: `every claim due was paid${but}`,
      },
    }
  }
  const amount = formatMoney(
    sumBy(rescues, (row) => row.injection),
    currency,
  )
  return {
    tone: 'open',
    headline: `${opening} the shareholders had to cover deficits of ${amount} in all, in ${named(rescues)}.${open}`,
    figure: {
      value: plural(rescues.length, 'injection'),
      detail: `${amount} in all, undiscounted, in ${named(rescues, 2)}`,
    },
  }
}

/** The cause whose gainers, over the whole history, gained most. */
function largestCause({ parties, causes, currency }: AuditSummary, rounding: number): string[] {
  const moved = causes.map((cause) => {
    const gains = parties.flatMap((party) => party.causes[cause] ?? []).filter(({ value }) => value > 0)
    return { cause, value: sumBy(gains, ({ value }) => value), se: sumBy(gains, ({ se }) => se) }
  })
  const [most] = moved.sort((a, b) => b.value - a.value)
  if (most === undefined || most.value <= rounding) return []
  const doubt = withinNoise(most) ? ', which is within sampling error of zero' : ''
  return [
    `Most changed hands through ${causePhrase(most.cause)}: ${formatMoney(most.value, currency)} on balance${doubt}.`,
  ]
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

/** Short enough for a headline. */
export function historyPhrase(scenario: Scenario): string {
  return typeof scenario.history === 'string' ? historyKind(scenario) : 'this history'
}

/** Amounts up to `rounding` are rounding errors. */
export function answerOf(
  info: RunInfo,
  scenario: Scenario,
  tables: Projections,
  audit: AuditSummary,
  rounding: number,
): Answer {
  const { figure, ...outcome } = outcomeOf(info, tables, `In ${historyPhrase(scenario)}`, audit.currency)
  if (figure === undefined) return { ...outcome, figures: [], sentences: [], basis: '' }
  const [scope, ...findings] = audit.sentences
  const luck = scenario.history === 'simulated' ? ', and no forecast: another seed gives another' : ''
  return {
    ...outcome,
    figures: [{ label: 'In this one history', ...figure }],
    sentences: [...findings, ...largestCause(audit, rounding), ...warnings(tables, rounding)],
    basis: `This is ${historyKind(scenario)}${luck}. ${scope}`,
  }
}
