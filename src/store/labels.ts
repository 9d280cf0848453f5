// A run's labels stand beside its log, and are the one thing about it that may change. A history has its ensemble's.
import { type RawBuilder, sql } from 'kysely'
import { z } from 'zod'
import { hasLabels, type Labels } from '../common/labels.js'
import { nameProblem } from '../scenario/fields.js'
import type { Store } from './store.js'
import type { Db } from './tables.js'

const text = z.string().refine((label) => nameProblem(label) === undefined, 'is not a valid label')

/** For labels that come from an archive. */
export const labelsSchema = z.object({
  title: text.optional(),
  currency: text.optional(),
  groups: z.record(z.string(), text).optional(),
})

export function storedLabels(labels: Labels = {}): string | null {
  return hasLabels(labels) ? JSON.stringify(labels) : null
}

/** The labels that apply to a row of `runs`. */
export const LABELS_OF_RUN: RawBuilder<Labels | null> = sql`coalesce(runs.labels,
  (select e.labels from ensembles e where e.ensemble = runs.ensemble))`

/** Of a run or an ensemble. */
export async function selectLabels(db: Db, name: string): Promise<Labels> {
  const { rows } = await sql<{ labels: Labels | null }>`
    select ${LABELS_OF_RUN} as labels from runs where run = ${name}
    union all select labels from ensembles where ensemble = ${name}`.execute(db)
  return rows[0]?.labels ?? {}
}

export async function readLabels(store: Store, name: string): Promise<Labels> {
  return selectLabels((await store.database()).db, name)
}

/** Replaces the labels of a run or an ensemble, and says whether that changed them. */
export async function updateLabels(db: Db, name: string, labels: Labels): Promise<boolean> {
  const wanted = sql`${storedLabels(labels)}::jsonb`
  const { rows } = await sql`
    with of_run as (
      update runs set labels = ${wanted}
      where run = ${name} and ensemble is null and labels is distinct from ${wanted} returning run),
    of_ensemble as (
      update ensembles set labels = ${wanted}
      where ensemble = ${name} and labels is distinct from ${wanted} returning ensemble),
    regrouped as (
      update cohorts set cohort_group = ${wanted} -> 'groups' ->> cohort
      where run in (select run from of_run union all select run from runs join of_ensemble using (ensemble))
        and cohort_group is distinct from ${wanted} -> 'groups' ->> cohort)
    select from of_run union all select from of_ensemble`.execute(db)
  return rows.length > 0
}

export async function relabel(store: Store, name: string, labels: Labels): Promise<boolean> {
  return updateLabels((await store.database()).db, name, labels)
}
