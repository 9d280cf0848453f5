import { InputError } from '../common/errors.js'
import { type GroupingOptions, generationsOf } from '../common/generations.js'
import { compareHistories, sharedJoiners, sharedLabels } from '../review/comparison.js'
import { joinersOf } from '../review/generations.js'
import { type Recorded, readRun } from '../review/operations.js'
import { findEnsemble, readEnsembleResults } from '../store/ensembles/results.js'
import { readLabels } from '../store/labels.js'
import type { Store } from '../store/store.js'
import { ensembleDifferences, runDifferences } from './differences.js'
import { ensembleData } from './ensemble-data.js'
import { ensembleFront, ensemblesFront, type Summed } from './front/ensemble-front.js'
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

async function readRuns(store: Store, run: string, against: string | undefined, by: By): Promise<Page> {
  return runPage(await readRun(store, run), against === undefined ? undefined : await readRun(store, against), by)
}

async function readEnsemble(store: Store, name: string, by: By): Promise<Summed & { data: Ensemble }> {
  const results = await readEnsembleResults(store, name, by)
  const data = { ...ensembleData(results), generations: results.generations }
  return { results, data, answer: data.answer, title: (await readLabels(store, name)).title }
}

async function readEnsembles(store: Store, name: string, against: string | undefined, by: By): Promise<Page> {
  const first = await readEnsemble(store, name, by)
  if (against === undefined) {
    const { currency } = first.results
    return { kind: 'ensemble', front: ensembleFront(first), currency, subjects: [first.data], differences: null }
  }
  if (await store.findRun(against)) {
    const message = `${JSON.stringify(against)} is a single run, and an ensemble can only be set beside another ensemble`
    throw new InputError({ field: '--against', message })
  }
  const second = await readEnsemble(store, against, first.results.generations?.by ?? 'cohort')
  const { currency } = sharedLabels(first.results, second.results)
  return {
    ...{ kind: 'ensemble', front: ensemblesFront(first, second, currency), currency },
    subjects: [first.data, second.data],
    differences: ensembleDifferences(first.results, second.results),
  }
}

export async function readPage(
  store: Store,
  name: string,
  against: string | undefined,
  by: By = 'auto',
): Promise<Page> {
  return ((await findEnsemble(store, name)) ? readEnsembles : readRuns)(store, name, against, by)
}
