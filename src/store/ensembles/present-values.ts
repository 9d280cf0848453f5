// What can be averaged over histories: transfers discounted at cash, and each generation's realised return.
import { type RawBuilder, sql } from 'kysely'
import { CAUSES, type Cause, causesIn } from '../../common/causes.js'
import type { Generations } from '../../common/generations.js'
import type { Db } from '../tables.js'
import type { MeanOutcome, Part, PresentSpread, PresentValues } from './figures.js'
import { generationOf, meanOf, QUANTILES, transferOrder, transfersBy } from './grouping.js'

/** Of a row in `transfers`. */
export const PART: RawBuilder<Part> = sql`case when cause in (${sql.join(causesIn('decided').map(sql.lit))})
  then 'decided' else 'rest' end`

const NONE: PresentSpread = {
  ...{ histories: 0, mean: { value: 0, se: null } },
  ...{ p05: 0, p25: 0, p50: 0, p75: 0, p95: 0, lossFrequency: 0 },
}

/** Gives each party's. A history without a transfer counts as 0. */
export async function selectPresentValues(
  db: Db,
  name: string,
  generations: Generations,
): Promise<(party: string) => PresentValues> {
  const { rows } = await sql<PresentSpread & { party: string; key: Cause | Part | 'total' }>`
    with members as materialized (select run from runs where ensemble = ${name}),
    sums as materialized (
      select own.* from members cross join lateral (
        select party, coalesce(cause, part, 'total') as key,
          sum(present_value order by ${transferOrder(generations)}) as value
        from (select *, ${PART} as part from ${transfersBy(generations)} where transfers.run = members.run) moved
        group by party, rollup (part, cause)) own),
    padded as (
      select party, key, value from sums
      union all
      select party, key, 0 from (select party, key, count(*) from sums group by party, key) found,
        generate_series(found.count + 1, (select count(*) from members)))
    select party, key, count(*)::integer as histories, ${meanOf('value')} as mean, ${QUANTILES},
      (count(*) filter (where value < 0))::float8 / count(*) as "lossFrequency"
    from padded group by party, key`.execute(db)
  const found = new Map(rows.map(({ party, key, ...spread }) => [`${key} ${party}`, spread]))
  return (party) => {
    const total = found.get(`total ${party}`) ?? NONE
    const { histories } = total
    const part = (key: Part): PresentSpread =>
      found.get(`${key} ${party}`) ?? { ...NONE, histories, mean: { value: 0, se: histories > 1 ? 0 : null } }
    const causes = CAUSES.map((cause) => [cause, found.get(`${cause} ${party}`)]).filter(([, spread]) => spread)
    return { decided: part('decided'), rest: part('rest'), total, causes: Object.fromEntries(causes) }
  }
}

/** Over rows of `outcomes`: the mean of a return, weighted by stake, over the cohorts that have one. */
export function byStake(column: 'irr' | 'fund_irr'): RawBuilder<number | null> {
  const counted = sql`filter (where ${sql.id(column)} is not null and stake > 0)`
  return sql`sum(stake * ${sql.id(column)} order by party) ${counted} / sum(stake order by party) ${counted}`
}

/** Gives each party's, over the histories in which it took part. */
export async function selectOutcomes(
  db: Db,
  name: string,
  generations: Generations,
): Promise<(party: string) => MeanOutcome> {
  const { rows } = await sql<MeanOutcome & { party: string }>`
    select generation as party, avg(stake::numeric)::float8 as stake, count(irr)::integer as ended,
      ${meanOf('irr')} as irr, ${meanOf('fund_irr')} as "fundIrr"
    from runs cross join lateral (
      select coalesce(${generationOf(generations)}, party) as generation, sum(stake order by party) as stake,
        ${byStake('irr')} as irr, ${byStake('fund_irr')} as fund_irr
      from outcomes where outcomes.run = runs.run group by 1) own
    where ensemble = ${name} group by generation`.execute(db)
  const found = new Map(rows.map(({ party, ...outcome }) => [party, outcome]))
  return (party) => found.get(party) ?? { stake: 0, ended: 0, irr: null, fundIrr: null }
}
