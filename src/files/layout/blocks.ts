// Tables that stand one below the other, and which of them is meant.
import type { Problem } from '../../common/errors.js'
import { at } from '../../common/numbers.js'
import {
  type Cell,
  cellAt,
  filled,
  folded,
  type Grid,
  listed,
  placeOf,
  quoted,
  type Row,
  refuse,
  textOf,
} from '../grid.js'
import { type Axis, namesAxis } from '../interpret/axes.js'
import { isNumeric, NO_FIGURE } from '../numbers.js'
import type { FileOptions } from '../reading.js'
import { FOOTER } from '../table.js'
import { headedStart, headingsTop, type Start, TOP_ROWS } from './start.js'

export interface Block {
  /** The line of text that names it, if any. */
  title: string
  /** All the text above its headings. */
  above: Row[]
  headings: Row[]
  main: Row | undefined
  /** The column by which it was found; where the keys run across `main`, that of the first. */
  key: number
  isAcross: boolean
  /** From the first figures on, with any totals and notes. */
  body: Row[]
  warnings: Problem[]
}

const isLine = (row: Row): boolean => filled(row).length === 1 && !FOOTER.test(String(filled(row)[0]))

export function titleAmong(rows: Row[]): string {
  return textOf(filled(rows.findLast(isLine) ?? { line: 0, cells: [] })[0] ?? '')
}

/** A row of headings further down has no figures, unless the first had them too: years, say. */
function isHeadings(row: Row, { main, key }: Block): boolean {
  const others = row.cells.filter((cell, index) => index !== key && !NO_FIGURE.test(String(cell)))
  const mayBeNumbers = main?.cells.some(isNumeric) && folded(cellAt(row, key)) === folded(cellAt(main, key))
  const isText = (cell: Cell): boolean => !isNumeric(cell) || (Boolean(mayBeNumbers) && /^\d+$/.test(String(cell)))
  return others.length > 0 && others.every(isText) && !FOOTER.test(String(cellAt(row, key)))
}

/** The start of another block among `rows`, which begin where the figures of `block` break off and go on at `resume`. */
function nextStart(
  rows: Row[],
  resume: number,
  block: Block,
  axis: Axis,
  { keyColumn }: FileOptions,
): Start | undefined {
  const headed = headedStart(rows, axis, keyColumn)
  if (headed || resume < 0) return headed
  const between = rows.slice(0, resume)
  const main = between.findLastIndex((row) => isHeadings(row, block))
  const isTitled = between.some((row) => isLine(row) && !row.cells.some(isNumeric))
  return main >= 0 || isTitled ? { main: main < 0 ? undefined : main, first: resume, key: block.key } : undefined
}

function blockAt(rows: Row[], start: Start, previous?: Block): Block {
  const top = headingsTop(rows, start)
  const own = { headings: rows.slice(top, start.first), main: rows[start.main ?? -1] }
  const { headings, main } = own.main || !previous ? own : previous
  const title = titleAmong(rows.slice(0, start.first).filter((row) => row !== own.main))
  return { title, above: rows.slice(0, top), headings, main, key: start.key, isAcross: false, body: [], warnings: [] }
}

/** Cuts the rows wherever headings or a title come between the figures. */
function sections(rows: Row[], start: Start, axis: Axis, options: FileOptions): Block[] {
  const blocks = [blockAt(rows, start)]
  for (let index = start.first; index < rows.length; ) {
    const block = at(blocks, -1)
    const headed = (block.main?.cells ?? []).flatMap((cell, column) => (namesAxis(axis, cell) ? [column] : []))
    const isData = (row: Row): boolean => [block.key, ...headed].some((key) => axis.accepts(cellAt(row, key)))
    for (; index < rows.length && isData(at(rows, index)); index++) block.body.push(at(rows, index))
    const ahead = rows.slice(index, index + TOP_ROWS)
    const resume = ahead.findIndex(isData)
    const between = resume < 0 ? ahead : ahead.slice(0, resume + 1)
    const next = nextStart(between, resume, block, axis, options)
    const passed = next?.first ?? (resume < 0 ? ahead.length : resume)
    // Totals, and rows of figures whose key is mistyped, stay with the block that they follow.
    block.body.push(...ahead.slice(0, next ? headingsTop(between, next) : passed))
    if (next) blocks.push(blockAt(between, next, block))
    index += passed
  }
  return blocks
}

