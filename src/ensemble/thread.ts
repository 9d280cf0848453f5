// A thread that plays whole histories. It knows no store.

import { lastValueFrom } from 'rxjs'
import type { Problem } from '../common/errors.js'
import { canonicalJson } from '../common/hash.js'
import type { PortfolioEvent } from '../portfolio/events.js'
import type { Scenario } from '../scenario/schema.js'
import { scenarioWithDefaults } from '../scenario/stored.js'
import { openingEvent } from '../simulation/record.js'
import { playYears } from '../simulation/stream.js'
import type { EnsembleDefinition } from '../store/ensembles/registry.js'

export interface HistoryTask extends Pick<EnsembleDefinition, 'scenario' | 'inputs'> {
  history: number
}

export interface PlayedHistory {
  events: PortfolioEvent[]
  /** The first, if there was any. */
  warning: Problem | undefined
}

/** History number i is the scenario with the seed `SEED/i`, and so depends on nothing else. */
export default async function playHistory({ scenario, inputs, history }: HistoryTask): Promise<PlayedHistory> {
  // One order of keys, whether the scenario came from a file or from the database.
  const own: Scenario = JSON.parse(
    canonicalJson({ ...scenarioWithDefaults(scenario), seed: `${scenario.seed}/${history}` }),
  )
  const played: PlayedHistory = { events: [], warning: undefined }
  const onWarning = (warning: Problem): void => {
    played.warning ??= warning
  }
  const position = { state: undefined, preface: [openingEvent(own, inputs)] }
  await lastValueFrom(
    playYears(position, { threads: 1, until: own.until, onWarning }, async ({ events }) =>
      played.events.push(...events),
    ),
  )
  return played
}
