import { InputError, type Problem } from '../common/errors.js'
import { listOf } from '../common/format.js'
import { canonicalJson } from '../common/hash.js'
import { range } from '../common/numbers.js'
import type { PortfolioEvent } from '../portfolio/events.js'
import type { ObservedYear } from '../scenario/history-schema.js'
import type { Scenario } from '../scenario/schema.js'
import { drawnHistory, timelineOf } from '../scenario/timeline.js'
import { contradictions } from './contradictions.js'

export interface HistoryChange {
  old: Scenario
  changed: Scenario
  /** The first year that is not recorded yet, and the events before it. */
  year: number
  recorded: readonly PortfolioEvent[]
  /** A history file adds to the old history; `--set history` replaces it. */
  file: string | undefined
}

/** A row stands for its whole year, so what the old one gave and the new one lacks would be lost without a word. */
function losses(row: ObservedYear, before: ReadonlyMap<number, ObservedYear>, file: string): Problem[] {
  const lacking = Object.keys(before.get(row.year) ?? {}).filter((key) => key !== 'term' && row[key] === undefined)
  const { term } = [...before.values()].findLast(({ year, rate }) => year <= row.year && rate !== undefined) ?? {}
  const messages = [
    lacking.length > 0 &&
      `${row.year} had ${listOf(lacking)}, which this file does not give; the model's rule for a missing figure applies`,
    Boolean(term) &&
      row.rate !== undefined &&
      row.term === undefined &&
      `\`rate\` is read as the short rate, but the run's history gave the yield for ${term} years; if this does too, add --set history.term=${term}`,
  ]
  return messages.flatMap((message) => (message ? [{ file, message }] : []))
}

/** The recorded years keep their old source, and the years to come get the new one. */
export function mergeHistory(change: HistoryChange, warn: (warning: Problem) => void): Scenario['history'] {
  const { old, changed, year, recorded, file } = change
  if (canonicalJson(old.history) === canonicalJson(changed.history)) return old.history
  const [before, after] = [timelineOf(old).observed, timelineOf(changed).observed]
  const past = range(old.start, year - 1)
  const { problems, warnings } = contradictions(recorded, { before, after }, file ?? '--set')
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
  const replacing = [...after.values()].filter((row) => row.year >= year)
  warnings.push(...(file === undefined ? [] : replacing.flatMap((row) => losses(row, before, file))))
  for (const warning of [...new Map(warnings.map((each) => [each.message, each])).values()].slice(0, 10)) warn(warning)

  const kept = [...before.values()].filter((row) => row.year < year || (file !== undefined && !after.has(row.year)))
  const years = [...kept, ...replacing].sort((a, b) => a.year - b.year)
  const otherwise = newSource ?? (drewYears || file !== undefined ? oldSource : undefined)
  if (otherwise === undefined) return { years }
  return years.length === 0 ? otherwise : { years, otherwise }
}
