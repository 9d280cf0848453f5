// One series of a set, with a row for each scenario and a column for each step.
import type { Problem } from '../../common/errors.js'
import { at, range } from '../../common/numbers.js'
import { type Cell, cellAt, filled, type Grid, type Place, placeOf, quoted, type Row, refuse, textOf } from '../grid.js'
import { isNumeric, smallNumber } from '../numbers.js'
import type { Reading } from '../reading.js'
import { FOOTER } from '../table.js'
import { figuresOf, type Yearly, yearlyOf } from './figures.js'
import { readInPieces } from './pieces.js'
import { extentOf, firstFigures, type SetData, type SetOptions, stepOffset, wholeYears, YearlySeries } from './steps.js'

interface Layout {
  rows: Row[]
  heading: Row | undefined
  /** The columns of the first and the last figure, and the step of the first. A label may stand before it. */
  first: number
  last: number
  firstStep: number
  isLabelled: boolean
}

/** The number in a heading such as 12, t12 or Month 12. */
function stepIn(cell: Cell): number | undefined {
  const digits = /^\p{L}*[ _=.]?(\d{1,5})(?:[.,]0+)?(?: ?\p{L}{1,6})?$/u.exec(String(cell))?.[1]
  return digits === undefined ? undefined : Number(digits)
}

const counts = (numbers: (number | undefined)[]): boolean =>
  numbers.length > 1 && numbers.every((number, index) => number !== undefined && number === (numbers[0] ?? 0) + index)

const lastOf = (row: Row): number => row.cells.findLastIndex((cell) => cell !== '')

/** Figures are hardly ever whole and rising throughout, as steps are. */
function isHeading(row: Row): boolean {
  const steps = filled(row).map(stepIn)
  const numbered = steps.slice(steps.findIndex((step) => step !== undefined))
  const rises = numbered.every((step, index) => step !== undefined && step > (numbered[index - 1] ?? -1))
  const begins = (numbered[0] ?? 0) <= 12 || (numbered[0] ?? 0) >= 1000
  return numbered.length > 1 && rises && (begins || !filled(row).every(isNumeric))
}

function headedLayout(grid: Grid, heading: Row, rows: Row[], { start, stepsPerYear = 1 }: SetOptions): Layout {
  const [first, last] = [heading.cells.findIndex((cell) => stepIn(cell) !== undefined), lastOf(heading)]
  const labels = heading.cells.slice(first, last + 1).map(stepIn)
  const place = placeOf(grid, heading.line)
  const offset = stepsPerYear === 1 ? stepOffset(labels[0] ?? 0, start, place) : 0
  const firstStep = Math.min(1, (labels[0] ?? 0) - offset)
  const gap = labels.findIndex((label, index) => label !== firstStep + offset + index)
  if (gap >= 0)
    refuse(
      place,
      `has no column for step ${firstStep + offset + gap}: in its place is ${quoted(cellAt(heading, first + gap))}`,
    )
  if (stepsPerYear === 1 && heading.cells.some((cell) => /^(?:month|quarter)/i.test(String(cell)))) {
    refuse(place, 'does not count years; give `stepsPerYear`')
  }
  return { rows, heading, first, last, firstStep, isLabelled: first > 0 && cellAt(rows[0], first - 1) !== '' }
}

/** Without headings, `levels` says that there is a step 0, and a first column of names or of 1, 2, 3 labels the rows. */
function bareLayout(grid: Grid, rows: Row[], yearly: Yearly, { levels, stepsPerYear = 1 }: SetOptions): Layout {
  const top = at(rows, 0)
  const left = top.cells.findIndex((cell) => cell !== '')
  const column = (index: number): Cell[] =>
    rows
      .filter((row) => filled(row).length > 1)
      .slice(0, 50)
      .map((row) => cellAt(row, index))
  const isLabelled = !isNumeric(cellAt(top, left)) || counts(column(left).map(smallNumber))
  const [first, last] = [left + Number(isLabelled), lastOf(top)]
  const [openings, place] = [new Set(column(first).map(smallNumber)), placeOf(grid, top.line, String(first + 1))]
  const advice = 'add a row of headings that numbers the steps'
  if (yearly === 'index' && openings.size > 1) {
    refuse(place, `\`levels\` needs a step 0, but the scenarios begin at different levels; add it, or ${advice}`)
  }
  const isAlike =
    rows.length > 2 && openings.size === 1 && (yearly === 'rate' || (yearly === 'return' && openings.has(0)))
  if (!levels && (isAlike || (stepsPerYear > 1 && (last - first) % stepsPerYear === 0))) {
    refuse(place, `may be step 0 or step 1; ${advice}, or give \`levels: true\` for an index`)
  }
  return { rows, heading: undefined, first, last, firstStep: levels ? 0 : 1, isLabelled }
}

