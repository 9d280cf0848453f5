import { OperationError } from '../../common/errors.js'
import { canonicalJson, sha256 } from '../../common/hash.js'
import { EVENT_SCHEMAS, type EventType, type PortfolioEvent } from '../../portfolio/events.js'
import type { RecordedEvent } from '../store.js'
import type { StoredEvent } from '../tables.js'

/** Where a chain ends. */
export interface Head {
  seq: number
  hash: string
}

export const NO_EVENTS: Head = { seq: 0, hash: '' }

/**
 * To change an event's schema, add a step here that turns the data of its last version into that of the next.
 * A type's current version is one more than its number of steps. Stored rows never change.
 */
const UPCASTS: { [Type in EventType]?: readonly ((data: unknown) => unknown)[] } = {}

const versionOf = (type: EventType): number => (UPCASTS[type]?.length ?? 0) + 1

/** It leaves out the run's name and the time, so that a history has one hash wherever it is kept. */
export function hashOf(previousHash: string, { seq, year, type, version, data }: Omit<StoredEvent, 'hash'>): string {
  return sha256(previousHash + canonicalJson({ seq, year, type, version, data }))
}

function checked(type: EventType, year: number, data: unknown): unknown {
  const result = EVENT_SCHEMAS[type].safeParse(data)
  if (result.success) return result.data
  const [issue] = result.error.issues
  throw new OperationError(`${type} of ${year} is not a valid event: ${issue?.path.join('.')}: ${issue?.message}`)
}

/** Checks new events, and numbers and hashes them on from `head`. */
export function chain(head: Head, events: readonly PortfolioEvent[]): StoredEvent[] {
  let { seq, hash } = head
  return events.map(({ type, year, data }) => {
    const event = { seq: ++seq, year, type, version: versionOf(type), data: checked(type, year, data) }
    hash = hashOf(hash, event)
    return { ...event, hash }
  })
}

/** A stored event in today's schema. */
export function decode(run: string, { seq, year, type, version, data, hash }: StoredEvent): RecordedEvent {
  if (!Object.hasOwn(EVENT_SCHEMAS, type) || version > versionOf(type as EventType)) {
    throw new OperationError(`event ${seq} (${type}, version ${version}) needs a newer release of cliquet`)
  }
  const steps = UPCASTS[type as EventType]?.slice(version - 1) ?? []
  const current = steps.reduce((older, step) => step(older), data)
  return { run, seq, year, type, version, data: checked(type as EventType, year, current), hash } as RecordedEvent
}

export interface ChainFault {
  seq: number
  year: number | null
  message: string
}

export function hashHolds(previousHash: string, event: StoredEvent): boolean {
  try {
    return hashOf(previousHash, event) === event.hash
  } catch (error) {
    // jsonb can hold a number too large for a double, which has no canonical form.
    if (error instanceof RangeError) return false
    throw error
  }
}

/** The first break in a run's events, which must end at `head`. */
export function chainFault(events: readonly StoredEvent[], head: Head): ChainFault | undefined {
  let last = NO_EVENTS
  for (const event of events) {
    const { seq, year, type } = event
    if (seq > last.seq + 1) return { seq: last.seq + 1, year, message: `event ${last.seq + 1} is missing` }
    if (seq <= last.seq || !hashHolds(last.hash, event)) {
      return { seq, year, message: `event ${seq} (${type}, ${year}) does not match its hash: it was altered or moved` }
    }
    last = event
  }
  if (head.seq === last.seq && head.hash === last.hash) return undefined
  const year = events.at(-1)?.year ?? null
  return head.seq === last.seq
    ? { seq: last.seq, year, message: `the last event's hash is not the recorded head hash, ${head.hash}` }
    : {
        seq: Math.min(head.seq, last.seq) + 1,
        year,
        message: `there are ${last.seq} events, but ${head.seq} were recorded`,
      }
}