const keysOf = (block: Block, axis: Axis): Cell[] =>
  block.body.map((row) => cellAt(row, block.key)).filter(axis.accepts)
const headingsOf = ({ main }: Block): string => (main?.cells ?? []).map(folded).join('\t').trimEnd()

/** Whether a block only goes on with the one before it, as after a page break or a remark. */
function goesOn(block: Block, before: Block, axis: Axis): boolean {
  // A title under the headings shows that each part has one.
  if (block.main === before.main) return before.title === '' || titleAmong(before.headings) !== before.title
  if (headingsOf(block) === headingsOf(before))
    return /^$|continued|cont'?d|forts|suite/i.test(block.title) || block.title === before.title
  // A remark with a comma in it falls into cells, but does not head each column.
  const corner = cellAt(block.main, block.key)
  const width = (row: Row | undefined): number => row?.cells.findLastIndex((cell) => cell !== '') ?? 0
  return block.title === '' && corner !== '' && !namesAxis(axis, corner) && width(block.main) !== width(before.body[0])
}

export function blocksDown(grid: Grid, start: Start, axis: Axis, options: FileOptions): Block[] {
  const [first, ...others] = sections(grid.rows, start, axis, options) as [Block, ...Block[]]
  const blocks = [first]
  const join = (block: Block, next: Block): void => {
    for (const row of next.body) block.body.push(row)
  }
  const [second, ...more] = others
  if (second && more.length === 0 && headingsOf(first) === headingsOf(second)) {
    if (axis.complement?.(keysOf(first, axis), keysOf(second, axis))) {
      join(first, second)
      return blocks
    }
  }
  let seen = new Set(second ? keysOf(first, axis).map(folded) : [])
  for (const block of others) {
    const [before, keys] = [at(blocks, -1), keysOf(block, axis).map(folded)]
    if (keys.some((key) => seen.has(key)) || !goesOn(block, before, axis)) {
      blocks.push(block)
      seen = new Set()
    } else {
      const message = `the rows under ${quoted(block.title || cellAt(block.main, block.key))} are read as part of the table above them`
      const isRemark =
        (block.main === before.main || headingsOf(block) !== headingsOf(before)) && before.warnings.length === 0
      if (isRemark) before.warnings.push({ ...placeOf(grid, block.body[0]?.line), message })
      join(before, block)
    }
    for (const key of keys) seen.add(key)
  }
  return blocks
}

export function describeBlock({ title, main, body }: Block): string {
  const name = title || textOf(filled(main ?? at(body, 0)).join(', '), 40)
  return `"${name}" (from row ${(body[0] ?? main)?.line})`
}

/** What `column` could name in a block: its headings, or where the keys run across, the labels of its rows. */
function namesIn({ isAcross, headings, body, key }: Block): Cell[] {
  return isAcross ? body.flatMap(({ cells }) => cells.slice(0, key)) : headings.flatMap(filled)
}

/** The block that `where: {block}` names, or the only one that has the `column`. `isColumn` if its title is that. */
export function chooseBlock(
  grid: Grid,
  blocks: Block[],
  { where, column }: FileOptions,
): { block: Block; isColumn: boolean } {
  const wanted = where?.block
  if (wanted === undefined && blocks.length === 1) return { block: at(blocks, 0), isColumn: false }
  const name = wanted ?? column
  const isNamed = (cell: Cell): boolean => name !== undefined && folded(cell) === folded(String(name))
  const titled = blocks.filter(({ title }) => isNamed(title))
  const headed = wanted === undefined ? blocks.filter((block) => namesIn(block).some(isNamed)) : []
  const numbered = blocks.filter((_, index) => index + 1 === Number(wanted))
  const [block, ...others] = [headed, titled, numbered].find((found) => found.length > 0) ?? []
  if (block && others.length === 0) return { block, isColumn: wanted === undefined && headed.length === 0 }
  const choices = listed(
    blocks.slice(0, 21).map((one, index) => `${index + 1} ${describeBlock(one)}`),
    20,
  )
  const cause =
    wanted === undefined
      ? `holds ${blocks.length} tables, one below the other`
      : `has no single block ${quoted(String(wanted))}`
  return refuse(
    { ...placeOf(grid), field: 'where' },
    `${cause}; pick one by number or title, as in \`where: {block: 1}\`: ${choices}`,
  )
}
