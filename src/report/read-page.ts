import { InputError } from '../common/errors.js'
import { type GroupingOptions, generationsOf } from '../common/generations.js'
import { at } from '../common/numbers.js'
import { compareHistories, sharedJoiners, sharedLabels } from '../review/comparison.js'
import { diffOf } from '../review/ensembles/operations.js'
import { rankingOf } from '../review/ensembles/ranking.js'
import { joinersOf } from '../review/generations.js'
import { type Recorded, readRun } from '../review/operations.js'
import { readEnsemblePair, readScored } from '../store/ensembles/pairs.js'
import { type EnsembleResults, findEnsemble, readEnsembleResults } from '../store/ensembles/results.js'
import { readLabels } from '../store/labels.js'
import type { Store } from '../store/store.js'
import { ensembleDifferences, runDifferences } from './differences.js'
import { ensembleData } from './ensemble-data.js'
import { ensembleFront, ensemblesFront, rankingFront, type Summed } from './front/ensemble-front.js'
import { comparisonFront, runFront, type Shown } from './front/run-front.js'
import type { Ensemble, Page } from './page/data.js'
import { runData } from './run-data.js'

type By = GroupingOptions['by']

/** Two runs are grouped alike, and by the same labels. */
export async function runPage(first: Recorded, second: Recorded | undefined, by: By): Promise<Page> {
  const labels = second ? sharedLabels(first.labels, second.labels) : first.labels
  const generations = generationsOf(sharedJoiners(joinersOf(first.events), joinersOf(second?.events ?? [])), labels, by)
  const show = (recorded: Recorded): Shown => ({ ...recorded, run: runData({ ...recorded, labels }, generations) })
  const [a, b] = [show(first), second && show(second)]
  const common = { kind: 'run', currency: labels.currency } as const
  if (b === undefined) return { ...common, front: await runFront(a), subjects: [a.run], differences: null }
  const comparison = compareHistories(a.events, b.events, { by: generations.by, labels })
  const front = await comparisonFront(a, b, comparison)
  return { ...common, front, subjects: [a.run, b.run], differences: runDifferences(a, b, comparison) }
}

async function readRuns(store: Store, run: string, [against, ...more]: readonly string[], by: By): Promise<Page> {
  const first = await readRun(store, run)
  if (more.length > 0) {
    throw new InputError({
      field: '--against',
      message: 'runs are compared two at a time; only ensembles can be ranked',
    })
  }
  return runPage(first, against === undefined ? undefined : await readRun(store, against), by)
}

async function summed(store: Store, results: EnsembleResults): Promise<Summed & { data: Ensemble }> {
  const data = { ...ensembleData(results), generations: results.generations }
  return { results, data, answer: data.answer, title: (await readLabels(store, results.ensemble)).title }
}

async function readEnsembles(store: Store, name: string, against: readonly string[], by: By): Promise<Page> {
  for (const other of against) {
    if (!(await store.findRun(other))) continue
    const message = `${JSON.stringify(other)} is a single run, and an ensemble can only be set beside another ensemble`
    throw new InputError({ field: '--against', message })
  }
  if (against.length === 0) {
    const only = await summed(store, await readEnsembleResults(store, name, by))
    const { currency } = only.results
    return { kind: 'ensemble', front: ensembleFront(only), currency, subjects: [only.data], differences: null }
  }
  const pair = against.length === 1 ? await readEnsemblePair(store, name, at(against, 0), by) : undefined
  const scored = pair?.scored ?? (await readScored(store, [name, ...against], by))
  const [ranking, all] = [rankingOf(scored), await Promise.all(scored.map(({ results }) => summed(store, results)))]
  return {
    ...{ kind: 'ensemble', currency: ranking.currency, ranking },
    front: pair ? ensemblesFront(at(all, 0), at(all, 1), diffOf(pair)) : rankingFront(at(all, 0), ranking),
    subjects: all.map(({ data }) => data),
    differences: ensembleDifferences(scored.map(({ results }) => results)),
  }
}

export async function readPage(store: Store, name: string, against: readonly string[], by: By = 'auto'): Promise<Page> {
  return ((await findEnsemble(store, name)) ? readEnsembles : readRuns)(store, name, against, by)
}
