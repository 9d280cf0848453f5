// An ensemble's results, read from its views as of one moment. The rows read do not grow with the histories.

import { sql } from 'kysely'
import { CAUSES, type Cause } from '../../common/causes.js'
import { type Generations, type GroupingOptions, type Labelled, labelled } from '../../common/generations.js'
import { at, sumBy } from '../../common/numbers.js'
import { FUND_PARTIES } from '../../common/parties.js'
import type { InputFile } from '../../scenario/inline/input-file.js'
import type { Scenario } from '../../scenario/schema.js'
import { sourceOf } from '../../scenario/sets/sources.js'
import { timelineOf } from '../../scenario/timeline.js'
import { checkBeforeReading } from '../checks/ensemble.js'
import { selectLabels } from '../labels.js'
import { inSnapshot } from '../projections/read.js'
import type { Store } from '../store.js'
import type { Db } from '../tables.js'
import {
  type DefaultYear,
  type FanPoint,
  type Frequency,
  MEASURES,
  type MeanUnevenness,
  type Measure,
  type PartySpread,
  type RankedHistory,
  type Spread,
  type UnfairOnboardings,
} from './figures.js'
import { selectGenerations, spreadsBy } from './grouping.js'
import { getEnsemble } from './listing.js'
import { type EnsembleNotes, notesOn } from './notes.js'
import { selectOutcomes, selectPresentValues } from './present-values.js'
import {
  type EnsembleDefinition,
  type EnsembleInfo,
  type FailedHistory,
  headHashOf,
  selectDefinition,
} from './registry.js'
import { selectUnevenness } from './scores.js'
import { type SolvencySpread, selectSolvency } from './solvency.js'
import { type RollingStarts, selectStarts, withoutErrors } from './starts.js'

export type * from './figures.js'
export type { EnsembleNotes } from './notes.js'
export { type EnsembleInfo, type FailedHistory, findEnsemble } from './registry.js'

export interface EnsembleResults extends EnsembleInfo, Labelled {
  scenario: Scenario
  /** The files that were read, with their hashes. */
  inputs: InputFile[]
  /** SHA-256 of the histories' head hashes, joined in the order of their numbers. */
  headHash: string
  /** Over all years. Like `ranked`, it is null while no history is recorded. */
  defaultFrequency: Frequency | null
  defaultsByYear: DefaultYear[]
  /** The histories in which the shareholders had to pay in. Left out if there is none. */
  injected?: number
  /** By year, then in joining order. A measure that does not apply has no points. */
  fans: Record<Measure, FanPoint[]>
  /** With `solvency.record`, by year. */
  solvency?: SolvencySpread[]
  unfair: UnfairOnboardings
  /** The causes that occurred, in the order of the year. */
  causes: Cause[]
  /** The cohorts in joining order, then any estate, then the shareholders. */
  parties: PartySpread[]
  /** The means over the histories, by cohort or as `generations` says. Null while no history is recorded. */
  unevenness: MeanUnevenness | null
  ranked: { worst: RankedHistory; median: RankedHistory; best: RankedHistory } | null
  /** The first 100; `failed` counts all. */
  failures: FailedHistory[]
  notes: EnsembleNotes
  /** Whether the tables behind the figures were checked against the events. A large ensemble leaves that to `verify`. */
  checked: boolean
  /** Set for rolling starts. Their windows overlap, so every `se` is then null, and every `low` and `high` NaN. */
  starts: RollingStarts | null
}

const LISTED_FAILURES = 100

const SPREAD = sql`histories, json_build_object('value', mean, 'se', mean_se) as mean, p05, p25, p50, p75, p95`

async function defaultsOf(db: Db, name: string): Promise<DefaultYear[]> {
  const { rows } = await sql<DefaultYear>`
    select year, at_risk as "atRisk",
      json_build_object('count', defaults, 'of', histories, 'value', frequency, 'low', low, 'high', high) as "inYear",
      json_build_object('count', cumulative_defaults, 'of', histories, 'value', cumulative_frequency,
        'low', cumulative_low, 'high', cumulative_high) as cumulative
    from ensemble_defaults where ensemble = ${name} order by year`.execute(db)
  return rows
}

async function injectedOf(db: Db, name: string): Promise<Pick<EnsembleResults, 'injected'>> {
  const { rows } = await sql<{ injected: number }>`
    select count(distinct run)::int as injected from balance_sheets join runs using (run)
    where ensemble = ${name} and injection > 0`.execute(db)
  return rows.find(({ injected }) => injected > 0) ?? {}
}

