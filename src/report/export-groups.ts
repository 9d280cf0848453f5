// An export's tables with the cohorts taken together.
import { common, type Generations, partyUnder } from '../common/generations.js'
import { sumBy } from '../common/numbers.js'
import type { ExportTable, Rows } from './export-table.js'
import { grouped } from './page/groups.js'

/** The tables whose amounts are for a whole cohort. The others hold terms, or amounts per policy. */
const ADDITIVE = ['cohort_years', 'valuations', 'defaults', 'transfers', 'transfer_flows']

const PARTIES = ['cohort', 'party', 'payer', 'receiver']
const KEYS = ['year', 'cause', ...PARTIES]

function addedUp(rows: Rows, columns: ExportTable['columns'], generations: Generations): Rows {
  const under = partyUnder(generations)
  const named = rows.map((row): Rows[number] => ({
    ...row,
    ...Object.fromEntries(PARTIES.flatMap((key) => (key in row ? [[key, under(String(row[key])).name]] : []))),
  }))
  const between = named.filter(({ payer, receiver }) => payer === undefined || payer !== receiver)
  return [...grouped(between, (row) => JSON.stringify(KEYS.map((key) => row[key]))).values()].map((members) => {
    const cells = columns.map(({ name, kind }) => {
      const values = members.map((row) => row[name] ?? null)
      const adds = (kind === 'amount' || kind === 'lives' || name === 'gain_share') && !values.includes(null)
      return [name, adds ? sumBy(values, Number) : common(values)]
    })
    return Object.fromEntries(cells)
  })
}

/** Each part of a table must hold whole years. */
export function groupedTable(table: ExportTable, generations: Generations): ExportTable {
  if (generations.by === 'cohort' || !ADDITIVE.includes(table.name)) return table
  async function* parts(): AsyncIterable<Rows> {
    for await (const rows of table.parts()) yield addedUp(rows, table.columns, generations)
  }
  return { ...table, parts }
}

export function groupingNotes({ note }: Generations): string[] {
  if (note === null) return []
  return [
    `${note} That holds for ${ADDITIVE.join(', ')} and outcomes. Amounts, lives and standard errors are added up, which makes the ` +
      'errors upper bounds. A rate is blank where the cohorts differ in it, and flows among them are left out.',
  ]
}
