// The windows of rolling starts overlap. They are no independent sample, so nothing is inferred from them.
import type { Scenario } from '../../scenario/schema.js'
import { sourceOf } from '../../scenario/sets/sources.js'
import type { Db } from '../tables.js'
import { type EnsembleInfo, HISTORY_NUMBER } from './registry.js'

/** In the years of the observed series. History i starts in `first + i − 1`. */
export interface RollingStarts {
  first: number
  last: number
  /** The starts that ended in a default. */
  defaulted: number[]
}

/** Null for any other ensemble. */
export async function selectStarts(
  db: Db,
  { ensemble, histories }: EnsembleInfo,
  scenario: Scenario,
): Promise<RollingStarts | null> {
  const source = sourceOf(scenario)
  if (source?.kind !== 'starts') return null
  const rows = await db
    .selectFrom('runs')
    .select(HISTORY_NUMBER.as('history'))
    .where((eb) => eb.and({ ensemble, status: 'defaulted' }))
    .orderBy('history')
    .execute()
  const { first } = source
  return { first, last: first + histories - 1, defaulted: rows.map(({ history }) => first + history - 1) }
}

/** An interval's ends are typed as numbers. NaN cannot pass for one, and is null in JSON. */
const BLANKS: Record<string, unknown> = { se: null, low: Number.NaN, high: Number.NaN }

/** The same figures with every standard error and confidence interval blanked, at any depth. */
export function withoutErrors<Figures>(figures: Figures): Figures {
  if (Array.isArray(figures)) return figures.map(withoutErrors) as Figures
  if (typeof figures !== 'object' || figures === null) return figures
  const entries = Object.entries(figures).map(([key, value]) => [
    key,
    Object.hasOwn(BLANKS, key) ? BLANKS[key] : withoutErrors(value),
  ])
  return Object.fromEntries(entries)
}
