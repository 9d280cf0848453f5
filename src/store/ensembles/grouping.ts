// An ensemble's transfers with its cohorts taken together. They are added up within each history, before any spread.
import { type RawBuilder, sql } from 'kysely'
import { type Generations, type GroupingOptions, generationsOf } from '../../common/generations.js'
import type { Labels } from '../../common/labels.js'
import { timelineOf } from '../../scenario/timeline.js'
import { selectLabels } from '../labels.js'
import type { Db } from '../tables.js'
import { selectDefinition } from './registry.js'

/** One grouping for all the ensembles named. A cohort goes by its year and group in the first that has it. */
export async function selectGenerations(db: Db, names: string[], by: GroupingOptions['by']): Promise<Generations> {
  const joiners = new Map<string, { name: string; joins: number }>()
  let groups: Labels['groups'] = {}
  for (const name of names) {
    const definition = await selectDefinition(db, name)
    if (definition === undefined) continue
    for (const offer of timelineOf(definition.scenario).offers)
      joiners.set(offer.name, joiners.get(offer.name) ?? offer)
    groups = { ...(await selectLabels(db, name)).groups, ...groups }
  }
  return generationsOf([...joiners.values()], { groups }, by)
}

/** The name of the generation that the column `party` counts under. Null for a party that holds no policies. */
export function generationOf({ list }: Generations): RawBuilder<string | null> {
  const names = Object.fromEntries(list.flatMap(({ name, cohorts }) => cohorts.map((each) => [each, name])))
  return sql`(${JSON.stringify(names)}::jsonb ->> party)`
}

/** The rows of `transfers`, with each cohort's generation as `party`. */
export function transfersBy(generations: Generations): RawBuilder<unknown> {
  if (generations.by === 'cohort') return sql`transfers`
  return sql`(select run, year, cause, amount_at_start, present_value, party as member,
    coalesce(${generationOf(generations)}, party) as party from transfers) transfers`
}

/** A column's `Mean`, or null if it has no value. Sums of numeric are exact, so the order of the rows changes nothing. */
export function meanOf(column: string): RawBuilder<unknown> {
  const value = sql`${sql.id(column)}::numeric`
  return sql`case when count(${value}) > 0 then json_build_object(
    'value', avg(${value})::float8, 'se', stddev_samp(${value})::float8 / sqrt(count(${value}))) end`
}

/** Of the column `value`. */
export const QUANTILES: RawBuilder<unknown> = sql.join(
  Object.entries({ p05: 0.05, p25: 0.25, p50: 0.5, p75: 0.75, p95: 0.95 }).map(
    ([column, share]) => sql`percentile_cont(${sql.lit(share)}) within group (order by value) as ${sql.id(column)}`,
  ),
)

/** The order in which a party's transfers are added up, so that the last bit does not depend on the database's plan. */
export function transferOrder({ by }: Generations): RawBuilder<unknown> {
  return by === 'cohort' ? sql`year, cause` : sql`year, cause, member`
}

/** What the view `ensemble_transfers` has for one ensemble, by generation. */
export function spreadsBy(name: string, generations: Generations): RawBuilder<unknown> {
  if (generations.by === 'cohort') return sql`(select * from ensemble_transfers where ensemble = ${name}) spreads`
  return sql`(
    with members as materialized (select run from runs where ensemble = ${name}),
    sums as materialized (
      select own.* from members cross join lateral (
        select party, coalesce(cause, 'total') as cause, sum(amount_at_start order by ${transferOrder(generations)}) as value
        from ${transfersBy(generations)} where transfers.run = members.run group by party, rollup (cause)) own),
    padded as (
      select party, cause, value, 1 as occurred from sums
      union all
      select party, cause, 0, 0 from (select party, cause, count(*) from sums group by party, cause) found,
        generate_series(found.count + 1, (select count(*) from members)))
    select party, cause, sum(occurred)::integer as occurred, count(*)::integer as histories,
      avg(value::numeric)::float8 as mean, stddev_samp(value::numeric)::float8 / sqrt(count(*)) as mean_se,
      ${QUANTILES}
    from padded group by party, cause) spreads`
}
