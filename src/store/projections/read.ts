import { type RawBuilder, sql } from 'kysely'
import { CAUSES, type Cause } from '../../common/causes.js'
import { cohortParty, compareKinds, rosterOf } from '../../common/parties.js'
import type { Store } from '../store.js'
import type { Db } from '../tables.js'
import {
  type ColumnKind,
  columnsOf,
  PROJECTION_NAMES,
  type Projections,
  type Row,
  TABLE_NAMES,
  type TableName,
} from '../tables.js'

export type { ColumnKind, ProjectionName, Projections, Row, TableName } from '../tables.js'
export { PROJECTION_NAMES, TABLE_NAMES } from '../tables.js'

export interface TableDescription {
  name: TableName
  comment: string
  /** Without `run`, as in the rows. */
  columns: { name: string; kind: ColumnKind; comment: string }[]
}

export interface FlowQuery {
  /** What to keep apart besides payer and receiver. */
  by?: readonly ('year' | 'cause')[] | undefined
  year?: number | undefined
  cause?: Cause | undefined
  /** Only what this party pays or receives. */
  cohort?: string | undefined
}

/** `year` and `cause` are there if `by` names them. */
export type Flow = Omit<Row<'transfer_flows'>, 'year' | 'cause'> & { year?: number; cause?: Cause }

type Cells = Record<string, unknown>

/** Each party's place: by kind, with cohorts in joining order and then those that never joined by name. */
async function partyOrder(db: Db, run: string): Promise<(a: string, b: string) => number> {
  const query = db.selectFrom('cohorts').select('cohort').where('run', '=', run).orderBy('joins').orderBy('join_order')
  const places = new Map((await query.execute()).map(({ cohort }, index) => [cohort, index]))
  // Only a cohort has a stake, and one that never joined is found nowhere else.
  const valued = db
    .selectFrom('valuations')
    .select('party')
    .distinct()
    .where('run', '=', run)
    .where('stake', 'is not', null)
  const roster = rosterOf([...places.keys(), ...(await valued.execute()).map(({ party }) => party)].map(cohortParty))
  const place = (party: string): number => places.get(party) ?? places.size
  return (a, b) =>
    compareKinds(roster(a), roster(b)) || place(a) - place(b) || a.localeCompare(b, 'en', { numeric: true })
}

function inOrder<Sorted extends Cells>(rows: Sorted[], byParty: (a: string, b: string) => number): Sorted[] {
  const causeOf = (row: Cells): number => CAUSES.indexOf(row.cause as Cause)
  const partyOf = (row: Cells): string => String(row.cohort ?? row.party ?? row.payer)
  return rows.sort(
    (a, b) =>
      Number(a.year ?? 0) - Number(b.year ?? 0) ||
      causeOf(a) - causeOf(b) ||
      byParty(partyOf(a), partyOf(b)) ||
      byParty(String(a.receiver), String(b.receiver)),
  )
}

/** In no order. */
export async function selectRows<Name extends TableName>(db: Db, run: string, table: Name): Promise<Row<Name>[]> {
  const columns = sql.join(columnsOf(table).map(({ name }) => sql.id(name)))
  return (await sql<Row<Name>>`select ${columns} from ${sql.id(table)} where run = ${run}`.execute(db)).rows
}

/** Work that sees the store as it was at one moment, whatever others append meanwhile. */
export function inSnapshot<Result>(db: Db, work: (snapshot: Db) => Promise<Result>): Promise<Result> {
  return db.transaction().setIsolationLevel('repeatable read').setAccessMode('read only').execute(work)
}

/** Every table of one run but `transfer_flows`, as of one moment: by year, then cause, then party in joining order. */
export async function readProjections(store: Store, run: string): Promise<Projections> {
  return inSnapshot((await store.database()).db, async (db) => {
    const byParty = await partyOrder(db, run)
    const tables: Record<string, Cells[]> = {}
    for (const table of PROJECTION_NAMES) tables[table] = inOrder<Cells>(await selectRows(db, run, table), byParty)
    return tables as Projections
  })
}

/** Who paid whom in one run, summed. Payments in the two directions are not set off. */
export async function readFlows(store: Store, run: string, query: FlowQuery = {}): Promise<Flow[]> {
  const { db } = await store.database()
  const { by = [], year, cause, cohort } = query
  const keys = sql.join([...by, 'payer', 'receiver'].map((key) => sql.id(key)))
  const conditions: RawBuilder<unknown>[] = [sql`run = ${run}`]
  if (year !== undefined) conditions.push(sql`year = ${year}`)
  if (cause !== undefined) conditions.push(sql`cause = ${cause}`)
  if (cohort !== undefined) conditions.push(sql`${cohort} in (payer, receiver)`)
  // Summed in a fixed order, so that the last bit does not depend on the database's plan.
  const { rows } = await sql<Flow>`
    select ${keys}, sum(amount order by year, cause) as amount,
      sum(amount_at_start order by year, cause) as amount_at_start,
      sum(present_value order by year, cause) as present_value
    from transfer_flows where ${sql.join(conditions, sql` and `)} group by ${keys}`.execute(db)
  return inOrder(rows, await partyOrder(db, run))
}

/** The tables and views of one run's rows, with the comments that the database holds. */
export async function describeTables(store: Store): Promise<TableDescription[]> {
  const { rows } = await sql<{ key: string; comment: string }>`
    select concat_ws('.', objoid::regclass, attname) as key, description as comment
    from pg_description left join pg_attribute on attrelid = objoid and attnum = objsubid
    where classoid = 'pg_class'::regclass and objoid = any(${TABLE_NAMES}::text[]::regclass[])`.execute(
    (await store.database()).db,
  )
  const comments = new Map(rows.map(({ key, comment }) => [key, comment]))
  return TABLE_NAMES.map((name) => ({
    name,
    comment: comments.get(name) ?? '',
    columns: columnsOf(name).map((column) => ({ ...column, comment: comments.get(`${name}.${column.name}`) ?? '' })),
  }))
}
