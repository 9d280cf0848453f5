import type { ColumnType, Generated, JSONColumnType, Kysely } from 'kysely'
import type { Labels } from '../common/labels.js'
import type { Cause } from '../portfolio/events.js'
import type { Status } from '../portfolio/state.js'
import type { InputFile } from '../scenario/inline/input-file.js'
import type { Scenario } from '../scenario/schema.js'
import type { ColumnKind, Columns, RowOf } from './projections/projection.js'
import { balanceSheets } from './projections/tables/balance-sheets.js'
import { cohortYears } from './projections/tables/cohort-years.js'
import { cohorts } from './projections/tables/cohorts.js'
import { declarations } from './projections/tables/declarations.js'
import { defaults } from './projections/tables/defaults.js'
import { experienceUpdates } from './projections/tables/experience-updates.js'
import { onboardings } from './projections/tables/onboardings.js'
import { outcomes } from './projections/tables/outcomes.js'
import { reserveUpdates } from './projections/tables/reserve-updates.js'
import { solvency } from './projections/tables/solvency.js'
import { transfers } from './projections/tables/transfers.js'
import { valuations } from './projections/tables/valuations.js'

export type { ColumnKind } from './projections/projection.js'

/** The tables that are derived from the events. */
export const PROJECTIONS = {
  cohorts,
  onboardings,
  balance_sheets: balanceSheets,
  cohort_years: cohortYears,
  valuations,
  experience_updates: experienceUpdates,
  reserve_updates: reserveUpdates,
  defaults,
  transfers,
  declarations,
  solvency,
  outcomes,
}

/** The views of one run's rows. */
const VIEWS = {
  transfer_flows: {
    columns: {
      year: 'year',
      cause: 'text',
      payer: 'text',
      receiver: 'text',
      amount: 'amount',
      amount_at_start: 'amount',
      present_value: 'amount',
    },
  },
} as const satisfies Record<string, { columns: Columns }>

const TABLES = { ...PROJECTIONS, ...VIEWS }

export type ProjectionName = keyof typeof PROJECTIONS
export type TableName = keyof typeof TABLES

export const PROJECTION_NAMES = Object.keys(PROJECTIONS) as ProjectionName[]
export const TABLE_NAMES = Object.keys(TABLES) as TableName[]

export function columnsOf(table: TableName): { name: string; kind: ColumnKind }[] {
  const columns: Columns = TABLES[table].columns
  return Object.entries(columns).map(([name, kind]) => ({ name, kind: kind.replace('?', '') as ColumnKind }))
}

/** One row of a table, under its SQL column names and without `run`. */
export type Row<Name extends TableName> = RowOf<(typeof TABLES)[Name]['columns']>

export type Projections = { [Name in ProjectionName]: Row<Name>[] }

/** The columns of `runs` that the events determine. */
export interface RunSummary {
  status: Status
  start_year: number
  last_year: number
  seed: string
  scenario: unknown
  engine_version: string
}

/** An event as it was written, which is what its hash covers. */
export interface StoredEvent {
  seq: number
  year: number
  type: string
  version: number
  data: unknown
  hash: string
}

interface Interval {
  frequency: number
  low: number
  high: number
}

interface Spread extends Record<'histories' | 'mean' | 'p05' | 'p25' | 'p50' | 'p75' | 'p95', number> {
  mean_se: number | null
}

type StoredLabels = ColumnType<Labels | null, string | null | undefined, string | null>

/** Each also has the column `ensemble`. */
interface EnsembleTables {
  ensembles: {
    histories: number
    seed: string
    scenario: JSONColumnType<Scenario>
    inputs: JSONColumnType<InputFile[]>
    scenario_hash: string
    labels: StoredLabels
    engine_version: string
    created_at: Generated<Date>
  }
  ensemble_failures: { history: number; attempts: number; error: string; failed_at: Generated<Date> }
  ensemble_histories: Record<'history' | 'last_year' | 'shortfall' | 'shareholders_transfer' | 'rank', number> & {
    run: string
    status: Status
  }
  ensemble_defaults: Interval &
    Record<'year' | 'histories' | 'at_risk' | 'defaults' | `cumulative_${'defaults' | keyof Interval}`, number>
  ensemble_quantiles: Spread & { measure: string; year: number; cohort: string | null }
  ensemble_onboardings: Interval & Record<'year' | 'histories' | 'unfair', number>
  ensemble_solvency: Spread & Record<'year' | 'below_scr', number>
  ensemble_transfers: Spread & {
    party: string
    cause: Cause | 'total'
    occurred: number
    mean_present_value: number
    mean_present_value_se: number | null
    loss_frequency: number
  }
}

export type Tables = { [Name in TableName]: Row<Name> & { run: string } } & {
  [Name in keyof EnsembleTables]: EnsembleTables[Name] & { ensemble: string }
} & {
  runs: RunSummary & {
    run: string
    created_at: Generated<Date>
    forked_from: string | null
    ensemble: string | null
    head_hash: string
    event_count: number
    labels: StoredLabels
  }
  unevenness: { run: string; all_causes: number; decided: number }
  events: StoredEvent & { run: string }
  'cliquet_internal.formats': { version: number; engine_version: string; applied_at: Generated<Date> }
}

/** The database, or a transaction on it. */
export type Db = Kysely<Tables>
