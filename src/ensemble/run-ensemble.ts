import { OperationError } from '../common/errors.js'
import type { Labels } from '../common/labels.js'
import { at } from '../common/numbers.js'
import type { ScenarioSource } from '../scenario/load.js'
import type { Progress } from '../simulation/results.js'
import {
  type EnsembleDefinition,
  type EnsembleInfo,
  type FailedHistory,
  findEnsemble,
} from '../store/ensembles/registry.js'
import { selectFailures } from '../store/ensembles/results.js'
import { relabel } from '../store/labels.js'
import { withStore } from '../store/open.js'
import type { Store } from '../store/store.js'
import { threadCount } from '../valuation/threads.js'
import { claimEnsemble, defineEnsemble } from './claim.js'
import { playLocally } from './local.js'
import type { EnsembleOptions, StartsOptions } from './options.js'
import { loadEnsemble } from './sources.js'
import { requireServer } from './worker.js'

export interface EnsembleRunResult extends EnsembleInfo {
  /** The histories recorded during this call, by any worker. */
  historiesAdded: number
  /** Whether `signal` stopped the work early. */
  interrupted: boolean
  /** The first 100; `failed` counts all. */
  failures: FailedHistory[]
  /** There if the call changed the title, the currency or a group of histories that were recorded before. */
  relabelled?: true
}

async function infoOf(store: Store, name: string): Promise<EnsembleInfo> {
  const info = await findEnsemble(store, name)
  if (info === undefined) throw new OperationError(`the ensemble "${name}" was removed while it ran`)
  return info
}

type Controls = Omit<EnsembleOptions, 'histories'>

/** Refuses what it can before anything is read or stored. */
export function checkOptions(options: Controls): void {
  if (options.detach) requireServer(options, '--detach')
  threadCount(options.threads)
}

interface Wanted {
  definition: EnsembleDefinition
  labels: Labels
}

interface Claimed {
  definition: EnsembleDefinition
  before: EnsembleInfo
  relabelled: boolean
}

async function claim(store: Store, wanted: Wanted, { onWarning }: Controls): Promise<Claimed> {
  const definition = await claimEnsemble(store, wanted.definition, onWarning)
  const relabelled = await relabel(store, definition.ensemble, wanted.labels)
  return { definition, relabelled, before: await infoOf(store, definition.ensemble) }
}

async function play(store: Store, { definition, before }: Claimed, controls: Controls): Promise<void> {
  if (before.status !== 'incomplete') return
  const options = { ...controls, histories: definition.histories }
  if (store.isServer) await (await import('./shared.js')).playShared(store, definition, options)
  else if (!options.signal?.aborted) await playLocally(store, definition, before, options)
}

async function resultOf(
  store: Store,
  { before, relabelled }: Claimed,
  { signal }: Controls,
): Promise<EnsembleRunResult> {
  const after = await infoOf(store, before.ensemble)
  return {
    ...after,
    historiesAdded: Math.max(0, after.recorded - before.recorded),
    interrupted: after.status === 'incomplete' && signal?.aborted === true,
    failures: await selectFailures((await store.database()).db, after.ensemble),
    ...(relabelled && before.recorded > 0 && { relabelled }),
  }
}

/** All are named first, and on a server all are queued, so that other workers need not wait for this one. */
export function recordEnsembles(wanted: readonly Wanted[], options: Controls): Promise<EnsembleRunResult[]> {
  async function work(store: Store): Promise<EnsembleRunResult[]> {
    // A role that may not use the queue is refused before anything is stored.
    if (store.isServer) await (await import('./job-queue.js')).prepareQueue(await store.database())
    const [all, results]: [Claimed[], EnsembleRunResult[]] = [[], []]
    for (const each of wanted) all.push(await claim(store, each, options))
    const isGrid = all.length > 1
    if (store.isServer && isGrid && !options.detach)
      for (const each of all) await play(store, each, { ...options, detach: true })
    for (const [index, each] of all.entries()) {
      const place = `${each.before.ensemble} (${index + 1} of ${all.length})`
      const onProgress = (progress: Progress): void =>
        options.onProgress?.({ ...progress, label: `${place}: ${progress.label}` })
      await play(store, each, isGrid ? { ...options, onProgress } : options)
    }
    for (const each of all) results.push(await resultOf(store, each, options))
    return results
  }
  return withStore(options, work, { create: true, needsSessions: true })
}

/**
 * Records the histories NAME/1 to NAME/N. Run again, it adds those that are missing; changed, it becomes NAME-2.
 * A history that keeps failing is a result, not an error.
 */
export async function runEnsemble(
  source: ScenarioSource,
  options: EnsembleOptions | StartsOptions,
): Promise<EnsembleRunResult> {
  checkOptions(options)
  const loaded = await loadEnsemble(source, options)
  const definition = defineEnsemble(loaded, options.name ?? loaded.name, loaded.histories)
  return at(await recordEnsembles([{ definition, labels: loaded.labels }], options), 0)
}
