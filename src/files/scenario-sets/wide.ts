// One series of a set, with a row for each scenario and a column for each step.
import type { Problem } from '../../common/errors.js'
import { range } from '../../common/numbers.js'
import { cellAt, filled, type Grid, type Place, placeOf, type Row, refuse, textOf } from '../grid.js'
import { isNumeric } from '../numbers.js'
import type { Reading } from '../reading.js'
import { FOOTER } from '../table.js'
import { figuresOf, SAMPLE, type Sampled, yearlyOf } from './figures.js'
import { type Gatherer, readInPieces } from './pieces.js'
import { extentOf, firstFigures, type SetData, type SetOptions, wholeYears, YearlySeries } from './steps.js'
import { lastFilled, wideLayout } from './wide-layout.js'

function gatherer(grid: Grid, name: string, options: SetOptions): Gatherer<Reading<SetData>> {
  const [yearly, labels, warnings] = [yearlyOf(name, options.levels), [] as string[], [] as Problem[]]
  const { rows, heading, columns, firstStep, label } = wideLayout(grid, yearly, options)
  const [steps, last] = [firstStep + columns.length - 1, Math.max(...columns)]
  const place = (row: Row, index: number): Place => placeOf(grid, row.line, textOf(cellAt(heading, index) || index + 1))
  if (yearly === 'index' && firstStep > 0) refuse(placeOf(grid, heading?.line), 'has no step 0, which `levels` needs')
  const years = wholeYears(steps, options.stepsPerYear, placeOf(grid), warnings)
  const sampled = (row: Row, index: number): Sampled => ({ cell: cellAt(row, index), place: place(row, index) })
  const sample = rows
    .slice(0, Math.ceil(SAMPLE / steps))
    .flatMap((row) => columns.slice(1 - firstStep).map((index) => sampled(row, index)))
  const titles = grid.rows
    .slice(0, 5)
    .flatMap((row) => (row.line < (rows[0]?.line ?? 0) ? textOf(filled(row)[0] ?? '') : []))
  const series = new YearlySeries(
    name,
    yearly,
    figuresOf(grid, name, titles, sample, options),
    options.stepsPerYear ?? 1,
  )
  const width = heading === undefined ? last : lastFilled(heading)
  let count = 0

  function add(row: Row): void {
    if (FOOTER.test(String(row.cells.find((cell) => cell !== ''))) || !row.cells.some(isNumeric)) return
    const end = lastFilled(row)
    // A cohort's series may end in blanks.
    if (end > width || (end < last && !name.includes(':'))) {
      refuse(
        placeOf(grid, row.line),
        `scenario number ${count + 1} ends at step ${steps + end - last}, and the set at step ${steps}`,
      )
    }
    for (const [step, index] of columns.entries())
      series.add(count, firstStep + step, cellAt(row, index), () => place(row, index))
    // A copy, since a slice of the piece's text would keep all of it alive.
    if (label !== undefined) labels.push(Buffer.from(String(cellAt(row, label))).toString())
    count++
  }

  function finish(sha256: string): Reading<SetData> {
    if (count === 0) refuse(placeOf(grid), 'has no scenarios')
    const order = range(0, count - 1)
    const figures = series.finish(order, years, placeOf(grid))
    const named = labels.length > 0 ? labels : undefined
    const data = {
      labels: named,
      count,
      years,
      series: new Map([[name, figures]]),
      openingRates: series.opening(order),
    }
    const details = {
      sheet: grid.sheet,
      scenarios: extentOf(data, options.stepsPerYear),
      steps: `${firstStep} to ${steps}, ${heading ? `by the headings in row ${heading.line}` : `from column ${(columns[0] ?? 0) + 1} on`}`,
      [name]: firstFigures(series, figures, years),
    }
    return { data, sha256, format: `${grid.format}, a row for each scenario`, details, warnings }
  }

  return { rows, add, finish }
}

export function readWideSeries(name: string, options: SetOptions): Promise<Reading<SetData>> {
  return readInPieces(options, (first) => gatherer(first, name, options))
}
