import { InputError } from '../../common/errors.js'
import { yearSpan } from '../../common/format.js'
import type { PortfolioEvent } from '../events.js'

export interface YearOfEvents<Event> {
  year: number
  events: Event[]
}

export function byYear<Event extends PortfolioEvent>(events: readonly Event[]): YearOfEvents<Event>[] {
  const years: YearOfEvents<Event>[] = []
  for (const event of events) {
    const last = years.at(-1)
    if (last?.year === event.year) last.events.push(event)
    else years.push({ year: event.year, events: [event] })
  }
  // A fork may hold its amendment to a year that it has not yet recorded.
  return years.filter((year) => year.events.some(({ type }) => type === 'YearClosed'))
}

/** The one year that was asked for, or all of them. */
export function selectYears<Year extends { year: number }>(
  years: Year[],
  wanted: number | undefined,
  owner = 'the run',
): Year[] {
  if (wanted === undefined) return years
  const selected = years.filter(({ year }) => year === wanted)
  if (selected.length > 0) return selected
  const [first, last] = [years[0], years.at(-1)]
  const known = first && last ? `its years are ${yearSpan(first.year, last.year)}` : 'it has no recorded year'
  throw new InputError({ field: '--year', message: `${owner} has no year ${wanted}; ${known}` })
}
