import { formatCount, listOf, plainText } from '../common/format.js'
import { grid, gridWidth, type TextColumn } from './grid.js'
import { paragraph } from './output.js'
import { isAbridged, widthOf, windowWidth, wrapped } from './window.js'

export interface Column<Row> {
  heading: string
  cell: (row: Row) => string
  /** Figures go on the right, which is the default; text goes on the left. */
  align?: 'left' | 'right'
  /** Begins a group of columns, set off by a bar and with this title above it. */
  group?: string
  /** Lets a narrow window leave it out, the highest first. Any other column goes on in a second block. */
  lesser?: number
}

export function lesser<Row>(rank: number, columns: readonly Column<Row>[]): Column<Row>[] {
  return columns.map((column) => ({ ...column, lesser: rank }))
}

const [MOST_ROWS, FIRST_ROWS, LAST_ROWS] = [70, 40, 10]

/** Text is not broken to less than this. */
const NARROWEST_TEXT = 20

const widest = (texts: readonly string[]): number => texts.reduce((most, text) => Math.max(most, widthOf(text)), 0)

function textColumns<Row>(rows: readonly Row[], columns: readonly Column<Row>[]): TextColumn[] {
  let group: TextColumn['group']
  return columns.map((column) => {
    if (column.group !== undefined) group = { title: plainText(column.group) }
    const [heading, cells] = [plainText(column.heading), rows.map((row) => plainText(column.cell(row)))]
    const width = widest([heading, plainText(column.group ?? ''), ...cells])
    return { heading, cells, isText: column.align === 'left', group, lesser: column.lesser ?? 0, width }
  })
}

function withBrokenHeading(column: TextColumn): TextColumn {
  const words = column.heading.trim().split(' ')
  const halves = words.map((_, cut) => widest([words.slice(0, cut).join(' '), words.slice(cut).join(' ')]))
  return { ...column, width: Math.max(widest(column.cells), Math.min(NARROWEST_TEXT, ...halves)) }
}

/** The longest texts go on in further lines, as far as that is needed to fit. */
function withBrokenText(columns: readonly TextColumn[], room: number): TextColumn[] {
  const cutTo = (most: number): TextColumn[] =>
    columns.map((column) => (column.isText ? { ...column, width: Math.min(most, column.width) } : column))
  let most = room
  while (most > NARROWEST_TEXT && gridWidth(cutTo(most)) > room) most--
  return cutTo(most)
}

/** Each block begins with the first column again, and a group stays in one block if it can. */
function inBlocks([first, ...rest]: readonly TextColumn[], room: number): TextColumn[][] {
  if (first === undefined) return [[]]
  const blocks = [[first]]
  for (const [index, column] of rest.entries()) {
    const block = blocks.at(-1) ?? []
    const beginsGroup = column.group !== undefined && column.group !== rest[index - 1]?.group
    const together = beginsGroup ? rest.filter(({ group }) => group === column.group) : [column]
    const next = gridWidth([first, ...together]) > room ? [column] : together
    if (block.length > 1 && gridWidth([...block, ...next]) > room) blocks.push([first, column])
    else block.push(column)
  }
  return blocks
}

function fitted(columns: TextColumn[], room: number): string[] {
  if (gridWidth(columns) <= room) return [grid(columns)]
  const narrow = columns.map(withBrokenHeading)
  const spare = isAbridged() ? narrow.filter((column) => column.lesser > 0).sort((a, b) => a.lesser - b.lesser) : []
  // The most important come back first, and any later one that still has room.
  let kept = narrow.filter((column) => !spare.includes(column))
  for (const rank of new Set(spare.map((column) => column.lesser))) {
    const more = narrow.filter((column) => kept.includes(column) || column.lesser === rank)
    if (gridWidth(more) <= room) kept = more
  }
  const dropped = narrow.filter((column) => !kept.includes(column))
  const isWhole = (group: TextColumn['group']): boolean => !kept.some((column) => column.group === group)
  const names = dropped.map(({ heading, group }) =>
    group?.title && heading.length < 6 && isWhole(group) ? group.title : heading.trim(),
  )
  const note = `No room for ${listOf([...new Set(names)])}; --all shows every column.`
  const blocks = inBlocks(withBrokenText(kept, room), room).map(grid).join('\n\n')
  return [blocks, ...(dropped.length > 0 ? [paragraph(note)] : [])]
}

/** Aligned columns under a ruled heading, which fit the window if there is one. */
export function table<Row>(rows: readonly Row[], columns: readonly Column<Row>[]): string {
  if (!isAbridged() || rows.length <= MOST_ROWS) return fitted(textColumns(rows, columns), windowWidth()).join('\n')
  const ends = textColumns([...rows.slice(0, FIRST_ROWS), ...rows.slice(-LAST_ROWS)], columns)
  for (const [index, { cells }] of ends.entries()) cells.splice(FIRST_ROWS, 0, index === 0 ? '…' : '')
  const note = `These are the first ${FIRST_ROWS} and the last ${LAST_ROWS} of ${formatCount(rows.length)} rows; --all shows every one.`
  return [...fitted(ends, windowWidth()), paragraph(note)].join('\n')
}

/** Labels and their values, one pair to a line. */
export function facts(pairs: readonly (readonly [label: string, value: string])[], indent = ''): string {
  const safe = pairs.map(([label, value]) => [plainText(label), plainText(value)] as const)
  const width = widest(safe.map(([label]) => label))
  const margin = indent.length + width + 2
  const lines = (value: string): string =>
    wrapped(value, Math.max(NARROWEST_TEXT, windowWidth() - margin), true).join(`\n${' '.repeat(margin)}`)
  return safe
    .map(([label, value]) => `${indent}${label}${' '.repeat(width - widthOf(label))}  ${lines(value)}`)
    .join('\n')
}
