import { zipSync } from 'fflate'
import { readSheet } from 'read-excel-file/universal'
import { type Cell, type Grid, refuse, textOf } from '../grid.js'
import { checkExtent, keepMeaning, percentStyles, withoutEmptyCells } from './sheet-cells.js'
import { attribute, elements, parseXml, type XmlNode } from './xml.js'
import { DAMAGED, openZip } from './zip.js'

export interface Sheet {
  name: string
  hidden: boolean
  read: () => Promise<Grid>
}

const BOOK = 'xl/workbook.xml'
const RELATIONS = 'xl/_rels/workbook.xml.rels'

function cellOf(value: unknown): Cell {
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? '#DATE' : value.toISOString().slice(0, 10)
  return typeof value === 'number' && Number.isFinite(value) ? value : String(value ?? '').trim()
}

function pathOf(relation: XmlNode | undefined): string {
  const target = attribute(relation, 'Target')
  return target.startsWith('/') ? target.slice(1) : `xl/${target}`
}

/** A workbook's sheets. Only a sheet that is read is unpacked. */
export function openWorkbook(file: string, bytes: Buffer): Sheet[] {
  const unpack = openZip(file, bytes)
  const parts: Record<string, Buffer> = {}
  const load = (path: string): string => {
    const part = unpack(path)
    if (part) parts[path] = part
    return part?.toString() ?? ''
  }
  const book = load(BOOK)
  if (book === '') refuse({ file }, 'is an archive or an .ods or .xlsb workbook; save the figures as .xlsx or CSV')
  const relations = elements(parseXml(file, load(RELATIONS)), 'Relationships', 'Relationship')
  const ofType = (type: string): XmlNode[] => relations.filter((item) => attribute(item, 'Type').endsWith(`/${type}`))
  load(pathOf(ofType('sharedStrings')[0]))
  // Old workbooks gather megabytes of named styles, none of which matters here.
  const styles = load(pathOf(ofType('styles')[0])).replace(/<(cellStyleXfs|cellStyles|dxfs)\b[^<>]*[^/]>.*<\/\1>/gs, '')
  const percentages = styles === '' ? new Set<string>() : percentStyles(parseXml(file, styles))

  const read = async (position: number, sheet: string, path: string): Promise<Grid> => {
    const part = unpack(path) ?? refuse({ file, sheet }, DAMAGED)
    // The last value's own cell shows most oversized sheets, before any text is made of the rest.
    const last = Math.max(0, part.lastIndexOf('</v>'))
    checkExtent(withoutEmptyCells(part.toString('utf8', Math.max(0, last - 200), last)), { file, sheet })
    const xml = withoutEmptyCells(part.toString())
    checkExtent(xml, { file, sheet })
    const archive = zipSync({ ...parts, [path]: Buffer.from(keepMeaning(xml, percentages)) }, { level: 0 })
    const data = await readSheet(archive.buffer as ArrayBuffer, position).catch(() => refuse({ file, sheet }, DAMAGED))
    const rows = data.map((cells, index) => ({ line: index + 1, cells: cells.map(cellOf) }))
    return { file, sheet, format: 'Excel workbook', rows: rows.filter((row) => row.cells.some((cell) => cell !== '')) }
  }
  return elements(parseXml(file, book), 'workbook', 'sheets', 'sheet').flatMap((node, index) => {
    const relation = ofType('worksheet').find((item) => attribute(item, 'Id') === attribute(node, 'id'))
    const name = textOf(attribute(node, 'name'))
    let grid: Promise<Grid> | undefined
    const once = (): Promise<Grid> => {
      grid ??= read(index + 1, name, pathOf(relation))
      return grid
    }
    return relation ? [{ name, hidden: /hidden/i.test(attribute(node, 'state')), read: once }] : []
  })
}
