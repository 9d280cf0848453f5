import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { strToU8, zipSync } from 'fflate'
import { afterAll } from 'vitest'
import { describeProblem } from '../../src/common/errors.js'
import { inlineFiles } from '../../src/scenario/inline/files.js'

/** Reads one reference as a scenario would, with its remarks as the lines that a user sees. */
export function reading(folder) {
  const inline = async (document, pick) => {
    const result = await inlineFiles(document, () => folder)
    const lines = (remarks) =>
      remarks
        .map((remark) => ('path' in remark ? `${remark.path.join('.')}: ${remark.message}` : describeProblem(remark)))
        .map((line) => line.replaceAll(join(folder, '/'), ''))
    const details = result.readings.flatMap((file) => file.details.map(({ label, value }) => [label, value]))
    return {
      ...result,
      data: pick(result.document),
      problems: lines(result.problems),
      warnings: lines(result.warnings),
      details: Object.fromEntries(details),
    }
  }
  return {
    table: (table, start = 2025) => inline({ start, mortality: { table } }, (read) => read.mortality.table),
    curve: (curve) => inline({ market: { rates: { curve } } }, (read) => read.market.rates.curve),
    history: (history, start = 0) => inline({ start, history }, (read) => read.history.years),
    cohorts: (entry, start = 2025) => inline({ start, cohorts: [entry] }, (read) => read.cohorts[0].modelPoints),
  }
}

/** A folder for one test file. `write` returns a reference to the file that it wrote. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'cliquet-files-'))
  afterAll(() => rmSync(folder, { recursive: true }))
  const write = (content, file = 'in.csv') => {
    writeFileSync(join(folder, file), content)
    return { file }
  }
  return { folder, write, ...reading(folder) }
}

const RELATION = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships'

/** A cell is text, a number, null, or `{ xml }` for what follows its address. Style 1 is a percentage, 2 a date. */
function cellXml(cell, address) {
  if (cell === null) return ''
  if (typeof cell === 'number') return `<c r="${address}"><v>${cell}</v></c>`
  if (typeof cell === 'string') return `<c r="${address}" t="inlineStr"><is><t>${cell}</t></is></c>`
  return `<c r="${address}" ${cell.xml}</c>`
}

function sheetXml(rows) {
  const row = (cells, line) =>
    `<row r="${line}">${cells.map((cell, index) => cellXml(cell, String.fromCharCode(65 + index) + line)).join('')}</row>`
  const data = typeof rows === 'string' ? rows : rows.map((cells, index) => row(cells, index + 1)).join('')
  return `<worksheet><sheetData>${data}</sheetData></worksheet>`
}

/** The bytes of a workbook with these sheets, each a list of rows or the XML of its rows. */
export function workbook(sheets, properties = '') {
  const names = Object.keys(sheets)
  const each = (write) => names.map(write).join('')
  const parts = {
    'xl/workbook.xml': `<workbook xmlns:r="${RELATION}"><workbookPr ${properties}/><sheets>${each((name, index) => `<sheet name="${name}" r:id="s${index}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships><Relationship Id="f" Type="${RELATION}/styles" Target="styles.xml"/>${each((_, index) => `<Relationship Id="s${index}" Type="${RELATION}/worksheet" Target="worksheets/${index}.xml"/>`)}</Relationships>`,
    'xl/styles.xml':
      '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="10"/><xf numFmtId="14"/></cellXfs></styleSheet>',
    ...Object.fromEntries(names.map((name, index) => [`xl/worksheets/${index}.xml`, sheetXml(sheets[name])])),
  }
  const files = Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])
  return Buffer.from(zipSync(Object.fromEntries(files), { mtime: '2020-01-01' }))
}

const values = (rates) =>
  Object.entries(rates)
    .map(([key, rate]) => `<Y t="${key}">${rate}</Y>\n`)
    .join('')
const axes = (names) => names.map((name) => `<AxisDef><AxisName>${name}</AxisName></AxisDef>`).join('')

/** One grid of an XTbML file: rates by age, or groups of rates by age. */
export function xtbmlGrid(rates, names = ['Age']) {
  const body = Object.values(rates).some((rate) => typeof rate === 'object')
    ? Object.entries(rates)
        .map(([age, row]) => `<Axis t="${age}"><Axis>\n${values(row)}</Axis></Axis>`)
        .join('')
    : `<Axis>\n${values(rates)}</Axis>`
  return `<Table><MetaData><ScalingFactor>0</ScalingFactor>${axes(names)}</MetaData><Values>${body}</Values></Table>`
}

export function xtbml(grids, type = 'Insured Lives Mortality') {
  const about = `<ContentType>${type}</ContentType><TableName>Made  up </TableName>`
  return `\uFEFF<?xml version="1.0"?>\n<XTbML><ContentClassification>${about}</ContentClassification>${grids}</XTbML>`
}
