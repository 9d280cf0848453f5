import { listOf, plural, yearSpan } from '../../common/format.js'
import type { Labels } from '../../common/labels.js'
import { findEvent } from '../../portfolio/events.js'
import { fold } from '../../portfolio/evolve.js'
import { summariseAudit } from '../../review/audit-summary.js'
import { type ReplayedYear, replayYears } from '../../review/replay-years.js'
import { hasOutcomes } from '../../simulation/outcomes.js'
import type { RunResult } from '../../simulation/results.js'
import type { RecordedEvent, RunInfo } from '../../store/store.js'
import { columnsOf } from '../columns.js'
import { type Blocks, paragraph, section } from '../output.js'
import { lesser, table } from '../table.js'
import { sentenceBlock } from './audit.js'
import { yearEnds } from './replay.js'

const MAX_FINDINGS = 3
const MAX_ROWS = 60

export function yearsOf({ startYear, lastYear }: Pick<RunInfo, 'startYear' | 'lastYear'>): string {
  return lastYear < startYear ? 'no year yet' : yearSpan(startYear, lastYear)
}

/** `Run base: 2025 to 2063, finished`. */
export function runHeading(info: RunInfo): string {
  return `Run ${info.run}${info.forkedFrom === null ? '' : `, forked from ${info.forkedFrom}`}: ${yearsOf(info)}, ${info.status}.`
}

function whatWasDone({ yearsAdded, resumed, interrupted }: RunResult): string {
  if (interrupted) return `It was stopped after adding ${plural(yearsAdded, 'year')}.`
  if (yearsAdded === 0) return resumed ? 'It was already recorded, and nothing was added.' : 'No year was added.'
  return `${plural(yearsAdded, 'year was', 'years were')} ${resumed ? 'added' : 'recorded'}.`
}

function onboardings(years: readonly ReplayedYear[], all: boolean): Blocks {
  const rows = years.flatMap(({ year, events }) => {
    const done = findEvent(events, 'OnboardingCompleted')
    const joiners = findEvent(events, 'CohortOnboarded')?.cohorts.map(({ contract }) => contract) ?? []
    return done === undefined
      ? []
      : (joiners.length > 0 ? joiners : [undefined]).map((contract, index) => ({
          year,
          contract,
          terms: contract && 'guarantee' in contract ? contract : undefined,
          step: index === 0 ? done : undefined,
        }))
  })
  const make = columnsOf(rows)
  const columns = [
    ...make.figure('Year', (row) => row.year),
    ...make.text('Joiner', (row) => row.contract?.name),
    ...make.percent('Guarantee', (row) => row.terms?.guarantee),
    ...make.percent('Participation', (row) => row.terms?.participation),
    ...make.percent('Charge', ({ contract }) => (contract?.product === 'cliquet' ? contract.premiumCharge : undefined)),
    ...lesser(
      1,
      make.amount('Premium', (row) => row.contract?.premium),
    ),
    ...make.percent('Stocks', (row) => row.step?.stocks),
    ...lesser(
      2,
      make.percent('Bonds', (row) => row.step?.bonds),
    ),
    ...make.amount('Equity paid in', (row) => row.step?.equityPaidIn),
    ...make.text('Targets', ({ step }) => (step?.fair === false ? 'missed' : step?.openTerms ? 'met' : '')),
  ]
  const cut =
    !all && rows.length > MAX_ROWS
      ? ` (the first ${MAX_ROWS} of ${plural(rows.length, 'row')}; --all shows every one)`
      : ''
  const missed = rows.filter(({ step }) => step?.fair === false)
  const reasons = missed
    .slice(0, MAX_FINDINGS)
    .map(({ year, step }) => paragraph(`${year}: ${step?.findings.join(' ')}`, '- ', '  '))
  const title = `No fair terms in ${listOf(missed.map(({ year }) => `${year}`))}${missed.length > MAX_FINDINGS ? '; replay has every reason' : ''}:`
  return [
    rows.length > 0 && section(`Onboarding${cut}:`, table(all ? rows : rows.slice(0, MAX_ROWS), columns)),
    missed.length > 0 && section(title, reasons.join('\n')),
  ]
}

export function awaitsActuals(events: readonly RecordedEvent[]): boolean {
  return !hasOutcomes(fold(undefined, events))
}

/** What `run`, `advance` and `fork` print: the years just added, or all if none was, and the audit's sentences. */
export function runText(result: RunResult, events: readonly RecordedEvent[], labels: Labels = {}, all = false): Blocks {
  const years = replayYears(events).slice(-result.yearsAdded)
  return [
    `${paragraph(`${runHeading(result)} ${whatWasDone(result)}${result.relabelled ? ' Its labels were changed.' : ''}`)}\nHead hash: ${result.headHash}`,
    ...onboardings(years, all),
    ...yearEnds(years, labels.currency),
    sentenceBlock(summariseAudit(events, { by: 'auto' }, labels)),
  ]
}
