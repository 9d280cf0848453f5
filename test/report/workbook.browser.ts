// LibreOffice stands in for Excel: it opens a workbook and writes out what it found in each sheet.
import { execFile } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import { parse } from 'csv-parse/sync'
import { beforeAll, expect, test } from 'vitest'
import { exportRun } from '../../src/report/export.js'
import { columnsOf } from '../../src/store/tables.js'
import { findProgram } from '../support/browser.js'
import { ODD_NAMES, ODD_RUN, PLAIN_TABLES, storeWith } from './books.js'

const BOOKS = { mixed: 'mixed', crash: 'crash', odd: ODD_RUN }
const store = storeWith(Object.values(BOOKS))

/** Every sheet as CSV, with text in quotes, and numbers either in full or as the sheet shows them. */
async function convert(books: string[], asShown: boolean) {
  const office = findProgram(['soffice', 'libreoffice'], ['/Applications/LibreOffice.app/Contents/MacOS/soffice'])
  if (!office) throw new Error('LibreOffice was not found. Install it, and put soffice on PATH.')
  await promisify(execFile)(office, [
    `-env:UserInstallation=${pathToFileURL(store.path('profile'))}`,
    '--headless',
    ...['--convert-to', `csv:Text - txt - csv (StarCalc):44,34,76,1,,1033,true,true,${asShown},false,false,-1`],
    ...['--outdir', store.path(asShown ? 'shown' : 'full')],
    ...books.map((book) => store.path(`${book}.xlsx`)),
  ])
}

/** A number that had become text would be quoted, and so stay a string here. */
function sheet(file: string) {
  const cast = (text: string, { quoting }) =>
    quoting || text === '' ? text : Number.parseFloat(text) / (text.endsWith('%') ? 100 : 1)
  return parse(readFileSync(store.path(`full/${file}.csv`)), { columns: true, cast })
}

beforeAll(async () => {
  for (const [file, run] of Object.entries(BOOKS))
    await exportRun(run, { db: store.db, output: store.path(`${file}.xlsx`) })
  await convert(Object.keys(BOOKS), false)
})

test.each(['mixed', 'crash'])("the totals of %s equal SQL's, in every column of figures", async (run) => {
  for (const table of PLAIN_TABLES) {
    const rows = sheet(`${run}-${table}`)
    const columns = columnsOf(table).filter(({ kind }) => kind !== 'text' && kind !== 'boolean')
    const sums = columns.map(
      ({ name }) => `coalesce(sum(${name}), 0) as ${name}, coalesce(sum(abs(${name})), 0) as ${name}_size`,
    )
    const [totals] = await store.rows(`select count(*), ${sums} from ${table} where run = '${run}'`)
    expect(rows, table).toHaveLength(totals.count)
    for (const { name } of columns) {
      const values = rows.map((row) => row[name]).filter((value) => value !== '')
      expect(values.filter((value) => typeof value !== 'number')).toEqual([])
      // A spreadsheet keeps 15 figures.
      const difference = Math.abs(values.reduce((total, value) => total + value, 0) - totals[name])
      expect(difference, `${table}.${name}`).toBeLessThanOrEqual(1e-12 * (1 + totals[`${name}_size`]))
    }
  }
})

test('names stay text', () => {
  expect(sheet('odd-cohorts').map(({ cohort }) => cohort)).toEqual(ODD_NAMES)
  expect(sheet('crash-cohorts').map(({ cohort }) => cohort)).toEqual(['2025', '2026'])
})

test('rates are shown as percentages, and years as years', async () => {
  await convert(['crash'], true)
  const [first] = parse(readFileSync(store.path('shown/crash-balance_sheets.csv')), { columns: true })
  expect(first).toMatchObject({ year: '2025', fund_return: '5.000%', assets: '168.00', defaulted: 'FALSE' })
})
