import type { Cell, Grid } from '../grid.js'

/** Eurostat's TSV begins with its dimensions, such as freq,sex,age,geo\TIME_PERIOD. */
export const EUROSTAT_CORNER = /^"?(\w+(?:,\w+)*)\\(?:TIME_PERIOD|time)"?\s*(?:\t|$)/

/** A figure may be followed by flags, such as "0.0043 bep" or ": c". */
function withoutFlags(cell: Cell): Cell {
  return typeof cell === 'number' ? cell : cell.replace(/(?<=[\d:]) +[a-z@]{1,4}$/i, '')
}

/** Gives each dimension a column of its own. Any other grid is returned as it is. */
export function unpackEurostat(grid: Grid): Grid {
  const top = grid.rows.slice(0, 20).findIndex(({ cells }) => EUROSTAT_CORNER.test(String(cells[0])))
  if (top < 0) return grid
  const rows = grid.rows.slice(top).map(({ line, cells: [first = '', ...figures] }) => ({
    line,
    cells: [...String(first).replace(/\\.*/, '').split(','), ...figures.map(withoutFlags)],
  }))
  return { ...grid, format: `Eurostat table (${grid.format})`, rows }
}

export const isEurostat = ({ format }: Grid): boolean => format.startsWith('Eurostat')
