// Finds the table in a grid: its block, its direction, its headings and the rows that `where` picks.
import { at } from '../../common/numbers.js'
import { describeColumn, namedColumn, onlyColumn } from '../columns.js'
import { cellAt, filled, folded, type Grid, placeOf, quoted, type Row, refuse, textOf } from '../grid.js'
import type { Axis } from '../interpret/axes.js'
import { findKeys } from '../interpret/key.js'
import { isNumeric } from '../numbers.js'
import type { FileOptions, Reading } from '../reading.js'
import { buildTable, type Column, checkWidths, type KeyedTable, ownLabels, skippedRows, type Table } from '../table.js'
import { blocksAcross, turned } from './across.js'
import { type Block, blocksDown, chooseBlock, describeBlock, titleAmong } from './blocks.js'
import { sortRows } from './rows.js'
import { findStart } from './start.js'
import { describeWhere, pickRows, saidOfAll } from './where.js'

/** A table whose key is still open, because that depends on the column that is wanted. */
export interface Layout extends Table {
  /** The columns that could hold the figures. */
  figures: Column[]
  /** The columns that `where` names. */
  picked: Column[]
  /** The scenario's `column`, unless it named the block. */
  wanted: FileOptions['column']
  areKeysSeveral: boolean
  /** The rows that have a key, for a column of figures. */
  keyed: (column?: Column) => KeyedTable
  /** How `check` shows the choices that led to a column. */
  describe: (table: KeyedTable, column?: Column) => Reading<unknown>['details']
}

const hasFigures = ({ cells }: Row): boolean => cells.some(isNumeric)

function findBlocks(grid: Grid, axis: Axis, options: FileOptions): Block[] {
  const across = options.keyColumn === undefined ? blocksAcross(grid, axis) : []
  if (across.length > 0) return across
  const start = findStart(grid.rows, axis, options.keyColumn)
  if (start) return blocksDown(grid, start, axis, options)
  const seen = grid.rows.slice(0, 2).map((row) => `row ${row.line} begins with ${quoted(filled(row)[0] ?? '')}`)
  const advice = options.keyColumn === undefined ? '; if a later column has them, give its number as `keyColumn`' : ''
  return refuse(placeOf(grid), `has no rows that give ${axis.noun} and a figure: ${seen.join(', and ')}${advice}`)
}

/** "Month end, 31/12/2021" right above the headings says something of the whole table, and heads no column. */
function factsOf({ headings, main, key, isAcross }: Block): Row[] {
  // Where the lowest row only gives units, such as "years, %", the headings proper are above it.
  const isUnits =
    /^(?:years|months|days)$/.test(folded(cellAt(main, key))) && /%|\bbps?\b|cent/i.test(String(cellAt(main, key + 1)))
  if (main === undefined || isAcross || isUnits) return []
  const isFact = (row: Row): boolean =>
    cellAt(row, key) !== '' &&
    cellAt(row, key + 1) !== '' &&
    !/^(?:units?|einheit|unité)\W*$/.test(folded(cellAt(row, key)))
  return headings.slice(0, headings.indexOf(main)).filter(isFact)
}

function tableOf(grid: Grid, block: Block): Table {
  const { headings, main, body, above, warnings } = block
  return buildTable(grid, {
    headings,
    main,
    facts: factsOf(block),
    above,
    rows: body,
    skipped: [],
    warnings,
    isRagged: true,
  })
}

/** `said` are words that head every column of figures, where the reader has taken them out of the grid. */
export function findLayout(whole: Grid, axis: Axis, options: FileOptions, said: string[] = []): Layout {
  const blocks = findBlocks(whole, axis, options)
  // A column may be headed "block" too.
  const isHeading = blocks.length === 1 && at(blocks, 0).main?.cells.some((cell) => folded(cell) === 'block')
  const { block: _, ...others } = options.where ?? {}
  const choice = chooseBlock(whole, blocks, isHeading ? { ...options, where: others } : options)
  // The file's title stands over the first block, before that block's own.
  const heads = at(blocks, 0).above.filter((row) => titleAmong([row]) !== at(blocks, 0).title)
  if (choice.block !== blocks[0]) choice.block.above.unshift(...heads)
  const unpicked = tableOf(whole, choice.block)
  const { rows, picked } = pickRows(unpicked, isHeading ? options.where : others)
  const chosen = { ...choice.block, body: rows }
  if (chosen.isAcross) checkWidths(whole, rows.filter(hasFigures), chosen.main)
  const { grid, block } = chosen.isAcross ? turned(whole, chosen) : { grid: whole, block: chosen }
  const built = chosen.isAcross ? tableOf(grid, block) : unpicked
  const found =
    options.keyColumn === undefined
      ? (built.columns[block.key] ?? { index: block.key, heading: '', labels: [] })
      : namedColumn(built, options.keyColumn, 'keyColumn')
  const hasLabel = (row: Row): boolean => axis.accepts(cellAt(row, found.index)) || cellAt(row, found.index) === ''
  const table = { ...built, rows: block.body.filter(hasLabel) }
  checkWidths(
    grid,
    table.rows.filter((row) => hasFigures(row) && cellAt(row, found.index) !== ''),
    block.main,
  )
  const keys = findKeys(table, axis, found, options.keyColumn !== undefined || chosen.isAcross)
  const words = [...said, ...(chosen.isAcross ? [] : saidOfAll(table, picked))]
  for (const column of keys.figures) column.own = [...ownLabels(column), ...words]
  const observed = keys.figures.filter(({ heading }) => /^obs_value$/i.test(heading))

  const keyed = (column?: Column): KeyedTable => {
    const key = keys.keyOf(column)
    const sorted = sortRows(table, block, axis, key, keys.areSeveral ? column : undefined)
    const top = sorted.rows[0]?.line ?? refuse(table.place(undefined, key), `has no cell that is ${axis.noun}`)
    // A table that begins lower than its neighbour has its headings among the neighbour's figures.
    for (const one of column ? [key, column] : []) {
      const lower = sorted.skipped.filter(({ line }) => line < top).map((row) => cellAt(row, one.index))
      one.own = [
        ...ownLabels(one),
        ...lower.filter((cell) => cell !== '' && !isNumeric(cell)).map((cell) => textOf(cell)),
      ]
    }
    return { ...table, ...sorted, warnings: [...table.warnings, ...sorted.warnings], key }
  }
  return {
    ...table,
    figures: observed.length > 0 ? observed : keys.figures.filter((column) => !picked.includes(column)),
    picked: chosen.isAcross ? [] : picked,
    wanted: choice.isColumn ? undefined : options.column,
    areKeysSeveral: keys.areSeveral,
    keyed,
    describe: (one, column) => ({
      sheet: grid.sheet,
      block: blocks.length > 1 ? describeBlock(choice.block) : undefined,
      where: describeWhere(others),
      column: column && describeColumn(one, column),
      'key column': keys.areSeveral && !chosen.isAcross ? describeColumn(one, one.key) : undefined,
      'left out': skippedRows(one),
    }),
  }
}

/** The column that the scenario names, or else the only one that could be meant. `narrow` says which of several is. */
export function chooseColumn(layout: Layout, narrow = (columns: Column[]): Column[] => columns): Column {
  if (layout.wanted === undefined) return onlyColumn(layout, narrow(layout.figures))
  return namedColumn(layout, layout.wanted, 'column', (columns) =>
    narrow(columns.filter((column) => layout.figures.includes(column))),
  )
}

/** A table with one key column, for a reader that takes all the others. */
export function findTable(grid: Grid, axis: Axis): KeyedTable {
  return findLayout(grid, axis, { file: grid.file }).keyed()
}
