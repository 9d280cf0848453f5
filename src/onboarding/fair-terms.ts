import type { Problem } from '../common/errors.js'
import { at, mean } from '../common/numbers.js'
import type { EventData, SolvedTerm } from '../portfolio/events.js'
import type { Portfolio } from '../portfolio/state.js'
import type { Effort } from '../valuation/threads.js'
import { rivalOf } from './determinacy.js'
import type { Point } from './equations.js'
import { atBound, describeFindings, describeUndetermined, type Miss } from './findings.js'
import { goalOf, type Reading } from './goals.js'
import { leversOf } from './levers.js'
import { Solver } from './solver.js'
import { openingsIn, yearsInView } from './terms.js'
import { Trials } from './trials.js'

export interface Solving {
  solution: EventData<'TermsSolved'>
  /** The findings that must not be overlooked, because the terms look like an answer and are none. */
  warnings: Problem[]
}

const uncapitalised = (text: string): string => text.charAt(0).toLowerCase() + text.slice(1)

/**
 * Solves the open terms of every year in view together, on one fixed set of paths; undefined if none is open.
 * `earlier` is where the search starts.
 */
export async function solveTerms(
  state: Portfolio,
  paths: number,
  effort: Effort,
  earlier: readonly SolvedTerm[],
): Promise<Solving | undefined> {
  const openings = yearsInView(state).flatMap((year) => openingsIn(state, year))
  if (openings.length === 0) return undefined
  const trials = new Trials(state, paths, effort)
  const { levers, idle } = leversOf(state, openings, earlier)
  const termsAt = (point: Point): SolvedTerm[] => [
    ...levers.flatMap((lever, index) => lever.termsAt(at(point, index))),
    ...idle,
  ]
  const goals = levers.map(({ opening }) => goalOf(opening, trials))
  const read = (index: number, point: Point): Promise<Reading> => at(goals, index)(termsAt(point))
  const solver = new Solver(levers.map((lever, index) => ({ ...lever, residual: (trial) => read(index, trial) })))
  const point = await solver.solve()

  const terms = termsAt(point)
  const outcomes: Miss[] = []
  for (const [index, lever] of levers.entries()) {
    const reading = await read(index, point)
    const defaultProbability = reading.gaps ? mean((await trials.value(terms)).defaultProbability) : 0
    const rival = await rivalOf(index, { solver, levers, point, read, defaultProbability })
    outcomes.push({ lever, value: at(point, index), reading, rival })
  }
  const size = ({ reading }: Miss): number => Math.abs(reading.value / reading.unit)
  outcomes.sort((a, b) => size(b) - size(a))
  const misses = outcomes.filter(({ reading, rival }) => !reading.tolerable || rival !== undefined)
  // A default probability below its target is no miss at all.
  const [worst] = misses.length > 0 ? misses : outcomes.filter(({ reading }) => !reading.isRate)
  const valuation = misses.length > 0 ? await trials.value(terms) : undefined
  const undetermined = valuation ? describeUndetermined(misses, valuation) : []
  const missed = misses.filter(({ rival }) => rival === undefined)
  const findings = valuation ? describeFindings(missed, valuation, state, terms) : []
  return {
    solution: {
      terms,
      fair: misses.length === 0,
      converged: missed.every(atBound),
      residual: worst ? worst.reading.actual - worst.reading.target : 0,
      findings: [...undetermined, ...findings],
      projections: trials.projections,
    },
    warnings: undetermined.length > 0 ? [{ message: uncapitalised(undetermined.join(' ')) }] : [],
  }
}
