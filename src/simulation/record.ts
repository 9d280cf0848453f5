import { concat, defer, filter, lastValueFrom, tap } from 'rxjs'
import { InputError } from '../common/errors.js'
import { ENGINE_VERSION } from '../common/package.js'
import { holdsPassword } from '../common/passwords.js'
import type { Decision } from '../portfolio/decide.js'
import type { PortfolioEvent } from '../portfolio/events.js'
import { fold } from '../portfolio/evolve.js'
import { openPortfolio } from '../portfolio/opening.js'
import type { Portfolio } from '../portfolio/state.js'
import { nameProblem } from '../scenario/fields.js'
import type { InputFile } from '../scenario/inline/input-file.js'
import type { Scenario } from '../scenario/schema.js'
import type { RecordedEvent, Store, StoreOptions } from '../store/store.js'
import type { RunResult, WorkOptions } from './results.js'
import { finalYear, playSteps, replaySteps } from './stream.js'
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
  /** Hears the whole history: the events that are `recorded` already, and then each new one once it is stored. */
  listener?: { recorded: readonly RecordedEvent[]; next(event: RecordedEvent): void } | undefined
}

export function checkRunName(name: string): void {
  const message = holdsPassword(name) ? "looks like a server's URL, which belongs after --db" : nameProblem(name)
  if (message !== undefined) throw new InputError({ field: '--name', message })
}

/** How a file was read is shown by `check`, and is not recorded. */
export function inputsOf(files: readonly InputFile[]): InputFile[] {
  return files.map(({ field, file, sha256, curveKeys, openAge, rateBefore, warnings }) => ({
    field,
    file,
    sha256,
    ...(curveKeys && { curveKeys }),
    ...(openAge && { openAge }),
    ...(rateBefore && { rateBefore }),
    ...(warnings && { warnings }),
  }))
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
  const { run, until, begin, listener } = recording
  const opening = fold(recording.state, recording.preface)
  const total = finalYear(opening, until) - opening.year + 1
  const report = (done: number): void => {
    if (total > 0) options.onProgress?.({ label: `year ${opening.year + Math.min(done, total - 1)}`, done, total })
  }
  let { version } = recording
  async function keep({ events }: Decision): Promise<RecordedEvent[]> {
    const stored = await (begin && version === recording.version ? begin(events) : store.append(run, version, events))
    version += events.length
    // A fork's first write gives back the years that it shares, too.
    return stored.slice(-events.length)
  }
  const steps = concat(
    replaySteps(listener?.recorded ?? []),
    defer(() => {
      report(0)
      return playSteps(recording, { ...options, until }, keep)
    }),
  )
  const years = steps.pipe(
    tap(({ event }) => listener?.next(event)),
    filter(({ event, endsYear }) => endsYear && event.seq > recording.version),
    tap(({ state }) => report(state.year - opening.year)),
  )
  const { state } = await lastValueFrom(years, { defaultValue: { state: opening } })
  const yearsAdded = state.year - opening.year
  if (yearsAdded === 0 && (begin || version === 0)) options.signal?.throwIfAborted()
  const interrupted = finalYear(state, until) >= state.year
  return { ...(await store.getRun(run)), yearsAdded, resumed: recording.version > 0 && !begin, interrupted }
}
