// Two ensembles with one seed meet the same draws, history for history. Their difference is then far better known than
// their own standard errors suggest.

import { type RawBuilder, sql } from 'kysely'
import type { Generations, GroupingOptions } from '../../common/generations.js'
import { canonicalJson } from '../../common/hash.js'
import { at } from '../../common/numbers.js'
import { sourceOf } from '../../scenario/sets/sources.js'
import { inSnapshot } from '../projections/read.js'
import type { Store } from '../store.js'
import type { Db } from '../tables.js'
import { selectGenerations, transferOrder, transfersBy } from './grouping.js'
import { type EnsembleInfo, HISTORY_NUMBER } from './registry.js'
import { type EnsembleResults, selectResults } from './results.js'

export interface Pairs {
  /** The history numbers that both have recorded; 0 unless the seeds and any set or starts are the same, and there are at least two. */
  count: number
  /** What these add to the variance of B's mean less A's: by party for its total transfer, under null for defaults. */
  variances: Map<string | null, number>
}

function membersOf({ ensemble }: EnsembleInfo): RawBuilder<unknown> {
  return sql`select ${HISTORY_NUMBER} as history from runs where ensemble = ${ensemble}`
}

async function selectPairs(db: Db, a: EnsembleResults, b: EnsembleResults, generations: Generations): Promise<Pairs> {
  const shared = sql`${membersOf(a)} intersect ${membersOf(b)}`
  const counted = await sql<{ count: number }>`select count(*)::integer from (${shared}) shared`.execute(db)
  const { count } = at(counted.rows, 0)
  const [ours, theirs] = [a, b].map(({ scenario }) => canonicalJson(sourceOf(scenario) ?? null))
  if (a.seed !== b.seed || ours !== theirs || count < 2) return { count: 0, variances: new Map() }
  const terms = ({ ensemble, recorded }: EnsembleInfo, sign: number): RawBuilder<unknown> => {
    const [run, weight] = [sql`${`${ensemble}/`}::text || history`, sql`${sign / recorded}::numeric`]
    return sql`select party, sum(amount_at_start order by ${transferOrder(generations)})::numeric * ${weight} as term
      from ${transfersBy(generations)} where run = ${run} group by party
      union all select null, (status = 'defaulted')::integer * ${weight} from runs where run = ${run}`
  }
  const { rows } = await sql<{ party: string | null; variance: number }>`
    select party, ((${count} * sum(gap * gap) - sum(gap) * sum(gap)) / ${count - 1})::float8 as variance
    from (${shared}) shared cross join lateral (
      select party, sum(term) as gap from (${terms(b, 1)} union all ${terms(a, -1)}) terms group by party) gaps
    group by party`.execute(db)
  return { count, variances: new Map(rows.map(({ party, variance }) => [party, variance])) }
}

/** Both ensembles as of one moment. */
export async function readEnsemblePair(
  store: Store,
  first: string,
  second: string,
  by?: GroupingOptions['by'],
): Promise<{ a: EnsembleResults; b: EnsembleResults; pairs: Pairs }> {
  return inSnapshot((await store.database()).db, async (db) => {
    const generations = await selectGenerations(db, [first, second], by)
    const [a, b] = [await selectResults(db, first, generations), await selectResults(db, second, generations)]
    return { a, b, pairs: await selectPairs(db, a, b, generations) }
  })
}
