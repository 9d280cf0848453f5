// What an ensemble's definition determines.

import { canonicalJson, sha256 } from '../../common/hash.js'
import type { ObservedYear } from '../../scenario/history-schema.js'
import { identify } from '../../scenario/inline/input-file.js'
import type { Scenario } from '../../scenario/schema.js'
import { withOwnHistory } from '../../scenario/sets/sources.js'
import { scenarioWithDefaults } from '../../scenario/stored.js'
import type { EnsembleDefinition } from './registry.js'

export function scenarioHashOf({ scenario, inputs }: Pick<EnsembleDefinition, 'scenario' | 'inputs'>): string {
  return sha256(canonicalJson({ scenario, inputs: identify(inputs) }))
}

/** History number i is the scenario with the seed `SEED/i`, and so depends on nothing else. One of a set has its `row` too. */
export function historyScenario(scenario: Scenario, history: number, row?: ObservedYear[]): Scenario {
  const own = withOwnHistory(scenarioWithDefaults(scenario), history, row)
  // One order of keys, whether the scenario came from a file or from the database.
  return JSON.parse(canonicalJson({ ...own, seed: `${scenario.seed}/${history}` }))
}
