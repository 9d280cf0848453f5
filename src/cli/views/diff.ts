import { csvCauses } from '../../common/causes.js'
import { type CsvRow, csvRow } from '../../common/csv.js'
import { formatPercent, listOf, plural } from '../../common/format.js'
import { headingOf } from '../../common/generations.js'
import { holdsPolicies, type Roster } from '../../common/parties.js'
import type { PartyOutcome } from '../../review/comparison.js'
import type { DiffResult } from '../../review/operations.js'
import { describeSetting, type ScenarioChange } from '../../review/scenario-changes.js'
import { columnsOf } from '../columns.js'
import { moneyColumns } from '../money-columns.js'
import { type Blocks, paragraph, section } from '../output.js'
import { type Column, lesser, table } from '../table.js'
import { runHeading } from './run.js'

const MAX_CHANGES = 30
const MAX_VALUE_LENGTH = 40

const shown = (value: unknown): string => describeSetting(value, MAX_VALUE_LENGTH)

/** One change to twenty cohorts or years is one line. */
function gathered(changes: readonly ScenarioChange[]): ScenarioChange[] {
  const groups = new Map<string, { change: ScenarioChange; list: string; members: string[]; field: string }>()
  for (const change of changes) {
    const [, list = '', member = '', field = ''] =
      /^(cohorts\.|plan\.|history\.years\.)([^.]+)(.*)$/.exec(change.path) ?? []
    const key = JSON.stringify([list || change.path, field, change.a, change.b])
    const group = groups.get(key) ?? { change, list, members: [], field }
    group.members.push(member)
    groups.set(key, group)
  }
  return [...groups.values()].map(({ change, list, members, field }) =>
    members.length === 1 ? change : { ...change, path: `${list}(${listOf(members, 2)})${field}` },
  )
}

/** A line for each change, and one for those past `most`. */
export function changeLines(changes: readonly ScenarioChange[], most: number): string[] {
  const lines = gathered(changes).map(({ path, a, b }) => `${path}: ${shown(b)} in place of ${shown(a)}`)
  return lines.length > most ? [...lines.slice(0, most), `… and ${lines.length - most} more; --json has all.`] : lines
}

export function scenarioBlock({ scenario }: Pick<DiffResult, 'scenario'>): string {
  if (scenario.length === 0) return 'The scenarios are the same.'
  const changes = gathered(scenario)
  const rows = changes.slice(0, MAX_CHANGES)
  const make = columnsOf(rows)
  const columns = [
    ...make.text('Field', (row) => row.path),
    ...make.text('A', (row) => shown(row.a)),
    ...make.text('B', (row) => shown(row.b)),
  ]
  const cut = changes.length > rows.length ? `; these are the first, and --json has all` : ''
  return section(`The scenarios differ in ${plural(scenario.length, 'field')}${cut}:`, table(rows, columns))
}

function partingBlock({ parting, a, b }: DiffResult): string {
  if (parting === null) {
    return `The histories agree in every year${a.lastYear === b.lastYear ? '' : ` that both have, up to ${Math.min(a.lastYear, b.lastYear)}`}.`
  }
  const title = `The histories part in ${parting.year}, at the event ${parting.event}`
  if (parting.a === parting.b) return paragraph(`${title}, in a detail; replay with --json shows it.`)
  const side = (label: string, words: string | null): string =>
    paragraph(words ?? 'No such event.', `  ${label}: `, '     ')
  return section(`${title}:`, `${side('A', parting.a)}\n${side('B', parting.b)}`)
}

type Row = DiffResult['parties'][number]
type Figure = (outcome: PartyOutcome) => number | null

/** A figure of both runs under one title, with their difference if that is asked for. */
function pair(
  rows: readonly Row[],
  group: string,
  figure: Figure,
  kind: 'rate' | 'amount' | 'change',
  currency?: string,
): Column<Row>[] {
  const of = (outcome: PartyOutcome | null): number | null => outcome && figure(outcome)
  const values = rows.flatMap(({ a, b }) => [of(a), of(b)])
  if (values.every((value) => value === null)) return []
  const money = moneyColumns(rows, values, currency)
  const format = (value: number | null): string => (kind === 'rate' ? formatPercent(value) : money.write(value))
  const change = ({ a, b }: Row): string => money.write(a && b && (of(b) ?? 0) - (of(a) ?? 0), { signed: true })
  return [
    { heading: 'A', group: group + (kind === 'rate' ? '' : money.unit), cell: (row) => format(of(row.a)) },
    { heading: 'B', cell: (row) => format(of(row.b)) },
    ...(kind === 'change' ? [{ heading: 'B - A', cell: change }] : []),
  ]
}

export function diffText(result: DiffResult, roster: Roster): Blocks {
  const { a, b, parties, currency, generations } = result
  const cohorts = parties.filter(({ party }) => holdsPolicies(roster(party)))
  const name = (heading: string): Column<Row> => ({ heading, align: 'left', cell: (row) => row.party })
  const terms = [
    ...pair(cohorts, 'Guarantee', (side) => side.guarantee, 'rate'),
    ...pair(cohorts, 'Participation', (side) => side.participation, 'rate'),
    ...lesser(
      1,
      pair(cohorts, 'Premium', (side) => side.premium, 'amount'),
    ),
  ]
  const changesRules = parties.some(({ a, b }) => a?.causes.rules?.value !== b?.causes.rules?.value)
  const outcomes = [
    ...pair(parties, 'Benefits', (side) => side.benefits, 'change', currency),
    ...pair(parties, 'Transfers', (side) => side.transfer.value, 'change', currency),
    ...(changesRules
      ? pair(parties, 'Of which, changes of rules', (side) => side.causes.rules?.value ?? 0, 'change', currency)
      : []),
  ]
  const notes = [
    "Benefits are added up with no interest; the shareholders' are all that was paid out to them.",
    changesRules && 'A change of rules counts at its market value when it was made, whatever happened later.',
    "Transfers are discounted to each run's start at its own fund's return.",
    parties.some((row) => row.a?.ended === false || row.b?.ended === false) &&
      'Those of a party that has not ended include an estimate of the future.',
    a.lastYear !== b.lastYear && 'The runs end in different years, so they do not cover the same time.',
    a.seed !== b.seed && 'The seeds differ, so a difference may be luck.',
  ]
  return [
    `${paragraph(runHeading(a), 'A: ', '   ')}\n${paragraph(runHeading(b), 'B: ', '   ')}`,
    scenarioBlock(result),
    partingBlock(result),
    generations?.note ? paragraph(`${generations.note} A term is shown only where all of them have it.`) : false,
    terms.length > 0 && table(cohorts, [name(headingOf(result)), ...terms]),
    table(parties, [name('Party'), ...outcomes]),
    paragraph(notes.filter(Boolean).join(' ')),
  ]
}

/** One row for each party and run. */
export function diffCsv(result: DiffResult): CsvRow[] {
  const { standard, extra } = csvCauses((cause) =>
    result.parties.some(({ a, b }) => a?.causes[cause]?.value || b?.causes[cause]?.value),
  )
  return result.parties.flatMap((row) =>
    (['a', 'b'] as const).flatMap((side): CsvRow[] => {
      if (row[side] === null) return []
      const { causes, ...figures } = row[side]
      const byCause = Object.fromEntries([...standard, ...extra].map((cause) => [cause, causes[cause]?.value]))
      return [csvRow({ party: row.party, run: result[side].run, ...figures, ...byCause })]
    }),
  )
}
