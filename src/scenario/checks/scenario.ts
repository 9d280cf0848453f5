import { LIMITS } from '../../common/limits.js'
import { sumBy } from '../../common/numbers.js'
import { type Checker, type Draft, draftOf, type Path, REPORTED, type Remark } from '../draft.js'
import { knownYears, listCohorts } from '../entries.js'
import { isRecord } from '../fields.js'
import { withFullParticipation } from '../products.js'
import type { Review } from '../review.js'
import { type Scenario, scenarioSchema } from '../schema.js'
import { checkSolvency } from '../solvency/check.js'
import { mergeSteps } from '../steps.js'
import { checkCohorts, checkSize } from './cohorts.js'
import { checkHistory } from './history.js'
import { checkOpenTerms } from './open-terms.js'
import { checkPlan } from './plan.js'
import { checkSharing } from './sharing.js'

/** A mistake in an observed year, unless that year is recorded. */
export interface YearFault extends Remark {
  year: number
}

export function startsWith(path: Path, prefix: Path): boolean {
  return prefix.every((key, index) => String(path[index]) === String(key))
}

function valueAt(document: unknown, path: Path): unknown {
  return path.reduce((node, key) => (node as Record<string | number, unknown> | null | undefined)?.[key], document)
}

/** Counted before ranges are laid out year by year, which is where a small file could take all the memory. */
function tooManyYears({ cohorts = [], plan = [] }: Draft<Scenario>): Remark[] {
  const made = sumBy(cohorts, (entry) => (entry && 'joins' in entry ? knownYears(entry.joins).length : 1))
  const steps = sumBy(plan, (step) => knownYears(step?.year).length)
  const excess = (key: string, count: number, limit: number, what: string): Remark[] =>
    count > limit ? [{ path: [key], message: `there are ${count} ${what}; the limit is ${limit}` }] : []
  return [
    ...excess('cohorts', made, LIMITS.cohorts, 'cohorts'),
    ...excess('plan', steps, LIMITS.planSteps, 'yearly steps'),
  ]
}

function withImpliedKeys(document: unknown): unknown {
  if (!isRecord(document) || document.bonus === undefined || !Array.isArray(document.cohorts)) return document
  return { ...document, cohorts: document.cohorts.map(withFullParticipation) }
}

/** Checks a document with its files read in: each field, then the rules across fields. It is whole if no problem is added. */
export function checkDocument(
  document: unknown,
  checker: Checker,
  stored: boolean,
  faults: YearFault[],
): Draft<Scenario & { name: string }> {
  const draft = draftOf(scenarioSchema, withImpliedKeys(document), [], checker) ?? {}
  const excess = tooManyYears(draft)
  checker.problems.push(...excess)
  if (excess.length > 0) return draft
  const unsound = new Set<string>()
  let seen = 0
  const sound = (path: Path): boolean => {
    for (const problem of checker.problems.slice(seen)) {
      for (const length of problem.path.keys()) unsound.add(problem.path.slice(0, length + 1).join('.'))
    }
    seen = checker.problems.length
    const value = valueAt(document, path)
    const unread = value === REPORTED || (Array.isArray(value) && value.includes(REPORTED))
    return !unread && !unsound.has(path.join('.'))
  }
  const review: Review = {
    draft,
    start: draft.start ?? 0,
    cohorts: listCohorts(draft),
    steps: mergeSteps(draft),
    checker,
    stored,
    sound,
    has: (path) => valueAt(document, path) !== undefined,
    refuse: (path, message) => checker.problems.push({ path, message }),
    refuseYear: (year, path, message) => faults.push({ year, path, message }),
    warn: (path, message) => checker.warnings.push({ path, message }),
  }
  if (checkSize(review))
    for (const check of [checkPlan, checkHistory, checkCohorts, checkSharing, checkSolvency, checkOpenTerms])
      check(review)
  return draft
}
