import { Observable } from 'rxjs'
import { InputError, OperationError } from '../common/errors.js'
import { findEvent, type PortfolioEvent } from '../portfolio/events.js'
import { fold } from '../portfolio/evolve.js'
import { isSameSource } from '../scenario/labels.js'
import { FaultyYears, type LoadedScenario, loadUnderFormerNames, type ScenarioSource } from '../scenario/load.js'
import { withStore } from '../store/open.js'
import type { RecordedEvent, Store } from '../store/store.js'
import { loadWithWarnings } from './load.js'
import { checkRunName, openingEvent, positionAfter, type RecordOptions } from './record.js'
import { recordLabelled } from './relabel.js'
import type { RunResult } from './results.js'
import { finalYear } from './stream.js'

export interface RunOptions extends RecordOptions {
  /** By default the scenario's `name`, or its file's. */
  name?: string | undefined
}

const MOST_NAMESAKES = 10_000

/** The first of NAME, NAME-2, … that is free or already holds this scenario's history, with the events that it has. */
async function claimName(
  store: Store,
  name: string,
  opening: PortfolioEvent<'PortfolioOpened'>,
): Promise<[string, RecordedEvent[]]> {
  const { scenario } = opening.data
  const lastYear = finalYear(fold(undefined, [opening]), scenario.until)
  for (let count = 1; count <= MOST_NAMESAKES; count++) {
    const run = count === 1 ? name : `${name}-${count}`
    if ((await store.ensembleHolding(run)) !== undefined) continue
    const existing = await store.findRun(run)
    if (existing === undefined) return [run, []]
    if (existing.forkedFrom !== null) continue
    const opened = findEvent(await store.readEvents(run, { toYear: existing.startYear }), 'PortfolioOpened')
    if (opened === undefined || !isSameSource(opened, opening.data)) continue
    const events = await store.readEvents(run)
    if (!events.some(({ type, year }) => type === 'ScenarioAmended' && year <= lastYear)) return [run, events]
  }
  throw new OperationError(`there are ${MOST_NAMESAKES} runs called ${name} already; choose another name with --name`)
}

/** What the store holds of this scenario's run, if there is a store. */
async function recordedFor(loaded: LoadedScenario, options: RunOptions): Promise<RecordedEvent[]> {
  const opening = openingEvent(loaded.scenario, loaded.files)
  const [, events = []] = await withStore(options, (store) =>
    claimName(store, options.name ?? loaded.name, opening),
  ).catch((other) => (other instanceof InputError ? [] : Promise.reject(other)))
  return events
}

/** An earlier release may have recorded the years that are now refused. Its run then resumes, with warnings. */
async function despiteFaults(error: unknown, options: RunOptions): Promise<LoadedScenario> {
  if (!(error instanceof FaultyYears)) throw error
  const { loaded, lastYear } = error
  if (!(await recordedFor(loaded, options)).some(({ year }) => year >= lastYear)) throw error
  for (const warning of loaded.warnings) options.onWarning?.(warning)
  return loaded
}

/** Release 0.1.0 took a name such as 007 for the number 7. A run that it began so resumes under those names. */
async function underFormerNames(source: ScenarioSource, options: RunOptions): Promise<LoadedScenario | undefined> {
  const former = await loadUnderFormerNames(source, options)
  if (former === undefined || (await recordedFor(former, options)).length === 0) return undefined
  const message =
    'this run was recorded with names read as numbers, such as 7 for 007, and keeps them; --name begins another'
  for (const warning of [{ message }, ...former.warnings]) options.onWarning?.(warning)
  return former
}

async function runScenario(
  source: ScenarioSource,
  options: RunOptions,
  next?: (event: RecordedEvent) => void,
): Promise<RunResult> {
  // From plain JavaScript, the command's option would otherwise be ignored without a word.
  const field = ['histories', 'starts'].find((key) => key in options)
  if (field) throw new InputError({ field, message: 'is an option of runEnsemble' })
  const loaded =
    (await underFormerNames(source, options)) ??
    (await loadWithWarnings(source, options).catch((error) => despiteFaults(error, options)))
  if (loaded.set) {
    const message = `one run plays the set's first scenario alone; --histories ${loaded.set.count} plays them all`
    options.onWarning?.({ field: 'history.scenarios', message })
  }
  const name = options.name ?? loaded.name
  checkRunName(name)
  const opening = openingEvent(loaded.scenario, loaded.files)
  const work = async (store: Store): Promise<RunResult> => {
    const [run, events] = await claimName(store, name, opening)
    const listener = next && { recorded: events, next }
    const position = events.length === 0 ? { state: undefined, preface: [opening] } : positionAfter(events)
    const { labels, scenario } = loaded
    return recordLabelled(
      store,
      { run, ...position, labels, version: events.length, until: scenario.until, listener },
      options,
    )
  }
  return withStore(options, work, { create: true })
}

/**
 * Simulates a history year by year and records it. Run again with no change but to its labels, it resumes or reports;
 * changed, it becomes NAME-2. It never overwrites.
 */
export function run(source: ScenarioSource, options: RunOptions = {}): Promise<RunResult> {
  return runScenario(source, options)
}

/**
 * Does what `run` does, and emits the run's events: those recorded before, then each year's once it is stored.
 * Unsubscribing stops the run at the end of the year under way.
 */
export function runEvents(source: ScenarioSource, options: RunOptions = {}): Observable<RecordedEvent> {
  return new Observable((subscriber) => {
    const stop = new AbortController()
    const signal = options.signal ? AbortSignal.any([options.signal, stop.signal]) : stop.signal
    runScenario(source, { ...options, signal }, (event) => subscriber.next(event)).then(
      () => subscriber.complete(),
      (error) => subscriber.error(error),
    )
    return () => stop.abort()
  })
}
