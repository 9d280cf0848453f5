import type { Criterion, Mean } from '../../store/ensembles/figures.js'
import type { EnsembleInfo } from '../../store/ensembles/registry.js'
import type { ScenarioChange } from '../scenario-changes.js'

/**
 * Means over histories: unevenness of both kinds, the frequency of a default or an injection, the shareholders'
 * decided present value, and the realised return of the cohorts that ended, weighted by stake. Null where no history has one.
 */
export type Figures = Record<Criterion, Mean | null>

type Outline = 'ensemble' | 'status' | 'histories' | 'recorded' | 'failed' | 'startYear' | 'lastYear' | 'seed'

export interface RankedRule extends Pick<EnsembleInfo, Outline> {
  /** How its scenario (`b`) differs from the first rule's (`a`). */
  changes: ScenarioChange[]
  figures: Figures
  /** The histories in which a cohort ended, which are those that `irr` rests on. */
  withReturn: number
  /** Its figures less the first rule's. Null for the first. */
  differences: Figures
  /** The histories that met the same draws as the first rule's, which the errors of `differences` allow for. */
  paired: number
  /** Why none can be paired with the first rule's, or null. */
  unpaired: string | null
  /** The figures in which it beats every other rule by more than two errors of the difference. */
  bestIn: Criterion[]
  /** The rules that are no worse in any figure, and better in one by more than two errors of the difference. */
  dominatedBy: string[]
}
