import { InputError } from '../../common/errors.js'
import { findRun, selectRuns, unknownRun } from '../log/read.js'
import type { RunInfo } from '../store.js'
import type { Db } from '../tables.js'
import { type EnsembleInfo, HISTORY_NUMBER, selectEnsemble, selectEnsembles } from './registry.js'

/** A run, or a whole ensemble under its name. Only an ensemble has `histories`. */
export type RunListing = RunInfo | ({ run: string } & EnsembleInfo)

export async function getEnsemble(db: Db, name: string): Promise<EnsembleInfo> {
  const info = await selectEnsemble(db, name)
  if (info !== undefined) return info
  if ((await findRun(db, name)) === undefined) throw await unknownRun(db, name)
  throw new InputError(`${JSON.stringify(name)} is a single run, not an ensemble`)
}

/** The single runs and the ensembles, oldest first; or one ensemble's histories, by number. */
export async function listing(db: Db, ensemble: string | undefined): Promise<RunListing[]> {
  if (ensemble !== undefined) {
    await getEnsemble(db, ensemble)
    return selectRuns(db).where('ensemble', '=', ensemble).orderBy(HISTORY_NUMBER).execute()
  }
  const singles = await selectRuns(db).where('ensemble', 'is', null).orderBy('created_at').orderBy('run').execute()
  const ensembles = (await selectEnsembles(db)).map((info) => ({ run: info.ensemble, ...info }))
  return [...singles, ...ensembles].sort((a, b) => Date.parse(a.createdAt) - Date.parse(b.createdAt))
}

/** Of every run and every ensemble, oldest first. */
export async function namesByAge(db: Db): Promise<string[]> {
  const ensembles = db.selectFrom('ensembles').select(['ensemble as run', 'created_at'])
  const all = db.selectFrom('runs').select(['run', 'created_at']).unionAll(ensembles)
  return (await all.orderBy('created_at').orderBy('run').execute()).map(({ run }) => run)
}
