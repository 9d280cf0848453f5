// One column of a table of any format, as figures by age.
import type { Problem } from '../../common/errors.js'
import { at } from '../../common/numbers.js'
import type { RatesByAge } from '../../mortality/table.js'
import { cellAt, Mistakes, quoted, refuse, textOf } from '../grid.js'
import { ageShiftOf } from '../interpret/key.js'
import { type Holds, holdsOf, mayBeCentral, saysSurvivors } from '../interpret/meaning.js'
import { RATE_KINDS } from '../interpret/unit.js'
import { OLDEST_AGE, parseAge } from '../labels.js'
import { NO_FIGURE, smallNumber } from '../numbers.js'
import { amountReader, type CellReader, rateReader } from '../values.js'
import {
  type AtAge,
  asGroups,
  deathRates,
  type Filled,
  fromSurvivors,
  withIntervalsClosed,
  withOneOpenGroup,
  withoutBlanks,
  withSurvivorsTrimmed,
} from './ages.js'
import type { AgeColumn, TableOptions } from './types.js'

/** Past the last survivor, a spreadsheet's formula for the rate divides by zero. */
const isMissing = (cell: unknown): boolean => NO_FIGURE.test(String(cell)) || cell === '#DIV/0!'

export function hasFigures({ table, column }: AgeColumn): boolean {
  return table.rows.some((row) => !isMissing(cellAt(row, column.index)))
}

function byAge({ table, column }: AgeColumn, read: CellReader, shift: number, mistakes: Mistakes): AtAge[] {
  const items = table.rows.flatMap((row): AtAge[] => {
    const group = parseAge(cellAt(row, table.key.index))
    const value = isMissing(cellAt(row, column.index)) ? undefined : read(row)
    return group ? [{ ...group, age: group.age + shift, value, place: table.place(row, column) }] : []
  })
  mistakes.throwIfAny()
  const [first] = table.rows
  const mark = String(cellAt(first, column.index))
  // A dash or a dot is meant, whereas NaN or #N/A may be a formula gone wrong.
  if (isMissing(mark) && /\p{L}/u.test(mark)) {
    table.warnings.push({
      ...table.place(first, column),
      message: `${quoted(mark)} is no figure, so this age is left out`,
    })
  }
  const possible = items.filter(({ age, width }) => age >= 0 && age + width <= OLDEST_AGE + 1)
  if (possible.length === 0) refuse({ ...table.place(), field: 'ageOffset' }, `has no age left from 0 to ${OLDEST_AGE}`)
  return withIntervalsClosed(withOneOpenGroup(possible.sort((a, b) => a.age - b.age)))
}

/** Whether the survivors beside a column show that each of its rates is for a whole group of ages. */
function isForGroups({ table, column }: AgeColumn, items: AtAge[]): boolean {
  const survivors = table.columns.filter((other) => other !== column && saysSurvivors(other))
  const index = Math.floor((items.length - 1) / 2)
  const [item, next] = [at(items, index), items[index + 1]]
  return survivors.some((other) => {
    const [before, after] = [item, next].map((one) => {
      const row = table.rows.find((candidate) => parseAge(cellAt(candidate, table.key.index))?.age === one?.age)
      return smallNumber(cellAt(row, other.index)) ?? Number.NaN
    })
    return Math.abs((1 - Number(after) / Number(before)) / Number(item.value) - 1) < 0.1
  })
}

/** A rate for grouped ages could be a yearly one, so something must show that it is for the whole group. */
function withGroups(source: AgeColumn, items: AtAge[], holds: Holds): AtAge[] {
  const stepped = asGroups(items)
  if (holds !== 'qx' || source.isAbridged) return stepped ?? items
  if (stepped && isForGroups(source, items)) return stepped
  const group = items.find(({ width }) => width > 1)
  if (group && !source.table.columns.some(saysSurvivors)) {
    const doubt = 'so a rate could be for one year or for the whole group'
    refuse(group.place, `the ages are grouped, ${doubt}; give single ages, or \`holds: nqx\` if it is for the group`)
  }
  return items
}

