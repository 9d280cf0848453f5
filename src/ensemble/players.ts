import { Piscina } from 'piscina'
import type { Problem } from '../common/errors.js'
import { lacksAddressSpace, reasonOf } from '../common/system-errors.js'
import { workerModule } from '../common/workers.js'
import type { PortfolioEvent } from '../portfolio/events.js'
import { type EnsembleDefinition, historyName } from '../store/ensembles/registry.js'
import type { HistoryTask, PlayedHistory } from './thread.js'

/** Threads that play one history each, which leaves the main thread free to write. */
export interface Players {
  play(definition: EnsembleDefinition, history: number): Promise<PortfolioEvent[]>
  /** Abandons any history under way. */
  close(): Promise<void>
  isClosed(): boolean
}

export function startPlayers(threads: number, onWarning: ((warning: Problem) => void) | undefined): Players {
  const { url, execArgv } = workerModule('ensemble/thread')
  const pool = new Piscina<HistoryTask, PlayedHistory>({
    filename: url.href,
    execArgv,
    minThreads: threads,
    maxThreads: threads,
    recordTiming: false,
  })
  // A thread that dies fails its history and is replaced. Unheard, this event would end the process.
  pool.on('error', () => {})
  let closing: Promise<void> | undefined
  const warned = new Set<string>()
  async function play(
    { ensemble, scenario, inputs, rowOf }: EnsembleDefinition,
    history: number,
  ): Promise<PortfolioEvent[]> {
    // The pool would start a new thread, which nobody would end.
    if (closing) throw new Error('the worker has stopped')
    const { events, warning } = await pool.run({ scenario, inputs, history, row: rowOf?.(history) })
    if (warning !== undefined && !warned.has(ensemble)) {
      warned.add(ensemble)
      const message = `${warning.message} (in ${historyName(ensemble, history)}; other histories are not reported)`
      onWarning?.({ ...warning, message })
    }
    return events
  }
  return { play, close: () => (closing ??= pool.destroy()), isClosed: () => closing !== undefined }
}

export function messageOf(error: unknown): string {
  if (lacksAddressSpace(error)) return reasonOf(error)
  return error instanceof Error ? error.message : String(error)
}
