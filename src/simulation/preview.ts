import { lastValueFrom, tap, toArray } from 'rxjs'
import { type EventData, findEvent, type PortfolioEvent } from '../portfolio/events.js'
import { fold } from '../portfolio/evolve.js'
import type { Status } from '../portfolio/state.js'
import type { Store } from '../store/store.js'
import type { Recording, RecordOptions } from './record.js'
import type { RunResult } from './results.js'
import { finalYear, playYears } from './stream.js'

/** Years that were played and not recorded. */
export interface Preview {
  /** What the run's status would be after them. */
  status: Status
  /** Each with its closing balance sheet. */
  years: (EventData<'YearClosed'> & { year: number; events: PortfolioEvent[] })[]
}

/** Plays the years that `record` would, and stores nothing. */
export async function preview(
  store: Store,
  recording: Recording,
  options: RecordOptions,
): Promise<RunResult & { preview: Preview }> {
  const { run, until } = recording
  const info = await store.getRun(run)
  const opening = fold(recording.state, recording.preface)
  const total = finalYear(opening, until) - opening.year + 1
  const stream = playYears(recording, { ...options, until }, async () => {}).pipe(
    tap(({ state: { year } }) => options.onProgress?.({ label: `year ${year - 1}`, done: year - opening.year, total })),
  )
  const played = await lastValueFrom(stream.pipe(toArray()))
  const years = played.flatMap(({ events }, index) => {
    const sheet = findEvent(events, 'YearClosed')
    return sheet ? [{ year: opening.year + index, ...sheet, events }] : []
  })
  const state = played.at(-1)?.state ?? opening
  const interrupted = finalYear(state, until) >= state.year
  return { ...info, yearsAdded: 0, resumed: true, interrupted, preview: { status: state.status, years } }
}
