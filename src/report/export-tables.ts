// What an export holds, whatever its form.

import { CAUSES } from '../common/causes.js'
import { formatCount } from '../common/format.js'
import { type Generations, type GroupingOptions, generationsOf, partyUnder } from '../common/generations.js'
import { sum } from '../common/numbers.js'
import { ledgerOf } from '../portfolio/ledger/ledger.js'
import { groupLedger, joinersOf } from '../review/generations.js'
import { readRun } from '../review/operations.js'
import {
  describeTables,
  PROJECTION_NAMES,
  type Projections,
  readFlows,
  readProjections,
} from '../store/projections/read.js'
import { outcomeRows } from '../store/projections/tables/outcomes.js'
import type { RunInfo, Store } from '../store/store.js'
import { groupedTable, groupingNotes } from './export-groups.js'
import type { ExportTable, Rows } from './export-table.js'
import type { Provenance } from './page/data.js'
import { grouped } from './page/groups.js'
import { provenanceOf } from './provenance.js'

export interface RunExport {
  info: RunInfo
  tables: ExportTable[]
  scenario: string
  /** What was summed or left out for want of room. */
  notes: string[]
}

function textTable(name: string, comment: string, headings: string[], rows: string[][]): ExportTable {
  return {
    name,
    comment,
    columns: headings.map((heading) => ({ name: heading, kind: 'text', comment: '' })),
    parts: () => [rows.map((cells) => Object.fromEntries(headings.map((heading, index) => [heading, cells[index]])))],
  }
}

function provenanceTable({ facts, inputs, warnings }: Provenance, notes: readonly string[]): ExportTable {
  const rows = [
    ...facts.map(({ label, value }) => [label, value]),
    ...inputs.map(({ field, file, sha256 }) => ['Input file', `${file}, for ${field}: SHA-256 ${sha256}`]),
    ...warnings.map((warning) => ['Warning', warning]),
    ...notes.map((note) => ['Note', note]),
  ]
  return textTable('provenance', 'Where the figures come from.', ['item', 'value'], rows)
}

function glossary(tables: readonly ExportTable[]): ExportTable {
  const rows = tables.flatMap(({ name, comment, columns }) => [
    [name, '', comment],
    ...columns.map((column) => [name, column.name, column.comment]),
  ])
  return textTable('columns', 'What each table and column means.', ['table', 'column', 'meaning'], rows)
}

/** The flows of each year and cause, in which every loser pays every gainer. */
function countFlows(transfers: Projections['transfers'], generations: Generations): number[] {
  const under = partyUnder(generations)
  const parties = (rows: typeof transfers): number => new Set(rows.map(({ party }) => under(party).name)).size
  return [...grouped(transfers, ({ year, cause }) => `${year} ${cause}`).values()].map(
    (rows) => parties(rows.filter((row) => row.amount < 0)) * parties(rows.filter((row) => row.gain_share > 0)),
  )
}

const FLOW_AMOUNTS = ['amount', 'amount_at_start', 'present_value']

/** One row for each cause and pair, or nothing once there are more than `maxRows`. */
async function overAllYears(years: ReturnType<ExportTable['parts']>, maxRows: number): Promise<Rows | undefined> {
  const sums = new Map<string, Rows[number]>()
  for await (const rows of years) {
    for (const { cause, payer, receiver, ...row } of rows) {
      const key = JSON.stringify([cause, payer, receiver])
      const added = (column: string): number => Number(sums.get(key)?.[column] ?? 0) + Number(row[column])
      sums.set(key, {
        cause,
        payer,
        receiver,
        ...Object.fromEntries(FLOW_AMOUNTS.map((column) => [column, added(column)])),
      })
    }
    if (sums.size > maxRows) return undefined
  }
  return CAUSES.flatMap((cause) => [...sums.values()].filter((row) => row.cause === cause))
}

interface Fitted {
  table: ExportTable
  notes: string[]
}

/** Flows grow with the square of the cohorts. Past `maxRows` the years are added up, and past that again left out. */
async function fitFlows(table: ExportTable, counts: number[], maxRows: number): Promise<Fitted> {
  if (sum(counts) <= maxRows) return { table, notes: [] }
  const summed = counts.every((count) => count <= maxRows) ? await overAllYears(table.parts(), maxRows) : undefined
  const outcome = summed ? 'its years are added up' : 'it is empty'
  const columns = table.columns.filter(({ name }) => name !== 'year')
  return {
    table: { ...table, comment: 'One row per cause and pair, over all years.', columns, parts: () => [summed ?? []] },
    notes: [
      `transfer_flows has ${formatCount(sum(counts))} rows, too many for a sheet, so ${outcome}. A CSV export has them all.`,
    ],
  }
}

/** A run's tables as SQL has them, with their provenance and the meaning of each column. */
export async function readExport(
  store: Store,
  run: string,
  maxFlows: number,
  by?: GroupingOptions['by'],
): Promise<RunExport> {
  const recorded = await readRun(store, run)
  const { info, events, labels } = recorded
  const generations = generationsOf(joinersOf(events), labels, by)
  const [stored, descriptions] = [await readProjections(store, run), await describeTables(store)]
  // Years that another process has added meanwhile are not covered by the head hash, and are left out.
  const isCovered = ({ year, joins }: Record<string, unknown>): boolean =>
    Number(year ?? joins ?? info.lastYear) <= info.lastYear
  const covered = Object.fromEntries(
    PROJECTION_NAMES.map((name) => [name, stored[name].filter(isCovered)]),
  ) as Projections
  covered.outcomes = outcomeRows(groupLedger(ledgerOf(events), generations))
  async function* flows(): AsyncIterable<Rows> {
    for (const { year } of covered.balance_sheets) yield await readFlows(store, run, { by: ['year', 'cause'], year })
  }
  const made = await Promise.all(
    descriptions
      .filter(({ name }) => (name !== 'declarations' && name !== 'solvency') || covered[name].length > 0)
      .map(({ name, ...described }): Fitted | Promise<Fitted> =>
        name === 'transfer_flows'
          ? fitFlows(
              groupedTable({ name, ...described, parts: flows }, generations),
              countFlows(covered.transfers, generations),
              maxFlows,
            )
          : { table: groupedTable({ name, ...described, parts: () => [covered[name]] }, generations), notes: [] },
      ),
  )
  const [tables, notes] = [made.map(({ table }) => table), made.flatMap((each) => each.notes)]
  const provenance = provenanceOf(recorded)
  return {
    info,
    tables: [provenanceTable(provenance, [...notes, ...groupingNotes(generations)]), ...tables, glossary(tables)],
    scenario: provenance.scenario,
    notes,
  }
}
