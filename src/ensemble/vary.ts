import { describeSettings, loadGrid, settingValue, type Vary } from '../analysis/vary-grid.js'
import { describeProblem, type Problem } from '../common/errors.js'
import { letterOf } from '../common/letters.js'
import { at } from '../common/numbers.js'
import type { ScenarioOptions, ScenarioSource } from '../scenario/load.js'
import { whyUnpaired } from '../store/ensembles/pairs.js'
import { defineEnsemble } from './claim.js'
import type { EnsembleOptions, StartsOptions } from './options.js'
import { checkOptions, type EnsembleRunResult, recordEnsembles } from './run-ensemble.js'
import { type LoadedEnsemble, loadEnsemble } from './sources.js'

/**
 * An ensemble for each value or grid point, all on the same draws: NAME-a, NAME-b, … in the grid's order.
 * Each resumes like any other, and none is stored unless all can be loaded.
 */
export async function varyEnsemble(
  source: ScenarioSource,
  vary: Vary,
  options: EnsembleOptions | StartsOptions,
): Promise<({ vary: Record<string, unknown> } & EnsembleRunResult)[]> {
  checkOptions(options)
  const warnings = new Map<string, Problem>()
  const onWarning = (warning: Problem): void => void warnings.set(describeProblem(warning), warning)
  async function load(changes: ScenarioOptions): Promise<LoadedEnsemble> {
    const loaded = await loadEnsemble(source, { ...options, ...changes, onWarning })
    // What this refuses is then reported with the value that brought it in.
    defineEnsemble(loaded, options.name ?? loaded.name, loaded.histories)
    return loaded
  }
  const rows = await loadGrid(load, vary, options)
  const first = at(rows, 0)
  for (const { scenario, settings } of rows) {
    const why = whyUnpaired(first.scenario, scenario)
    const pair = `${describeSettings(first.settings)} and ${describeSettings(settings)}`
    if (why)
      onWarning({
        field: '--vary',
        message: `the comparison of ${pair} is not paired: ${why}. Its errors will be larger`,
      })
  }
  for (const warning of warnings.values()) options.onWarning?.(warning)
  const wanted = rows.map((row, index) => ({
    definition: defineEnsemble(row, `${options.name ?? first.name}-${letterOf(index)}`, row.histories),
    labels: row.labels,
  }))
  return (await recordEnsembles(wanted, options)).map((result, index) => ({
    vary: Object.fromEntries(at(rows, index).settings.map(([path, text]) => [path, settingValue(text)])),
    ...result,
  }))
}
