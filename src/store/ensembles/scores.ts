// The figures by which rules are ranked, history by history.
import { type RawBuilder, sql } from 'kysely'
import type { Generations } from '../../common/generations.js'
import { at } from '../../common/numbers.js'
import { SHAREHOLDERS } from '../../common/parties.js'
import type { Db } from '../tables.js'
import type { Criterion, MeanUnevenness } from './figures.js'
import { generationOf, meanOf } from './grouping.js'
import { byStake, PART } from './present-values.js'
import { HISTORY_NUMBER } from './registry.js'

/** `irr` is null where no cohort ended. */
export type Scores = { history: number } & Record<Criterion, number | null>

/** What the view `unevenness` has for one row of `runs`, by generation. */
function unevennessBy(generations: Generations): RawBuilder<unknown> {
  const total = (term: string): RawBuilder<number> => sql.raw(`sum(${term} order by generation)`)
  const deviation = (amount: string): RawBuilder<number> => {
    const gap = `(${amount} / stake - mean_${amount})`
    return sql`case when count(*) < 2 then 0 else sqrt(${total(`stake * ${gap} * ${gap}`)} / ${total('stake')}) end`
  }
  return sql`(
    with gathered as materialized (
      select ${generationOf(generations)} as generation, sum(stake order by party) as stake,
        sum(transfer order by party) as transfer, sum(decided order by party) as decided
      from outcomes where outcomes.run = runs.run group by 1),
    staked as materialized (select * from gathered where generation is not null and stake > 0),
    means as materialized (
      select ${total('transfer')} / ${total('stake')} as mean_transfer,
        ${total('decided')} / ${total('stake')} as mean_decided from staked)
    select ${deviation('transfer')} as all_causes, ${deviation('decided')} as decided from staked, means) uneven`
}

/** Null while no history is recorded. */
export async function selectUnevenness(db: Db, name: string, generations: Generations): Promise<MeanUnevenness | null> {
  const { rows } = await sql<MeanUnevenness>`
    select ${meanOf('all_causes')} as "all", ${meanOf('decided')} as decided
    from runs cross join lateral ${unevennessBy(generations)} where ensemble = ${name}`.execute(db)
  return at(rows, 0).all === null ? null : at(rows, 0)
}

/** In the order of the histories' numbers. */
export async function selectScores(db: Db, name: string, generations: Generations): Promise<Scores[]> {
  const { rows } = await sql<Scores>`
    select ${HISTORY_NUMBER} as history, all_causes as unevenness, decided as "decidedUnevenness",
      (status = 'defaulted' or (select coalesce(max(injection), 0) from balance_sheets where run = runs.run) > 0)::integer
        as "defaultOrInjection",
      (select coalesce(sum(present_value order by year, cause), 0) from transfers
        where run = runs.run and party = ${SHAREHOLDERS} and ${PART} = 'decided') as "shareholdersDecided",
      (select ${byStake('irr')} from outcomes where run = runs.run) as irr
    from runs cross join lateral ${unevennessBy(generations)} where ensemble = ${name} order by 1`.execute(db)
  return rows
}
