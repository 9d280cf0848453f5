import { at } from '../../common/numbers.js'
import type { PortfolioEvent } from '../../portfolio/events.js'
import { fold } from '../../portfolio/evolve.js'
import { ledgerYear } from '../../portfolio/ledger/ledger.js'
import { isPreamble, splitYears } from '../log/whole-years.js'
import { PROJECTION_NAMES, PROJECTIONS, type Projections, type RunSummary } from '../tables.js'
import type { Folded, FoldedYear } from './projection.js'

type Events = readonly PortfolioEvent[]

/** Each year with its states. `earlier` is what came before the events, if they do not begin with the opening. */
export function foldYears(events: Events, earlier?: Folded): FoldedYear[] {
  const years: FoldedYear[] = []
  for (const ofYear of splitYears(events)) {
    const indexOf = (wanted: (event: PortfolioEvent) => boolean): number =>
      ofYear.some(wanted) ? ofYear.findIndex(wanted) : ofYear.length
    const [begins, closes] = [indexOf((event) => !isPreamble(event)), indexOf(({ type }) => type === 'YearClosed')]
    const { after: state, ledger = [] } = years.at(-1) ?? earlier ?? {}
    const { year } = at(ofYear, 0)
    const before = fold(state, ofYear.slice(0, begins))
    const closing = fold(before, ofYear.slice(begins, closes))
    years.push({
      year,
      events: ofYear,
      before,
      closing,
      after: fold(closing, ofYear.slice(closes)),
      ledger: closes < ofYear.length ? [...ledger, ledgerYear(year, ofYear, ledger.at(-1))] : ledger,
    })
  }
  return years
}

/** The rows that some years add. A year that has not run yet can only have opened the book. */
export function projectYears(years: readonly FoldedYear[]): Projections {
  const whole = years.filter(({ events }) => !events.every(isPreamble))
  const tables = PROJECTION_NAMES.map((name) => [
    name,
    (name === 'cohorts' ? years : PROJECTIONS[name].replaces ? whole.slice(-1) : whole).flatMap((year): unknown[] =>
      PROJECTIONS[name].rows(year),
    ),
  ])
  return Object.fromEntries(tables) as Projections
}

/** The rows of a history, from its opening event on. */
export function project(events: Events): Projections {
  return projectYears(foldYears(events))
}

/** What some events change in their run's row. From the opening event on, that is the whole row. */
export function summarise(events: Events): Partial<RunSummary> {
  return Object.assign({}, ...events.map(changeOf))
}

function changeOf({ type, year, data }: PortfolioEvent): Partial<RunSummary> {
  switch (type) {
    case 'PortfolioOpened': {
      const { scenario, engineVersion: engine_version } = data
      return { status: 'open', start_year: year, last_year: year - 1, seed: scenario.seed, scenario, engine_version }
    }
    case 'ScenarioAmended':
      return { scenario: data.scenario, seed: data.scenario.seed }
    case 'EngineChanged':
      return { engine_version: data.to }
    case 'InsurerDefaulted':
      return { status: 'defaulted' }
    case 'YearClosed':
      return { last_year: year }
    case 'PortfolioWoundUp':
      return { status: 'finished' }
    default:
      return {}
  }
}
