import type { Checker, Draft, Path } from './draft.js'
import type { ListedCohort } from './entries.js'
import type { CohortEntry } from './products.js'
import type { Scenario } from './schema.js'
import type { MergedStep } from './steps.js'

/** What the checks across fields work on: the sound parts of a scenario that may have mistakes. */
export interface Review {
  draft: Draft<Scenario>
  start: number
  cohorts: ListedCohort<Draft<CohortEntry>>[]
  steps: MergedStep[]
  checker: Checker
  /** Whether it continues a recorded run, whose first years then need no history. */
  stored: boolean
  /** Whether the user wrote this key, even if wrongly. */
  has: (path: Path) => boolean
  /** Whether nothing at or under this path has been refused, so that checks which need all of it can run. */
  sound: (path: Path) => boolean
  refuse: (path: Path, message: string) => void
  /** Refuses what an earlier release let through in an observed year. A year on record only warns. */
  refuseYear: (year: number, path: Path, message: string) => void
  warn: (path: Path, message: string) => void
}

export function endOf({ joins, entry }: ListedCohort<Draft<CohortEntry>>): number {
  return joins + (entry.term ?? 1)
}
