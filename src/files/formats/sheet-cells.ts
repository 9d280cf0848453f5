import { StringDecoder } from 'node:string_decoder'
import { Parser } from 'saxen'
import { type Cell, type Place, type Row, refuse } from '../grid.js'
import { excess } from '../limits.js'
import { shifted } from '../numbers.js'
import type { Shown } from './cell-styles.js'
import { DAMAGED } from './zip.js'

export const NO_VALUE = '(a formula with no saved value)'

/** What a sheet's cells refer to. */
export interface Book {
  strings: string[]
  styles: (Shown | undefined)[]
  /** Whether days are counted from 1904, as old Macs did. */
  from1904: boolean
}

type Attributes = Record<string, string | undefined>

interface Listener {
  open: (tag: string, attributes: () => Attributes) => void
  /** `text` is that of the values and runs of text since the last cell or shared string began. */
  close: (tag: string, text: string) => void
}

/** In bytes; far more than a cell can hold. The parser goes over an unfinished element again with each chunk. */
const LONGEST_ELEMENT = 2_000_000

async function scan(chunks: AsyncIterable<Buffer>, place: Place, listener: Listener): Promise<void> {
  const local = (name: string): string => name.slice(name.indexOf(':') + 1)
  let [text, isText, isPhonetic, sinceTag] = ['', false, false, 0]
  const parser = new Parser()
  parser.on('error', () => refuse(place, DAMAGED))
  parser.on('openTag', (name, attributes) => {
    const tag = local(name)
    sinceTag = 0
    if (tag === 'c' || tag === 'si') text = ''
    isPhonetic ||= tag === 'rPh'
    isText = (tag === 'v' || tag === 't') && !isPhonetic
    listener.open(tag, () => attributes() || {})
  })
  parser.on('closeTag', (name) => {
    const tag = local(name)
    isText = false
    isPhonetic &&= tag !== 'rPh'
    listener.close(tag, text)
  })
  parser.on('text', (part, decode) => {
    if (isText) text += decode(part)
  })
  parser.on('cdata', (part) => {
    if (isText) text += part
  })
  const decoder = new StringDecoder()
  for await (const chunk of chunks) {
    sinceTag += chunk.length
    if (sinceTag > LONGEST_ELEMENT) refuse(place, DAMAGED)
    parser.write(decoder.write(chunk))
  }
  parser.end()
}

/** Excel writes a line break inside a cell as _x000D_. */
function unescaped(text: string): string {
  return text.replace(/_x([\dA-F]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16))).trim()
}

export async function readStrings(chunks: AsyncIterable<Buffer>, place: Place): Promise<string[]> {
  const strings: string[] = []
  await scan(chunks, place, { open: () => {}, close: (tag, text) => tag === 'si' && strings.push(unescaped(text)) })
  return strings
}

/** By the calendar alone, so that no time zone can move it into another year. */
function dayOf(serial: number, from1904: boolean): string {
  const date = new Date((from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30)) + Math.round(serial * 86_400) * 1000)
  return Number.isNaN(date.getTime()) ? '#DATE' : date.toISOString().slice(0, 10)
}

/** An error or a formula that was never calculated is not a blank, and a percentage keeps its sign. */
function cellOf(
  { t: type = 'n', s: style }: Attributes,
  text: string,
  isFormula: boolean,
  book: Book,
): Cell | undefined {
  if (text.trim() === '') return isFormula && (type === 'n' || type === 'e') ? NO_VALUE : ''
  if (type === 's') return book.strings[Number(text)]
  if (type === 'b') return String(text === '1' || text === 'true')
  if (type === 'd') return /^\d{4}-\d\d-\d\d/.exec(text)?.[0] ?? '#DATE'
  const number = Number(text)
  if (type !== 'n' || !Number.isFinite(number)) return unescaped(text)
  const shown = book.styles[Number(style ?? 0)]
  if (shown === 'date') return dayOf(number, book.from1904)
  return shown === 'percent' ? `${shifted(number, -2)}%` : number
}

function columnIndex(address: string): number {
  let number = 0
  for (let index = 0; address.charCodeAt(index) > 64; index++) number = number * 26 + address.charCodeAt(index) - 64
  return number - 1
}

/** A sheet's rows that hold anything, all of one length. Its XML is never in memory as a whole. */
export async function readRows(chunks: AsyncIterable<Buffer>, book: Book, place: Place): Promise<Row[]> {
  const rows: Row[] = []
  let [line, column, width, isFormula, cell] = [0, -1, 0, false, {} as Attributes]
  const open: Listener['open'] = (tag, attributes) => {
    if (tag === 'row') {
      const next = attributes().r ?? String(line + 1)
      if (!/^\d+$/.test(next) || Number(next) <= line) refuse(place, DAMAGED)
      line = Number(next)
      column = -1
    } else if (tag === 'c') {
      cell = attributes()
      column = cell.r === undefined ? column + 1 : columnIndex(cell.r)
      isFormula = false
    } else if (tag === 'f') isFormula = true
  }
  const close: Listener['close'] = (tag, text) => {
    if (tag !== 'c') return
    const value = cellOf(cell, text, isFormula, book)
    if (value === '') return
    if (value === undefined || column < 0 || line === 0) refuse(place, DAMAGED)
    width = Math.max(width, column + 1)
    const tooLarge = excess({ rows: line, columns: width, cells: line * width })
    if (tooLarge) refuse(place, `${tooLarge}: its cells reach ${cell.r ?? `row ${line}`}`)
    if (rows.at(-1)?.line !== line) rows.push({ line, cells: [] })
    const { cells } = rows.at(-1) as Row
    while (cells.length < column) cells.push('')
    cells[column] = value
  }
  await scan(chunks, place, { open, close })
  for (const { cells } of rows) while (cells.length < width) cells.push('')
  return rows
}
