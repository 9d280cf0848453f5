import { OperationError } from '../common/errors.js'
import type { ScenarioSource } from '../scenario/load.js'
import { type EnsembleInfo, type FailedHistory, findEnsemble } from '../store/ensembles/registry.js'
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

/**
 * Records the histories NAME/1 to NAME/N. Run again, it adds those that are missing; changed, it becomes NAME-2.
 * A history that keeps failing is a result, not an error.
 */
export async function runEnsemble(
  source: ScenarioSource,
  given: EnsembleOptions | StartsOptions,
): Promise<EnsembleRunResult> {
  if (given.detach) requireServer(given, '--detach')
  // A bad count is refused before anything is stored.
  threadCount(given.threads)
  const loaded = await loadEnsemble(source, given)
  const options = { ...given, histories: loaded.histories }
  const wanted = defineEnsemble(loaded, options.name ?? loaded.name, options.histories)
  async function work(store: Store): Promise<EnsembleRunResult> {
    // A role that may not use the queue is refused before anything is stored.
    if (store.isServer) await (await import('./job-queue.js')).prepareQueue(await store.database())
    const definition = await claimEnsemble(store, wanted, options.onWarning)
    const relabelled = await relabel(store, definition.ensemble, loaded.labels)
    const before = await infoOf(store, definition.ensemble)
    if (before.status === 'incomplete') {
      if (store.isServer) await (await import('./shared.js')).playShared(store, definition, options)
      else await playLocally(store, definition, before, options)
    }
    const after = await infoOf(store, definition.ensemble)
    return {
      ...after,
      historiesAdded: Math.max(0, after.recorded - before.recorded),
      interrupted: after.status === 'incomplete' && options.signal?.aborted === true,
      failures: await selectFailures((await store.database()).db, after.ensemble),
      ...(relabelled && before.recorded > 0 && { relabelled }),
    }
  }
  return withStore(options, work, { create: true, needsSessions: true })
}
