import type { EventType, PortfolioEvent } from '../../portfolio/events.js'

/** These may stand at the end of a log before their year has run, as in a fork that waits for its history. */
const PREAMBLE: readonly EventType[] = ['PortfolioOpened', 'ScenarioAmended', 'EngineChanged']

export function isPreamble({ type }: PortfolioEvent): boolean {
  return PREAMBLE.includes(type)
}

export function splitYears<Event extends { year: number }>(events: readonly Event[]): Event[][] {
  const years: Event[][] = []
  for (const event of events) {
    const current = years.at(-1)
    if (current?.[0]?.year === event.year) current.push(event)
    else years.push([event])
  }
  return years
}

/** Why events are not whole years in order from `nextYear`, or from the opening if that is undefined. */
export function brokenYears(events: readonly PortfolioEvent[], nextYear: number | undefined): string | undefined {
  const opening = events.findLastIndex(({ type }) => type === 'PortfolioOpened')
  if (opening !== (nextYear === undefined ? 0 : -1)) return 'a history has one PortfolioOpened, at its start'
  const years = splitYears(events)
  const first = nextYear ?? events[0]?.year ?? 0
  for (const [index, ofYear] of years.entries()) {
    const year = first + index
    if (ofYear[0]?.year !== year) return `the next year is ${year}, not ${ofYear[0]?.year}`
    const types = ofYear.map(({ type }) => type).filter((type) => !PREAMBLE.includes(type))
    const isLast = index === years.length - 1
    if (types.length === 0 && isLast) break
    if (!types.includes('YearClosed')) return `the year ${year} is not whole`
    if (new Set(types).size < types.length) return `the year ${year} has an event twice`
    const ends = types.includes('InsurerDefaulted') || types.includes('PortfolioWoundUp')
    if (ends && !isLast) return `the history ended in ${year}`
  }
  return undefined
}
