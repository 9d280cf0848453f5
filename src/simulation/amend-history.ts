import { InputError, type Problem } from '../common/errors.js'
import { canonicalJson } from '../common/hash.js'
import { range } from '../common/numbers.js'
import { matchRate } from '../market/term-structure.js'
import { findEvent, type PortfolioEvent } from '../portfolio/events.js'
import { asPercent } from '../scenario/fields.js'
import { cohortSeries, type ObservedYear } from '../scenario/history-schema.js'
import type { Scenario } from '../scenario/schema.js'
import { drawnHistory, timelineOf } from '../scenario/timeline.js'

export interface HistoryChange {
  old: Scenario
  changed: Scenario
  /** The first year that is not recorded yet, and the events before it. */
  year: number
  recorded: readonly PortfolioEvent[]
  /** A history file adds to the old history; `--set history` replaces it. */
  file: string | undefined
}

/** What the log holds for each figure that an observed row can give. */
function recordedFigure(key: string, events: PortfolioEvent[]): number | null | undefined {
  const { series, cohort } = cohortSeries(key) ?? {}
  const own = (row: { cohort: string }): boolean => row.cohort === cohort
  if (series === 'deaths') return findEvent(events, 'DeathsObserved')?.cohorts.find(own)?.deaths ?? 0
  if (series === 'credited') return findEvent(events, 'InterestCredited')?.cohorts.find(own)?.rate
  const { shortRate: rate, stocks, cash, bonds, fundReturn: fund } = findEvent(events, 'ReturnsEarned') ?? {}
  return { rate, stocks, cash, bonds, fund }[key]
}

function contradictions(row: ObservedYear, { recorded, file }: HistoryChange): Problem[] {
  const events = recorded.filter(({ year }) => year === row.year)
  const market = recorded
    .flatMap(({ year, data }) => (year <= row.year && 'market' in data ? [data.market] : []))
    .at(-1)
  const differs = (a: number, b: number): boolean => Math.abs(a - b) > 1e-9 * Math.max(1, Math.abs(b))
  return Object.entries(row).flatMap(([key, given]) => {
    const kept = recordedFigure(key, events)
    if (kept === null || kept === undefined || typeof given !== 'number') return []
    // A yield of some term is compared through the x that it implies.
    const contradicts =
      key === 'rate' && market
        ? differs(matchRate(market, row.year + 1, given, row.term), findEvent(events, 'ReturnsEarned')?.x ?? 0)
        : differs(given, kept)
    const show = key.startsWith('deaths') ? String : asPercent
    const record = key === 'rate' ? `a short rate of ${show(kept)}` : show(kept)
    const message = `${row.year} is recorded with ${record} and cannot become ${show(given)}; fork the run at ${row.year} to change it`
    return contradicts ? [{ file: file ?? '--set', field: key, message }] : []
  })
}

/** The recorded years keep their old source, and the years to come get the new one. */
export function mergeHistory(change: HistoryChange): Scenario['history'] {
  const { old, changed, year, file } = change
  if (canonicalJson(old.history) === canonicalJson(changed.history)) return old.history
  const [before, after] = [timelineOf(old).observed, timelineOf(changed).observed]
  const past = range(old.start, year - 1)
  const problems = past.flatMap((each) => {
    const row = after.get(each)
    return row ? contradictions(row, change) : []
  })
  const drewYears = past.some((each) => !before.has(each))
  const [oldSource, newSource] = [drawnHistory(old), drawnHistory(changed)]
  if (drewYears && newSource !== undefined && newSource !== oldSource) {
    problems.push({
      file: '--set',
      field: 'history',
      message: `the years before ${year} are ${oldSource}, and cannot become ${newSource}`,
    })
  }
  if (file !== undefined && !after.has(year) && !before.has(year) && [...after.keys()].some((each) => each > year)) {
    problems.push({ file, message: `a gap in the years: the run's next year, ${year}, is missing` })
  }
  if (problems.length > 0) throw new InputError(problems.slice(0, 10))

  const kept = [...before.values()].filter((row) => row.year < year || (file !== undefined && !after.has(row.year)))
  const years = [...kept, ...[...after.values()].filter((row) => row.year >= year)].sort((a, b) => a.year - b.year)
  const otherwise = newSource ?? (drewYears || file !== undefined ? oldSource : undefined)
  if (otherwise === undefined) return { years }
  return years.length === 0 ? otherwise : { years, otherwise }
}
