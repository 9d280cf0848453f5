// The chance that the fund fails, as it stood at the start of a recorded year. No event holds it, so it is projected anew.
import { InputError, OperationError } from '../../common/errors.js'
import { formatCount, formatPercent } from '../../common/format.js'
import { clamp, sumBy } from '../../common/numbers.js'
import { fillTerms } from '../../onboarding/terms.js'
import type { PortfolioEvent } from '../../portfolio/events.js'
import { fold } from '../../portfolio/evolve.js'
import { type Estimate, estimate } from '../../valuation/estimate.js'
import { writeJob } from '../../valuation/job/job.js'
import { lifetimeDefaults } from '../../valuation/outlook.js'
import { readSums } from '../../valuation/sums.js'
import { projectBatches } from '../../valuation/threads.js'
import type { KeyFigure } from '../page/data.js'

export interface Chance extends Estimate {
  of: 'a default' | 'an injection'
  year: number
  paths: number
  /** Whether later cohorts and plan steps were in view. */
  isPlanned: boolean
}

/** Writing a page must stay quick. */
const MOST_PATHS = 16_384
const MOST_STEPS = 4e7

/** Under the real-world measure, on the paths of `outlook`. A string says why there is none. */
export async function chanceAt(events: readonly PortfolioEvent[], year: number): Promise<Chance | string> {
  const place = events.findIndex((event) => event.year === year && event.type === 'PortfolioValued')
  const valued = events[place]
  if (valued?.type !== 'PortfolioValued') return `${year} is not recorded`
  try {
    const state = fold(undefined, events.slice(0, place))
    const later = fillTerms(state, state.solution?.terms ?? []).slice(1)
    const cohortYears = sumBy(state.cohorts, ({ contract }) => contract.ends - year)
    const paths = Math.min(
      valued.data.paths,
      clamp(2 ** Math.floor(Math.log2(MOST_STEPS / cohortYears)), 256, MOST_PATHS),
    )
    const job = writeJob({ state, later }, { measure: 'P', paths })
    const sums = readSums(job, await projectBatches(job, { threads: 1 }))
    const injects = state.rules.shareholders.deficit === 'inject'
    return {
      ...estimate(injects ? sums.injected : lifetimeDefaults(sums, job.years)),
      of: injects ? 'an injection' : 'a default',
      ...{ year, paths, isPlanned: state.scenario.valuation.newBusiness === 'planned' },
    }
  } catch (error) {
    if (error instanceof InputError || error instanceof OperationError) return error.message
    throw error
  }
}

export function chanceText({ value, paths }: Chance): string {
  if (value === 0) return `None in ${formatCount(paths)} paths`
  return formatPercent(value, { decimals: value < 0.01 ? 2 : 1 })
}

/** `error` is one standard error. */
export function chanceScope({ of, year, isPlanned }: Chance, error: number): string {
  const book = isPlanned ? 'the book and its planned cohorts run' : "that year's book runs"
  const doubt = error > 0 ? ` (±\u00a0${formatPercent(error, { decimals: error < 0.001 ? 2 : 1 })})` : ''
  return `seen from ${year}, ${of === 'a default' ? '' : 'that shareholders must pay in '}before ${book} off; real-world measure${doubt}`
}

export function chanceFigure(chance: Chance | string): KeyFigure {
  if (typeof chance === 'string') return { label: 'Chance of a default', value: 'Not known', detail: chance }
  return { label: `Chance of ${chance.of}`, value: chanceText(chance), detail: chanceScope(chance, chance.se) }
}
