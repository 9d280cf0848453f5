import type { Problem } from '../../common/errors.js'
import type { PortfolioEvent } from '../../portfolio/events.js'
import type { Portfolio } from '../../portfolio/state.js'
import type { Effort } from '../threads.js'
import { solvencyOf } from './figures.js'

/** With `solvency.record`, the figures of the whole book after step 2. Those by cohort can be made again from the log. */
export async function recordSolvency(
  state: Portfolio,
  paths: number,
  effort: Effort,
  warn: (warning: Problem) => void,
): Promise<PortfolioEvent[]> {
  if (!state.scenario.solvency?.record) return []
  const { cohorts: _, shocks, ...totals } = await solvencyOf(state, paths, effort, [], warn)
  const losses = shocks.map(({ name, assets, gross, net }) => ({ name, assets, gross, net }))
  return [{ type: 'SolvencyMeasured', year: state.year, data: { paths, ...totals, shocks: losses } }]
}
