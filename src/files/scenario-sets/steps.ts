// Gathers a series' steps into years, in whatever order they come.
import type { Problem } from '../../common/errors.js'
import { formatCount, formatPercent, plural } from '../../common/format.js'
import { LIMITS } from '../../common/limits.js'
import { at } from '../../common/numbers.js'
import { type Cell, type Place, refuse } from '../grid.js'
import { type FileOptions, percent } from '../reading.js'
import type { Figures, Yearly } from './figures.js'

export interface SetOptions extends Omit<FileOptions, 'column'> {
  stepsPerYear?: number | undefined
  levels?: boolean | undefined
  /** The scenario's first year. */
  start: number | undefined
}

/** A set's years, as read from one file. */
export interface SetData {
  /** The scenarios' own names or numbers, if the file has any. */
  labels: string[] | undefined
  count: number
  years: number
  /** Each scenario's years, one scenario after another. NaN where a cohort's series has a blank. */
  series: Map<string, Float64Array>
  /** Each scenario's rate at step 0, if the file has it. */
  openingRates: number[] | undefined
}

/** Scenarios × years in one series, which then takes 160 MB. */
const MOST_FIGURES = 20_000_000

/** A mean yearly return above this shows figures in another unit, or steps of another length. */
const ABSURD_RETURN = 0.4

export class YearlySeries {
  /** By scenario, and by year from 1. Place 0 is for step 0. */
  private readonly ends: number[][] = []
  private figures = 0

  constructor(
    readonly name: string,
    readonly yearly: Yearly,
    readonly cells: Figures,
    private readonly stepsPerYear: number,
  ) {}

  add(scenario: number, step: number, cell: Cell, placeOf: () => Place): void {
    const { yearly, stepsPerYear } = this
    const isSummed = yearly === 'return' || yearly === 'count'
    if (isSummed ? step === 0 : step % stepsPerYear !== 0 || (step === 0 && cell === '' && yearly === 'rate')) return
    const [value, year] = [this.cells.read(cell, placeOf), Math.ceil(step / stepsPerYear)]
    const years = this.ends[scenario] ?? []
    this.ends[scenario] = years
    const before = years[year]
    if (before === undefined && ++this.figures > MOST_FIGURES) {
      refuse(placeOf(), `the set has more than ${formatCount(MOST_FIGURES)} scenario years, which is the limit`)
    }
    years[year] = before === undefined ? value : before + value + (yearly === 'return' ? before * value : 0)
  }

  /** The rates at step 0, if this is a rate and every scenario has one. */
  opening(order: readonly number[]): number[] | undefined {
    const rates = order.flatMap((scenario) => this.ends[scenario]?.[0] ?? [])
    return this.name === 'rate' && rates.length === order.length ? rates : undefined
  }

  /** Every step must have been added. `order` lists the scenarios. */
  finish(order: readonly number[], years: number, place: Place): Float64Array {
    const figures = new Float64Array(order.length * years)
    for (const [index, scenario] of order.entries()) {
      const ends = at(this.ends, scenario)
      for (let year = 1; year <= years; year++) {
        const figure = this.yearly === 'index' ? at(ends, year) / at(ends, year - 1) - 1 : at(ends, year)
        if (this.yearly !== 'count' && (figure <= -1 || figure >= 100)) {
          refuse(place, `scenario number ${index + 1} earns ${percent(figure)} in its year ${year}, which cannot be`)
        }
        figures[index * years + year - 1] = figure
      }
    }
    const mean = figures.reduce((total, figure) => total + figure) / figures.length
    if (this.yearly !== 'count' && mean > ABSURD_RETURN && figures.length >= 20) {
      refuse(
        place,
        `${this.name} would average ${formatPercent(mean)} a year; check \`unit\`, \`levels\` and \`stepsPerYear\``,
      )
    }
    return figures
  }
}

/** No supervisor's set runs longer, so more steps than this are probably months. */
const MOST_USUAL_YEARS = 110

/** The whole years in so many steps. */
export function wholeYears(steps: number, stepsPerYear: number | undefined, place: Place, warnings: Problem[]): number {
  const [years, left] = [Math.floor(steps / (stepsPerYear ?? 1)), steps % (stepsPerYear ?? 1)]
  const months = 'if its steps are months, give `stepsPerYear: 12`'
  if (years === 0) refuse(place, `has ${plural(steps, 'step')} after step 0, which is less than a year`)
  if (years > LIMITS.years) refuse(place, `runs for ${years} years, and the limit is ${LIMITS.years}; ${months}`)
  if (years > MOST_USUAL_YEARS && stepsPerYear === undefined) {
    warnings.push({ ...place, message: `is read as ${years} years; ${months}` })
  }
  if (left > 0) warnings.push({ ...place, message: `ends with ${plural(left, 'step')} of a broken year, left out` })
  return years
}

/** What `check` shows of a series. */
export function firstFigures({ yearly, cells }: YearlySeries, figures: Float64Array, years: number): string {
  const shown = [...figures.subarray(0, Math.min(3, years))].map((figure) =>
    Number.isNaN(figure) ? 'a blank' : yearly === 'count' ? `${figure}` : percent(figure),
  )
  return `${cells.unit}; the first scenario begins ${shown.join(', ')}`
}

export function extentOf({ count, years }: SetData, stepsPerYear = 1): string {
  return `${formatCount(count)}, of ${plural(years, 'year')}${stepsPerYear > 1 ? ` in ${stepsPerYear} steps each` : ''}`
}

/** Calendar years stand for steps too: the year `start` is step 1. */
export function stepOffset(firstLabel: number, start: number | undefined, place: Place): number {
  if (firstLabel < 1000) return 0
  if (start !== undefined && (firstLabel === start || firstLabel === start - 1)) return start - 1
  return refuse(
    place,
    `the steps begin at ${firstLabel}; number them from 0 or 1, or by the years from \`start\` (${start})`,
  )
}
