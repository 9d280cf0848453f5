import { InputError } from '../common/errors.js'
import { fold } from '../portfolio/evolve.js'
import type { Portfolio } from '../portfolio/state.js'
import { overrideList } from '../scenario/overrides.js'
import { readLabels } from '../store/labels.js'
import { withStore } from '../store/open.js'
import { amend } from './amend.js'
import { hasOutcomes } from './outcomes.js'
import { type Preview, preview } from './preview.js'
import type { RecordOptions } from './record.js'
import { recordLabelled } from './relabel.js'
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

function setsOnlyLabels({ set, history, until }: AdvanceOptions): boolean {
  const fields = overrideList(set).map((each) => (typeof each === 'string' ? each.split('=') : each)[0]?.trim() ?? '')
  const isLabel = (field: string): boolean => /^(?:title|currency|cohorts\..+\.group)$/s.test(field)
  return history === undefined && until === undefined && fields.length > 0 && fields.every(isLabel)
}

/** Appends years to an open run. `set` may change the cohorts and plan steps still to come, and any run's labels. */
export function advance(run: string, options: AdvanceOptions = {}): Promise<AdvanceResult> {
  return withStore(options, async (store) => {
    const { status, lastYear, ensemble } = await store.getRun(run)
    const onlyLabels = ensemble === null && setsOnlyLabels(options)
    if (status !== 'open' && !onlyLabels) {
      const ending = status === 'defaulted' ? 'ended in default' : 'finished'
      throw new InputError(
        `"${run}" ${ending} in ${lastYear}, so there is no year to add; fork it to try another course`,
      )
    }
    const recorded = await store.readEvents(run)
    const base = fold(undefined, recorded).scenario
    const labels = await readLabels(store, run)
    const amended = await amend({ base, labels, recorded, historyFile: options.history }, options)
    const state = fold(amended.state, amended.preface)
    const { observed } = amended
    const playUntil = (until: number | undefined): Promise<AdvanceResult> =>
      (options.dryRun ? preview : recordLabelled)(store, { run, ...amended, version: recorded.length, until }, options)
    if (onlyLabels && finalYear(state) < state.year) return playUntil(lastYear)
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
