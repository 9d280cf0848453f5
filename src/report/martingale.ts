import { martingaleOf } from '../analysis/martingale.js'
import { InputError, OperationError } from '../common/errors.js'
import { ENGINE_VERSION } from '../common/package.js'
import { fold } from '../portfolio/evolve.js'
import { openPortfolio } from '../portfolio/opening.js'
import type { Scenario } from '../scenario/schema.js'
import { startingPaths } from '../valuation/precision.js'

/** Writing a page must stay quick. */
const MOST_PATHS = 16_384

/** The verdict on the opening market. No paths are stored, so they are drawn again by the release that writes the page. */
export function martingaleFact(scenario: Scenario): string {
  try {
    const opening = fold(undefined, [openPortfolio(scenario, { inputs: [], engineVersion: ENGINE_VERSION })])
    const { sentence, year } = martingaleOf(opening, Math.min(MOST_PATHS, startingPaths(scenario)))
    return `${sentence.replaceAll('`', '')} The paths are those of ${year}, as cliquet ${ENGINE_VERSION} draws them.`
  } catch (error) {
    if (error instanceof InputError || error instanceof OperationError) return `Could not be made: ${error.message}`
    throw error
  }
}
