// Which columns of a long set hold its scenarios, its steps and its series.
import { listColumns, namedColumn } from '../columns.js'
import { type Cell, filled, folded, type Grid, placeOf, refuse } from '../grid.js'
import { isNumeric } from '../numbers.js'
import type { ColumnChoice, Unit } from '../reading.js'
import { buildTable, type Column, type Table } from '../table.js'
import type { SetOptions } from './steps.js'

type Choice = ColumnChoice | { column?: ColumnChoice | undefined; unit?: Unit | undefined }

export interface LongOptions extends SetOptions {
  /** By `scenario`, `year` or a series' name. */
  columns?: Record<string, Choice | undefined> | undefined
}

const USUAL_HEADINGS = {
  scenario: /^(?:s[cz]enario|scen|trial|path|pfad|simulation|sim)(?:[ _.]?(?:id|no|nr|number))?\.?$/,
  year: /^(?:(?:projection.?)?year|jahr|(?:time.?)?step|time|t|period|month|quarter)$/,
}

const MARKET = ['rate', 'stocks', 'cash', 'bonds', 'fund', 'declared', 'bookReturn']

function seriesHeaded({ heading }: Column): string | undefined {
  const bare = heading.replace(/ ?[([]?(?:in )?%[)\]]?$/i, '')
  const [, series, cohort] = /^(deaths|surrenders|credited) ?: ?(.+)$/i.exec(bare) ?? []
  return series ? `${series.toLowerCase()}:${cohort}` : MARKET.find((name) => folded(name) === folded(bare))
}

/** A row of units may stand between the headings and the figures. */
function headedTable(grid: Grid, { columns = {} }: LongOptions): Table {
  const first = grid.rows.findIndex((row) => filled(row).filter(isNumeric).length > 1)
  if (first < 0) refuse(placeOf(grid), 'has no rows that give a scenario, a step and a figure')
  const isScenario = (cell: Cell): boolean => USUAL_HEADINGS.scenario.test(folded(cell)) || cell === columns.scenario
  const above = grid.rows.slice(Math.max(0, first - 3), first)
  const headings = above.slice(above.findLastIndex(({ cells }) => cells.some(isScenario)))
  const parts = { headings, main: headings[0], rows: grid.rows.slice(first), skipped: [], warnings: [] }
  return buildTable(grid, parts)
}

export interface Layout {
  table: Table
  scenario: Column
  step: Column
  series: { name: string; column: Column; unit: Unit | undefined }[]
}

export function layoutOf(grid: Grid, options: LongOptions): Layout {
  const { columns = {}, unit, stepsPerYear } = options
  const table = headedTable(grid, options)
  const named = Object.entries(columns).flatMap(([name, choice]) => {
    if (choice === undefined) return []
    const own = typeof choice === 'object' ? choice : { column: choice, unit }
    return { name, column: namedColumn(table, own.column ?? name, `columns.${name}`), unit: own.unit ?? unit }
  })
  const free = table.columns.filter((column) => !named.some((each) => each.column === column))
  const [scenario, step] = (['scenario', 'year'] as const).map((key) => {
    const found = free.filter(({ heading }) => USUAL_HEADINGS[key].test(folded(heading)))
    const column = named.find(({ name }) => name === key)?.column ?? (found.length === 1 ? found[0] : undefined)
    const advice = `give \`columns: {${key}: …}\`, from ${listColumns(table, table.columns)}`
    return column ?? refuse({ ...table.place(), field: 'columns' }, `has no one column headed ${key}; ${advice}`)
  }) as [Column, Column]
  if (/month|quarter/i.test(step.heading) && stepsPerYear === undefined) {
    refuse(table.place(undefined, step), 'does not count years; give `stepsPerYear`')
  }
  const headed = free.flatMap((column) => {
    const name = seriesHeaded(column)
    return name === undefined || name in columns ? [] : { name, column, unit }
  })
  const twice = headed.find(({ name }, index) => headed.findIndex((other) => other.name === name) < index)
  if (twice) refuse(table.place(undefined, twice.column), 'two columns have this heading')
  const series = [...named.filter(({ name }) => name !== 'scenario' && name !== 'year'), ...headed]
  if (series.length === 0) {
    const advice = `name them, as in \`columns: {stocks: Equity}\`, from ${listColumns(table, table.columns)}`
    refuse({ ...table.place(), field: 'columns' }, `has no column headed rate, stocks, cash, bonds or fund; ${advice}`)
  }
  return { table, scenario, step, series }
}
