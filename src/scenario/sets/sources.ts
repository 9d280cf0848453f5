// Where an ensemble's histories come from, if they are not simply drawn.
import type { ObservedYear } from '../history-schema.js'
import type { Scenario } from '../schema.js'
import { startedLater } from './rolling-starts.js'

export type HistorySource =
  /** History i plays scenario i of a set, whose figures have this hash. */
  | { kind: 'set'; sha256: string }
  /** History i reads the scenario's observed series from the year `first + i − 1` on. That of `first` is at `start`. */
  | { kind: 'starts'; first: number }

/** An ensemble's definition keeps its source beside the scenario's keys, where its hash covers it. */
export type EnsembleScenario = Scenario & { histories?: HistorySource }

export function sourceOf(scenario: Scenario): HistorySource | undefined {
  return (scenario as EnsembleScenario).histories
}

/** One history's scenario, but for its seed. `row` holds the years of a set's scenario, which the definition lacks. */
export function withOwnHistory(definition: EnsembleScenario, history: number, row: ObservedYear[] = []): Scenario {
  const { histories: source, ...scenario } = definition
  if (source === undefined || typeof scenario.history === 'string') return scenario
  if (source.kind === 'starts') return startedLater(scenario, history - 1)
  return { ...scenario, history: { ...scenario.history, years: row } }
}
