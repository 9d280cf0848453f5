// An ensemble on the embedded store: one history to a thread, and one writer.
import { OperationError } from '../common/errors.js'
import { range } from '../common/numbers.js'
import type { PortfolioEvent } from '../portfolio/events.js'
import { missingHistories, recordFailure, recordHistory } from '../store/ensembles/histories.js'
import type { EnsembleDefinition, EnsembleInfo, FailedHistory } from '../store/ensembles/registry.js'
import type { Store } from '../store/store.js'
import { threadCount } from '../valuation/threads.js'
import { TRIES } from './limits.js'
import type { EnsembleOptions } from './options.js'
import { messageOf, type Players, startPlayers } from './players.js'
import { progressMeter } from './progress.js'

async function playOrFail(
  players: Players,
  definition: EnsembleDefinition,
  history: number,
): Promise<PortfolioEvent[] | FailedHistory> {
  let error = ''
  for (let attempt = 1; attempt <= TRIES; attempt++) {
    try {
      return await players.play(definition, history)
    } catch (failure) {
      error = messageOf(failure)
    }
  }
  return { history, attempts: TRIES, error }
}

async function* oneByOne(pages: AsyncIterable<number[]>): AsyncGenerator<number> {
  for await (const page of pages) yield* page
}

/** A thread takes no new history until its last is stored, so a slow writer cannot make them pile up in memory. */
export async function playLocally(
  store: Store,
  definition: EnsembleDefinition,
  { histories, recorded, failed }: EnsembleInfo,
  options: EnsembleOptions,
): Promise<void> {
  const { db } = await store.database()
  const counts = { histories, recorded, failed }
  const threads = Math.min(threadCount(options.threads), histories - recorded)
  const players = startPlayers(threads, options.onWarning)
  const [missing, measure] = [oneByOne(missingHistories(db, definition)), progressMeter()]
  async function lane(): Promise<void> {
    for await (const history of missing) {
      if (options.signal?.aborted) return
      const outcome = await playOrFail(players, definition, history)
      if (players.isClosed()) return
      const kept = await (Array.isArray(outcome)
        ? recordHistory(db, definition, history, outcome)
        : recordFailure(db, definition, outcome))
      if (!kept) throw new OperationError(`the ensemble "${definition.ensemble}" was removed or changed while it ran`)
      counts[Array.isArray(outcome) ? 'recorded' : 'failed'] += 1
      options.onProgress?.(measure(counts))
    }
  }
  try {
    options.onProgress?.(measure(counts))
    await Promise.all(range(1, threads).map(lane))
  } finally {
    await players.close()
  }
}
