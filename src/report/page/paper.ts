// Paper cannot scroll. Before printing, each table in view gets all its rows, and is cut into blocks that fit.
import { sumBy } from '../../common/numbers.js'
import { el } from './dom.js'

/** Each table's frame, with the function that gives it its rows for paper. */
export const growers = new WeakMap<Element, () => void>()

/** The columns of each block. Every block repeats the first `keys`, which say what a row is. */
export function columnBlocks(widths: readonly number[], keys: number, room: number): number[][] {
  const all = [...widths.keys()]
  const blocks = [all.slice(0, keys)]
  for (const column of all.slice(keys)) {
    const last = blocks.at(-1) ?? []
    const fits = sumBy([...last, column], (each) => widths[each] ?? 0) <= room
    if (fits || last.length === keys) last.push(column)
    else blocks.push([...all.slice(0, keys), column])
  }
  return blocks
}

function blockOf(table: HTMLTableElement, columns: readonly number[]): HTMLElement {
  const [head, ...body] = [...table.rows].map((row) =>
    el('tr', ...columns.map((column) => row.cells[column]?.cloneNode(true))),
  )
  const rows = el('tbody')
  for (const row of body) rows.append(row)
  return el('table.block', el('thead', head), rows)
}

export function restoreTables(): void {
  for (const block of document.querySelectorAll('table.block')) block.remove()
  for (const table of document.querySelectorAll('table.cut')) table.classList.remove('cut')
}

export function fitTablesToPaper(): void {
  restoreTables()
  const frames = [...document.querySelectorAll('.table')]
  for (const frame of frames) growers.get(frame)?.()
  const tooWide = frames.flatMap((frame) => {
    const table = frame.querySelector('table')
    if (table === null || table.offsetWidth <= frame.clientWidth) return []
    // A table that overflows has each column at its least width.
    const headings = [...(table.rows[0]?.cells ?? [])]
    const keys = headings.slice(0, 2).every((cell) => cell.classList.contains('text')) ? 2 : 1
    const widths = headings.map((cell) => cell.offsetWidth + 1)
    return [{ table, blocks: columnBlocks(widths, keys, frame.clientWidth) }]
  })
  for (const { table, blocks } of tooWide) {
    table.after(...blocks.map((columns) => blockOf(table, columns)))
    table.classList.add('cut')
  }
}

/** A4 less the margins of paper.css, in CSS pixels, with a little to spare. */
const SHEET_HEIGHT = 1005
const LEAST_ZOOM = 0.75

/** A long title or decision would push the first page's last lines onto a second sheet. An open table may go there. */
export function fitFrontToPaper(isPrinting: boolean): void {
  const front = document.getElementById('front')
  if (front === null) return
  front.style.zoom = ''
  const zoom = SHEET_HEIGHT / front.offsetHeight
  if (isPrinting && zoom < 1 && zoom >= LEAST_ZOOM) front.style.zoom = `${zoom}`
}
