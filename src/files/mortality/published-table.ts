// The tables of the Society of Actuaries' collection: aggregate, select and ultimate, by year, or improvement scales.
import { at } from '../../common/numbers.js'
import { type Cell, listed, Mistakes, type Place, quoted, refuse, textOf } from '../grid.js'
import { UNIT_SHIFTS } from '../interpret/unit.js'
import { type AgeGroup, parseAge } from '../labels.js'
import { figureOf, shifted } from '../numbers.js'
import type { Column, KeyedTable } from '../table.js'
import { inAgeOrder, probabilityProblem } from './ages.js'
import type { Period, PublishedGrid, PublishedTable, SelectRates, TableOptions, TableSource, Use } from './types.js'

type GridRow = PublishedGrid['rows'][number]
type GridCell = GridRow['cells'][number]

const MORTALITY = /^$|mortality|cso|group life|life table/i
const IMPROVEMENT = /projection scale|improvement/i

function checkSubject({ place, contentType, name }: PublishedTable, use: Use): void {
  const improves = IMPROVEMENT.test(contentType)
  if (use === 'trend' ? improves : MORTALITY.test(contentType) && !improves) return
  const lapses = /termination voluntary|persistency/i.test(contentType)
  const kind = improves ? 'an improvement table, which belongs under `trend`' : lapses ? 'a lapse table' : 'a table'
  const wanted = use === 'trend' ? 'an improvement scale' : 'a mortality table'
  refuse(place, `is not ${wanted}: ${quoted(name)} is ${kind} (content type ${quoted(contentType)})`)
}

const isWide = (grid: PublishedGrid): boolean => grid.rows.some(({ cells }) => cells.length > 1)
const isYear = (label: Cell): boolean => /^[12]\d{3}$/.test(String(label))
const labelsAcross = ({ rows }: PublishedGrid): Cell[] => [
  ...new Set(rows.flatMap(({ cells }) => cells.map(({ label }) => label))),
]

/** The name of an axis may be misspelt, but policy years show in their labels, which count from 0 or 1. */
function isSelect(grid: PublishedGrid): boolean {
  const name = grid.axes[1] ?? ''
  const areDurations = labelsAcross(grid).every(
    (label, index, [first]) => Number(first) <= 1 && Number(label) === Number(first) + index,
  )
  return isWide(grid) && (/duration/i.test(name) || (areDurations && !/age|month|week|day/i.test(name)))
}

/** Puts the ages down the rows, where the file has a row for each year. */
function withAgesDown(grid: PublishedGrid): PublishedGrid {
  const [down = 'age', across = ''] = grid.axes
  if (/age/i.test(down) || !/age/i.test(across)) return grid
  const rows = new Map<Cell, GridRow>()
  for (const row of grid.rows) {
    for (const { label, value, place } of row.cells) {
      if (!rows.has(label)) rows.set(label, { label, place, cells: [] })
      rows.get(label)?.cells.push({ label: row.label, value, place })
    }
  }
  return { ...grid, axes: [across, down], rows: [...rows.values()] }
}

/** Some files name their axes in one order and list the rates in the other. */
function withAxesAsListed(grid: PublishedGrid): PublishedGrid {
  if (!isWide(grid) || !/age/i.test(grid.axes.join())) return grid
  if (grid.rows.every(({ label }) => isYear(label))) return { ...grid, axes: ['Year', 'Age'] }
  return labelsAcross(grid).every(isYear)
    ? { ...grid, axes: ['Age', grid.axes.find((name) => !/age/i.test(name)) ?? ''] }
    : grid
}

function ageOf({ label, place }: GridRow): AgeGroup {
  return parseAge(label) ?? refuse(place, `must be an age, not ${quoted(label)}`)
}

function checked(grid: PublishedGrid, place: Place): PublishedGrid {
  if (Number(grid.scaling) !== 0) refuse(place, `has the scaling factor ${quoted(grid.scaling)}; only 0 is read`)
  const [axis = 'age'] = grid.axes
  if (!/age/i.test(axis)) refuse(place, `its rows go by ${quoted(axis)}, not by age`)
  for (const row of grid.rows) ageOf(row)
  return grid.rows.length > 0 ? grid : refuse(place, 'holds no rates')
}

/** An abridged table has ages 0 and 1 in a grid of their own, because their step differs. */
function joined(grids: PublishedGrid[]): PublishedGrid[] {
  const rows = grids.flatMap((grid) => grid.rows)
  const ages = rows.map(({ label }) => Number(label))
  const isOne = /^0,1,5,10,15/.test(ages.join()) && ages.every((age, index) => age > (ages[index - 1] ?? -1))
  return isOne && !grids.some(isWide) ? [{ ...at(grids, 0), rows }] : grids
}

