// The cells of one series of a set. Their unit is settled on a sample, since the file is never seen whole.
import { at } from '../../common/numbers.js'
import { type Cell, type Grid, Mistakes, type Place, quoted, refuse } from '../grid.js'
import { RATE_KINDS } from '../interpret/unit.js'
import { smallNumber } from '../numbers.js'
import type { FileOptions } from '../reading.js'
import type { Table } from '../table.js'
import { amountReader, rateReader } from '../values.js'

/** How a year's figure comes from its steps: compounded, from an index, the last of them, or their sum. */
export type Yearly = 'return' | 'index' | 'rate' | 'count'

export function yearlyOf(series: string, levels: boolean | undefined): Yearly {
  if (series === 'rate' || series === 'declared') return 'rate'
  if (/^(?:deaths|surrenders):/.test(series)) return 'count'
  return levels && /^(?:stocks|cash|bonds|fund)$/.test(series) ? 'index' : 'return'
}

export interface Sampled {
  cell: Cell
  place: Place
}

export interface Figures {
  /** NaN for a blank in a series that may have them. `placeOf` is asked only for a mistake. */
  read: (cell: Cell, placeOf: () => Place) => number
  unit: string
}

const PLAIN = /^-?\d*\.?\d+$/

/** Among thousands of draws a few are so large that they would put the unit in doubt. */
const TRIMMED = 0.02

/** The cells that settle a series' unit. */
export const SAMPLE = 3_000

function trimmed(sample: Sampled[]): Sampled[] {
  const size = ({ cell }: Sampled): number => Math.abs(smallNumber(cell) ?? 0)
  const given = sample.filter(({ cell }) => cell !== '').slice(0, SAMPLE)
  const sizes = given.map(size).sort((a, b) => b - a)
  return given.filter((each) => size(each) <= at(sizes, Math.floor(TRIMMED * sizes.length)))
}

const RANGES: Record<Yearly, [fits: (value: number) => boolean, rule: string]> = {
  return: [(value) => value > -1, 'a return must be above -100%'],
  index: [(value) => value > 0, 'an index level must be above 0'],
  rate: [(value) => Math.abs(value) < 1, 'a rate must lie between -100% and 100%'],
  count: [(value) => value >= 0, 'a number of lives cannot be below 0'],
}

export function figuresOf(
  grid: Grid,
  series: string,
  labels: string[],
  given: Sampled[],
  options: Pick<FileOptions, 'unit' | 'decimalMark'> & { levels?: boolean | undefined },
): Figures {
  const yearly = yearlyOf(series, options.levels)
  const isAmount = yearly === 'index' || yearly === 'count'
  const sample = isAmount ? given.slice(0, SAMPLE) : trimmed(given)
  const column = { index: 0, heading: at([series, ...labels], -1), labels }
  let current = (): Place => ({ file: grid.file })
  const table: Table = {
    ...{ grid: { ...grid, rows: [] }, title: '', columns: [column], skipped: [], warnings: [] },
    rows: sample.map(({ cell }, line) => ({ line, cells: [cell] })),
    place: (row) => sample[row?.line ?? -1]?.place ?? current(),
  }
  const mistakes = new Mistakes()
  const kind = RATE_KINDS[series === 'stocks' ? series : series === 'bonds' || series === 'fund' ? 'bonds' : 'interest']
  const { read, unit } = isAmount
    ? {
        read: amountReader(table, column, [], options, mistakes),
        unit: yearly === 'index' ? 'index levels' : 'plain numbers',
      }
    : rateReader(table, column, kind, options, mistakes)
  const slowly = (cell: Cell): number | undefined => read({ line: -1, cells: [cell] })
  // Nearly all of millions of cells are plain, and need none of the general reader's care.
  const usesPoint = options.decimalMark !== 'comma' && !sample.some(({ cell }) => String(cell).includes(','))
  const exponent = `e${Math.round(Math.log10(slowly('1') ?? 1))}`
  const [[fits, rule], mayBeBlank] = [RANGES[yearly], !/^(?:rate|stocks|cash|bonds|fund)$/.test(series)]
  return {
    unit,
    read: (cell, placeOf) => {
      if (cell === '') return mayBeBlank ? Number.NaN : refuse(placeOf(), `has no value for ${series}`)
      current = placeOf
      const value = usesPoint && typeof cell === 'string' && PLAIN.test(cell) ? Number(cell + exponent) : slowly(cell)
      if (value === undefined) mistakes.throwIfAny()
      const hint = isAmount ? '' : '; check `unit`'
      return value !== undefined && fits(value) ? value : refuse(placeOf(), `${rule}, not ${quoted(cell)}${hint}`)
    },
  }
}
