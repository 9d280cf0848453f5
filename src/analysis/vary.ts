import { describeProblem, type Problem } from '../common/errors.js'
import type { GroupingOptions } from '../common/generations.js'
import type { ScenarioSource } from '../scenario/load.js'
import type { OutlookResult, ValueResult, WorkOptions } from '../simulation/results.js'
import { type Book, type BookOptions, findBook } from './book.js'
import { outlookOfBook } from './outlook.js'
import { type SolvencyResult, solvencyOfBook } from './solvency.js'
import { valueOfBook } from './value.js'
import { describeSettings, loadGrid, settingValue, type Vary } from './vary-grid.js'

/** An ordinary result, with the value that each varied path had. */
export type Varied<Result> = { vary: Record<string, unknown> } & Result

/** The rows share their random numbers because they share the seed. */
async function varied<Result>(
  compute: (book: Book, options: WorkOptions & GroupingOptions) => Promise<Result>,
  source: ScenarioSource,
  vary: Vary,
  { threads, onProgress, onWarning, ...options }: BookOptions,
): Promise<Varied<Result>[]> {
  const rows = await loadGrid(await findBook(source, options), vary, options)
  const warned = new Set<string>()
  const warnOnce = (warning: Problem): void => {
    if (!warned.has(describeProblem(warning))) onWarning?.(warning)
    warned.add(describeProblem(warning))
  }
  for (const warning of rows.flatMap(({ warnings }) => warnings)) warnOnce(warning)
  const results: Varied<Result>[] = []
  for (const { settings, ...book } of rows) {
    const label = describeSettings(settings)
    onProgress?.({ label, done: results.length, total: rows.length })
    const inRow = (warning: Problem): void => warnOnce({ ...warning, message: `${warning.message} (with ${label})` })
    const result = await compute(book, { threads, by: options.by, onWarning: inRow })
    results.push({ vary: Object.fromEntries(settings.map(([path, text]) => [path, settingValue(text)])), ...result })
  }
  return results
}

/** `value` for each value or grid point, on the same random numbers. */
export function varyValue(
  source: ScenarioSource,
  vary: Vary,
  options: BookOptions = {},
): Promise<Varied<ValueResult>[]> {
  return varied(valueOfBook, source, vary, options)
}

/** `outlook` for each value or grid point, on the same random numbers. */
export function varyOutlook(
  source: ScenarioSource,
  vary: Vary,
  options: BookOptions = {},
): Promise<Varied<OutlookResult>[]> {
  return varied(outlookOfBook, source, vary, options)
}

/** `solvency` for each value or grid point, on the same random numbers. */
export function varySolvency(
  source: ScenarioSource,
  vary: Vary,
  options: BookOptions = {},
): Promise<Varied<SolvencyResult>[]> {
  return varied(solvencyOfBook, source, vary, options)
}
