import { type RawBuilder, sql } from 'kysely'
import { at } from '../../common/numbers.js'
import { LABELS_OF_RUN, storedLabels } from '../labels.js'
import { foldYears, projectYears, summarise } from '../projections/project.js'
import type { Folded, FoldedYear } from '../projections/projection.js'
import type { RecordedEvent, RunLinks } from '../store.js'
import type { Db } from '../tables.js'
import {
  type ColumnKind,
  columnsOf,
  PROJECTION_NAMES,
  PROJECTIONS,
  type ProjectionName,
  type StoredEvent,
} from '../tables.js'
import { decode, type Head } from './chain.js'
import { rememberState, stateAt } from './states.js'
import { splitYears } from './whole-years.js'

export interface Writing extends RunLinks {
  run: string
  /** Where the log must end for the write to go ahead. */
  after: Head
  /** Kept by an import; otherwise the database's clock sets it. */
  createdAt?: string | undefined
}

/** Bounds the size of one statement. An ordinary history has fewer cohort rows, and needs only one. */
const COHORT_ROWS_PER_STATEMENT = 10_000

const SQL_TYPES: Partial<Record<ColumnKind, string>> = {
  text: 'text',
  boolean: 'boolean',
  year: 'integer',
  count: 'integer',
}

/** Whole years, in groups small enough for one statement. */
export function inBatches<Event extends { year: number; data: unknown }>(events: readonly Event[]): Event[][] {
  const batches: Event[][] = []
  let rows = Number.POSITIVE_INFINITY
  for (const year of splitYears(events)) {
    if (rows > COHORT_ROWS_PER_STATEMENT) {
      batches.push([])
      rows = 0
    }
    at(batches, -1).push(...year)
    for (const { data } of year) rows += (data as { cohorts?: unknown[] }).cohorts?.length ?? 1
  }
  return batches
}

function insertRows(table: ProjectionName, rows: Record<string, unknown>[]): RawBuilder<unknown> {
  const columns = columnsOf(table)
  const arrays = columns.map(
    ({ name, kind }) => sql`${rows.map((row) => row[name])}::${sql.raw(SQL_TYPES[kind] ?? 'double precision')}[]`,
  )
  const names = sql.join(columns.map(({ name }) => sql.id(name)))
  const values = columns.map(({ name }) =>
    name === 'cohort_group' ? sql`head.labels -> 'groups' ->> added.cohort` : sql.id('added', name),
  )
  return sql`${sql.id(`new_${table}`)} as (
    insert into ${sql.id(table)} (run, ${names})
    select head.run, ${sql.join(values)} from head, unnest(${sql.join(arrays)}) added (${names}))`
}

/** Clauses for a `with` that add the years' projections to the run in `head`, which also gives its labels. */
export function insertProjections(years: readonly FoldedYear[]): RawBuilder<unknown>[] {
  const rows = projectYears(years)
  // The clauses of one statement do not see each other's rows, so only the old ones are deleted.
  const deleteOld = (table: ProjectionName): RawBuilder<unknown> =>
    sql`${sql.id(`old_${table}`)} as (delete from ${sql.id(table)} where run = (select run from head))`
  return PROJECTION_NAMES.filter((table) => rows[table].length > 0).flatMap((table) => [
    ...(PROJECTIONS[table].replaces ? [deleteOld(table)] : []),
    insertRows(table, rows[table]),
  ])
}

function insertEvents(stored: readonly StoredEvent[]): RawBuilder<unknown> {
  return sql`new_events as (
    insert into events (run, seq, year, type, version, data, hash)
    select head.run, added.* from head, jsonb_to_recordset(${JSON.stringify(stored)}::jsonb)
      as added (seq integer, year integer, type text, version integer, data jsonb, hash text))`
}

/** The run's row is the lock: a rival waits for it, then finds another head there and gets no row. */
function moveHead(db: Db, writing: Writing, events: readonly RecordedEvent[]): RawBuilder<unknown> {
  const { run, after, forkedFrom = null, ensemble = null, createdAt } = writing
  const { scenario, ...summary } = summarise(events)
  const last = at(events, -1)
  const changes = {
    ...summary,
    ...(scenario === undefined ? {} : { scenario: JSON.stringify(scenario) }),
    head_hash: last.hash,
    event_count: last.seq,
  }
  const labels = LABELS_OF_RUN.as('labels')
  if (after.seq > 0) {
    const update = db.updateTable('runs').set(changes).where('run', '=', run).where('head_hash', '=', after.hash)
    return sql`head as (${update.returning(['run', labels])})`
  }
  const origin = { run, forked_from: forkedFrom, ensemble, ...(createdAt ? { created_at: new Date(createdAt) } : {}) }
  const insert = db
    .insertInto('runs')
    .values({ ...(changes as Required<typeof changes>), ...origin, labels: storedLabels(writing.labels) })
  return sql`head as (${insert.onConflict((conflict) => conflict.doNothing()).returning(['run', labels])})`
}

/**
 * Writes chained events with their projections, all or nothing, and as one statement unless they are very many.
 * It returns false, having written nothing, if the log does not end at `after`.
 */
export async function write(db: Db, writing: Writing, stored: readonly StoredEvent[]): Promise<boolean> {
  const batches = inBatches(stored)
  async function writeAll(target: Db): Promise<boolean> {
    let { after } = writing
    let state: Folded | undefined
    if (after.seq > 0) {
      state = await stateAt(target, writing.run, after)
      if (state === undefined) return false
    }
    for (const batch of batches) {
      const events = batch.map((event) => decode(writing.run, event))
      const years = foldYears(events, state)
      const clauses = [
        moveHead(target, { ...writing, after }, events),
        insertEvents(batch),
        ...insertProjections(years),
      ]
      const { rows } = await sql`with ${sql.join(clauses)} select run from head`.execute(target)
      // Only the first batch can lose, since it takes the lock.
      if (rows.length === 0) return false
      after = at(batch, -1)
      state = at(years, -1)
    }
    if (state) rememberState(after, state)
    return true
  }
  return batches.length === 1 || db.isTransaction ? writeAll(db) : db.transaction().execute(writeAll)
}
