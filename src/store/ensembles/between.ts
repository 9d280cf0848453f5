// What passed between two parties, in present values, averaged over an ensemble's histories.
import { sql } from 'kysely'
import type { Cause } from '../../common/causes.js'
import { at } from '../../common/numbers.js'
import type { Db } from '../tables.js'
import type { Mean, Part } from './figures.js'
import { meanOf } from './grouping.js'
import { PART } from './present-values.js'

/** From the first names to the second, by the audit's convention. A cause or part that moved nothing is left out. */
export async function selectMeanFlows(
  db: Db,
  name: string,
  from: readonly string[],
  to: readonly string[],
): Promise<Map<Cause | Part, Mean>> {
  const [paid, got] = [sql`greatest(-present_value, 0)`, sql`coalesce(gain_share, 0)`]
  const [ours, theirs] = [from, to].map((names) => sql`filter (where party = any (${names}::text[]))`)
  const { rows } = await sql<{ key: Cause | Part; mean: Mean }>`
    with members as materialized (select run from runs where ensemble = ${name}),
    sums as materialized (
      select own.* from members cross join lateral (
        select coalesce(cause, part) as key, sum(flow order by year, cause) as value from (
          select year, cause, ${PART} as part,
            sum(${paid} order by party) ${ours} * sum(${got} order by party) ${theirs}
              - sum(${paid} order by party) ${theirs} * sum(${got} order by party) ${ours} as flow
          from transfers where transfers.run = members.run group by year, cause) flows
        where flow <> 0 group by part, rollup (cause)) own),
    padded as (
      select key, value from sums
      union all
      select key, 0 from (select key, count(*) from sums group by key) found,
        generate_series(found.count + 1, (select count(*) from members)))
    select key, ${meanOf('value')} as mean from padded group by key`.execute(db)
  return new Map(rows.map(({ key, mean }) => [key, mean]))
}

/** The mean present value of what the onboardings of these years did to these parties. */
export async function selectMeanOnboarding(
  db: Db,
  name: string,
  moments: readonly { party: string; year: number }[],
): Promise<Mean | null> {
  const [parties, years] = [moments.map(({ party }) => party), moments.map(({ year }) => year)]
  const { rows } = await sql<{ mean: Mean | null }>`
    select ${meanOf('value')} as mean from runs cross join lateral (
      select coalesce(sum(present_value order by year, party), 0) as value from transfers
      where run = runs.run and cause = 'onboarding'
        and (party, year) in (select * from unnest(${parties}::text[], ${years}::integer[]))) own
    where ensemble = ${name}`.execute(db)
  return at(rows, 0).mean
}
