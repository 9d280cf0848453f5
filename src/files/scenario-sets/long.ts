// A set in one file, with a row for each scenario and step.
import { LIMITS } from '../../common/limits.js'
import { at, range } from '../../common/numbers.js'
import { describeColumn, listColumns } from '../columns.js'
import { cellAt, filled, type Place, quoted, type Row, refuse, textOf } from '../grid.js'
import { isNumeric, smallNumber } from '../numbers.js'
import type { Reading } from '../reading.js'
import { type Column, FOOTER } from '../table.js'
import { figuresOf, yearlyOf } from './figures.js'
import { type Layout, type LongOptions, layoutOf } from './long-layout.js'
import { type Gatherer, readInPieces } from './pieces.js'
import { extentOf, firstFigures, type SetData, stepOffset, wholeYears, YearlySeries } from './steps.js'

interface Seen {
  index: number
  line: number
  /** Nonzero for each step that has had its row. */
  steps: Uint8Array
}

class LongSet implements Gatherer<Reading<SetData>> {
  readonly rows: Row[]
  private readonly seen = new Map<string, Seen>()
  private readonly series: [YearlySeries, Column][]
  private readonly offset: number
  private lastStep = 0
  private returnAtZero: Place | undefined

  constructor(
    private readonly layout: Layout,
    private readonly options: LongOptions,
  ) {
    const { table, step, series } = layout
    this.rows = table.rows
    const labels = table.rows.flatMap((row) => smallNumber(cellAt(row, step.index)) ?? [])
    const lowest = labels.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY)
    const isYearly = labels.length > 0 && (options.stepsPerYear ?? 1) === 1
    this.offset = isYearly ? stepOffset(lowest, options.start, table.place(undefined, step)) : 0
    const later = table.rows.filter((row) => (smallNumber(cellAt(row, step.index)) ?? 0) > this.offset).slice(0, 5_000)
    this.series = series.map(({ name, column, unit }) => {
      const sample = later.map((row) => ({ cell: cellAt(row, column.index), place: table.place(row, column) }))
      const cells = figuresOf(table.grid, name, column.labels, sample, { ...options, unit })
      return [new YearlySeries(name, yearlyOf(name, options.levels), cells, options.stepsPerYear ?? 1), column]
    })
  }

  add(row: Row): void {
    const { table, scenario: labels, step: steps } = this.layout
    const [label, cell] = [cellAt(row, labels.index), cellAt(row, steps.index)]
    const step = (smallNumber(cell) ?? Number.NaN) - this.offset
    if (!(Number.isInteger(step) && step >= 0 && step <= LIMITS.years * 366)) {
      if (FOOTER.test(String(filled(row)[0])) || !row.cells.some(isNumeric)) return
      refuse(table.place(row, steps), `must be a whole step from 0, not ${quoted(cell)}`)
    }
    if (label === '') refuse(table.place(row, labels), 'names no scenario')
    if (row.cells.length > table.columns.length && filled(row).length > table.columns.length) {
      refuse(table.place(row), `has ${row.cells.length} cells under ${table.columns.length} headings`)
    }
    const seen = this.seenAt(String(label), step, row.line)
    if (seen.steps[step]) refuse(table.place(row, steps), `scenario ${textOf(label)} has step ${cell} twice`)
    seen.steps[step] = 1
    this.lastStep = Math.max(this.lastStep, step)
    for (const [series, column] of this.series) {
      const figure = cellAt(row, column.index)
      series.add(seen.index, step, figure, () => table.place(row, column))
      if (step === 0 && series.yearly === 'return' && /[1-9]/.test(String(figure))) {
        this.returnAtZero ??= table.place(row, column)
      }
    }
  }

  private seenAt(label: string, step: number, line: number): Seen {
    let seen = this.seen.get(label)
    if (seen === undefined) {
      seen = { index: this.seen.size, line, steps: new Uint8Array(0) }
      // A copy, since a slice of the piece's text would keep all of it alive.
      this.seen.set(Buffer.from(label).toString(), seen)
    }
    if (step >= seen.steps.length) {
      const steps = new Uint8Array(2 * step + 2)
      steps.set(seen.steps)
      seen.steps = steps
    }
    return seen
  }

  /** By their numbers, or else in the order of the file. */
  private inOrder(): [string, Seen][] {
    const { table, scenario } = this.layout
    const all = [...this.seen]
    if (!all.every(([label]) => /^\d+$/.test(label))) return all
    all.sort(([a], [b]) => Number(a) - Number(b))
    const odd = all.findIndex(([label], index) => Number(label) !== index + 1)
    if (odd >= 0) {
      const message = `the scenarios are not numbered 1, 2, 3 and so on: history ${odd + 1} plays scenario ${at(all, odd)[0]}`
      table.warnings.push({ ...table.place(undefined, scenario), message })
    }
    return all
  }

  finish(sha256: string): Reading<SetData> {
    const { table, scenario, step } = this.layout
    const [all, { stepsPerYear }] = [this.inOrder(), this.options]
    const needed = range(this.series.some(([{ yearly }]) => yearly === 'index') ? 0 : 1, this.lastStep)
    for (const [label, { steps, line }] of all) {
      const missing = needed.find((each) => !steps[each])
      if (missing === undefined) continue
      const why = missing === 0 ? 'which `levels` needs' : `and the set runs to ${this.lastStep + this.offset}`
      refuse(
        table.place({ line, cells: [] }, step),
        `scenario ${textOf(label)} has no step ${missing + this.offset}, ${why}`,
      )
    }
    if (this.returnAtZero) {
      const message =
        'step 0 is the opening, so its returns are left out; if it is the first year, number the steps from 1'
      table.warnings.push({ ...this.returnAtZero, message })
    }
    const years = wholeYears(this.lastStep, stepsPerYear, table.place(), table.warnings)
    const order = all.map(([, { index }]) => index)
    const openingRates = this.series.map(([series]) => series.opening(order)).find(Boolean)
    const data: SetData = {
      labels: all.map(([label]) => label),
      count: all.length,
      years,
      series: new Map(),
      openingRates,
    }
    const shown = this.series.map(([series, column]) => {
      const figures = series.finish(order, years, table.place(undefined, column))
      data.series.set(series.name, figures)
      return [series.name, `column ${describeColumn(table, column)}; ${firstFigures(series, figures, years)}`]
    })
    const used = [scenario, step, ...this.series.map(([, column]) => column)]
    const unused = table.columns.filter((column) => column.heading !== '' && !used.includes(column))
    const details = {
      sheet: table.grid.sheet,
      scenarios: extentOf(data, stepsPerYear),
      ...Object.fromEntries(shown),
      'not used': listColumns(table, unused),
    }
    return {
      data,
      sha256,
      format: `${table.grid.format}, a row for each scenario and step`,
      details,
      warnings: table.warnings,
    }
  }
}

export function readLongSet(options: LongOptions): Promise<Reading<SetData>> {
  return readInPieces(options, (first) => new LongSet(layoutOf(first, options), options))
}
