import { InputError, OperationError, type Problem } from '../common/errors.js'
import { formatCount } from '../common/format.js'
import { range } from '../common/numbers.js'
import { ENGINE_VERSION } from '../common/package.js'
import { isSameSource } from '../scenario/labels.js'
import type { Scenario } from '../scenario/schema.js'
import { storedScenario } from '../scenario/stored.js'
import { drawnHistory, timelineOf } from '../scenario/timeline.js'
import { checkRunName, inputsOf } from '../simulation/record.js'
import { requireSoundEnsemble } from '../store/checks/ensemble.js'
import { scenarioHashOf } from '../store/ensembles/definition.js'
import { createEnsemble, reopenEnsemble } from '../store/ensembles/histories.js'
import { unqueueHistories } from '../store/ensembles/queue.js'
import { type EnsembleDefinition, historyName, selectDefinition, selectEnsemble } from '../store/ensembles/registry.js'
import type { Store } from '../store/store.js'
import { MAX_HISTORIES } from './limits.js'
import type { LoadedEnsemble } from './sources.js'

const MOST_NAMESAKES = 10_000

/** Observed years may come first, as long as simulated ones follow. */
function checkSomethingIsDrawn(scenario: Scenario): void {
  const { start, until = Number.POSITIVE_INFINITY, history } = scenario
  const { observed, end } = timelineOf(scenario)
  const unobserved = range(start, Math.min(until, end - 1)).some((year) => !observed.has(year))
  if (drawnHistory(scenario) === 'simulated' && unobserved) return
  const why =
    history === 'average'
      ? 'an average history draws nothing, so all its copies would be alike'
      : 'an observed history happened only once (--starts begins it in each of several years)'
  const message = `an ensemble needs simulated years, and ${why}. Add --set history=simulated, or leave out --histories`
  throw new InputError({ field: 'history', message })
}

/** Checks all that can be checked without a store. */
export function defineEnsemble(
  { scenario, files, rowOf }: Omit<LoadedEnsemble, 'histories'>,
  name: string,
  histories: number,
): EnsembleDefinition {
  if (!Number.isInteger(histories) || histories < 1 || histories > MAX_HISTORIES) {
    const message = `must be a whole number from 1 to ${formatCount(MAX_HISTORIES)}, not ${histories}`
    throw new InputError({ field: '--histories', message })
  }
  if (scenario.histories === undefined) checkSomethingIsDrawn(scenario)
  checkRunName(name)
  checkRunName(historyName(name, histories))
  const inputs = inputsOf(files)
  const stored = storedScenario(scenario)
  const scenarioHash = scenarioHashOf({ scenario: stored, inputs })
  return {
    ensemble: name,
    histories,
    scenario: stored,
    inputs,
    scenarioHash,
    engineVersion: ENGINE_VERSION,
    ...(rowOf && { rowOf }),
  }
}

/** Takes the first of NAME, NAME-2, … that is free or already holds this scenario's ensemble, and sets its size. */
export async function claimEnsemble(
  store: Store,
  wanted: EnsembleDefinition,
  warn: ((warning: Problem) => void) | undefined,
): Promise<EnsembleDefinition> {
  const { db } = await store.database()
  for (let count = 1; count <= MOST_NAMESAKES; count++) {
    const ensemble = count === 1 ? wanted.ensemble : `${wanted.ensemble}-${count}`
    if (await createEnsemble(db, { ...wanted, ensemble })) return { ...wanted, ensemble }
    const found = await selectEnsemble(db, ensemble)
    const recorded = await selectDefinition(db, ensemble)
    if (found === undefined || recorded === undefined) continue
    if (found.scenarioHash !== wanted.scenarioHash && !isSameSource(recorded, wanted)) continue
    await requireSoundEnsemble(db, ensemble)
    const { engineVersion, status } = found
    if (engineVersion !== wanted.engineVersion) {
      if (status === 'complete' && found.histories >= wanted.histories) return recorded
      const mixed = 'and an ensemble never mixes two releases, so this one gets another name'
      warn?.({ message: `"${ensemble}" was begun by cliquet ${engineVersion}, ${mixed}` })
      continue
    }
    const histories = await reopenEnsemble(db, ensemble, wanted.histories)
    if (store.isServer && histories < found.histories) await unqueueHistories(db, found, histories)
    if (histories > wanted.histories) {
      const message = `"${ensemble}" has recorded histories up to number ${formatCount(histories)}, and keeps that size`
      warn?.({ field: '--histories', message })
    }
    return { ...wanted, ...recorded, histories }
  }
  throw new OperationError(`${MOST_NAMESAKES} names like ${wanted.ensemble} are taken; choose another with --name`)
}
