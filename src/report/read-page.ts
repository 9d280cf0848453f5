import { InputError } from '../common/errors.js'
import { readRun } from '../review/operations.js'
import { findEnsemble, readEnsembleResults } from '../store/ensembles/results.js'
import type { Store } from '../store/store.js'
import { ensembleDifferences, runDifferences } from './differences.js'
import { ensembleData } from './ensemble-data.js'
import type { Page } from './page/data.js'
import { runData } from './run-data.js'

async function readRuns(store: Store, run: string, against: string | undefined): Promise<Page> {
  const first = await readRun(store, run)
  if (against === undefined) return { kind: 'run', subjects: [runData(first)], differences: null }
  const second = await readRun(store, against)
  return { kind: 'run', subjects: [first, second].map(runData), differences: runDifferences(first, second) }
}

async function readEnsembles(store: Store, name: string, against: string | undefined): Promise<Page> {
  const first = await readEnsembleResults(store, name)
  if (against === undefined) return { kind: 'ensemble', subjects: [ensembleData(first)], differences: null }
  if (await store.findRun(against)) {
    const message = `${JSON.stringify(against)} is a single run, and an ensemble can only be set beside another ensemble`
    throw new InputError({ field: '--against', message })
  }
  const second = await readEnsembleResults(store, against)
  return {
    kind: 'ensemble',
    subjects: [first, second].map(ensembleData),
    differences: ensembleDifferences(first, second),
  }
}

export async function readPage(store: Store, name: string, against: string | undefined): Promise<Page> {
  return ((await findEnsemble(store, name)) ? readEnsembles : readRuns)(store, name, against)
}
