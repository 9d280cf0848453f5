import { describeProblem, type Problem } from '../common/errors.js'
import type { ScenarioSource } from '../scenario/load.js'
import type { Scenario } from '../scenario/schema.js'
import type { OutlookResult, ValueResult, WorkOptions } from '../simulation/results.js'
import { outlookScenario } from './outlook.js'
import { valueScenario } from './value.js'
import { describeSettings, loadGrid, settingValue, type Vary } from './vary-grid.js'

/** An ordinary result, with the value that each varied path had. */
export type Varied<Result> = { vary: Record<string, unknown> } & Result

/** The rows share their random numbers because they share the seed. */
async function varied<Result>(
  compute: (scenario: Scenario, options: WorkOptions) => Promise<Result>,
  source: ScenarioSource,
  vary: Vary,
  { threads, onProgress, onWarning, ...options }: WorkOptions,
): Promise<Varied<Result>[]> {
  const rows = await loadGrid(source, vary, options)
  const warned = new Set<string>()
  const warnOnce = (warning: Problem): void => {
    if (!warned.has(describeProblem(warning))) onWarning?.(warning)
    warned.add(describeProblem(warning))
  }
  for (const warning of rows.flatMap(({ warnings }) => warnings)) warnOnce(warning)
  const results: Varied<Result>[] = []
  for (const { settings, scenario } of rows) {
    const label = describeSettings(settings)
    onProgress?.({ label, done: results.length, total: rows.length })
    const inRow = (warning: Problem): void => warnOnce({ ...warning, message: `${warning.message} (with ${label})` })
    const result = await compute(scenario, { threads, onWarning: inRow })
    results.push({ vary: Object.fromEntries(settings.map(([path, text]) => [path, settingValue(text)])), ...result })
  }
  return results
}

/** `value` for each value or grid point, on the same random numbers. */
export function varyValue(
  source: ScenarioSource,
  vary: Vary,
  options: WorkOptions = {},
): Promise<Varied<ValueResult>[]> {
  return varied(valueScenario, source, vary, options)
}

/** `outlook` for each value or grid point, on the same random numbers. */
export function varyOutlook(
  source: ScenarioSource,
  vary: Vary,
  options: WorkOptions = {},
): Promise<Varied<OutlookResult>[]> {
  return varied(outlookScenario, source, vary, options)
}
