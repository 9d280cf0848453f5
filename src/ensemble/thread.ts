// A thread that plays whole histories. It knows no store.

import { lastValueFrom } from 'rxjs'
import type { Problem } from '../common/errors.js'
import type { PortfolioEvent } from '../portfolio/events.js'
import type { ObservedYear } from '../scenario/history-schema.js'
import { openingEvent } from '../simulation/record.js'
import { playYears } from '../simulation/stream.js'
import { historyScenario } from '../store/ensembles/definition.js'
import type { EnsembleDefinition } from '../store/ensembles/registry.js'

export interface HistoryTask extends Pick<EnsembleDefinition, 'scenario' | 'inputs'> {
  history: number
  /** Its years, if it comes from a scenario set. */
  row?: ObservedYear[] | undefined
}

export interface PlayedHistory {
  events: PortfolioEvent[]
  /** The first, if there was any. */
  warning: Problem | undefined
}

export default async function playHistory({ scenario, inputs, history, row }: HistoryTask): Promise<PlayedHistory> {
  const own = historyScenario(scenario, history, row)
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
