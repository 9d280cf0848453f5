import { decimalsFor, formatCount, listOf, plural, yearSpan } from '../../common/format.js'
import type { EnsembleAudit } from '../../review/ensembles/operations.js'
import { intervalOf } from '../../review/ensembles/sentences.js'
import { startOf } from '../../review/ensembles/starts.js'
import { capitalised } from '../../review/names.js'
import type {
  EnsembleInfo,
  EnsembleResults,
  FailedHistory,
  FanPoint,
  Measure,
  Spread,
} from '../../store/ensembles/results.js'
import { columnsOf } from '../columns.js'
import { type Blocks, paragraph, section } from '../output.js'
import { type Column, table } from '../table.js'
import { betweenBlocks, transferBlocks } from './ensemble-transfers.js'
import { clipped, shownMean } from './spreads.js'

const MAX_ERRORS = 5

const QUANTILES = { p05: '5%', p25: '25%', p50: 'Median', p75: '75%', p95: '95%' } as const

export const FANS: Record<Measure, { title: string; isRate: boolean }> = {
  guarantee: { title: 'Guarantee', isRate: true },
  participation: { title: 'Participation', isRate: true },
  premium: { title: 'Premium per policy', isRate: false },
  stocks: { title: 'Stock share', isRate: true },
  bonds: { title: 'Bond share', isRate: true },
  equityPaidIn: { title: 'Equity paid in', isRate: false },
  equity: { title: "Equity at the year's end", isRate: false },
}

type Outline = Pick<EnsembleInfo, 'ensemble' | 'recorded' | 'histories' | 'failed' | 'startYear' | 'lastYear'>

/** `1,000 histories`, or `400 of 1,000 histories, 2 failed`. */
export function historiesOf({ recorded, histories, failed }: Outline): string {
  const part = recorded === histories ? '' : `${formatCount(recorded)} of `
  return `${part}${plural(histories, 'history', 'histories')}${failed > 0 ? `, ${formatCount(failed)} failed` : ''}`
}

export function ensembleHeading(info: Outline): string {
  const years = info.recorded > 0 ? `, ${yearSpan(info.startYear, info.lastYear)}` : ''
  return `Ensemble ${info.ensemble}: ${historiesOf(info)}${years}.`
}

/** Histories that failed alike share a line. */
export function failureBlock({ failed, failures }: { failed: number; failures: FailedHistory[] }): string | false {
  const errors = [...new Set(failures.map(({ error }) => error))].slice(0, MAX_ERRORS)
  const lines = errors.map((text) => {
    const numbers = failures.filter(({ error }) => error === text).map(({ history }) => `${history}`)
    return paragraph(`${numbers.length > 1 ? 'Numbers' : 'Number'} ${listOf(numbers, 8)}: ${text}`, '- ', '  ')
  })
  const title = `${plural(failed, 'history', 'histories')} failed; the table ensemble_failures has every error:`
  return failed > 0 && section(title, lines.join('\n'))
}

function spreadColumns<Row>(rows: readonly Row[], pick: (row: Row) => Spread, isRate: boolean): Column<Row>[] {
  const make = columnsOf(rows)
  const decimals = decimalsFor(
    rows.flatMap((row) => [pick(row).p05, pick(row).p95]),
    4,
  )
  const quantiles = Object.entries(QUANTILES).flatMap(([key, heading]) => {
    const figure = (row: Row): number => pick(row)[key as keyof typeof QUANTILES]
    return isRate ? make.percent(heading, figure) : make.amount(heading, figure, { decimals })
  })
  return [...make[isRate ? 'percentEstimate' : 'estimate']('Mean', (row) => shownMean(pick(row).mean)), ...quantiles]
}

function defaultsBlock({ defaultsByYear, notes, starts }: EnsembleResults, all: boolean): string | false {
  const rows = defaultsByYear.filter(({ inYear }) => all || inYear.count > 0)
  const make = columnsOf(rows)
  const group = (title: string, key: 'inYear' | 'cumulative'): Column<(typeof rows)[number]>[] => [
    { heading: 'Defaults', group: title, cell: (row) => formatCount(row[key].count) },
    ...make.percent('Frequency', (row) => row[key].value),
    ...make.figure('95% interval', (row) => (starts ? null : intervalOf(row[key]))),
  ]
  const columns = [
    ...make.figure('Year', (row) => row.year),
    ...group('In year', 'inYear'),
    ...group('So far', 'cumulative'),
  ]
  return rows.length > 0 && section('Defaults:', `${table(rows, columns)}\n${paragraph(notes.defaults)}`)
}

function varies({ mean, histories, p05, p95 }: Spread): boolean {
  return mean.se === null && histories > 1 ? p05 !== p95 : mean.se !== 0
}

