import type { Db } from '../tables.js'
import type { Spread } from './figures.js'

/** The solvency ratio at a year's start, over the histories that have one. */
export interface SolvencySpread extends Spread {
  year: number
  /** The histories whose ratio is below 100%. */
  belowScr: number
}

/** Nothing unless the scenario has `solvency.record`. */
export async function selectSolvency(db: Db, name: string): Promise<{ solvency?: SolvencySpread[] }> {
  const rows = await db
    .selectFrom('ensemble_solvency')
    .selectAll()
    .where('ensemble', '=', name)
    .orderBy('year')
    .execute()
  const solvency = rows.map(({ ensemble: _, below_scr, mean, mean_se, ...row }) => ({
    ...row,
    belowScr: below_scr,
    mean: { value: mean, se: mean_se },
  }))
  return solvency.length > 0 ? { solvency } : {}
}
