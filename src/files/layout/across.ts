// Tables whose ages, terms or dates run across a row. They are turned, and then read like any other.
import { at, range } from '../../common/numbers.js'
import { type Cell, cellAt, filled, folded, type Grid, type Row } from '../grid.js'
import { type Axis, DATES, headingRank } from '../interpret/axes.js'
import { isNumeric } from '../numbers.js'
import { widthOf } from '../table.js'
import { type Block, titleAmong } from './blocks.js'
import { headedStart, TOP_ROWS } from './start.js'

const looksLike = (axis: Axis, cells: Cell[]): boolean => cells.length > 1 && (axis.looksLike?.(cells) ?? false)

function keysDown(rows: Row[], column: number, axis: Axis): boolean {
  const labels = rows
    .slice(0, TOP_ROWS)
    .map((row) => cellAt(row, column))
    .filter(axis.accepts)
  return looksLike(axis, labels) && new Set(labels).size > 1
}

/** The column in which a row's run of keys begins. */
function keysAcross({ cells }: Row, axis: Axis): number | undefined {
  const first = cells.findIndex(axis.accepts)
  return first >= 0 &&
    looksLike(
      axis,
      cells.slice(first).filter((cell) => cell !== ''),
    )
    ? first
    : undefined
}

/** The position of the row of keys, if they run across. */
function rowOfKeys(rows: Row[], axis: Axis): number | undefined {
  const index = rows.slice(0, TOP_ROWS).findIndex((row) => filled(row).filter(axis.accepts).length > 1)
  const first = index < 0 || index === rows.length - 1 ? undefined : keysAcross(at(rows, index), axis)
  if (first === undefined) return undefined
  const headed = headedStart(rows, axis, undefined)
  if (headed && (keysDown(rows.slice(headed.first), headed.key, axis) || headed.first === index)) return undefined
  const corner = cellAt(rows[index], first - 1)
  if (corner !== '' && headingRank(axis, corner) === undefined) return index
  return keysDown(rows.slice(first === 0 ? index : index + 1), Math.max(0, first - 1), axis) ? undefined : index
}

/** One block for each row of keys, or none if the keys do not run across. */
export function blocksAcross({ rows }: Grid, axis: Axis): Block[] {
  const top = rowOfKeys(rows, axis)
  if (top === undefined) return []
  const blocks: Block[] = []
  const begin = (main: Row, above: Row[]): void => {
    const key = main.cells.findIndex(axis.accepts)
    blocks.push({
      title: titleAmong(above),
      above,
      headings: [main],
      main,
      key,
      isAcross: true,
      body: [],
      warnings: [],
    })
  }
  begin(at(rows, top), rows.slice(0, top))
  for (let index = top + 1; index < rows.length; index++) {
    const [block, row, before] = [at(blocks, -1), at(rows, index), at(rows, index - 1)]
    const isApart = before.line + 1 < row.line || filled(before).length === 1
    const isAlike = block.key > 0 && folded(cellAt(row, block.key - 1)) === folded(cellAt(block.main, block.key - 1))
    const isKeys = (isApart || isAlike) && index < rows.length - 1 && keysAcross(row, axis) !== undefined
    const last = isKeys ? block.body.findLastIndex(({ cells }) => cells.slice(block.key).some(isNumeric)) : -1
    if (last >= 0) begin(row, block.body.splice(last + 1))
    else block.body.push(row)
  }
  return blocks
}

/** Makes each row of figures a column, headed by the cells that led the row. Places still name the file's own cells. */
export function turned(grid: Grid, block: Block): { grid: Grid; block: Block } {
  const lines = [block.main as Row, ...block.body.filter((row) => filled(row).length > 1 || row.cells.some(isNumeric))]
  const all = range(0, widthOf(grid, lines) - 1).map(
    (column): Row => ({ line: column + 1, cells: lines.map((row) => cellAt(row, column)) }),
  )
  const headings = all.slice(0, block.key)
  const dated = headings.filter(
    ({ cells }) => looksLike(DATES, cells.slice(1).filter(DATES.accepts)) || DATES.accepts(cells[1] ?? ''),
  )
  // "Month" over a column of dates heads the dates, whereas "months:" heads the terms beside it.
  for (const { cells } of dated) if (/^(?:month|monat|quarter|day|week)$/.test(folded(at(cells, 0)))) cells[0] = ''
  const body = all.slice(block.key).filter((row) => filled(row).length > 0)
  const main = dated[0] ?? headings.find(({ cells }) => new Set(cells.slice(1)).size > 1) ?? headings[0]
  const { separator, ...sheet } = grid
  return {
    grid: { ...sheet, rows: body, turnedFrom: lines.map(({ line }) => line) },
    block: { ...block, headings, main, key: 0, body },
  }
}
