import { setImmediate } from 'node:timers/promises'
import {
  BehaviorSubject,
  concatMap,
  defer,
  filter,
  from,
  map,
  type Observable,
  type OperatorFunction,
  pipe,
  scan,
  takeWhile,
  tap,
} from 'rxjs'
import type { Decision } from '../portfolio/decide.js'
import type { PortfolioEvent } from '../portfolio/events.js'
import { evolve, fold } from '../portfolio/evolve.js'
import type { Portfolio } from '../portfolio/state.js'
import { timelineOf } from '../scenario/timeline.js'
import { splitYears } from '../store/log/whole-years.js'
import { hasOutcomes } from './outcomes.js'
import { type Position, playYear, type YearOptions } from './year.js'

export interface StreamOptions extends YearOptions {
  /** The last year to play. By default, as far as the book and its history go. */
  until?: number | undefined
  /** Stops the stream at the end of the year under way. */
  signal?: AbortSignal | undefined
}

/** The last year that the stream will play unless the insurer defaults; before `state.year` if there is none. */
export function finalYear(state: Portfolio, until = Number.POSITIVE_INFINITY): number {
  const last = state.status === 'open' ? Math.min(until, timelineOf(state.scenario).end - 1) : state.year - 1
  let year = state.year
  while (year <= last && hasOutcomes({ ...state, year })) year++
  return year - 1
}

/** An event, with the state that it leads to. */
export interface Step<Event extends PortfolioEvent = PortfolioEvent> {
  event: Event
  state: Portfolio
  /** Whether it is the last event of its year. */
  endsYear: boolean
}

/** Turns years into their events, each with its state. Live and recorded years both pass through here. */
function evolving<Event extends PortfolioEvent>(
  start: Portfolio | undefined,
): OperatorFunction<readonly Event[], Step<Event>> {
  return pipe(
    concatMap((events) => events.map((event, index) => ({ event, endsYear: index === events.length - 1 }))),
    scan<Omit<Step<Event>, 'state'>, Step<Event>, undefined>(
      (last, next) => ({ ...next, state: evolve(last?.state ?? start, next.event) }),
      undefined,
    ),
  )
}

/** A recorded history, from its opening event on. */
export function replaySteps<Event extends PortfolioEvent>(events: readonly Event[]): Observable<Step<Event>> {
  return from(splitYears(events)).pipe(evolving(undefined))
}

/**
 * A history's events from a position on. `keep` stores each year and gives back its events, which only then are
 * emitted; the state that they lead to begins the next year. An error stops the stream, and so does unsubscribing.
 */
export function playSteps<Event extends PortfolioEvent>(
  position: Position,
  options: StreamOptions,
  keep: (year: Decision) => Promise<readonly Event[]>,
): Observable<Step<Event>> {
  return defer(() => {
    const opening = fold(position.state, position.preface)
    const lastYear = finalYear(opening, options.until)
    const states = new BehaviorSubject(opening)
    return states.pipe(
      // Small years never wait for anything else, and Ctrl-C would go unheard.
      concatMap((state) => setImmediate(state)),
      takeWhile(({ status, year }) => status === 'open' && year <= lastYear && !options.signal?.aborted),
      map((state, index) => (index === 0 ? position : { state, preface: [] })),
      concatMap((next) => playYear(next, options).then(keep)),
      evolving(position.state),
      tap(({ state, endsYear }) => endsYear && states.next(state)),
    )
  })
}

/** `playSteps` a year at a time, for work that has no use for single events. */
export function playYears(
  position: Position,
  options: StreamOptions,
  keep: (year: Decision) => Promise<unknown>,
): Observable<Decision> {
  return defer(() => {
    let events: PortfolioEvent[] = []
    const kept = async (year: Decision): Promise<PortfolioEvent[]> => {
      await keep(year)
      events = year.events
      return events
    }
    return playSteps(position, options, kept).pipe(
      filter(({ endsYear }) => endsYear),
      map(({ state }) => ({ events, state })),
    )
  })
}
