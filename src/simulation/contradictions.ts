// Whether a history that is given again agrees with the years that are recorded.
import type { Problem } from '../common/errors.js'
import { matchRate } from '../market/term-structure.js'
import { findEvent, type PortfolioEvent } from '../portfolio/events.js'
import { fold } from '../portfolio/evolve.js'
import type { Portfolio } from '../portfolio/state.js'
import { surrendersIn } from '../portfolio/surrender-counts.js'
import { asPercent } from '../scenario/fields.js'
import { cohortSeries, type ObservedYear } from '../scenario/history-schema.js'
import { splitYears } from '../store/log/whole-years.js'

interface RecordedYear {
  events: PortfolioEvent[]
  /** The states before and after it. */
  opening: Portfolio
  closing: Portfolio
  /** The row that it was recorded from, if it was observed. */
  source: ObservedYear | undefined
}

/** Version 0.1.0 read only these series, and passed over a file's other columns. */
const FIRST_SERIES = /^(?:rate|stocks|cash|bonds|fund|(?:deaths|credited):.+)$/s

const differs = (a: number, b: number): boolean => Math.abs(a - b) > 1e-9 * Math.max(1, Math.abs(b))

/** What the log holds for a figure of an observed row: null if the year had no use for it, undefined if it has none. */
function recordedFigure(key: string, year: RecordedYear): number | null | undefined {
  const { events, source } = year
  const { series, cohort = '' } = cohortSeries(key) ?? {}
  const own = (row: { cohort: string }): boolean => row.cohort === cohort
  if (series === 'deaths') return findEvent(events, 'DeathsObserved')?.cohorts.find(own)?.deaths ?? 0
  if (series === 'surrenders') return surrendersIn(events, year.opening).get(cohort) ?? 0
  if (series === 'credited') return findEvent(events, 'InterestCredited')?.cohorts.find(own)?.rate ?? null
  const income = findEvent(events, 'IncomeBooked')
  if (key === 'bookReturn' && income) return income.bookValue > 0 ? income.bookIncome / income.bookValue : null
  if (key === 'declared' && income) return findEvent(events, 'RateDeclared')?.declared ?? null
  const { shortRate: rate, stocks, cash, bonds, fundReturn: fund } = findEvent(events, 'ReturnsEarned') ?? {}
  const figures: Record<string, number | null | undefined> = { rate, stocks, cash, bonds, fund }
  const figure = key in figures ? figures[key] : source?.[key]
  return typeof figure === 'object' && figure !== null ? undefined : figure
}

function curveConflict(given: Record<string, number>, { events }: RecordedYear): string | undefined {
  const { rates } = findEvent(events, 'ReturnsEarned')?.market ?? {}
  if (rates?.model !== 'hull-white') return 'is recorded without a closing curve and cannot be given one'
  const kept: Record<string, number> = rates.curve
  const show = (rate: number | undefined): string => (rate === undefined ? 'no point' : asPercent(rate))
  const term = Object.keys({ ...kept, ...given }).find((each) => {
    const [old, rate] = [kept[each], given[each]]
    return old === undefined || rate === undefined || differs(rate, old)
  })
  return (
    term &&
    `is recorded with a curve that has ${show(kept[term])} at term ${term}, where this one has ${show(given[term])}`
  )
}

function conflict(key: string, row: ObservedYear, year: RecordedYear): string | undefined {
  const given = row[key]
  if (given === undefined || key === 'year' || key === 'term') return undefined
  if (typeof given !== 'number') return curveConflict(given, year)
  const kept = recordedFigure(key, year)
  if (kept === null) return undefined
  if (kept === undefined) return 'is recorded without this figure and cannot be given it'
  const { market } = year.closing
  // A yield of some term is compared through the x that it implies.
  const contradicts =
    key === 'rate' ? differs(matchRate(market, row.year + 1, given, row.term), market.x) : differs(given, kept)
  const show = /^(?:deaths|surrenders):/.test(key)
    ? (count: number): string => String(Number(count.toPrecision(12)))
    : asPercent
  const record = key === 'rate' ? `a short rate of ${show(kept)}` : show(kept)
  return contradicts ? `is recorded with ${record} and cannot become ${show(given)}` : undefined
}

/** Where the rows `after` disagree with the record. A column that its version could not read only warns. */
export function contradictions(
  recorded: readonly PortfolioEvent[],
  { before, after }: Record<'before' | 'after', ReadonlyMap<number, ObservedYear>>,
  file: string,
): { problems: Problem[]; warnings: Problem[] } {
  const [problems, warnings]: [Problem[], Problem[]] = [[], []]
  let state: Portfolio | undefined
  for (const events of splitYears(recorded)) {
    const opening = state ?? fold(undefined, events.slice(0, 1))
    const closing = fold(state, events)
    state = closing
    const row = after.get(opening.year)
    if (row === undefined) continue
    for (const field of Object.keys(row)) {
      const found = conflict(field, row, { events, opening, closing, source: before.get(row.year) })
      if (found === undefined) continue
      const wasUnread = closing.engineVersion === '0.1.0' && !FIRST_SERIES.test(field)
      const message = `${row.year} ${found}; fork the run at ${row.year} to change it`
      const list = wasUnread ? warnings : problems
      list.push({ file, field, message })
    }
  }
  return { problems, warnings }
}