export interface Deaths {
  rates: RatesByAge
  /** The rows that they came from. */
  figures: Filled[]
  /** The label of a last age that stands for all older ones, such as 85+. */
  openAge: string | undefined
  details: { unit: string; 'ages shifted': string | undefined }
  warnings: Problem[]
}

function readSurvivors(source: AgeColumn, options: TableOptions, shift: number, warnings: Problem[]): Filled[] {
  const { table, column } = source
  const mistakes = new Mistakes()
  const read = table.rows.some((row) => /[%‰]/.test(String(cellAt(row, column.index))))
    ? rateReader(table, column, RATE_KINDS.probability, {}, mistakes).read
    : amountReader(table, column, table.columns, { ...options, asRatios: true }, mistakes)
  const items = withSurvivorsTrimmed(withGroups(source, byAge(source, read, shift, mistakes), 'lx'))
  return fromSurvivors(withoutBlanks(items, table.place(undefined, column), warnings))
}

/** A constant force of mortality over each age, or each group of ages. */
function fromCentral({ value, width, ...rest }: Filled): Filled {
  if (value < 0) refuse(rest.place, `a central death rate cannot be ${value}`)
  return { ...rest, width, value: -Math.expm1(-value * width) }
}

/** `startsAtFirstRate` is for tables by year, which write 0 for the ages that a year does not cover. */
export function readDeaths(given: AgeColumn, options: TableOptions, startsAtFirstRate = false): Deaths {
  const warnings: Problem[] = []
  const source = { ...given, table: { ...given.table, warnings } }
  const { table, column } = source
  const place = table.place(undefined, column)
  const holds = holdsOf(table, column, options.holds)
  const shift = ageShiftOf(table, table.key, column, options.ageOffset)
  const readRates = (): [Filled[], string] => {
    const mistakes = new Mistakes()
    const { read, unit } = rateReader(table, column, RATE_KINDS.probability, options, mistakes)
    const all = withoutBlanks(withGroups(source, byAge(source, read, shift, mistakes), holds), place, warnings)
    const rates = startsAtFirstRate
      ? all.slice(
          Math.max(
            0,
            all.findIndex(({ value }) => value !== 0),
          ),
        )
      : all
    if (holds !== 'mx') return [rates, unit]
    return [rates.map(fromCentral), `${unit}; central rates m, converted to q = 1 − exp(−m)`]
  }
  const [figures, unit] =
    holds === 'lx' ? [readSurvivors(source, options, shift, warnings), 'survivors (lx), turned into qx'] : readRates()
  if (options.holds === undefined && holds === 'qx' && mayBeCentral(column)) {
    const message = `${quoted(column.heading)} may be central death rates, but is read as probabilities; give \`holds: mx\` or \`holds: qx\``
    warnings.push({ ...place, message })
  }
  const rates = deathRates(figures, warnings)
  const open = table.rows
    .map((row) => cellAt(row, table.key.index))
    .find((label) => {
      const group = parseAge(label)
      return (
        group?.open === 'above' &&
        group.age + shift >= at(figures, -1).age &&
        group.age + shift <= rates.firstAge + rates.rates.length
      )
    })
  const shifted = `by ${shift} years, ${options.ageOffset === undefined ? 'as the heading says' : 'as given'}`
  const details = { unit, 'ages shifted': shift === 0 ? undefined : shifted }
  return { rates, figures, openAge: open === undefined ? undefined : textOf(open), details, warnings }
}

/** A trend or a scale, with a figure for each single age. */
export function readImprovements(source: AgeColumn, options: TableOptions): { figures: Filled[]; unit: string } {
  const { table, column } = source
  const mistakes = new Mistakes()
  const { read, unit } = rateReader(table, column, RATE_KINDS.improvement, options, mistakes)
  const items = byAge(source, read, options.ageOffset ?? 0, mistakes)
  const groups = withoutBlanks(items, table.place(undefined, column), table.warnings).map((item) =>
    item.open === 'below' ? { ...item, age: 0, width: item.age + 1 } : item,
  )
  const figures = groups.flatMap((item) =>
    Array.from({ length: item.width }, (_, index) => ({ ...item, age: item.age + index, width: 1 })),
  )
  return { figures, unit }
}
