import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { parse } from 'csv-parse/sync'
import { strFromU8, unzipSync } from 'fflate'
import readExcelFile from 'read-excel-file/node'
import { describe, expect, test } from 'vitest'
import { exportRun } from '../../src/report/export.js'
import { readExport } from '../../src/report/export-tables.js'
import { run } from '../../src/simulation/run.js'
import { importArchive } from '../../src/store/operations.js'
import { TABLE_NAMES } from '../../src/store/tables.js'
import { ODD_NAMES, ODD_RUN, PLAIN_TABLES, storeWith } from './books.js'

const store = storeWith(['mixed', 'crash', 'sharing', ODD_RUN])

const exported = (name: string, path: string) => exportRun(name, { db: store.db, output: store.path(path) })
const asText = (rows: unknown[][]) => rows.map((row) => JSON.stringify(row)).sort()

async function sheetsOf(name: string) {
  const { file } = await exported(name, 'book.xlsx')
  return new Map((await readExcelFile(file)).map(({ sheet, data }) => [sheet, data]))
}

async function sqlRows(name: string, table: string, headings: unknown[]) {
  const rows = await store.rows(`select * from ${table} where run = '${name}'`)
  for (const row of rows.slice(0, 1)) expect(['run', ...headings]).toEqual(Object.keys(row))
  return rows.map((row) => headings.map((heading) => row[`${heading}`]))
}

describe('a workbook', () => {
  test.each(['mixed', 'crash', 'sharing'])('of %s has every row of every table, to the last bit', async (name) => {
    const sheets = await sheetsOf(name)
    const tables = name === 'sharing' ? TABLE_NAMES : PLAIN_TABLES
    expect([...sheets.keys()]).toEqual(['provenance', ...tables, 'columns', 'scenario'])
    for (const table of tables) {
      const [headings, ...rows] = sheets.get(table)
      expect(asText(rows), table).toEqual(asText(await sqlRows(name, table, headings)))
    }
    expect(sheets.get('provenance')).toContainEqual(['Head hash', (await store.db.getRun(name)).headHash])
    expect(sheets.get('columns')).toContainEqual(['defaults', 'shortfall', 'claim - paid.'])
  })

  test('has frozen headings, percent formats and no formula', async () => {
    const files = unzipSync(readFileSync((await exported(ODD_RUN, 'odd.xlsx')).file))
    const sheets = Object.keys(files).filter((name) => /worksheets\/sheet\d+\.xml$/.test(name))
    expect(sheets).toHaveLength(PLAIN_TABLES.length + 3)
    for (const sheet of sheets) {
      expect(strFromU8(files[sheet])).toMatch(/<pane [^>]*state="frozen"/)
      expect(strFromU8(files[sheet])).not.toContain('<f>')
    }
    expect(strFromU8(files['xl/styles.xml'])).toContain('0.000%')
  })

  test('keeps names as text', async () => {
    const names = (await sheetsOf(ODD_RUN)).get('cohorts').map(([name]) => name)
    // This reader leaves an escaped underscore as it is. A spreadsheet program reads it back.
    expect(names.slice(1).map((name) => name.replace('_x005F_', '_'))).toEqual(ODD_NAMES)
  })

  test('adds up the years of flows that are too many, keeps their total, and says so', async () => {
    const [all] = await store.rows("select count(*), sum(amount_at_start) from transfer_flows where run = 'mixed'")
    const flowsWithin = async (limit: number) => {
      const { tables, notes } = await readExport(store.db, 'mixed', limit)
      const rows = []
      for await (const part of tables.find(({ name }) => name === 'transfer_flows').parts()) rows.push(...part)
      return { rows, notes }
    }
    expect(await flowsWithin(all.count)).toMatchObject({ rows: { length: all.count }, notes: [] })
    const summed = await flowsWithin(all.count - 1)
    expect(summed.notes).toEqual([expect.stringContaining('its years are added up')])
    expect(summed.rows.length).toBeLessThan(all.count)
    expect(summed.rows.reduce((total, row) => total + row.amount_at_start, 0)).toBeCloseTo(all.sum, 8)
    expect(await flowsWithin(3)).toEqual({ rows: [], notes: [expect.stringContaining('it is empty')] })
  })
})

describe('a CSV folder', () => {
  const read = (path: string) => parse(readFileSync(store.path(path)), { bom: true })

  test('has every row of every table, unrounded', async () => {
    const result = await exported('mixed', 'new/tables')
    for (const table of PLAIN_TABLES) {
      const [headings, ...rows] = read(`new/tables/${table}.csv`)
      const expected = (await sqlRows('mixed', table, headings)).map((row) => row.map((cell) => `${cell ?? ''}`))
      expect(asText(rows), table).toEqual(asText(expected))
      expect(result.rows[table]).toBe(rows.length)
    }
  })

  test('has a scenario that gives the same history again', async () => {
    const { headHash } = await exported('crash', 'again')
    expect((await run(store.path('again/scenario.yaml'), { db: store.db, threads: 1 })).headHash).toBe(headHash)
  })

  test('keeps a formula as text, and replaces an earlier export', async () => {
    await exported('crash', 'odd')
    await exported(ODD_RUN, 'odd')
    const names = read('odd/cohorts.csv').map(([name]) => name)
    expect(names.slice(1)).toEqual(ODD_NAMES.map((name) => (name === '=1+1' ? "'=1+1" : name)))
    expect(read('odd/defaults.csv')).toHaveLength(1)
  })

  test("never replaces the user's own files", async () => {
    mkdirSync(store.path('inputs'))
    writeFileSync(store.path('inputs/cohorts.csv'), 'mine')
    await expect(exported('crash', 'inputs')).rejects.toThrow(/has a cohorts.csv that is not from an export/)
    expect(readdirSync(store.path('inputs'))).toEqual(['cohorts.csv'])
  })
})

test('.jsonl is an archive that import reads', async () => {
  const { file, format, headHash } = await exported('crash', 'crash.JSONL')
  expect(format).toBe('jsonl')
  expect(await importArchive(file, { db: store.db, name: 'copy' })).toMatchObject({ imported: true, headHash })
})

test.each([
  ['crash', 'one.csv', /cannot write a \.csv file; name a \.xlsx workbook/],
  ['crash', 'old.xls', /cannot write a \.xls file/],
  ['crash', 'missing/book.xlsx', /cannot write .*book\.xlsx: its folder does not exist$/],
  ['crush', 'never', /there is no run "crush"; nearest: "crash"/],
])('%s to %s is refused, and leaves nothing behind', async (name, path, message) => {
  const before = readdirSync(store.folder)
  await expect(exported(name, path)).rejects.toThrow(message)
  expect(readdirSync(store.folder)).toEqual(before)
})
