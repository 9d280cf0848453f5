import { InputError } from '../common/errors.js'
import { fold } from '../portfolio/evolve.js'
import type { Portfolio } from '../portfolio/state.js'
import { withStore } from '../store/open.js'
import { amend } from './amend.js'
import { hasOutcomes } from './outcomes.js'
import { type Preview, preview } from './preview.js'
import { type RecordOptions, record } from './record.js'
import type { RunResult } from './results.js'
import { finalYear } from './stream.js'

export interface AdvanceOptions extends RecordOptions {
  /** A file of observed years. Those that are recorded already must agree with the record. */
  history?: string | undefined
  /** The last year to record. By default, the history file's last, or as far as the book and its history go. */
  until?: number | undefined
  /** Plays the years, with every check and warning, and records nothing. They are the result's `preview`. */
  dryRun?: boolean | undefined
}

export interface AdvanceResult extends RunResult {
  /** After a dry run, what would have been recorded. The other fields describe the run, which is unchanged. */
  preview?: Preview
}

/** Refuses, with the reason, to begin work that could not record a single year. */
export function checkSomethingToRecord(state: Portfolio, until: number | undefined, advice: string): void {
  const { year } = state
  if (until !== undefined && until < year) {
    throw new InputError({
      field: '--until',
      message: `must be ${year} or later: the years up to ${year - 1} are recorded`,
    })
  }
  if (!hasOutcomes(state)) {
    throw new InputError(`the observed history has no year ${year}; ${advice}, or go on with --set history=simulated`)
  }
  if (finalYear(state) < year) throw new InputError(`no cohort would be in force or still to join in ${year}`)
}

/** Appends years to an open run. `set` may change the cohorts and plan steps still to come. */
export function advance(run: string, options: AdvanceOptions = {}): Promise<AdvanceResult> {
  return withStore(options, async (store) => {
    const { status, lastYear } = await store.getRun(run)
    if (status !== 'open') {
      const ending = status === 'defaulted' ? 'ended in default' : 'finished'
      throw new InputError(
        `"${run}" ${ending} in ${lastYear}, so there is no year to add; fork it to try another course`,
      )
    }
    const recorded = await store.readEvents(run)
    const base = fold(undefined, recorded).scenario
    const amended = await amend({ base, recorded, historyFile: options.history }, options)
    const state = fold(amended.state, amended.preface)
    const { observed } = amended
    const playUntil = (until: number | undefined): Promise<AdvanceResult> =>
      (options.dryRun ? preview : record)(store, { run, ...amended, version: recorded.length, until }, options)
    if (observed !== undefined && observed.lastYear < state.year) {
      // Giving the same file twice is harmless; it has been checked against the record.
      if (amended.preface.every(({ type }) => type !== 'ScenarioAmended')) return playUntil(lastYear)
      throw new InputError({
        file: observed.file,
        message: `has no year after ${lastYear}, so the changes have no year to apply to`,
      })
    }

    const unreached = base.until !== undefined && base.until > lastYear ? base.until : undefined
    const until = options.until ?? amended.until ?? observed?.lastYear ?? unreached
    checkSomethingToRecord(state, until, 'add it with --history FILE')
    return playUntil(until)
  })
}
