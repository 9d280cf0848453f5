import { LIMITS } from '../common/limits.js'
import { mean } from '../common/numbers.js'
import { DEFAULT_PATHS, FEWEST_DEFAULTS } from '../scenario/checks/open-terms.js'
import { asPercent } from '../scenario/fields.js'
import { isOpen, targetOf } from '../scenario/open-term.js'
import type { Scenario } from '../scenario/schema.js'
import { estimate } from './estimate.js'
import { wholeBatches } from './job/job.js'
import type { Valuation } from './value-book.js'

/** With fewer, a standard error is too rough to stop on. */
const FIRST_PATHS = 2048

/** The paths that a valuation has, or with `precision` starts from. */
export function startingPaths({ valuation, plan }: Scenario): number {
  if (valuation.precision === undefined) return wholeBatches(valuation.paths ?? DEFAULT_PATHS)
  const targets = plan.flatMap(({ equity }) => (isOpen(equity) ? [targetOf(equity)] : []))
  const needed = targets.map((target) => (target.rule === 'defaultProbability' ? FEWEST_DEFAULTS / target.level : 0))
  return wholeBatches(Math.max(valuation.paths ?? FIRST_PATHS, 2 ** Math.ceil(Math.log2(Math.max(1, ...needed)))))
}

/** The largest standard error of a cohort's NPV, as a share of its stake. */
function imprecision({ cohorts }: Valuation): number {
  return Math.max(0, ...cohorts.map(({ npv, stake }) => (mean(stake) > 0 ? estimate(npv).se / mean(stake) : 0)))
}

/** Doubles the paths until `valuation.precision` is met or the cap is reached. Without it, it tries once. */
export async function toPrecision<Result extends { valuation: Valuation }>(
  scenario: Scenario,
  attempt: (paths: number, previous: Result | undefined) => Promise<Result>,
  warn: (message: string) => void,
): Promise<Result> {
  const { precision = Number.POSITIVE_INFINITY } = scenario.valuation
  let result = await attempt(startingPaths(scenario), undefined)
  while (imprecision(result.valuation) > precision) {
    const { paths } = result.valuation
    if (paths >= LIMITS.precisionPaths) {
      const reached = asPercent(Number(imprecision(result.valuation).toPrecision(2)))
      warn(
        `${asPercent(precision)} is not met at the cap of ${paths} paths: a standard error is still ${reached} of its stake`,
      )
      break
    }
    result = await attempt(Math.min(2 * paths, LIMITS.precisionPaths), result)
  }
  return result
}
