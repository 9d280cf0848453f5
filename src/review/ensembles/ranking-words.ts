import { formatCount, listOf, plural } from '../../common/format.js'
import { common } from '../../common/generations.js'
import { at } from '../../common/numbers.js'
import type { EnsembleResults } from '../../store/ensembles/results.js'
import { CRITERION_TRAITS } from './criteria.js'
import type { RankedRule } from './ranked-rule.js'
import { premiumCaveat } from './risk-premium.js'

export const DOMINATED =
  'A rule is dominated if another is no worse in any of the means compared, and better in one by more than two errors of their difference.'

const namesOf = (rules: readonly RankedRule[]): string =>
  listOf(
    rules.map(({ ensemble }) => ensemble),
    12,
  )

function verdict(rules: readonly RankedRule[]): string {
  const standing = rules.filter(({ dominatedBy }) => dominatedBy.length === 0)
  if (standing.length === 1) return `Only ${namesOf(standing)} is not dominated.`
  const who = standing.length === rules.length ? 'No rule is dominated' : `${namesOf(standing)} are not dominated`
  return `${standing.length === rules.length ? who : `The rules ${who}`}, so these figures name no one winner.`
}

/** A rule is called best in a figure only if it stands out from all the others. */
export function rankingSentences(all: readonly RankedRule[], results: readonly EnsembleResults[]): string[] {
  const rules = all.filter(({ recorded }) => recorded > 0)
  if (rules.length < 2) return ['A ranking needs two ensembles with a recorded history.']
  const unpaired = all.flatMap(({ ensemble, unpaired: why }) =>
    why
      ? [
          `The comparison of ${at(all, 0).ensemble} and ${ensemble} is not paired: ${why}. Its errors are those of independent samples.`,
        ]
      : [],
  )
  if (results.some(({ starts }) => starts)) {
    return [
      'The windows of rolling starts overlap, so a difference tells what happened in them, and not what is likely. ' +
        'They have no errors, and none is called dominated.',
    ]
  }
  return [
    verdict(rules),
    ...rules.flatMap(({ ensemble, dominatedBy }) =>
      dominatedBy.length > 0 ? [`The rule ${ensemble} is dominated by ${listOf(dominatedBy, 4)}.`] : [],
    ),
    ...rules.flatMap(({ ensemble, bestIn }) =>
      bestIn.length > 0
        ? [
            `The rule ${ensemble} has ${listOf(bestIn.map((each) => CRITERION_TRAITS[each].best))}, by more than two errors.`,
          ]
        : [],
    ),
    ...unpaired,
  ]
}

function pairing([, ...others]: readonly RankedRule[], hasErrors: boolean): string | false {
  const paired = others.filter((rule) => rule.paired > 0)
  if (!hasErrors || paired.length === 0) return false
  const count = common(others.map((rule) => rule.paired))
  const which =
    count === null
      ? `The histories that ${namesOf(paired)} share with the first`
      : plural(count, 'history', 'histories')
  return `${which} met the same draws${count === null ? '' : ' under every rule'}, and the standard error of a difference allows for that.`
}

export function rankingNotes(rules: readonly RankedRule[], results: readonly EnsembleResults[]): string[] {
  const recorded = rules.filter((rule) => rule.recorded > 0)
  const partial = rules.filter(({ status }) => status !== 'complete')
  const fewReturns = rules.filter(({ withReturn, recorded }) => withReturn > 0 && withReturn < recorded)
  const hasErrors = !results.some(({ starts }) => starts)
  const counts = partial.map(
    ({ ensemble, recorded, histories }) => `${ensemble} has ${formatCount(recorded)} of ${formatCount(histories)}`,
  )
  return [
    pairing(rules, hasErrors),
    partial.length > 0 && `Not every history is recorded: ${listOf(counts, 6)}.`,
    new Set(recorded.map(({ lastYear }) => lastYear)).size > 1 &&
      'Their histories end in different years, so they do not cover the same time.',
    new Set(results.flatMap(({ currency }) => currency ?? [])).size > 1 &&
      "Their currencies differ, and the shareholders' amounts are compared as they stand.",
    fewReturns.length > 0 &&
      `In some histories of ${namesOf(fewReturns)} no cohort has ended. The return leaves those out, and so rests on the ones that ended early, as in a default.`,
    at(results, 0).generations?.note || false,
    at(results, 0).notes.unevenness,
    "The shareholders' figure is the mean present value of what terms and decisions gave them. The cohorts' return is " +
      'the realised one of those that ended, weighted by stake. For these two higher is better, and for the others lower.',
    hasErrors && DOMINATED,
    premiumCaveat(...results.map(({ scenario }) => scenario)),
  ].filter((note) => typeof note === 'string')
}
