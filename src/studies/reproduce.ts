import { InputError } from '../common/errors.js'
import { likelyMeant } from '../common/nearest.js'
import { at, range, sumBy } from '../common/numbers.js'
import type { WorkOptions } from '../simulation/results.js'
import { type Estimate, estimate } from '../valuation/estimate.js'
import { buffer } from './buffer.js'
import { equivalence } from './equivalence.js'
import { generations } from './generations.js'
import { groups } from './groups.js'
import { rates } from './rates.js'
import type { Effort, Figure, Setting, Study } from './study.js'
import { RULE, type Verdict, verdictOn } from './verdict.js'

export const STUDIES: Record<string, Study> = { rates, generations, groups, equivalence, buffer }

const SEEDS = 16

export interface ReproducedFigure {
  table: string
  setting: string
  figure: string
  published: number
  computed: Estimate
  verdict: Verdict
  /** Why it differs; null where it does not. */
  reason: string | null
  /** Whether the study prints it as a percentage, and to how many decimals. */
  percent: boolean
  decimals: number
}

export interface ReproducedStudy {
  study: string
  source: string
  margins: string
  notes: string[]
  figures: ReproducedFigure[]
}

export interface ReproduceResult {
  /** How the verdicts are reached, in words. */
  rule: string
  studies: ReproducedStudy[]
}

export type ReproduceOptions = Pick<WorkOptions, 'paths' | 'threads' | 'onProgress'>

/** A repeated setting shares its paths among independent seeds, whose spread gives the standard error. */
async function figuresOf({ scenario, repeated, figures }: Setting, { paths, threads }: Effort): Promise<Figure[]> {
  if (!repeated) return figures(scenario, { paths, threads })
  const bySeed: Figure[][] = []
  const effort = { paths: Math.ceil(paths / SEEDS), threads }
  for (const seed of range(1, SEEDS)) bySeed.push(await figures({ ...scenario, seed }, effort))
  return at(bySeed, 0).map((figure, index) => ({
    ...figure,
    computed: estimate(bySeed.map((each) => at(each, index).computed.value)),
  }))
}

function judged({ table, name: setting }: Setting, figure: Figure): ReproducedFigure {
  const { name, published, computed, percent, decimals, cause = 'No cause is known.' } = figure
  const verdict = verdictOn(figure)
  const reason = verdict === 'differs' ? cause : null
  return { table, setting, figure: name, published, computed, verdict, reason, percent, decimals }
}

function chosen(name: string | undefined): [string, Study][] {
  const found = Object.entries(STUDIES).filter(([each]) => name === undefined || each === name)
  if (found.length > 0) return found
  const names = Object.keys(STUDIES)
  const meant = likelyMeant(name ?? '', names)
  const hint = meant === undefined ? '.' : `; did you mean ${meant}?`
  throw new InputError(`there is no study ${JSON.stringify(name)}${hint} The studies are ${names.join(', ')}`)
}

/** Recomputes the published figures of one study, or of all, and judges each. It needs no database. */
export async function reproduce(
  name?: string,
  { paths, threads, onProgress }: ReproduceOptions = {},
): Promise<ReproduceResult> {
  const wanted = chosen(name)
  const total = sumBy(wanted, ([, { settings }]) => settings.length)
  const studies: ReproducedStudy[] = []
  let done = 0
  for (const [study, { settings, ...about }] of wanted) {
    const figures: ReproducedFigure[] = []
    for (const setting of settings) {
      onProgress?.({ label: study, done: done++, total })
      const computed = await figuresOf(setting, { paths: paths ?? setting.paths, threads })
      figures.push(...computed.map((figure) => judged(setting, figure)))
    }
    studies.push({ study, ...about, figures })
  }
  return { rule: RULE, studies }
}
