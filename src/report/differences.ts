import { listOf, plainText } from '../common/format.js'
import { letterOf } from '../common/letters.js'
import { at } from '../common/numbers.js'
import { fold } from '../portfolio/evolve.js'
import type { Comparison } from '../review/comparison.js'
import type { Recorded } from '../review/operations.js'
import { scenarioWithDefaults } from '../scenario/stored.js'
import type { EnsembleResults } from '../store/ensembles/results.js'
import { type Change, changesBetween, settingText } from './front/decision.js'
import type { Differences } from './page/data.js'

const MAX_CHANGES = 40

function scenarioDifferences(all: readonly Change[], sentences: readonly (string | false)[]): Differences {
  const count = all.length === 1 ? 'one field' : `${all.length} fields`
  const cut = all.length > MAX_CHANGES ? `; the first ${MAX_CHANGES} are listed` : ''
  const last = all.length === 0 ? 'The scenarios are the same.' : `The scenarios differ in ${count}${cut}:`
  return {
    sentences: [...sentences.filter((sentence) => sentence !== false), last],
    changes: all
      .slice(0, MAX_CHANGES)
      .map(({ path, keys, a, b }) => ({ path: plainText(path), a: settingText(keys, a), b: settingText(keys, b) })),
  }
}

export function runDifferences(a: Recorded, b: Recorded, { parting }: Comparison): Differences {
  const scenario = changesBetween(fold(undefined, a.events).scenario, fold(undefined, b.events).scenario)
  const isVisible = parting !== null && parting.a !== parting.b
  return scenarioDifferences(scenario, [
    parting ? `The histories part in ${parting.year}.` : 'The histories agree in every year that both have.',
    isVisible && `In A: ${parting.a ?? 'no such event.'}`,
    isVisible && `In B: ${parting.b ?? 'no such event.'}`,
    a.info.lastYear !== b.info.lastYear && 'The runs end in different years, so they do not cover the same time.',
    a.info.seed !== b.info.seed && 'The seeds differ, so a difference may be luck.',
    "Each run's transfers are discounted at its own fund's return. Charts that stand side by side share their scales.",
  ])
}

const SCALES = 'Charts that stand side by side share their scales.'

/** Each is set against the first. */
export function ensembleDifferences(all: readonly EnsembleResults[]): Differences {
  const scenarios = all.map(({ scenario }) => scenarioWithDefaults(scenario))
  const [first, others] = [at(scenarios, 0), scenarios.slice(1)]
  if (others.length === 1) return scenarioDifferences(changesBetween(first, at(others, 0)), [SCALES])
  const sentences = others.map((other, index) => {
    const changes = changesBetween(first, other).map(
      ({ path, keys, a, b }) => `${plainText(path)} is ${settingText(keys, b)} in place of ${settingText(keys, a)}`,
    )
    const name = `${letterOf(index + 1).toUpperCase()} (${plainText(at(all, index + 1).ensemble)})`
    return changes.length === 0 ? `${name} has the scenario of A.` : `In ${name}, ${listOf(changes, 4)}.`
  })
  return { sentences: [...sentences, SCALES], changes: [] }
}