function layoutOf(grid: Grid, yearly: Yearly, options: SetOptions): Layout {
  const isData = (row: Row): boolean => {
    const figures = filled(row).filter(isNumeric).length
    return figures > 0 && figures >= filled(row).length - 1 && (figures > 1 || filled(row).length === 1)
  }
  const top = grid.rows.findIndex((row) => isData(row) || isHeading(row))
  const row = grid.rows[top] ?? refuse(placeOf(grid), 'has no rows of figures')
  if (isHeading(row)) return headedLayout(grid, row, grid.rows.slice(top + 1), options)
  return bareLayout(grid, grid.rows.slice(top), yearly, options)
}

export async function readWideSeries(name: string, options: SetOptions): Promise<Reading<SetData>> {
  const [yearly, labels, warnings] = [yearlyOf(name, options.levels), [] as string[], [] as Problem[]]
  let count = 0
  let begun: { grid: Grid; series: YearlySeries; steps: number; years: number } | undefined
  const sha256 = await readInPieces(options, (grid) => {
    const { rows, heading, first, last, firstStep, isLabelled } = layoutOf(grid, yearly, options)
    const [columns, steps] = [range(first, last), firstStep + last - first]
    const place = (row: Row, index: number): Place =>
      placeOf(grid, row.line, textOf(cellAt(heading, index) || index + 1))
    if (yearly === 'index' && firstStep > 0) refuse(placeOf(grid, heading?.line), 'has no step 0, which `levels` needs')
    const sample = rows
      .slice(0, Math.ceil(3_000 / steps))
      .flatMap((row) =>
        columns.slice(1 - firstStep).map((index) => ({ cell: cellAt(row, index), place: place(row, index) })),
      )
    const title = grid.rows.slice(0, 5).filter(({ line }) => line < (rows[0]?.line ?? 0))
    const cells = figuresOf(
      grid,
      name,
      title.map((row) => textOf(filled(row)[0] ?? '')),
      sample,
      options,
    )
    const series = new YearlySeries(name, yearly, cells, options.stepsPerYear ?? 1)
    const years = wholeYears(steps, options.stepsPerYear, placeOf(grid), warnings)
    begun = { grid: { ...grid, rows: [] }, series, steps, years }
    const take = (piece: { rows: Row[] }): void => {
      for (const row of piece.rows) {
        if (FOOTER.test(String(row.cells.find((cell) => cell !== ''))) || !row.cells.some(isNumeric)) continue
        if (lastOf(row) !== last && (lastOf(row) > last || !name.includes(':'))) {
          const own = firstStep + lastOf(row) - first
          refuse(
            placeOf(grid, row.line),
            `scenario number ${count + 1} ends at step ${own}, and the set at step ${steps}`,
          )
        }
        for (const index of columns)
          series.add(count, firstStep + index - first, cellAt(row, index), () => place(row, index))
        // A copy, since a slice of the piece's text would keep all of it alive.
        if (isLabelled) labels.push(Buffer.from(String(cellAt(row, first - 1))).toString())
        count++
      }
    }
    take({ rows })
    return take
  })
  if (begun === undefined || count === 0) return refuse({ file: options.file }, 'has no scenarios')
  const [{ grid, series, years }, order] = [begun, range(0, count - 1)]
  const figures = series.finish(order, years, placeOf(grid))
  const data = {
    labels: labels.length > 0 ? labels : undefined,
    count,
    years,
    series: new Map([[name, figures]]),
    openingRates: series.opening(order),
  }
  return {
    data,
    sha256,
    format: `${grid.format}, a row for each scenario`,
    details: {
      sheet: grid.sheet,
      scenarios: extentOf(data, options.stepsPerYear),
      [name]: firstFigures(series, figures, years),
    },
    warnings,
  }
}
