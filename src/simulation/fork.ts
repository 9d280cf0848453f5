import { InputError } from '../common/errors.js'
import { canonicalJson } from '../common/hash.js'
import { findEvent } from '../portfolio/events.js'
import { fold } from '../portfolio/evolve.js'
import { readLabels } from '../store/labels.js'
import { withStore } from '../store/open.js'
import type { RunInfo, Store } from '../store/store.js'
import { checkSomethingToRecord } from './advance.js'
import { amend } from './amend.js'
import { checkRunName, positionAfter, type RecordOptions } from './record.js'
import { recordLabelled } from './relabel.js'
import type { RunResult } from './results.js'
import { finalYear } from './stream.js'

export interface ForkOptions extends RecordOptions {
  /** The first year that is not shared. */
  year: number
  name: string
  /** A file of observed years. Each replaces the parent's year, and the parent's other years stay. */
  history?: string | undefined
  /** The last year to record. By default the fork goes as far as its parent was meant to. */
  until?: number | undefined
}

/** A run can be taken up at the start of a recorded year, or of its next open one. */
export function checkYearOf(
  { run, startYear, lastYear, status }: RunInfo,
  year: number,
  done: 'forked' | 'valued',
): void {
  const latest = status === 'open' ? lastYear + 1 : lastYear
  if (Number.isInteger(year) && year >= startYear && year <= latest) return
  throw new InputError({
    field: '--year',
    message: `"${run}" can be ${done} at a year from ${startYear} to ${latest}, not ${year}`,
  })
}

/** A new run that shares its parent's years before `year`, and meets the same random numbers after. */
export async function fork(parent: string, options: ForkOptions): Promise<RunResult> {
  const { year, name } = options
  checkRunName(name)
  return withStore(options, async (store: Store) => {
    const info = await store.getRun(parent)
    checkYearOf(info, year, 'forked')
    const events = await store.readEvents(parent)
    const base = fold(undefined, events).scenario
    const recorded = events.filter((event) => event.year < year)
    const inputs = findEvent(events, 'PortfolioOpened')?.inputs
    const labels = await readLabels(store, parent)
    const amended = await amend({ base, labels, recorded, events, inputs, historyFile: options.history }, options)
    const { file, lastYear: lastObserved = year } = amended.observed ?? {}
    if (file !== undefined && lastObserved < year) {
      throw new InputError({ file, message: `has no year from ${year} on, so it would change nothing in the fork` })
    }
    const state = fold(amended.state, amended.preface)
    const parentsEnd = base.until === undefined ? undefined : Math.max(base.until, info.lastYear, lastObserved)
    const until = options.until ?? amended.until ?? parentsEnd
    checkSomethingToRecord(state, until, 'fork at an earlier year')

    const existing = await store.findRun(name)
    if (existing === undefined) {
      const begin = (first: Parameters<Store['fork']>[3]): ReturnType<Store['fork']> =>
        store.fork(parent, year, name, first, amended.labels)
      return recordLabelled(store, { run: name, ...amended, version: recorded.length, until, begin }, options)
    }
    // The same command picks up a fork that was interrupted.
    const own = existing.forkedFrom === parent ? positionAfter(await store.readEvents(name)) : undefined
    if (
      own &&
      canonicalJson(own.state.scenario) === canonicalJson(state.scenario) &&
      finalYear(own.state, until) >= own.state.year
    ) {
      return recordLabelled(
        store,
        { run: name, ...own, labels: amended.labels, version: existing.events, until },
        options,
      )
    }
    throw new InputError({ field: '--name', message: `there is a run called "${name}" already; choose another name` })
  })
}
