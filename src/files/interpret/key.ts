// Which column labels the rows of a column of figures, and what its labels mean.
import { at } from '../../common/numbers.js'
import { listColumns, withFigures } from '../columns.js'
import { type Cell, cellAt, folded, quoted, refuse } from '../grid.js'
import { PER_YEAR, periodOf, type TermUnit } from '../labels.js'
import { smallNumber } from '../numbers.js'
import { type Column, ownLabels, type Table } from '../table.js'
import { type Axis, headingRank } from './axes.js'
import { unitsNamed } from './unit.js'

/** A column that could be the key. The lower its rank, the better its heading; with none it is infinite. */
interface Candidate {
  column: Column
  rank: number
}

export interface Keys {
  /** The columns that could hold the figures. */
  figures: Column[]
  /** Whether tables with keys of their own may stand side by side. */
  areSeveral: boolean
  /** The key of a column of figures, or with none the table's best. It refuses if two readings remain. */
  keyOf: (column?: Column) => Column
}

const UNHEADED = Number.POSITIVE_INFINITY
const COUNTER = /^(?:#|(?:.*[ _.])?(?:id|no|nr|num|number)|row(?:id)?|line|zeile|index|idx|obs|unnamed.*)\.?$/

function sampleOf({ rows }: Table, { index }: Column): Cell[] {
  const cells: Cell[] = []
  for (const row of rows) if (cellAt(row, index) !== '' && cells.push(cellAt(row, index)) === 200) break
  return cells
}

/** Whether it counts 1, 2, 3 and so on, from any of `firsts` or from anywhere. */
export function countsUp(table: Table, column: Column, firsts?: number[]): boolean {
  const numbers = sampleOf(table, column).map(smallNumber)
  const [first = Number.NaN] = numbers
  return (
    (firsts?.includes(first) ?? Number.isInteger(first)) && numbers.every((number, index) => number === first + index)
  )
}

function candidateOf(table: Table, column: Column, axis: Axis, isFound: boolean): Candidate[] {
  const rank = headingRank(axis, column.heading) ?? UNHEADED
  if (rank === UNHEADED && unitsNamed([column.heading]).length > 0) return []
  if (isFound) return [{ column, rank }]
  const cells = sampleOf(table, column)
  if (!cells.slice(0, 4).some(axis.accepts)) return []
  const labels = cells.filter(axis.accepts)
  return labels.length > cells.length * 0.6 && (rank === 0 || axis.looksLike?.(labels)) ? [{ column, rank }] : []
}

/** An empty column parts tables that stand side by side. Gives each column's part, counted from the left. */
function partsOf({ columns, rows }: Table): number[] {
  let part = 0
  return columns.map(({ heading, index }) => {
    if (heading === '' && rows.every((row) => cellAt(row, index) === '')) part++
    return part
  })
}

const best = (candidates: Candidate[]): Candidate[] => {
  const rank = candidates.reduce((lowest, candidate) => Math.min(lowest, candidate.rank), UNHEADED)
  return candidates.filter((candidate) => candidate.rank === rank)
}

/** The readings that remain for a column, the likeliest first. `figures` are the other columns of its part. */
function readings(column: Column, candidates: Candidate[], figures: Column[], elsewhere: Candidate[]): Candidate[] {
  // Candidates with no figures between them, such as a year beside a date, label the same rows.
  const before = ({ index }: Column): number => figures.filter((figure) => figure.index < index).length
  const beside = (one: Candidate | undefined): Candidate[] =>
    one ? best(candidates.filter((other) => before(other.column) === before(one.column))) : []
  const left = beside(candidates.findLast((candidate) => candidate.column.index < column.index))
  const right = beside(candidates.find((candidate) => candidate.column.index > column.index))
  const [first, last] = [beside(candidates[0]), beside(candidates.at(-1))]
  const closes = (group: Candidate[]): boolean => figures.every(({ index }) => index <= at(group, -1).column.index)
  const keysFollow = before(at(first, 0).column) > 0 && closes(last)
  const own = left.length === 0 || (keysFollow && right.length > 0) ? right : left
  const { rank } = at(own, 0)
  if (rank === UNHEADED)
    return [...own, ...first, ...best([...candidates, ...elsewhere]).filter((it) => it.rank < rank)]
  const [next] = right
  if (own === left && next && closes(right) && next.rank <= rank) {
    return next.rank < rank && next.column.index === column.index + 1 ? right : [...own, ...right]
  }
  return at(first, 0).rank < rank ? [...own, ...first] : own
}

/** Two columns that give the same labels, or terms in months beside the same in years, are one reading. */
function agree(table: Table, axis: Axis, column: Column | undefined, keys: [Column, Column]): boolean {
  const scales = keys.map((key) => PER_YEAR[unitsSaid(key.heading)[0] ?? 'years'])
  return table.rows.every((row) => {
    if (column && cellAt(row, column.index) === '') return true
    const [one, other] = keys.map(({ index }) => axis.position?.(cellAt(row, index)))
    if (one === other) return true
    return one !== undefined && other !== undefined && Math.abs(one / at(scales, 0) - other / at(scales, 1)) < 0.01
  })
}

/** `found` is the column by which the table was found, and `isGiven` says that the scenario named it. */
export function findKeys(table: Table, axis: Axis, found: Column, isGiven: boolean): Keys {
  const counters = table.columns.filter((column) => COUNTER.test(folded(column.heading)) && countsUp(table, column))
  const all = table.columns.flatMap((column) => candidateOf(table, column, axis, column === found))
  const isRowNumber = ({ column, rank }: Candidate): boolean =>
    counters.includes(column) ||
    (rank === UNHEADED &&
      all.length > 1 &&
      countsUp(table, column, [0, 1]) &&
      !axis.looksLike?.(sampleOf(table, column)))
  const candidates = all.filter((candidate) => !isRowNumber(candidate))
  const isHeaded = candidates.some(({ rank }) => rank < UNHEADED)
  const surely = all.filter(({ column, rank }) => column === found || rank < axis.headings.length)
  const likely = all.filter((candidate) => candidate.rank < UNHEADED || !isHeaded || isRowNumber(candidate))
  const parts = partsOf(table)
  const [few, many] = [[...surely, ...likely], surely].map((keys) =>
    withFigures(table, [...counters, ...keys.map(({ column }) => column)]),
  ) as [Column[], Column[]]
  // Whole numbers that rise may be figures too, and must be if their part has no others.
  const withOthers = new Set(few.map(({ index }) => parts[index]))
  const plain = new Set(few)
  const values = many.filter((column) => plain.has(column) || !withOthers.has(parts[column.index]))
  const unsure = (doubt: string): never => refuse({ ...table.place(), field: 'keyColumn' }, doubt)

  const keyOf = (column?: Column): Column => {
    if (isGiven || (column === found && all.some((candidate) => candidate.column === found))) return found
    const others = candidates.filter((candidate) => candidate.column !== column)
    if (others.length === 0) {
      const doubt = `column ${listColumns(table, [found])} looks like ${counters.includes(found) ? 'row numbers' : 'figures'}, and no other gives ${axis.noun}`
      return unsure(`${doubt}; give \`keyColumn\``)
    }
    if (column === undefined) return at(best(others), 0).column
    const home = others.findLast((other) => at(parts, other.column.index) <= at(parts, column.index)) ?? at(others, 0)
    const isNear = ({ index }: Column): boolean => parts[index] === parts[home.column.index]
    const near = others.filter((other) => isNear(other.column))
    const figures = [...new Set([...values.filter(isNear), column])]
    const keys = [...new Set(readings(column, near, figures, others).map((reading) => reading.column))]
    const key = at(keys, 0)
    // With nothing to go by but the cells, the figures must not look more like labels than the labels do.
    const isOdd =
      headingRank(axis, key.heading) === undefined &&
      table.rows.length > 2 &&
      axis.looksLike?.(sampleOf(table, key)) === false
    if (isOdd && candidates.some((candidate) => candidate.column === column)) keys.push(column)
    if (keys.every((other) => other === key || agree(table, axis, column, [key, other]))) return key
    const choices = listColumns(
      table,
      keys.toSorted((a, b) => a.index - b.index),
    )
    return unsure(
      `several columns could give ${axis.noun} for column ${listColumns(table, [column])}; give \`keyColumn\`: ${choices}`,
    )
  }
  return { figures: values, areSeveral: candidates.length > 1, keyOf }
}

/** A single letter counts only as a suffix or in brackets, and "month end" is a date. */
function unitsSaid(label: string): TermUnit[] {
  const text = folded(label).replace(/(?:month|year|quarter|week)[ -]?end|end[ -]of[ -](?:the )?\w+/g, '')
  const words = text.match(/\p{L}{3,}|(?<=[_([])(?:[ymdw]|mo|yr)(?!\p{L})/gu) ?? []
  const joined = /(?:term|tenor|maturity|laufzeit)(?:in)?(\p{L}{4,})/u.exec(text)?.[1] ?? ''
  return [...new Set([...words, joined].flatMap((word) => periodOf(word) ?? []))]
}

/** What a bare number in the column of terms counts. Only that column's own heading can say. */
export function termUnitOf(
  table: Table,
  key: Column,
  given: TermUnit | undefined,
): { unit: TermUnit; isSaid: boolean } {
  if (given) return { unit: given, isSaid: true }
  const own = ownLabels(key)
  const isPlain = (label: string): boolean =>
    /months|monate|mois|weeks|days|quarters|years|[_([]\w+[)\]]?$/i.test(label)
  const says = (label: string): boolean => unitsSaid(label).length > 0
  const label =
    own.findLast(says) ??
    key.labels.findLast((text) => says(text) && isPlain(text) && !unitsSaid(text).includes('years'))
  if (label === undefined) return { unit: 'years', isSaid: false }
  const units = unitsSaid(label)
  // Above the heading proper, "Month" may be the date of the curve, and "Horizon (months)" anything.
  const isSure = own.includes(label) && (label === own.at(-1) || isPlain(label) || units[0] === 'years')
  if (units.length === 1 && isSure) return { unit: at(units, 0), isSaid: true }
  const keys = [...new Set([...units, 'years'])].map((unit) => `\`termUnit: ${unit}\``).join(' or ')
  return refuse(
    { ...table.place(), field: 'termUnit' },
    `the heading ${quoted(label)} leaves the terms' unit open; give ${keys}`,
  )
}

/** In x+2, qx+2 or l(x+2), but not in "dying between ages x and x + 1", nor in a formula. */
function shiftOf({ heading }: Column): number {
  const text = folded(heading)
  const [, years = 0] =
    /(?:^|(?<![a-z])[qlm][ _]?[({]{0,2}|(?:at|^) ?age \(?)[xy] ?\+ ?(\d{1,2})(?!\d)/.exec(text) ?? []
  return text.match(/(?<![a-kn-pr-z])[xy](?![a-z])/g)?.length === 1 ? Number(years) : 0
}

/** The years to add to the ages: a column headed qx+2 beside x holds the rates of lives two years older. */
export function ageShiftOf(table: Table, key: Column, column: Column, given: number | undefined): number {
  if (given !== undefined) return given
  const durations = table.columns.filter(({ heading }) => /^(?:dur\w*\.? ?)?\d{1,2}$/i.test(heading)).length
  if (/^ult/i.test(column.heading) && durations > 0 && !/attained/i.test(key.heading)) {
    const keys = `\`ageOffset: ${durations}\` if they are ages at entry, or \`ageOffset: 0\` if attained`
    refuse(
      { ...table.place(), field: 'ageOffset' },
      `the ages of the ultimate rates can be read two ways; give ${keys}`,
    )
  }
  return /attained/i.test(key.heading) ? 0 : shiftOf(column) - shiftOf(key)
}
