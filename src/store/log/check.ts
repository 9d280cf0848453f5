import { OperationError } from '../../common/errors.js'
import { at } from '../../common/numbers.js'
import { imbalance } from '../../portfolio/balance.js'
import { fold } from '../../portfolio/evolve.js'
import type { Portfolio } from '../../portfolio/state.js'
import type { RecordedEvent } from '../store.js'
import type { StoredEvent } from '../tables.js'
import { type ChainFault, chainFault, decode, type Head } from './chain.js'
import { brokenYears, splitYears } from './whole-years.js'

export interface LogFault extends Omit<ChainFault, 'seq'> {
  check: 'chain' | 'events' | 'balance'
  seq: number | null
}

export type CheckedLog = { events: RecordedEvent[]; fault?: undefined } | { fault: LogFault }

/** Everything that a log must satisfy by itself, in the store or in an archive. */
export function checkLog(run: string, stored: readonly StoredEvent[], head: Head): CheckedLog {
  const broken = chainFault(stored, head)
  if (broken) return { fault: { check: 'chain', ...broken } }
  const events: RecordedEvent[] = []
  for (const event of stored) {
    try {
      events.push(decode(run, event))
    } catch (error) {
      if (!(error instanceof OperationError)) throw error
      return { fault: { check: 'events', seq: event.seq, year: event.year, message: error.message } }
    }
  }
  const message = brokenYears(events, undefined)
  if (message !== undefined) return { fault: { check: 'events', seq: null, year: null, message } }
  const fault = firstImbalance(events)
  return fault ? { fault } : { events }
}

function firstImbalance(events: readonly RecordedEvent[]): LogFault | undefined {
  let state: Portfolio | undefined
  for (const ofYear of splitYears(events)) {
    const closed = ofYear.find(({ type }) => type === 'YearClosed')
    const { year, seq } = closed ?? at(ofYear, 0)
    const reason = closed && imbalance(state, ofYear)
    if (reason !== undefined) return { check: 'balance', seq, year, message: `in ${year} ${reason}` }
    state = fold(state, ofYear)
  }
  return undefined
}
