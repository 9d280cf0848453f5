import type { SolvedTerm } from '../portfolio/events.js'
import type { Portfolio } from '../portfolio/state.js'
import type { Estimate } from '../valuation/estimate.js'
import type { Business } from '../valuation/job/business.js'
import { defaultProbability } from '../valuation/outlook.js'
import { type Requirement, requirementOf } from '../valuation/solvency/requirement.js'
import { stress } from '../valuation/solvency/stress.js'
import type { Effort } from '../valuation/threads.js'
import { type Valuation, valueBook } from '../valuation/value-book.js'
import { businessWith, fillTerms } from './terms.js'

/** Projects one date's book under trial terms, always on the same paths and never twice. */
export class Trials {
  readonly state: Portfolio
  readonly paths: number
  readonly #effort: Effort
  readonly #valuations = new Map<string, Promise<Valuation>>()
  readonly #probabilities = new Map<string, Promise<Estimate>>()
  readonly #requirements = new Map<string, Promise<Requirement>>()
  #stressed = 0

  constructor(state: Portfolio, paths: number, effort: Effort) {
    this.state = state
    this.paths = paths
    this.#effort = effort
  }

  get projections(): number {
    return this.#valuations.size + this.#probabilities.size + this.#stressed
  }

  /** Without terms, the closed book as it stands before step 2. */
  value(terms?: readonly SolvedTerm[]): Promise<Valuation> {
    return this.#once(this.#valuations, terms, valueBook)
  }

  defaultProbability(terms: readonly SolvedTerm[]): Promise<Estimate> {
    return this.#once(this.#probabilities, terms, defaultProbability)
  }

  requirement(terms: readonly SolvedTerm[]): Promise<Requirement> {
    return this.#once(this.#requirements, terms, async ({ state }, paths, effort) => {
      const stressed = await stress(state, paths, effort)
      this.#stressed += stressed.valuer.projections
      return requirementOf(stressed)
    })
  }

  #once<Result>(
    done: Map<string, Promise<Result>>,
    terms: readonly SolvedTerm[] | undefined,
    project: (business: Business, paths: number, effort: Effort) => Promise<Result>,
  ): Promise<Result> {
    const key = String(terms?.map(({ value }) => value))
    const result =
      done.get(key) ??
      project(businessWith(this.state, terms ? fillTerms(this.state, terms) : []), this.paths, this.#effort)
    done.set(key, result)
    return result
  }
}
