// Rules side by side: each one's figures, its paired differences from the first, and which rules are dominated.
import { common, type Labelled } from '../../common/generations.js'
import { at, sum, sumBy } from '../../common/numbers.js'
import { CRITERIA, type Criterion, type Mean } from '../../store/ensembles/figures.js'
import { type Scored, whyUnpaired } from '../../store/ensembles/pairs.js'
import { scenarioChanges } from '../scenario-changes.js'
import { CRITERION_TRAITS } from './criteria.js'
import { isClear } from './means.js'
import type { Figures, RankedRule } from './ranked-rule.js'
import { rankingNotes, rankingSentences } from './ranking-words.js'

export interface EnsembleRanking extends Labelled {
  /** In the order given. */
  rules: RankedRule[]
  /** The rules with a recorded history that no other dominates. */
  undominated: string[]
  /** The main findings. */
  sentences: string[]
  /** How to read the figures, and what limits them. */
  notes: string[]
}

/** The audit's identities hold to this share of the money involved. */
const ROUNDING = 1e-9

/** One figure of one ensemble, by history number. */
type Sample = Map<number, number>

interface Entrant extends Scored {
  samples: Record<Criterion, Sample>
  figures: Figures
}

function byCriterion<Value>(make: (criterion: Criterion) => Value): Record<Criterion, Value> {
  return Object.fromEntries(CRITERIA.map((criterion) => [criterion, make(criterion)])) as Record<Criterion, Value>
}

function varianceOf(values: readonly number[]): number {
  const mean = sum(values) / values.length
  return sumBy(values, (value) => (value - mean) ** 2) / (values.length - 1)
}

function entrantOf(scored: Scored): Entrant {
  const samples = byCriterion(
    (criterion): Sample =>
      new Map(scored.scores.flatMap((row) => (row[criterion] === null ? [] : [[row.history, row[criterion]]]))),
  )
  const figures = byCriterion((criterion): Mean | null => {
    const values = [...samples[criterion].values()]
    if (values.length === 0) return null
    const hasError = values.length > 1 && !scored.results.starts
    return { value: sum(values) / values.length, se: hasError ? Math.sqrt(varianceOf(values) / values.length) : null }
  })
  return { ...scored, samples, figures }
}

function sharedHistories(a: Entrant, b: Entrant, criterion: Criterion): number[] {
  if (whyUnpaired(a.results.scenario, b.results.scenario)) return []
  const shared = [...a.samples[criterion].keys()].filter((history) => b.samples[criterion].has(history))
  return shared.length < 2 ? [] : shared
}

/** B less A. Paired histories bring the variance that was measured on them, and each of the others that of its own ensemble. */
function differenceOf(a: Entrant, b: Entrant, criterion: Criterion): Mean | null {
  const [ours, theirs] = [a.figures[criterion], b.figures[criterion]]
  if (ours === null || theirs === null) return null
  const value = theirs.value - ours.value
  if (ours.se === null || theirs.se === null) return { value, se: null }
  const [first, second, shared] = [a.samples[criterion], b.samples[criterion], sharedHistories(a, b, criterion)]
  const gaps = shared.map(
    (history) => (second.get(history) ?? 0) / second.size - (first.get(history) ?? 0) / first.size,
  )
  const unpaired = ours.se ** 2 * (1 - shared.length / first.size) + theirs.se ** 2 * (1 - shared.length / second.size)
  return { value, se: Math.sqrt(unpaired + (shared.length > 0 ? shared.length * varianceOf(gaps) : 0)) }
}

type Standing = 'worse' | 'no worse' | 'clearly better'

/** How B stands to A in one figure. Null if either lacks it. */
function standingOf(a: Entrant, b: Entrant, criterion: Criterion): Standing | null {
  const difference = differenceOf(a, b, criterion)
  if (difference === null) return null
  const scale =
    criterion === 'shareholdersDecided' ? sumBy(a.results.parties, ({ outcome }) => Math.abs(outcome.stake)) : 1
  const gain = CRITERION_TRAITS[criterion].better * difference.value
  if (gain < -ROUNDING * scale) return 'worse'
  return gain > 0 && isClear(difference, ROUNDING * scale) ? 'clearly better' : 'no worse'
}

function dominates(b: Entrant, a: Entrant): boolean {
  const standings = CRITERIA.map((criterion) => standingOf(a, b, criterion))
  return standings.includes('clearly better') && !standings.includes('worse')
}

function ruleOf(own: Entrant, all: readonly Entrant[]): RankedRule {
  const [first, others] = [at(all, 0), all.filter((each) => each !== own)]
  const { ensemble, status, histories, recorded, failed, startYear, lastYear, seed, scenario } = own.results
  const isFirst = own === first
  const isBest = (criterion: Criterion): boolean => {
    const standings = others.flatMap((other) => standingOf(other, own, criterion) ?? [])
    return standings.length > 0 && standings.every((standing) => standing === 'clearly better')
  }
  return {
    ...{ ensemble, status, histories, recorded, failed, startYear, lastYear, seed },
    changes: scenarioChanges(first.results.scenario, scenario),
    figures: own.figures,
    withReturn: own.samples.irr.size,
    differences: byCriterion((criterion) => (isFirst ? null : differenceOf(first, own, criterion))),
    paired: isFirst ? 0 : sharedHistories(first, own, 'unevenness').length,
    unpaired: whyUnpaired(first.results.scenario, scenario),
    bestIn: CRITERIA.filter(isBest),
    dominatedBy: others.filter((other) => dominates(other, own)).map(({ results }) => results.ensemble),
  }
}

export function rankingOf(scored: readonly Scored[]): EnsembleRanking {
  const entrants = scored.map(entrantOf)
  const rules = entrants.map((each) => ruleOf(each, entrants))
  const results = scored.map((each) => each.results)
  const { generations } = at(results, 0)
  const currency = common(results.flatMap((each) => each.currency ?? [])) ?? undefined
  return {
    ...(currency !== undefined && { currency }),
    ...(generations && { generations }),
    rules,
    undominated: rules
      .filter(({ recorded, dominatedBy }) => recorded > 0 && dominatedBy.length === 0)
      .map(({ ensemble }) => ensemble),
    sentences: rankingSentences(rules, results),
    notes: rankingNotes(rules, results),
  }
}