function chooseGrids(
  { grids: given, place }: PublishedTable,
  { column }: TableOptions,
): { ultimate: PublishedGrid; select?: PublishedGrid } {
  const grids = given.map((grid) => withAgesDown(withAxesAsListed(grid)))
  const [select, ...otherSelects] = grids.filter(isSelect)
  const parts = grids.filter((grid) => !isSelect(grid))
  const aggregates = column === undefined ? joined(parts) : parts
  const [only] = aggregates
  if (only === undefined)
    refuse(place, select ? 'has select rates, but no ultimate rates to follow them' : 'holds no rates')
  if (otherSelects.length > 0) refuse(place, 'has several grids of select rates, which cannot be joined safely')
  const chosen =
    column === undefined && aggregates.length === 1
      ? only
      : typeof column === 'number'
        ? aggregates[column - 1]
        : undefined
  const choices = listed(aggregates.map(({ description }, index) => `${index + 1} "${textOf(description, 200)}"`))
  if (chosen === undefined)
    refuse({ ...place, field: 'column' }, `give the number of one of its tables as \`column\`: ${choices}`)
  return { ultimate: checked(chosen, place), ...(select && { select: checked(select, place) }) }
}

function selectRates({ rows: given }: PublishedGrid, { selectAge, unit = 'decimal' }: TableOptions): SelectRates {
  const rows = inAgeOrder(given.map((row) => ({ ...row, ...ageOf(row) })))
  const mistakes = new Mistakes()
  const read = ({ value, place }: GridCell): number | undefined => {
    const figure = value === '' ? undefined : figureOf(value, { either: () => 'decimal' })
    if (typeof figure === 'string') return mistakes.add(place, figure)
    return figure && (figure.signed ? figure.value : shifted(figure.value, UNIT_SHIFTS[unit]))
  }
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
  mistakes.throwIfAny()
  const byEntry = grid.map((rates, row) => rates.map((_, duration) => grid[row + duration]?.[duration] ?? null))
  return { firstAge: at(rows, 0).age, rates: selectAge === 'attained' ? byEntry : grid }
}

/** The grid as any other table, with a column for each of `labels`, or one for its only rates. */
function asTable({ rows }: PublishedGrid, labels: Cell[] | undefined, { place, format }: PublishedTable): KeyedTable {
  const cells = rows.map((row) => {
    const byLabel = new Map(row.cells.map((cell) => [cell.label, cell]))
    if (byLabel.size < row.cells.length) refuse(row.place, `age ${textOf(row.label)} has a year twice`)
    return labels?.map((label) => byLabel.get(label)) ?? [row.cells[0]]
  })
  const columns = ['age', ...(labels ?? [''])].map(
    (label, index): Column => ({ index, heading: textOf(label), labels: [] }),
  )
  return {
    grid: { file: place.file ?? '', format, rows: [] },
    title: '',
    columns,
    key: at(columns, 0),
    rows: rows.map(({ label }, line) => ({
      line,
      cells: [label, ...at(cells, line).map((cell) => cell?.value ?? '')],
    })),
    skipped: [],
    warnings: [],
    place: (row, column) => (row ? (cells[row.line]?.[(column?.index ?? 0) - 1] ?? at(rows, row.line)).place : place),
  }
}

export function readPublishedTable(published: PublishedTable, options: TableOptions, use: Use): TableSource {
  if (options.holds === undefined) checkSubject(published, use)
  const { place, name, contentType, format } = published
  const unused = (['keyColumn', 'where'] as const).find((key) => options[key] !== undefined)
  if (unused) refuse({ ...place, field: unused }, 'has its own axes, so this key does not apply')
  const { ultimate, select } = chooseGrids(published, options)
  // The British tables have this shape, and some of them list q[x-1]+1 in the row of age x.
  if (select && ultimate.axes.length > 1 && options.selectAge === undefined) {
    const keys = '`selectAge: entry` or `selectAge: attained`'
    refuse(
      { ...place, field: 'selectAge' },
      `the select rows of such a table may go by entry or by attained age; give ${keys}`,
    )
  }
  const across = labelsAcross(ultimate)
  const years = across.length > 0 && across.every(isYear) ? across : undefined
  if (isWide(ultimate) && !years)
    refuse(place, `goes by ${quoted(ultimate.axes[1] ?? '')} as well as by age, which is not read`)
  const table = asTable(ultimate, years, published)
  const isAbridged = /population/i.test(contentType) || /abridged/i.test(`${name} ${ultimate.description}`)
  const periods = table.columns.slice(1).map(
    (column): Period => ({
      label: column.heading,
      first: Number(column.heading),
      last: Number(column.heading),
      table,
      column,
      isAbridged,
    }),
  )
  return {
    place,
    ...(years ? { periods: periods.sort((a, b) => a.first - b.first) } : { periods: [], only: at(periods, 0) }),
    by: /birth|cohort|generation/i.test(ultimate.axes[1] ?? '') ? 'birth' : undefined,
    ...(select && { select: selectRates(select, options) }),
    isPublished: true,
    format,
    details: {
      table: textOf(options.column === undefined ? name : ultimate.description),
      content: textOf(contentType),
    },
    warnings: [],
  }
}