/** Left out, unless `all`, if every history has the same figures. */
function fanBlock(points: readonly FanPoint[], measure: Measure, all: boolean): string | false {
  const rows = all || points.some(varies) ? points : []
  const make = columnsOf(rows)
  const columns = [
    ...make.figure('Year', (row) => row.year),
    ...make.text('Cohort', (row) => (rows.some(({ cohort, year }) => cohort !== `${year}`) ? row.cohort : null)),
    ...make.count('Histories', (row) => row.histories),
    ...spreadColumns(rows, (row) => row, FANS[measure].isRate),
  ]
  return rows.length > 0 && section(`${FANS[measure].title}:`, clipped(rows, columns, all))
}

function fanBlocks({ fans, notes }: EnsembleResults, all: boolean): Blocks {
  const terms = (Object.keys(FANS) as Measure[])
    .filter((measure) => measure !== 'equity')
    .map((measure) => fanBlock(fans[measure], measure, all))
  const constant = all ? '' : ' What is the same in every history is shown only with --all.'
  const equity = fanBlock(fans.equity, 'equity', all)
  return [
    ...terms,
    terms.some(Boolean) && paragraph(notes.terms + constant),
    equity && `${equity}\n${paragraph(notes.equity)}`,
  ]
}

function solvencyBlock({ solvency: rows = [] }: EnsembleResults, all: boolean): string | false {
  const make = columnsOf(rows)
  const columns = [
    ...make.figure('Year', (row) => row.year),
    ...make.count('Histories', (row) => row.histories),
    ...make.count('Below 100%', (row) => row.belowScr),
    ...spreadColumns(rows, (row) => row, true),
  ]
  const title = "The indicative solvency ratio at each year's start. A history counts until it defaults:"
  return rows.length > 0 && section(title, clipped(rows, columns, all))
}

function unfairBlock({ unfair, notes, starts }: EnsembleResults): string | false {
  const make = columnsOf(unfair.byYear)
  const columns = [
    ...make.figure('Year', (row) => row.year),
    ...make.count('Onboardings', (row) => row.of),
    ...make.count('Not fair', (row) => row.count),
    ...make.percent('Share', (row) => row.value),
    ...make.figure('95% interval', (row) => (starts ? null : intervalOf(row))),
  ]
  return unfair.count > 0 && section('No fair terms:', `${table(unfair.byYear, columns)}\n${paragraph(notes.unfair)}`)
}

function rankedBlock({ ranked, notes, starts }: EnsembleResults): string | false {
  const rows = Object.entries(ranked ?? {}).map(([place, history]) => ({ place: capitalised(place), ...history }))
  const make = columnsOf(rows)
  const columns = [
    ...make.text('', (row) => row.place),
    ...make.text('Run', (row) => row.run),
    ...make.figure('Start', (row) => starts && startOf(starts, row.run)),
    ...make.text('Ending', ({ status, lastYear }) => `${status} ${status === 'open' ? 'after' : 'in'} ${lastYear}`),
    ...make.amount('Shortfall', (row) => (row.status === 'defaulted' ? row.shortfall : null)),
    ...make.amount("Shareholders' transfer", (row) => row.shareholdersTransfer, { signed: true }),
  ]
  return rows.length > 0 && section('Histories to replay:', `${table(rows, columns)}\n${paragraph(notes.ranking)}`)
}

function opening(audit: EnsembleAudit, done: string): Blocks {
  const { recorded, headHash, notes, sentences } = audit
  const heading = paragraph(`${ensembleHeading(audit)} ${done}`.trim())
  if (recorded === 0) return [heading, failureBlock(audit)]
  const findings = [paragraph(notes.coverage), ...sentences.map((sentence) => paragraph(sentence, '- ', '  '))]
  return [`${heading}\nHead hash: ${headHash}`, findings.join('\n'), failureBlock(audit)]
}

/** What `run` prints. `done` says what it did. */
export function ensembleSummary(audit: EnsembleAudit, done: string): Blocks {
  return [...opening(audit, done), fanBlock(audit.fans.guarantee, 'guarantee', false), rankedBlock(audit)]
}

export function ensembleText(audit: EnsembleAudit, all: boolean): Blocks {
  if (audit.recorded === 0) return opening(audit, '')
  if (audit.between) return [...opening(audit, ''), ...betweenBlocks(audit.between, audit)]
  return [
    ...opening(audit, ''),
    ...transferBlocks(audit, all),
    defaultsBlock(audit, all),
    unfairBlock(audit),
    ...fanBlocks(audit, all),
    solvencyBlock(audit, all),
    rankedBlock(audit),
  ]
}
