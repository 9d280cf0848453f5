import { yearSpan } from '../../common/format.js'
import type { PortfolioEvent } from '../../portfolio/events.js'
import { replayYears } from '../../review/replay-years.js'
import type { AdvanceResult } from '../../simulation/advance.js'
import { type Blocks, type Output, paragraph } from '../output.js'
import { nextCommands } from '../suggest.js'
import { replayCsv, replayText } from './replay.js'

const OUTCOMES = { open: 'stay open', finished: 'finish', defaulted: 'end in default' }

/** What `advance --dry-run` prints: the years as `replay` would show them, and the command that records them. */
export function previewOutput(result: AdvanceResult, recorded: readonly PortfolioEvent[], command: string): Output {
  const { run, lastYear, preview = { status: result.status, years: [] } } = result
  const history = [...recorded, ...preview.years.flatMap(({ events }) => events)]
  const years = replayYears(history).filter(({ year }) => year > lastYear)
  const text = (): Blocks => {
    if (years.length === 0) return [paragraph(`Dry run: run ${run} has these years already, so none would be added.`)]
    const span = yearSpan(lastYear + 1, lastYear + years.length)
    return [
      paragraph(`Dry run: nothing was recorded. Run ${run} would add ${span} and ${OUTCOMES[preview.status]}.`),
      ...replayText(years, years.length === 1),
      nextCommands([['Record it', command]]),
    ]
  }
  return { json: result, csv: () => replayCsv(years, false), text }
}
