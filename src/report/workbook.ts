import writeExcelFile from 'write-excel-file/node'
import { decimalsFor } from '../common/format.js'
import { clamp } from '../common/numbers.js'
import type { ColumnKind } from '../store/tables.js'
import type { Cell, ExportTable, Rows } from './export-table.js'
import type { RunExport } from './export-tables.js'

/** Excel's own limit is about five times this, but such a sheet takes minutes to write and to open. */
export const MAX_FLOW_ROWS = 200_000

const MAX_CELL_LENGTH = 32_767

type SheetCell = { value: string | number | boolean; format?: string } | null

interface Sheet {
  sheet: string
  data: (SheetCell | (SheetCell & typeof HEADING))[][]
  columns: { width: number }[]
  stickyRowsCount: number
}

const HEADING = { fontWeight: 'bold', backgroundColor: '#E4E9EE' } as const

/** Text that comes back from a spreadsheet program as it went in. */
function literal(text: string): string {
  // A spreadsheet reads _x0041_ as A, unless the underscore is itself written that way.
  const escaped = text.replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_').slice(0, MAX_CELL_LENGTH)
  // The library looks text up in a plain object, and so would lose "constructor". It drops this mark on writing.
  return escaped in Object.prototype ? `\u0001${escaped}` : escaped
}

function formatOf(kind: ColumnKind, values: readonly (Cell | undefined)[]): string | undefined {
  const numbers = values.filter((value) => typeof value === 'number')
  const grouped = (decimals: number): string => `#,##0${decimals > 0 ? '.' : ''}${'0'.repeat(decimals)}`
  if (kind === 'amount') return grouped(Math.max(2, decimalsFor(numbers)))
  if (kind === 'lives') return grouped(numbers.every(Number.isInteger) ? 0 : 2)
  // `@` keeps a name such as =1+1 or 2031 as text, even after someone edits the cell.
  return { text: '@', year: '0', count: '#,##0', rate: '0.000%', number: undefined, boolean: undefined }[kind]
}

function widthOf(heading: string, values: readonly (Cell | undefined)[], format = ''): number {
  const length = (value: Cell | undefined): number =>
    typeof value === 'number' ? 1.34 * Math.round(value).toString().length + format.length - 2 : `${value ?? ''}`.length
  const longest = values.reduce<number>((most, value) => Math.max(most, length(value)), heading.length)
  return clamp(Math.ceil(longest * 1.1) + 2, format === '' ? 13 : 9, 120)
}

function sheetOf(name: string, described: ExportTable['columns'], rows: Rows): Sheet {
  const columns = described.map(({ name, kind }) => {
    const values = rows.map((row) => row[name])
    const format = formatOf(kind, values)
    return { name, format, width: widthOf(name, values, format), align: kind === 'text' ? 'left' : 'right' }
  })
  const cell = (value: Cell | undefined, format: string | undefined): SheetCell =>
    value === null || value === undefined || value === ''
      ? null
      : { value: typeof value === 'string' ? literal(value) : value, format }
  return {
    sheet: name,
    data: [
      columns.map(({ name, align }) => ({ value: name, align, ...HEADING })),
      ...rows.map((row) => columns.map(({ name, format }) => cell(row[name], format))),
    ],
    columns: columns.map(({ width }) => ({ width })),
    stickyRowsCount: 1,
  }
}

/** A sheet for each table and one for the scenario, and the number of rows in each. */
export async function workbookOf({
  tables,
  scenario,
}: RunExport): Promise<{ content: Buffer; rows: Record<string, number> }> {
  const sheets: Sheet[] = []
  for (const { name, columns, parts } of tables) {
    const rows: Rows[] = []
    for await (const part of parts()) rows.push(part)
    sheets.push(sheetOf(name, columns, rows.flat()))
  }
  const rows = Object.fromEntries(sheets.map(({ sheet, data }) => [sheet, data.length - 1]))
  const lines = scenario
    .trimEnd()
    .split('\n')
    .map((yaml) => ({ yaml }))
  sheets.push(sheetOf('scenario', [{ name: 'yaml', kind: 'text', comment: '' }], lines))
  return { content: await writeExcelFile(sheets, { fontFamily: 'Calibri', fontSize: 11 }).toBuffer(), rows }
}
