// Ages against qx, lx or a trend, in any layout: the Human Mortality Database's, the DAV's, Eurostat's or a plain list.
import { at } from '../../common/numbers.js'
import { columnsNamed, describeColumn, listColumns } from '../columns.js'
import { isEurostat } from '../formats/eurostat.js'
import { type Cell, cellAt, folded, type Grid, quoted, type Row, refuse, textOf } from '../grid.js'
import { AGES, headingRank } from '../interpret/axes.js'
import { countsUp } from '../interpret/key.js'
import { likeliestDeaths, saysDeaths, saysSurvivors, saysTrend } from '../interpret/meaning.js'
import { chooseColumn, findLayout, type Layout } from '../layout/find.js'
import { checkOneSeries } from '../layout/where.js'
import type { Column, KeyedTable } from '../table.js'
import type { Period, TableOptions, TableSource, Use } from './types.js'

const CALENDAR_YEARS = /^(?:(?:calendar.)?year|jahr|jaar|ann[ée]e|anno|año|period|time|time.period)$/
const BIRTH_YEARS =
  /^(?:year.of.birth|birth.?year|yob|born|birth|cohort|g[ée]n[ée]ration|geburtsjahr(?:gang)?|jahrgang)$/

/** 2025, 2020-2022, 2022/24, the last of a scale's years as 2036+, or R's X2025. */
function spanOf(label: Cell): { first: number; last: number } | undefined {
  const [, first, last] =
    /^(?:x|q[x_ ]*)?(1[6-9]\d\d|2[0-4]\d\d)(?:\.0|\+| ?[-–/] ?(\d\d|\d{4}))?$/.exec(folded(label)) ?? []
  if (first === undefined) return undefined
  return { first: Number(first), last: Number(first.slice(0, 4 - (last?.length ?? 0)) + (last ?? '')) }
}

/** The column that tells the tables of several years apart. A year for each age, as one cohort's table has, does not. */
function columnOfYears({ grid, columns, rows }: Layout, heading: RegExp): Column | undefined {
  return columns.find((column) => {
    if (grid.turnedFrom || !heading.test(folded(column.heading))) return false
    const years = new Set(rows.map((row) => cellAt(row, column.index)))
    return [...years].some(spanOf) && (years.size === 1 || years.size < rows.length)
  })
}

/** The years of a table that lists them one below the other. */
function periodsDown(table: KeyedTable, column: Column, years: Column): Period[] {
  const groups = new Map<string, Row[]>()
  for (const row of table.rows) {
    const label = textOf(cellAt(row, years.index))
    if (!groups.has(label)) groups.set(label, [])
    groups.get(label)?.push(row)
  }
  return [...groups].map(([label, rows]) => {
    const span = spanOf(label) ?? refuse(table.place(rows[0], years), `must be a year, not ${quoted(label)}`)
    return { label, ...span, table: { ...table, rows }, column }
  })
}

/** The columns that are headed by years, if there is a choice among them to make. */
function yearsAcross(layout: Layout, { year, by }: TableOptions, use: Use): Column[] {
  const named = layout.wanted === undefined ? layout.figures : columnsNamed(layout, layout.wanted)
  const years = named.filter((column) => spanOf(column.heading) !== undefined)
  if (year !== undefined || by !== undefined) return years
  const isOwn = use === 'deaths' ? (column: Column) => saysDeaths(column) || saysSurvivors(column) : saysTrend
  return years.length < 2 || named.some((column) => !years.includes(column) && isOwn(column)) ? [] : years
}

function periodsAcross(layout: Layout, columns: Column[]): Period[] {
  const alike = columns.filter(({ heading }) => heading === at(columns, 0).heading)
  if (alike.length > 1) {
    const message = `several columns have each year; give the label that they share as \`column\`: ${listColumns(layout, alike)}`
    refuse({ ...layout.place(), field: 'column' }, message)
  }
  const first = layout.keyed(at(columns, 0))
  checkOneSeries(first, [...columns, ...layout.picked])
  return columns.map((column) => ({
    label: column.heading,
    ...(spanOf(column.heading) as { first: number; last: number }),
    table: layout.areKeysSeveral ? layout.keyed(column) : first,
    column,
  }))
}

function doubtsOnLayout(table: KeyedTable, column: Column, { keyColumn, ageOffset }: TableOptions): string[] {
  const select = table.columns.filter(({ heading }) => /[ql] ?_?\[x/i.test(heading))
  const isSettled =
    keyColumn !== undefined || ageOffset !== undefined || headingRank(AGES, table.key.heading) !== undefined
  return [
    select.includes(column) && 'holds select rates, but they are used in every policy year',
    select.length > 0 &&
      !select.includes(column) &&
      `holds the ultimate rates; the select rates in ${listColumns(table, select)} are not used`,
    !isSettled &&
      table.key.heading === '' &&
      countsUp(table, table.key, [1]) &&
      'its ages have no heading and count from 1, as row numbers do; give `ageOffset`, which is 0 if they are the ages',
  ].flatMap((doubt) => doubt || [])
}

export function readPlainTable(grid: Grid, options: TableOptions, use: Use): TableSource {
  const layout = findLayout(grid, AGES, options)
  const calendar = columnOfYears(layout, CALENDAR_YEARS)
  const years = calendar ?? columnOfYears(layout, BIRTH_YEARS)
  const across = years ? [] : yearsAcross(layout, options, use)
  const narrow = (columns: Column[]): Column[] => {
    if (use === 'deaths') return likeliestDeaths(columns, options.holds)
    return columns.some(saysTrend) ? columns.filter(saysTrend) : columns
  }
  const column =
    across[0] ?? chooseColumn({ ...layout, figures: layout.figures.filter((other) => other !== years) }, narrow)
  const table = layout.keyed(column)
  if (column === table.key || column === years) {
    refuse({ ...table.place(), field: 'column' }, `column ${describeColumn(table, column)} holds no rates`)
  }
  if (use === 'trend' && saysDeaths(column) && !saysTrend(column)) {
    refuse(table.place(undefined, column), 'holds death probabilities, not a trend')
  }
  if (across.length === 0) checkOneSeries(table, [column, ...layout.picked], years)
  const periods = years ? periodsDown(table, column, years) : across.length > 0 ? periodsAcross(layout, across) : []
  const doubts = doubtsOnLayout(table, column, options).map((message) => ({
    ...table.place(undefined, column),
    message,
  }))
  const [chosen, all] = [spanOf(column.heading), layout.figures.flatMap(({ heading }) => spanOf(heading)?.last ?? [])]
  const isHmd = /life tables \((?:period|cohort)/i.test(table.title)
  const isCalendar = calendar !== undefined || isEurostat(grid)
  return {
    place: table.place(),
    ...(periods.length === 0 && { only: { table, column } }),
    periods: periods.sort((a, b) => a.first - b.first),
    by: /\(cohort/i.test(table.title) || (years && !calendar) ? 'birth' : isCalendar ? 'year' : undefined,
    isStacked: years !== undefined,
    otherYears: chosen && periods.length === 0 ? { chosen: chosen.last, last: Math.max(...all) } : undefined,
    isPublished: false,
    format: isHmd
      ? `Human Mortality Database life table (${grid.format})`
      : `${grid.format}${grid === layout.grid ? '' : ', ages across'}`,
    details: {
      table: textOf(table.title.replace(/last modified.*/i, '')),
      ...layout.describe(table, across.length > 0 ? undefined : column),
    },
    warnings: [...table.warnings, ...doubts],
  }
}
