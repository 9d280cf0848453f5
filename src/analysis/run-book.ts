import { InputError, type Problem } from '../common/errors.js'
import type { Labels } from '../common/labels.js'
import { ENGINE_VERSION } from '../common/package.js'
import { fold } from '../portfolio/evolve.js'
import type { Portfolio } from '../portfolio/state.js'
import { type Recorded, readRun } from '../review/operations.js'
import type { ScenarioOptions } from '../scenario/load.js'
import { amend } from '../simulation/amend.js'
import { checkYearOf } from '../simulation/fork.js'
import { type StoreOptions, withStore } from '../store/open.js'

type RunLoader = (
  changes: ScenarioOptions,
) => Promise<{ run: string; opening: Portfolio; labels: Labels; warnings: Problem[] }>

function loaderOf({ info, events, labels }: Recorded, given: number | undefined): RunLoader {
  const { run, status, startYear, lastYear } = info
  if (given === undefined && status !== 'open') {
    const ending = status === 'defaulted' ? 'ended in default' : 'finished'
    throw new InputError(
      `"${run}" ${ending} in ${lastYear}, so it has no open year; give --year, from ${startYear} to ${lastYear}`,
    )
  }
  const year = given ?? lastYear + 1
  checkYearOf(info, year, 'valued')
  const recorded = events.filter((event) => event.year < year)
  // What was amended later was not known then.
  const { scenario: base, engineVersion } = fold(
    undefined,
    events.filter((event) => event.year <= year),
  )
  const message = `${year} was recorded by cliquet ${engineVersion}; these figures follow the rules of ${ENGINE_VERSION}, and may differ from the record`
  const notes = year <= lastYear && engineVersion !== ENGINE_VERSION ? [{ field: '--year', message }] : []
  return async ({ set, paths }) => {
    const warnings: Problem[] = [...notes]
    const onWarning = (warning: Problem): void => void warnings.push(warning)
    const amended = await amend({ base, labels, recorded, events, unrecorded: true }, { set, paths, onWarning })
    return { run, opening: fold(amended.state, amended.preface), labels: amended.labels, warnings }
  }
}

/** A run at the start of a year, as a fork there would find it; or why there is no such run. */
export async function booksOfRun(
  run: string,
  options: StoreOptions & { year?: number | undefined },
): Promise<{ load: RunLoader } | { problems: readonly Problem[] }> {
  const found = await withStore(options, (store) => readRun(store, run)).catch((error: unknown) => {
    if (error instanceof InputError) return error
    throw error
  })
  return found instanceof InputError ? { problems: found.problems } : { load: loaderOf(found, options.year) }
}
