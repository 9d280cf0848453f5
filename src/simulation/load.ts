import { type LoadedScenario, loadScenario, type ScenarioSource } from '../scenario/load.js'
import type { WorkOptions } from './results.js'

export async function loadWithWarnings(source: ScenarioSource, options: WorkOptions): Promise<LoadedScenario> {
  const loaded = await loadScenario(source, options)
  for (const warning of loaded.warnings) options.onWarning?.(warning)
  return loaded
}
