// The equation that each kind of open term brings.
import { at, clamp, mean, sumBy } from '../common/numbers.js'
import type { SolvedTerm } from '../portfolio/events.js'
import { targetOf } from '../scenario/open-term.js'
import { type Batched, batched, estimate, ratio } from '../valuation/estimate.js'
import type { CohortValuation, Valuation } from '../valuation/value-book.js'
import type { Residual } from './equations.js'
import { solvencyReading } from './solvency-goal.js'
import { joinersIn, type Opening } from './terms.js'
import type { Trials } from './trials.js'

/** What an equation looks at, and how far that is from its target. */
export interface Reading extends Residual {
  /** Such as "the shareholders' NPV". */
  figure: string
  isRate: boolean
  actual: number
  target: number
  /** The figure less its target in each batch, unless the target is only a limit. */
  gaps?: Batched | undefined
  /** For a target that may be out of reach: the most that any trial so far has given. */
  highest?: number
}

export type Goal = (terms: readonly SolvedTerm[]) => Promise<Reading>

// An equation is met within a twentieth of its standard error, and within 1e-5 of the stake if that is less.
const MET = { errors: 0.05, ofStake: 1e-5, ofRatio: 1e-4 }
export const ROUNDING = 1e-9

/**
 * The miss accepted where a jump lies across the root: half a standard error. Sobol points can make the standard
 * error smaller than the jump from one path's default, so one path's weight is accepted too, up to two errors.
 */
const jumpAllowed = (se: number, onePath: number): number => clamp(onePath, se / 2, 2 * se)

function npvReading(figure: string, npv: Batched, target: number, stake: number, paths: number): Reading {
  const { value: actual, se } = estimate(npv)
  const [miss, unit] = [Math.abs(actual - target), stake > 0 ? stake : 1]
  const met = miss <= Math.max(ROUNDING * unit, Math.min(MET.errors * se, MET.ofStake * unit))
  return {
    figure,
    isRate: false,
    actual,
    target,
    gaps: npv.map((each) => each - target),
    value: actual - target,
    unit,
    met,
    tolerable: met || miss <= jumpAllowed(se, unit / paths),
  }
}

function cohortNamed({ cohorts }: Valuation, name: string): CohortValuation {
  return at(
    cohorts,
    cohorts.findIndex(({ contract }) => contract.name === name),
  )
}

function fairCohort(name: string, trials: Trials): Goal {
  return async (terms) => {
    const { npv, stake, issueProbability } = cohortNamed(await trials.value(terms), name)
    const reading = npvReading(`the NPV of "${name}"`, npv, 0, mean(stake), trials.paths)
    // A cohort that no path lives to see has an NPV of 0 on any terms, which is not fairness.
    return mean(issueProbability) > 0
      ? reading
      : { ...reading, figure: `"${name}" is never issued, so its NPV`, gaps: undefined, met: false, tolerable: false }
  }
}

function fairShareholders(rule: 'fair' | 'neutral', trials: Trials): Goal {
  return async (terms) => {
    const target = rule === 'fair' ? 0 : mean((await trials.value()).shareholders.npv)
    const { shareholders, cohorts } = await trials.value(terms)
    return npvReading(
      "the shareholders' NPV",
      shareholders.npv,
      target,
      sumBy(cohorts, ({ stake }) => mean(stake)),
      trials.paths,
    )
  }
}

/** The least equity is found once the defaults are within a tenth of their sampling error below the most allowed. */
function atMostProbability(target: number, trials: Trials): Goal {
  const allowed = Math.floor(target * trials.paths + 1e-9)
  const window = Math.floor(0.1 * Math.sqrt(allowed))
  return async (terms) => {
    const { value: actual } = await trials.defaultProbability(terms)
    const defaults = Math.round(actual * trials.paths)
    const value = Math.log((defaults + 0.5) / (allowed - window / 2 + 0.5))
    const tolerable = defaults <= allowed
    return {
      figure: 'the default probability',
      isRate: true,
      actual,
      target,
      value,
      unit: 1,
      met: tolerable && defaults >= allowed - window,
      tolerable,
    }
  }
}

/** Cohorts that joined in the same year are equally old, so their order must not matter: they count as one. */
function oldestPutRatio(valuation: Valuation, joiner: string): Batched {
  const { joins } = at(valuation.cohorts, 0).contract
  const own = cohortNamed(valuation, joiner)
  if (own.contract.joins === joins) return own.defaultPutRatio
  const oldest = valuation.cohorts.filter(({ contract }) => contract.joins === joins)
  if (oldest.length === 1) return at(oldest, 0).defaultPutRatio
  const total = (figure: 'defaultPut' | 'defaultFree'): Batched =>
    batched((batch) => sumBy(oldest, (cohort) => at(cohort[figure], batch)))
  return ratio(total('defaultPut'), total('defaultFree'))
}

/** A put ratio falls off about exponentially in the equity, so it is solved in logarithms. */
function putRatio(joiner: string, level: number | 'equal', trials: Trials): Goal {
  const floor = level === 'equal' ? 1e-8 : level * 1e-3
  return async (terms) => {
    const valuation = await trials.value(terms)
    const ratios = cohortNamed(valuation, joiner).defaultPutRatio
    const { value: actual, se } = estimate(ratios)
    const targets = level === 'equal' ? oldestPutRatio(valuation, joiner) : batched(() => level)
    const target = level === 'equal' ? mean(targets) : level
    const miss = Math.abs(actual - target)
    const met = miss <= Math.max(MET.ofRatio * target, MET.errors * se)
    const value = Math.log((Math.max(0, actual) + floor) / (Math.max(0, target) + floor))
    return {
      figure: `the default put ratio of "${joiner}"`,
      isRate: true,
      actual,
      target,
      gaps: ratios.map((each, batch) => each - at(targets, batch)),
      value,
      unit: 10,
      met,
      tolerable: met || miss <= jumpAllowed(se, 1 / trials.paths),
    }
  }
}

function atLeastRatio(target: number, trials: Trials): Goal {
  let highest = Number.NEGATIVE_INFINITY
  return async (terms) => {
    const requirement = await trials.requirement(terms)
    const reading = solvencyReading(requirement, target, ROUNDING * Math.max(1, trials.state.assets))
    if (reading.isRate) highest = Math.max(highest, reading.actual)
    return reading.isRate ? { ...reading, highest } : reading
  }
}

export function goalOf({ year, cohort, term }: Opening, trials: Trials): Goal {
  const target = targetOf(term)
  if (cohort !== undefined) return fairCohort(cohort, trials)
  if (target.rule === 'defaultProbability') return atMostProbability(target.level, trials)
  if (target.rule === 'solvencyRatio') return atLeastRatio(target.level, trials)
  if (target.rule === 'defaultPutRatio')
    return putRatio(at(joinersIn(trials.state, year), 0).name, target.level, trials)
  return fairShareholders(target.rule, trials)
}
