// Two ensembles with one seed meet the same draws, history for history. Their difference is then far better known than
// their own standard errors suggest.

import { type RawBuilder, sql } from 'kysely'
import type { Generations, GroupingOptions } from '../../common/generations.js'
import { canonicalJson } from '../../common/hash.js'
import { at } from '../../common/numbers.js'
import type { Scenario } from '../../scenario/schema.js'
import { sourceOf } from '../../scenario/sets/sources.js'
import { inSnapshot } from '../projections/read.js'
import type { Store } from '../store.js'
import type { Db } from '../tables.js'
import { selectGenerations, transferOrder, transfersBy } from './grouping.js'
import { PART } from './present-values.js'
import { type EnsembleInfo, HISTORY_NUMBER } from './registry.js'
import { type EnsembleResults, selectResults } from './results.js'
import { type Scores, selectScores } from './scores.js'

export interface Pairs {
  /** The history numbers that both have recorded; 0 unless they meet the same draws, and there are at least two. */
  count: number
  /** What these add to the variance of B's mean less A's: under `total PARTY`, `decided PARTY`, `rest PARTY` or `defaults`. */
  variances: Map<string, number>
}

/** Why the histories of two scenarios do not meet the same draws. Null if they do. */
export function whyUnpaired(a: Scenario, b: Scenario): string | null {
  if (a.seed !== b.seed) return `their seeds differ (${a.seed} and ${b.seed}), so they meet other draws`
  if (a.start !== b.start)
    return `they start in ${a.start} and ${b.start}, so the same year of the book meets other draws`
  const [ours, theirs] = [a, b].map((scenario) => canonicalJson(sourceOf(scenario) ?? null))
  return ours === theirs ? null : 'their histories come from different sets or starts'
}

function membersOf({ ensemble }: EnsembleInfo): RawBuilder<unknown> {
  return sql`select ${HISTORY_NUMBER} as history from runs where ensemble = ${ensemble}`
}

async function selectPairs(db: Db, a: EnsembleResults, b: EnsembleResults, generations: Generations): Promise<Pairs> {
  const shared = sql`${membersOf(a)} intersect ${membersOf(b)}`
  const counted = await sql<{ count: number }>`select count(*)::integer from (${shared}) shared`.execute(db)
  const { count } = at(counted.rows, 0)
  if (whyUnpaired(a.scenario, b.scenario) || count < 2) return { count: 0, variances: new Map() }
  const terms = ({ ensemble, recorded }: EnsembleInfo, sign: number): RawBuilder<unknown> => {
    const [run, weight] = [sql`${`${ensemble}/`}::text || history`, sql`${sign / recorded}::numeric`]
    const [transfers, order] = [sql`${transfersBy(generations)} where run = ${run}`, transferOrder(generations)]
    return sql`select 'total ' || party as key, sum(amount_at_start order by ${order})::numeric * ${weight} as term
      from ${transfers} group by party
      union all select ${PART} || ' ' || party, sum(present_value order by ${order})::numeric * ${weight}
      from ${transfers} group by 1
      union all select 'defaults', (status = 'defaulted')::integer * ${weight} from runs where run = ${run}`
  }
  const { rows } = await sql<{ key: string; variance: number }>`
    select key, ((${count} * sum(gap * gap) - sum(gap) * sum(gap)) / ${count - 1})::float8 as variance
    from (${shared}) shared cross join lateral (
      select key, sum(term) as gap from (${terms(b, 1)} union all ${terms(a, -1)}) terms group by key) gaps
    group by key`.execute(db)
  return { count, variances: new Map(rows.map(({ key, variance }) => [key, variance])) }
}

export interface Scored {
  results: EnsembleResults
  scores: Scores[]
}

async function selectScored(db: Db, names: readonly string[], generations: Generations): Promise<Scored[]> {
  const all: Scored[] = []
  for (const name of names) {
    all.push({ results: await selectResults(db, name, generations), scores: await selectScores(db, name, generations) })
  }
  return all
}

/** Any number of ensembles as of one moment, with one grouping. */
export async function readScored(
  store: Store,
  names: readonly string[],
  by?: GroupingOptions['by'],
): Promise<Scored[]> {
  return inSnapshot((await store.database()).db, async (db) =>
    selectScored(db, names, await selectGenerations(db, [...names], by)),
  )
}

/** Both ensembles as of one moment. */
export async function readEnsemblePair(
  store: Store,
  first: string,
  second: string,
  by?: GroupingOptions['by'],
): Promise<{ a: EnsembleResults; b: EnsembleResults; pairs: Pairs; scored: Scored[] }> {
  return inSnapshot((await store.database()).db, async (db) => {
    const generations = await selectGenerations(db, [first, second], by)
    const scored = await selectScored(db, [first, second], generations)
    const [a, b] = [at(scored, 0).results, at(scored, 1).results]
    return { a, b, pairs: await selectPairs(db, a, b, generations), scored }
  })
}
