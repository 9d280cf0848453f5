// A year is projected from the state before it. Keeping the latest states spares a run folding its whole log each year.
import { Recent } from '../../common/recent.js'
import { foldYears } from '../projections/project.js'
import type { Folded } from '../projections/projection.js'
import type { Db } from '../tables.js'
import { chainFault, decode, type Head } from './chain.js'
import { damagedLog, readStored } from './read.js'

/** By head hash, which covers every event before it and so gives one state in whatever run or store. */
const states = new Recent<Folded>(16)

export function rememberState({ hash }: Head, { after, ledger }: Folded): void {
  states.set(hash, { after, ledger })
}

/** Undefined if the run no longer passes through `head`. */
export async function stateAt(db: Db, run: string, head: Head): Promise<Folded | undefined> {
  const known = states.get(head.hash)
  if (known) return known
  const stored = await readStored(db, run, head.seq)
  if (stored.at(-1)?.hash !== head.hash) return undefined
  const fault = chainFault(stored, head)
  if (fault) throw damagedLog(run, fault.message)
  return foldYears(stored.map((event) => decode(run, event))).at(-1)
}
