// A year is projected from the state before it. Keeping the latest states spares a run folding its whole log each year.
import { Recent } from '../../common/recent.js'
import { fold } from '../../portfolio/evolve.js'
import type { Portfolio } from '../../portfolio/state.js'
import type { Db } from '../tables.js'
import { chainFault, decode, type Head } from './chain.js'
import { damagedLog, readStored } from './read.js'

/** By head hash, which covers every event before it and so gives one state in whatever run or store. */
const states = new Recent<Portfolio>(16)

export function rememberState({ hash }: Head, state: Portfolio): void {
  states.set(hash, state)
}

/** Undefined if the run no longer passes through `head`. */
export async function stateAt(db: Db, run: string, head: Head): Promise<Portfolio | undefined> {
  const known = states.get(head.hash)
  if (known) return known
  const stored = await readStored(db, run, head.seq)
  if (stored.at(-1)?.hash !== head.hash) return undefined
  const fault = chainFault(stored, head)
  if (fault) throw damagedLog(run, fault.message)
  return fold(
    undefined,
    stored.map((event) => decode(run, event)),
  )
}
