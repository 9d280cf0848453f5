import type pg from 'pg'
import { InputError, OperationError } from '../common/errors.js'
import type { Database } from './database.js'
import { explainFailure, isFatal } from './failures.js'
import { parserOf } from './query-values.js'

export interface QueryResult {
  /** Made unique: a second `year` becomes `year_2`. */
  columns: string[]
  rows: Record<string, unknown>[]
}

export const DEFAULT_TIMEOUT_SECONDS = 60
const MAX_TIMEOUT_SECONDS = 86_400
const MOST_ROWS_PER_FETCH = 10_000
const BYTES_PER_FETCH = 8_000_000
const MAX_ROWS = 1_000_000
const MAX_BYTES = 200_000_000
const TOO_MUCH = 'the query gives more than 1,000,000 rows or 200 MB; filter or sum them'

const CURSOR = 'declare answer no scroll cursor for '
const ONLY_READS = 'sql only reads: give one SELECT, WITH, VALUES, TABLE, EXPLAIN or SHOW statement'
/** It finds no word after a nested comment, and such a query goes through the cursor. */
const FIRST_WORD = /^(?:\s|\(|--[^\n\r]*(?:[\n\r]|$)|\/\*(?:[^*/]|\*(?!\/)|\/(?!\*))*\*\/)*([a-z]*)/i
const WRITES =
  /^(insert|update|delete|merge|truncate|create|alter|drop|grant|revoke|comment|copy|do|call|set|reset|begin|start|commit|end|rollback|abort|vacuum|analy[sz]e|reindex|cluster|lock|refresh|prepare|execute|declare|discard|checkpoint|listen|notify|load)$/

function uniqueNames(names: string[]): string[] {
  const taken = new Set<string>()
  return names.map((name) => {
    let unique = name
    for (let copy = 2; taken.has(unique) || (unique !== name && names.includes(unique)); copy++) {
      unique = `${name}_${copy}`
    }
    taken.add(unique)
    return unique
  })
}

interface Budget {
  deadline: number
  /** Received so far. */
  bytes: number
}

async function fetchRows(client: pg.PoolClient, query: string, prefix: string, budget: Budget): Promise<QueryResult> {
  const { deadline } = budget
  async function send(text: string): Promise<pg.QueryArrayResult> {
    await client.query(`set local statement_timeout = ${Math.max(1, Math.ceil(deadline - performance.now()))}`)
    // The extended protocol takes one statement only, and a cursor takes nothing but a query that reads.
    return client.query({
      text,
      rowMode: 'array',
      types: { getTypeParser: parserOf },
      queryMode: 'extended',
    } as pg.QueryArrayConfig)
  }
  // The database makes all the rows of a fetch before it sends any, so the count starts low and follows their size.
  let count = 1
  const more = (): Promise<pg.QueryArrayResult> => send(`fetch ${count} from answer`)
  let batch = await send(prefix + query)
  if (prefix === CURSOR) batch = await more()
  const columns = uniqueNames(batch.fields.map(({ name }) => name))
  const rows: QueryResult['rows'] = []
  for (let counted = 0; ; batch = await more()) {
    for (const row of batch.rows) rows.push(Object.fromEntries(columns.map((name, index) => [name, row[index]])))
    if (rows.length > MAX_ROWS) throw new OperationError(TOO_MUCH)
    if (prefix !== CURSOR || batch.rows.length < count) return { columns, rows }
    const fitting = Math.ceil((BYTES_PER_FETCH * count) / (budget.bytes - counted))
    ;[count, counted] = [Math.min(4 * count, fitting, MOST_ROWS_PER_FETCH), budget.bytes]
  }
}

/** What the database found wrong with the query, with its place. */
function mistake({ code, message, hint, position }: pg.DatabaseError, query: string, prefix: string): InputError {
  if (code === '25006' || /multiple commands|DECLARE CURSOR|INTO is not allowed/.test(message)) {
    return new InputError(ONLY_READS)
  }
  const before = [...query].slice(0, Math.max(0, Number(position) - 1 - prefix.length)).join('')
  const lines = before.split('\n')
  const place = position ? `line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1} of the query: ` : ''
  return new InputError(`${place}${message}${hint ? `. ${hint}` : ''}`)
}

function checkQuery(query: string, seconds: number): string {
  if (!(seconds > 0 && seconds <= MAX_TIMEOUT_SECONDS)) {
    throw new InputError({ field: '--timeout', message: `must be above 0 and at most ${MAX_TIMEOUT_SECONDS} seconds` })
  }
  if (query.trim() === '') throw new InputError('the query is empty')
  if (query.includes('\0')) throw new InputError('the query holds a NUL character; save it as UTF-8')
  const word = FIRST_WORD.exec(query)?.[1]?.toLowerCase() ?? ''
  // This only words the refusal: the cursor and the read-only transaction are what enforce it.
  if (WRITES.test(word)) throw new InputError(ONLY_READS)
  return word === 'explain' || word === 'show' ? '' : CURSOR
}

/** Runs a user's query in a read-only transaction that is always rolled back. */
export async function readOnlyQuery(database: Database, query: string, seconds: number): Promise<QueryResult> {
  const prefix = checkQuery(query, seconds)
  const milliseconds = Math.ceil(seconds * 1000)
  const client = await database.connect()
  let [timedOut, broken] = [false, false]
  let timer: NodeJS.Timeout | undefined
  const budget = { deadline: 0, bytes: 0 }
  // Counted on the connection, since a single row may be too large.
  const { stream } = (client as unknown as pg.Client).connection
  function count({ length }: Buffer): void {
    budget.bytes += length
    if (budget.bytes > MAX_BYTES) stream.destroy()
  }
  try {
    // The select fixes the transaction's mode, and drops a superuser's rights to files and other sessions.
    await client.query(`begin read only; set local cursor_tuple_fraction = 1;
      select set_config('role', 'pg_read_all_data', true) from pg_roles where rolname = current_user and rolsuper`)
    timer = setTimeout(() => {
      timedOut = database.interrupt !== undefined
      database.interrupt?.()
    }, milliseconds)
    budget.deadline = performance.now() + milliseconds
    stream.prependListener('data', count)
    database.capMemory?.(true)
    return await fetchRows(client, query, prefix, budget)
  } catch (error) {
    if (error instanceof OperationError) throw error
    broken = isFatal(error)
    if (budget.bytes > MAX_BYTES) throw new OperationError(TOO_MUCH)
    const { code = '' } = error as pg.DatabaseError
    if (timedOut || code === '57014') {
      throw new OperationError(`the query was stopped after ${seconds} s; --timeout SECONDS allows more`)
    }
    if (code === '53200')
      throw new OperationError('the query needs more memory than it may have; filter or sum its rows')
    if (broken || /^(53|58|XX)/.test(code)) throw explainFailure(error, database, 'working')
    throw mistake(error as pg.DatabaseError, query, prefix)
  } finally {
    clearTimeout(timer)
    stream.off('data', count)
    database.capMemory?.(false)
    broken ||= stream.destroyed
    if (!broken) await client.query('rollback; select pg_advisory_unlock_all()').catch(() => (broken = true))
    client.release(broken)
  }
}
