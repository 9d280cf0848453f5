import type { PortfolioEvent } from '../../portfolio/events.js'
import { summarise } from '../projections/project.js'
import type { RunInfo } from '../store.js'
import type { RunSummary } from '../tables.js'

/** A run's listing, with all that its whole history determines taken from there: no hash covers the row in `runs`. */
export function vouchedFor(listed: RunInfo, events: readonly PortfolioEvent[]): RunInfo {
  const { status, start_year, last_year, seed, engine_version } = summarise(events) as RunSummary
  return { ...listed, status, startYear: start_year, lastYear: last_year, seed, engineVersion: engine_version }
}
