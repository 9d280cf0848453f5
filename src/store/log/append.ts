import { InputError, OperationError } from '../../common/errors.js'
import type { Labels } from '../../common/labels.js'
import { at } from '../../common/numbers.js'
import type { PortfolioEvent } from '../../portfolio/events.js'
import { ensembleHolding } from '../ensembles/registry.js'
import type { RecordedEvent, RunLinks } from '../store.js'
import type { Db } from '../tables.js'
import { chain, decode, NO_EVENTS } from './chain.js'
import { findRun, getRun, headOf, readChain } from './read.js'
import { brokenYears } from './whole-years.js'
import { write } from './write.js'

async function hashAt(db: Db, run: string, seq: number): Promise<string | undefined> {
  const query = db.selectFrom('events').select('hash').where('run', '=', run).where('seq', '=', seq)
  return (await query.executeTakeFirst())?.hash
}

function refusal(run: string, reason: string): OperationError {
  return new OperationError(`cannot append to run ${JSON.stringify(run)}: ${reason}`)
}

/** `Store.append`. `db` may be a transaction, so that other rows can be committed with the events. */
export async function append(
  db: Db,
  run: string,
  expectedVersion: number,
  events: readonly PortfolioEvent[],
  links: RunLinks = {},
): Promise<RecordedEvent[]> {
  if (events.length === 0) return []
  const info = expectedVersion === 0 ? undefined : await findRun(db, run)
  if (info?.ensemble) {
    const why = 'whose histories must cover the same years; fork it to go on'
    throw new InputError(`${JSON.stringify(run)} belongs to the ensemble ${JSON.stringify(info.ensemble)}, ${why}`)
  }
  // An ensemble may have taken the name while the first year was played.
  if (expectedVersion === 0 && links.ensemble === undefined && (await ensembleHolding(db, run))) {
    throw refusal(run, 'an ensemble holds that name')
  }
  const atHead = expectedVersion === (info?.events ?? 0)
  const hash = atHead ? (info ? headOf(info) : NO_EVENTS).hash : await hashAt(db, run, expectedVersion)
  if (hash === undefined) {
    throw refusal(run, info ? `it has ${info.events} events, not ${expectedVersion}` : 'it is no longer in the store')
  }
  const after = { seq: expectedVersion, hash }
  const stored = chain(after, events)
  if (atHead) {
    const reason =
      info && info.status !== 'open' ? `it has ${info.status}` : brokenYears(events, info && info.lastYear + 1)
    if (reason !== undefined) throw refusal(run, reason)
  }
  const last = at(stored, -1)
  const written = atHead && (await write(db, { ...links, run, after }, stored))
  // A hash covers all that came before it, so one comparison shows whether the rival wrote the very same.
  if (!written && (await hashAt(db, run, last.seq)) !== last.hash) {
    throw refusal(run, `another writer has recorded a different year ${at(events, 0).year}, or removed the run`)
  }
  return stored.map((event) => decode(run, event))
}

/** `Store.fork`. The copy is the fork's own, so that removing the parent cannot break it. */
export async function fork(
  db: Db,
  parent: string,
  year: number,
  run: string,
  next: readonly PortfolioEvent[],
  labels?: Labels,
): Promise<RecordedEvent[]> {
  const holder = await ensembleHolding(db, run)
  if (holder !== undefined)
    throw new InputError(`the ensemble ${JSON.stringify(holder)} holds that name; choose another`)
  const shared = await readChain(db, await getRun(db, parent), year - 1)
  const stored = [...shared, ...chain(shared.at(-1) ?? NO_EVENTS, next)]
  const events = stored.map((event) => decode(run, event))
  const reason = brokenYears(events, undefined)
  if (reason !== undefined) throw new OperationError(`cannot fork ${JSON.stringify(parent)} in ${year}: ${reason}`)
  if (await write(db, { run, after: NO_EVENTS, forkedFrom: parent, labels }, stored)) return events
  throw new InputError(`there is already a run ${JSON.stringify(run)}; choose another name`)
}
