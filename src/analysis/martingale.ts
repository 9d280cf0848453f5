import { formatCount, formatPercent, plural } from '../common/format.js'
import { at } from '../common/numbers.js'
import { writeWhole } from '../common/whole-files.js'
import { shortRate } from '../market/term-structure.js'
import { execute } from '../portfolio/decide.js'
import type { Portfolio } from '../portfolio/state.js'
import type { ScenarioSource } from '../scenario/load.js'
import { marketPaths } from '../valuation/market-paths.js'
import { type MartingaleYear, testMartingale, yearsLeft } from '../valuation/martingale.js'
import { startingPaths } from '../valuation/precision.js'
import { type BookOptions, openBook } from './book.js'

export interface MartingaleOptions extends BookOptions {
  /** A CSV file for the paths, with a row for each path and year. */
  output?: string | undefined
}

export interface MartingaleResult {
  /** At whose start the paths begin. */
  year: number
  paths: number
  /** Whether every year holds. */
  passed: boolean
  /** The verdict in words. */
  sentence: string
  years: MartingaleYear[]
  /** Where the paths were written. */
  file: string | null
}

function sentenceOn(years: MartingaleYear[], paths: number): string {
  const scope = `${plural(years.length, 'year')} on ${plural(paths, 'path')}`
  const largest = (miss: (year: MartingaleYear) => number): string =>
    formatPercent(Math.max(...years.map((year) => Math.abs(miss(year) - 1))))
  const misses = `the largest miss is ${largest(({ discount, zeroPrice }) => discount.value / zeroPrice)} for a zero and ${largest(({ stocks }) => stocks.value)} for stocks`
  const [missed, unproven] = ['missed', 'too-few'].map((kind) => years.filter(({ verdict }) => verdict === kind))
  const advice = 'Use more paths, and check that no `volatility` is too high nor `speed` too low.'
  if (missed?.[0])
    return `Failed in ${formatCount(missed.length)} of ${scope}, first in ${missed[0].year}: ${misses}. ${advice}`
  if (unproven?.[0]) {
    return `Not proven from ${unproven[0].year} on, of ${scope}: the means then rest on paths too rare to be drawn. ${advice}`
  }
  return `Passed in all ${scope}: ${misses}.`
}

/** The test of a book's market. `opening` is the state before its year's step 1. */
export function martingaleOf(opening: Portfolio, paths: number): Omit<MartingaleResult, 'file'> {
  const years = testMartingale(execute(opening, { type: 'ChangeAssumptions' }).state, paths)
  const passed = years.every(({ verdict }) => verdict === 'holds')
  return { year: opening.year, paths, passed, sentence: sentenceOn(years, paths), years }
}

const HEADING = 'scenario,year,rate,stocks,cash,discount,discounted stocks,batch\n'

const EXCEL_ROWS = 2 ** 20

/** In the long form of a scenario set, so that `history.scenarios` reads it too. */
async function* pathRows(opening: Portfolio, paths: number): AsyncGenerator<string> {
  const { state } = execute(opening, { type: 'ChangeAssumptions' })
  let scenario = 0
  yield HEADING
  for (const { batch, years } of marketPaths(state, paths, yearsLeft(state))) {
    const lines: string[] = []
    for (const path of at(years, 0).x.keys()) {
      scenario++
      for (const [year, { x, stocks, cash, discount, stockIndex }] of years.entries()) {
        const rate = shortRate({ ...state.market, x: at(x, path) }, state.year + year + 1)
        const figures = [
          rate,
          at(stocks, path) - 1,
          at(cash, path) - 1,
          at(discount, path),
          at(discount, path) * at(stockIndex, path),
        ]
        lines.push(`${scenario},${year + 1},${figures.join()},${batch + 1}\n`)
      }
    }
    yield lines.join('')
  }
}

/** Tests that the paths of a valuation give back today's prices of zeros and stocks, for each year to the book's end. */
export async function martingale(source: ScenarioSource, options: MartingaleOptions = {}): Promise<MartingaleResult> {
  const { opening } = await openBook(source, options)
  const result = martingaleOf(opening, startingPaths(opening.scenario))
  const { output: file = null } = options
  if (file === null) return { ...result, file }
  const years = result.years.length
  if (result.paths * years >= EXCEL_ROWS) {
    const fitting = 2 ** Math.floor(Math.log2((EXCEL_ROWS - 1) / years))
    options.onWarning?.({ file, message: `has more rows than Excel can open; --paths ${fitting} would fit` })
  }
  await writeWhole(file, pathRows(opening, result.paths), {
    name: 'a file of paths',
    matches: (start) => start.startsWith(HEADING),
  })
  return { ...result, file }
}
