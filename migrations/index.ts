import { eventLog } from './0001-event-log.js'
import { projections } from './0002-projections.js'
import { ensembleTables } from './0003-ensembles.js'
import { yearEnd } from './0004-year-end.js'
import { profitSharing } from './0005-profit-sharing.js'
import { labels } from './0006-labels.js'
import { solvency } from './0007-solvency.js'
import { fairness } from './0008-outcomes.js'

/**
 * SQL scripts, oldest first. A store's format version is the number of them that it has had.
 * A released script never changes: add a new one at the end.
 */
export const MIGRATIONS: readonly string[] = [
  eventLog,
  projections,
  ensembleTables,
  yearEnd,
  profitSharing,
  labels,
  solvency,
  fairness,
]
