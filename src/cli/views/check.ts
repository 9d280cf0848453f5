import type { CheckedCohort, CheckResult } from '../../analysis/check.js'
import { equityOf, NO_RESERVES, reservesUsed } from '../../common/balance-sheet.js'
import { csvRow } from '../../common/csv.js'
import { formatAmount, formatCount, formatPercent, listOf, plural, yearSpan } from '../../common/format.js'
import { at, sumBy } from '../../common/numbers.js'
import type { FileReading } from '../../scenario/inline/input-file.js'
import { columnsOf } from '../columns.js'
import { type Blocks, type Output, section } from '../output.js'
import { facts, table } from '../table.js'

const MAX_ROWS = 40

const RULES = {
  fair: 'fair',
  neutral: 'neutral',
  defaultProbability: 'by default probability',
  defaultPutRatio: 'by put ratio',
  solvencyRatio: 'by solvency ratio',
}

function historyOf({ history: { observed, otherwise } }: CheckResult): string {
  if (observed.length === 0) return otherwise ?? 'no year observed yet'
  const known = `observed in ${yearSpan(at(observed, 0), at(observed, -1))}`
  return otherwise === null ? known : `${known}, otherwise ${otherwise}`
}

function overview(result: CheckResult): string {
  const { start, end, until, cohorts, assets, reserves = NO_RESERVES, openTerms } = result
  const claims = sumBy(cohorts, ({ claim }) => claim)
  const inForce = cohorts.filter(({ joins }) => joins < start).length
  const kinds = openTerms.map(({ field, rule }) => `${field} ${RULES[rule]}`)
  const open = [...new Set(kinds)].map((kind) => `${kind} (${kinds.filter((other) => other === kind).length})`)
  const sheet: [string, number][] = [
    ['assets', assets],
    ['claims', claims],
    ...reservesUsed([reserves]).map(([key, label]): [string, number] => [label.toLowerCase(), reserves[key]]),
    ['equity', equityOf({ assets, claims, ...reserves })],
  ]
  return facts(
    [
      [
        'Years',
        `${yearSpan(start, end - 1)}${until === null || until >= end - 1 ? '' : `; the run stops after ${until}`}`,
      ],
      ['History', historyOf(result)],
      [
        'Cohorts',
        `${formatCount(inForce)} in force and ${formatCount(cohorts.length - inForce)} to join, with ${plural(
          sumBy(cohorts, ({ lives }) => lives),
          'policy',
          'policies',
        )}`,
      ],
      ['Opening', sheet.map(([label, amount]) => `${label} ${formatAmount(amount)}`).join(', ')],
      ['Open terms', listOf(open) || 'none'],
    ],
    '  ',
  )
}

function emptyStart({ start, cohorts }: CheckResult): string | false {
  const first = Math.min(...cohorts.map(({ joins }) => joins))
  return first > start && `No cohort is in force in ${yearSpan(start, first - 1)}; the first joins in ${first}.`
}

function cohortTable(cohorts: CheckedCohort[], all: boolean): Blocks {
  const rows = all ? cohorts : cohorts.slice(0, MAX_ROWS)
  const make = columnsOf(rows)
  const term = (value: number | 'fair' | null): string | null =>
    typeof value === 'number' ? formatPercent(value) : value
  return [
    table(rows, [
      ...make.text('Cohort', (row) => row.name),
      ...make.text('Group', (row) => row.group),
      ...make.text('Product', (row) => row.product),
      ...make.figure('Joins', (row) => row.joins),
      ...make.figure('Term', (row) => row.ends - row.joins),
      ...make.count('Lives', (row) => row.lives),
      ...make.count('Age', (row) => row.age),
      ...make.amount('Premium', (row) => row.premium),
      ...make.figure('Guarantee', (row) => term(row.guarantee)),
      ...make.figure('Participation', (row) => term(row.participation)),
      ...make.amount('Benefit', (row) => row.benefit),
      ...make.amount('Claim', (row) => row.claim || null),
    ]),
    cohorts.length > rows.length &&
      `These are the first ${rows.length} of ${formatCount(cohorts.length)} cohorts; --all lists them all.`,
  ]
}

export function fileBlock({ field, file, format, details }: FileReading): string {
  const pairs = details.map(({ label, value }) => [label, value] as const)
  return section(`${field} was read from ${file}:`, facts([['format', format], ...pairs], '  '))
}

export function checkOutput(result: CheckResult, file: string, all = false): Output {
  const { warnings, cohorts, files } = result
  const verdict = `${file} is valid${warnings.length > 0 ? `, with ${plural(warnings.length, 'warning')}` : ''}.`
  return {
    json: result,
    csv: () => cohorts.map(({ name, ...terms }) => ({ cohort: name, ...csvRow(terms) })),
    text: () => [
      section(verdict, overview(result)),
      emptyStart(result),
      ...cohortTable(cohorts, all),
      ...files.map(fileBlock),
    ],
  }
}
