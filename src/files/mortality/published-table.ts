import type { Problem } from '../../common/errors.js'
import { at } from '../../common/numbers.js'
import { type Cell, listed, Mistakes, type Place, quoted, refuse, textOf } from '../grid.js'
import { figureOf, shifted } from '../numbers.js'
import { UNIT_SHIFTS } from '../units.js'
import {
  type AgeGroup,
  fromSurvivors,
  inAgeOrder,
  looksLikeSurvivors,
  parseAge,
  probabilityProblem,
  withoutBlanks,
} from './ages.js'
import type { PublishedGrid, PublishedTable, SelectRates, TableContent, TableOptions } from './types.js'

const MORTALITY = /^$|mortality|cso|group life|life table/i
const IMPROVEMENT = /projection scale|improvement/i

function checkSubject({ place, contentType, name }: PublishedTable, use: 'deaths' | 'trend'): void {
  const improves = IMPROVEMENT.test(contentType)
  if (use === 'trend' ? improves : MORTALITY.test(contentType) && !improves) return
  const lapses = /termination voluntary|persistency/i.test(contentType)
  const kind = improves ? 'an improvement table, which belongs under `trend`' : lapses ? 'a lapse table' : 'a table'
  const wanted = use === 'trend' ? 'an improvement scale' : 'a mortality table'
  refuse(place, `is not ${wanted}: ${quoted(name)} is ${kind} (content type ${quoted(contentType)})`)
}

const isSelect = (grid: PublishedGrid): boolean => /duration/i.test(grid.axes[1] ?? '') && isWide(grid)
const isWide = (grid: PublishedGrid): boolean => grid.rows.some(({ cells }) => cells.length > 1)

function chooseGrids(
  { grids, place }: PublishedTable,
  { column }: TableOptions,
): { ultimate: PublishedGrid; select?: PublishedGrid } {
  const [select, ...otherSelects] = grids.filter(isSelect)
  const aggregates = grids.filter((grid) => !isSelect(grid))
  const [only] = aggregates
  if (only === undefined)
    refuse(place, select ? 'has select rates, but no ultimate rates to follow them' : 'holds no rates')
  if (otherSelects.length > 0) refuse(place, 'has several grids of select rates, which cannot be joined safely')
  if (column === undefined && aggregates.length === 1) return { ultimate: only, ...(select && { select }) }
  const chosen = typeof column === 'number' ? aggregates[column - 1] : undefined
  const choices = listed(aggregates.map(({ description }, index) => `${index + 1} "${textOf(description, 200)}"`))
  if (chosen === undefined)
    refuse({ ...place, field: 'column' }, `give the number of one of its tables as \`column\`: ${choices}`)
  return { ultimate: chosen, ...(select && { select }) }
}

type Rows = (PublishedGrid['rows'][number] & AgeGroup)[]

function rowsByAge(grid: PublishedGrid, place: Place): Rows {
  if (Number(grid.scaling) !== 0) refuse(place, `has the scaling factor ${quoted(grid.scaling)}; only 0 is read`)
  const [axis = 'age'] = grid.axes
  if (!/age/i.test(axis)) refuse(place, `its rows go by ${quoted(axis)}, not by age`)
  const rows = grid.rows.map((row) => {
    const group = parseAge(row.label)
    return group?.width === 1 ? { ...row, ...group } : refuse(row.place, `must be an age, not ${quoted(row.label)}`)
  })
  return rows.length > 0 ? inAgeOrder(rows) : refuse(place, 'holds no rates')
}

type ReadValue = (cell: { value: Cell; place: Place } | undefined) => number | undefined

function selectRates(rows: Rows, read: ReadValue, { selectAge }: TableOptions, mistakes: Mistakes): SelectRates {
  const durations = rows.flatMap(({ cells }) => cells.map(({ label }) => Number(label)))
  const first = durations.includes(0) ? 0 : 1
  const period = new Set(durations).size
  const grid = rows.map(({ cells }) => {
    const rates = new Array<number | null>(period).fill(null)
    const seen = new Set<number>()
    for (const cell of cells) {
      const [index, rate] = [Number(cell.label) - first, read(cell)]
      const problem = rate === undefined ? undefined : probabilityProblem(rate)
      if (rates[index] === undefined || seen.has(index))
        mistakes.add(cell.place, `the duration ${quoted(cell.label)} is out of sequence`)
      else if (problem) mistakes.add(cell.place, problem)
      else rates[index] = rate ?? null
      seen.add(index)
    }
    return rates
  })
  const byEntry = grid.map((rates, row) => rates.map((_, duration) => grid[row + duration]?.[duration] ?? null))
  return { firstAge: at(rows, 0).age, rates: selectAge === 'attained' ? byEntry : grid }
}

/** A grid by age and calendar year is read as the period table of one year. */
function yearColumn(
  grid: PublishedGrid,
  place: Place,
  { year }: TableOptions,
  use: 'deaths' | 'trend',
): string | undefined {
  const field = { ...place, field: 'year' }
  if (!isWide(grid)) return year === undefined ? undefined : refuse(field, 'has no years to choose from')
  if (use === 'trend' || !/year/i.test(grid.axes[1] ?? ''))
    refuse(place, `goes by ${quoted(grid.axes[1] ?? '')} as well as by age, which is not read`)
  const years = at(grid.rows, 0).cells.map(({ label }) => textOf(label))
  return years.includes(String(year))
    ? String(year)
    : refuse(field, `give a \`year\` from ${years[0]} to ${years.at(-1)}`)
}

/** The rates of an aggregate or a select-and-ultimate table, or an improvement scale. */
export function readPublishedTable(
  table: PublishedTable,
  options: TableOptions,
  use: 'deaths' | 'trend',
): TableContent {
  checkSubject(table, use)
  const { place } = table
  const { ultimate, select } = chooseGrids(table, options)
  // The British tables have this shape, and some of them list q[x-1]+1 in the row of age x.
  if (select && ultimate.axes.length > 1 && options.selectAge === undefined) {
    const keys = '`selectAge: entry` or `selectAge: attained`'
    refuse(
      { ...place, field: 'selectAge' },
      `the select rows of such a table may go by entry or by attained age; give ${keys}`,
    )
  }
  const [mistakes, warnings] = [new Mistakes(), [] as Problem[]]
  const read: ReadValue = (cell) => {
    if (cell === undefined || cell.value === '') return undefined
    const figure = figureOf(cell.value, { either: () => 'decimal' })
    if (typeof figure === 'string') return mistakes.add(cell.place, figure)
    return figure.signed ? figure.value : shifted(figure.value, UNIT_SHIFTS[options.unit ?? 'decimal'])
  }
  const year = yearColumn(ultimate, place, options, use)
  const items = rowsByAge(ultimate, place).map(({ age, width, cells, place }) => {
    const cell = cells.find(({ label }) => year === undefined || textOf(label) === year)
    return { age, width, value: read(cell), place: cell?.place ?? place }
  })
  const selected = select && selectRates(rowsByAge(select, place), read, options, mistakes)
  mistakes.throwIfAny()
  const figures = withoutBlanks(items, place, warnings)
  const survivors = use === 'deaths' && looksLikeSurvivors(figures.map(({ value }) => value))
  return {
    ultimate: survivors ? fromSurvivors(figures) : figures,
    ...(selected && { select: selected }),
    format: table.format,
    details: {
      table: textOf(options.column === undefined ? table.name : ultimate.description),
      content: textOf(table.contentType),
      year,
      unit: survivors ? 'survivors (lx), turned into qx' : (options.unit ?? 'decimal'),
    },
    warnings,
  }
}
