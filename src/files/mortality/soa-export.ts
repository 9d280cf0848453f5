import { cellAt, filled, folded, type Grid, placeOf, type Row, refuse, textOf } from '../grid.js'
import type { PublishedGrid, PublishedTable } from './types.js'

const label = (row: Row): string => folded(cellAt(row, 0))
const isCorner = (row: Row): boolean => label(row) === 'row\\column'

export function isSoaExport({ rows }: Grid): boolean {
  return rows.slice(0, 100).some((row) => isCorner(row) || label(row) === 'table identity:')
}

function entries(rows: Row[], name: string): string[] {
  const row = rows.find((candidate) => label(candidate).endsWith(`${name}:`))
  return row
    ? filled(row)
        .slice(1)
        .map((cell) => textOf(cell))
    : []
}

function gridFrom(grid: Grid, block: Row[]): PublishedGrid {
  const corner = block.findIndex(isCorner)
  const labels = block[corner] ?? refuse(placeOf(grid, block.at(-1)?.line), 'the file is cut short before the rates')
  const rows = block.slice(corner + 1)
  const [lastAge] = entries(block, 'maxscalevalue')
  if (Number(cellAt(rows.at(-1), 0)) < Number(lastAge)) {
    refuse(placeOf(grid, block.at(-1)?.line), `the file is cut short: its rates should run to age ${lastAge}`)
  }
  return {
    description: entries(block, 'table description').join(),
    scaling: entries(block, 'scaling factor').join(),
    axes: entries(block, 'axisname'),
    rows: rows.map((row) => ({
      label: cellAt(row, 0),
      place: placeOf(grid, row.line),
      cells: filled(labels)
        .slice(1)
        .map((heading, index) => ({
          label: heading,
          value: cellAt(row, index + 1),
          place: placeOf(grid, row.line, textOf(heading)),
        })),
    })),
  }
}

/** The CSV that mort.soa.org exports: a block of facts about the table, then one more and a grid for each part. */
export function parseSoaExport(grid: Grid): PublishedTable {
  const found = grid.rows.flatMap((row, index) => (label(row).startsWith('table #') ? [index] : []))
  const starts = found.length > 0 ? found : [0]
  return {
    place: placeOf(grid),
    format: `Society of Actuaries export (${grid.format})`,
    name: entries(grid.rows, 'table name').join(),
    contentType: entries(grid.rows, 'content type').join(),
    grids: starts.map((start, index) => gridFrom(grid, grid.rows.slice(start, starts[index + 1]))),
  }
}
