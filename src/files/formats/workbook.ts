import { buffer } from 'node:stream/consumers'
import { type Grid, refuse, textOf } from '../grid.js'
import { cellStyles } from './cell-styles.js'
import { type Book, readRows, readStrings } from './sheet-cells.js'
import { attribute, elements, parseXml, type XmlNode } from './xml.js'
import { DAMAGED, openZip } from './zip.js'

export interface Sheet {
  name: string
  hidden: boolean
  read: () => Promise<Grid>
}

function pathOf(relation: XmlNode | undefined): string {
  const target = attribute(relation, 'Target')
  return target.startsWith('/') ? target.slice(1) : `xl/${target}`
}

/** A workbook's sheets. Only a sheet that is read is unpacked. */
export async function openWorkbook(file: string, bytes: Buffer): Promise<Sheet[]> {
  const unpack = openZip(file, bytes)
  const load = async (path: string): Promise<string> => {
    const chunks = unpack(path)
    return chunks ? (await buffer(chunks)).toString() : ''
  }
  const bookXml = await load('xl/workbook.xml')
  if (bookXml === '') refuse({ file }, 'is an archive or an .ods or .xlsb workbook; save the figures as .xlsx or CSV')
  const root = parseXml(file, bookXml)
  const relations = elements(parseXml(file, await load('xl/_rels/workbook.xml.rels')), 'Relationships', 'Relationship')
  const ofType = (type: string): XmlNode[] => relations.filter((item) => attribute(item, 'Type').endsWith(`/${type}`))
  const strings = unpack(pathOf(ofType('sharedStrings')[0]))
  // Old workbooks gather megabytes of named styles, none of which matters here.
  const named = /<(cellStyleXfs|cellStyles|dxfs)\b[^<>]*[^/]>.*<\/\1>/gs
  const styles = (await load(pathOf(ofType('styles')[0]))).replace(named, '')
  const book: Book = {
    strings: strings ? await readStrings(strings, { file }) : [],
    styles: styles === '' ? [] : cellStyles(parseXml(file, styles)),
    from1904: /^(?:1|true)$/i.test(attribute(elements(root, 'workbook', 'workbookPr')[0], 'date1904')),
  }

  const read = async (sheet: string, path: string): Promise<Grid> => {
    const rows = await readRows(unpack(path) ?? refuse({ file, sheet }, DAMAGED), book, { file, sheet })
    return { file, sheet, format: 'Excel workbook', rows }
  }
  return elements(root, 'workbook', 'sheets', 'sheet').flatMap((node) => {
    const relation = ofType('worksheet').find((item) => attribute(item, 'Id') === attribute(node, 'id'))
    const name = textOf(attribute(node, 'name'))
    let grid: Promise<Grid> | undefined
    const once = (): Promise<Grid> => {
      grid ??= read(name, pathOf(relation))
      return grid
    }
    return relation ? [{ name, hidden: /hidden/i.test(attribute(node, 'state')), read: once }] : []
  })
}
