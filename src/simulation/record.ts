import { lastValueFrom } from 'rxjs'
import { InputError } from '../common/errors.js'
import { ENGINE_VERSION } from '../common/package.js'
import type { PortfolioEvent } from '../portfolio/events.js'
import { fold } from '../portfolio/evolve.js'
import { openPortfolio } from '../portfolio/opening.js'
import type { Portfolio } from '../portfolio/state.js'
import { nameProblem } from '../scenario/fields.js'
import type { InputFile } from '../scenario/inline/input-file.js'
import type { Scenario } from '../scenario/schema.js'
import type { RecordedEvent, Store, StoreOptions } from '../store/store.js'
import type { RunResult, WorkOptions } from './results.js'
import { finalYear, playYears } from './stream.js'
import type { Position } from './year.js'

export interface RecordOptions extends WorkOptions, StoreOptions {
  /** Stops the work at the end of the year under way. The run stays open. */
  signal?: AbortSignal | undefined
}

export interface Recording extends Position {
  run: string
  /** The number of events that the run has. */
  version: number
  until: number | undefined
  /** Stores the first new year, where that is more than an append. */
  begin?: (events: PortfolioEvent[]) => Promise<RecordedEvent[]>
  onEvents?: ((events: RecordedEvent[]) => void) | undefined
}

export function checkRunName(name: string): void {
  const message = nameProblem(name)
  if (message !== undefined) throw new InputError({ field: '--name', message })
}

/** Only what identifies a file is recorded. */
export function inputsOf(files: readonly InputFile[]): InputFile[] {
  return files.map(({ field, file, sha256 }) => ({ field, file, sha256 }))
}

export function openingEvent(scenario: Scenario, files: readonly InputFile[]): PortfolioEvent<'PortfolioOpened'> {
  return openPortfolio(scenario, { inputs: inputsOf(files), engineVersion: ENGINE_VERSION })
}

/** The position after recorded events. A change of engine goes on record, since it may change later figures. */
export function positionAfter(events: readonly PortfolioEvent[]): Position & { state: Portfolio } {
  const state = fold(undefined, events)
  const change: PortfolioEvent = {
    type: 'EngineChanged',
    year: state.year,
    data: { from: state.engineVersion, to: ENGINE_VERSION },
  }
  return { state, preface: state.engineVersion === ENGINE_VERSION ? [] : [change] }
}

/** Plays years and stores each one, in a transaction of its own, before the next begins. */
export async function record(store: Store, recording: Recording, options: RecordOptions): Promise<RunResult> {
  const { run, until, begin, onEvents } = recording
  const opening = fold(recording.state, recording.preface)
  const total = finalYear(opening, until) - opening.year + 1
  let { version } = recording
  let yearsAdded = 0
  const report = (): void => {
    if (total > 0)
      options.onProgress?.({ label: `year ${opening.year + Math.min(yearsAdded, total - 1)}`, done: yearsAdded, total })
  }
  report()
  const years = playYears(recording, { ...options, until }, async ({ events }) => {
    const stored = await (begin && yearsAdded === 0 ? begin(events) : store.append(run, version, events))
    version += events.length
    yearsAdded++
    onEvents?.(stored)
    report()
  })
  const { state } = await lastValueFrom(years, { defaultValue: { state: opening } })
  if (yearsAdded === 0 && (begin || version === 0)) options.signal?.throwIfAborted()
  const interrupted = finalYear(state, until) >= state.year
  return { ...(await store.getRun(run)), yearsAdded, resumed: recording.version > 0 && !begin, interrupted }
}