async function fansOf(db: Db, name: string, parties: string[]): Promise<EnsembleResults['fans']> {
  const { rows } = await sql<FanPoint & { measure: Measure }>`
    select replace(measure, 'equity_paid_in', 'equityPaidIn') as measure, year, cohort, ${SPREAD}
    from ensemble_quantiles where ensemble = ${name}
    order by year, array_position(${parties}::text[], cohort)`.execute(db)
  const pointsOf = (wanted: Measure): FanPoint[] =>
    rows.flatMap(({ measure, ...point }) => (measure === wanted ? [point] : []))
  return Object.fromEntries(MEASURES.map((measure) => [measure, pointsOf(measure)])) as EnsembleResults['fans']
}

async function unfairOf(db: Db, name: string): Promise<UnfairOnboardings> {
  const byYear = await db
    .selectFrom('ensemble_onboardings')
    .select(['year', 'unfair as count', 'histories as of', 'frequency as value', 'low', 'high'])
    .where('ensemble', '=', name)
    .orderBy('year')
    .execute()
  const [count, of] = [sumBy(byYear, (row) => row.count), sumBy(byYear, (row) => row.of)]
  return { count, of, share: of > 0 ? count / of : null, byYear }
}

async function partiesOf(db: Db, name: string, generations: Generations): Promise<PartySpread[]> {
  const parties = [...generations.list, ...FUND_PARTIES].map((party) => party.name)
  const { rows } = await sql<Spread & { party: string; cause: Cause | 'total'; occurred: number }>`
    select party, cause, occurred, ${SPREAD} from ${spreadsBy(name, generations)}
    order by array_position(${parties}::text[], party), array_position(${CAUSES}::text[], cause) nulls first`.execute(
    db,
  )
  const presentValueOf = await selectPresentValues(db, name, generations)
  const outcomeOf = await selectOutcomes(db, name, generations)
  const found: PartySpread[] = []
  for (const { party, cause, occurred, ...spread } of rows) {
    if (cause === 'total') {
      const averaged = { presentValue: presentValueOf(party), outcome: outcomeOf(party) }
      found.push({ party, tookPart: occurred, total: spread, causes: {}, ...averaged })
    } else at(found, -1).causes[cause] = spread
  }
  return found
}

async function rankedOf(db: Db, { ensemble, recorded }: EnsembleInfo): Promise<EnsembleResults['ranked']> {
  const median = Math.ceil(recorded / 2)
  const rows = await db
    .selectFrom('ensemble_histories')
    .select([
      'run',
      'rank',
      'status',
      'last_year as lastYear',
      'shortfall',
      'shareholders_transfer as shareholdersTransfer',
    ])
    .where('ensemble', '=', ensemble)
    .where('rank', 'in', [1, median, recorded])
    .orderBy('rank')
    .execute()
  if (rows.length === 0) return null
  return { worst: at(rows, 0), median: at(rows, median === 1 ? 0 : 1), best: at(rows, -1) }
}

export async function selectFailures(db: Db, name: string): Promise<FailedHistory[]> {
  return db
    .selectFrom('ensemble_failures')
    .select(['history', 'attempts', 'error'])
    .where('ensemble', '=', name)
    .orderBy('history')
    .limit(LISTED_FAILURES)
    .execute()
}

/** `db` must be a snapshot, or the figures of an ensemble under way would not agree. */
export async function selectResults(db: Db, name: string, generations: Generations): Promise<EnsembleResults> {
  const info = await getEnsemble(db, name)
  const checked = await checkBeforeReading(db, name)
  const { scenario, inputs } = (await selectDefinition(db, name)) as EnsembleDefinition
  const order = [...timelineOf(scenario).offers, ...FUND_PARTIES].map((party) => party.name)
  const defaultsByYear = await defaultsOf(db, name)
  const parties = await partiesOf(db, name, generations)
  const starts = await selectStarts(db, info, scenario)
  const figures = {
    defaultFrequency: defaultsByYear.at(-1)?.cumulative ?? null,
    defaultsByYear,
    ...(await injectedOf(db, name)),
    fans: await fansOf(db, name, order),
    ...(await selectSolvency(db, name)),
    unfair: await unfairOf(db, name),
    causes: CAUSES.filter((cause) => parties.some(({ causes }) => causes[cause])),
    parties,
    unevenness: await selectUnevenness(db, name, generations),
  }
  return {
    ...info,
    ...labelled(await selectLabels(db, name), generations),
    scenario,
    inputs,
    headHash: await headHashOf(db, name),
    ...(starts ? withoutErrors(figures) : figures),
    ranked: await rankedOf(db, info),
    failures: await selectFailures(db, name),
    notes: notesOn(info, checked, sourceOf(scenario)),
    checked,
    starts,
  }
}

/** The results of the histories recorded so far. `findEnsemble` tells whether a name is an ensemble's. */
export async function readEnsembleResults(
  store: Store,
  name: string,
  by?: GroupingOptions['by'],
): Promise<EnsembleResults> {
  return inSnapshot((await store.database()).db, async (db) =>
    selectResults(db, name, await selectGenerations(db, [name], by)),
  )
}
