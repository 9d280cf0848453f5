// Which columns of a wide set's file hold which steps. It may have no headings and no names for its rows.
import { at, range } from '../../common/numbers.js'
import { type Cell, cellAt, filled, type Grid, placeOf, quoted, type Row, refuse } from '../grid.js'
import { isNumeric, smallNumber } from '../numbers.js'
import type { Yearly } from './figures.js'
import { type SetOptions, stepOffset } from './steps.js'

export interface WideLayout {
  rows: Row[]
  heading: Row | undefined
  /** The column of each step, from `firstStep` on. */
  columns: number[]
  firstStep: number
  /** The column of the scenarios' names. */
  label: number | undefined
}

/** The number in a heading such as 12, t12 or Month 12. */
function stepIn(cell: Cell): number | undefined {
  const digits = /^\p{L}*[ _=.]?(\d{1,5})(?:[.,]0+)?(?: ?\p{L}{1,6})?$/u.exec(String(cell))?.[1]
  return digits === undefined ? undefined : Number(digits)
}

export const lastFilled = (row: Row): number => row.cells.findLastIndex((cell) => cell !== '')

/** Figures are hardly ever whole and rising throughout, as steps are. */
function isHeading(row: Row): boolean {
  const steps = filled(row).filter(isNumeric).map(stepIn)
  if (steps.length === 0) return filled(row).filter((cell) => stepIn(cell) !== undefined).length > 1
  const rises = steps.every((step, index) => step !== undefined && step > (steps[index - 1] ?? -1))
  return steps.length > 1 && rises && ((steps[0] ?? 0) <= 12 || (steps[0] ?? 0) >= 1000)
}

function headedLayout(grid: Grid, heading: Row, rows: Row[], { start, stepsPerYear = 1 }: SetOptions): WideLayout {
  const place = placeOf(grid, heading.line)
  if (stepsPerYear === 1 && heading.cells.some((cell) => /^(?:month|quarter|m\d)/i.test(String(cell)))) {
    refuse(place, 'does not count years; give `stepsPerYear`')
  }
  const steps = heading.cells
    .flatMap((cell, index) => [stepIn(cell) ?? []].flat().map((step) => ({ step, index })))
    .sort((a, b) => a.step - b.step)
  const offset = stepsPerYear === 1 ? stepOffset(at(steps, 0).step, start, place) : 0
  const firstStep = Math.min(1, at(steps, 0).step - offset)
  for (const [position, { step, index }] of steps.entries()) {
    const due = firstStep + offset + position
    if (step !== due) refuse(place, `has no column for step ${due}: in its place is ${quoted(cellAt(heading, index))}`)
  }
  const columns = steps.map(({ index }) => index)
  const label = rows[0]?.cells.findIndex((cell, index) => cell !== '' && index < Math.min(...columns)) ?? -1
  return { rows, heading, columns, firstStep, label: label < 0 ? undefined : label }
}

/** Without headings, `levels` says that there is a step 0, and a first column of names or of 1, 2, 3 labels the rows. */
function bareLayout(grid: Grid, rows: Row[], yearly: Yearly, { levels, stepsPerYear = 1 }: SetOptions): WideLayout {
  const sample = rows.slice(0, 50).filter((row, index) => index === 0 || filled(row).length > 1)
  const numbersIn = (index: number): number[] => sample.flatMap((row) => smallNumber(cellAt(row, index)) ?? [])
  const left = Math.min(...sample.map(({ cells }) => cells.findIndex((cell) => cell !== '')))
  const numbers = numbersIn(left)
  const isCounted = numbers.length > 1 && numbers.every((number, index) => number === at(numbers, 0) + index)
  const label = isCounted || !sample.some((row) => isNumeric(cellAt(row, left))) ? left : undefined
  const [top, first] = [at(rows, 0), label === undefined ? left : left + 1]
  const columns = range(first, lastFilled(top))
  const [openings, place] = [new Set(numbersIn(first)), placeOf(grid, top.line, String(first + 1))]
  const advice = 'add a row of headings that numbers the steps'
  if (yearly === 'index' && openings.size > 1) {
    refuse(place, `\`levels\` needs a step 0, but the scenarios begin at different levels; add it, or ${advice}`)
  }
  const isAlike =
    rows.length > 2 && openings.size === 1 && (yearly === 'rate' || (yearly === 'return' && openings.has(0)))
  if (!levels && (isAlike || (stepsPerYear > 1 && columns.length % stepsPerYear === 1))) {
    refuse(place, `may be step 0 or step 1; ${advice}, or give \`levels: true\` for an index`)
  }
  return { rows, heading: undefined, columns, firstStep: levels ? 0 : 1, label }
}

export function wideLayout(grid: Grid, yearly: Yearly, options: SetOptions): WideLayout {
  const isData = (row: Row): boolean => 2 * filled(row).filter(isNumeric).length > filled(row).length
  const top = grid.rows.findIndex((row) => isData(row) || isHeading(row))
  const row = grid.rows[top] ?? refuse(placeOf(grid), 'has no rows of figures')
  if (isHeading(row)) return headedLayout(grid, row, grid.rows.slice(top + 1), options)
  return bareLayout(grid, grid.rows.slice(top), yearly, options)
}
