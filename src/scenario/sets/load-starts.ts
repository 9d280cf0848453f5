import { isRecord } from '../fields.js'
import type { ObservedYear } from '../history-schema.js'
import { inlineFiles } from '../inline/files.js'
import { type LoadedScenario, loadScenario, type ScenarioOptions, type ScenarioSource } from '../load.js'
import { inlineRateBefore, type ObservedRate, rateBeforeIn, startsFromHistory } from '../opening-rate.js'
import { openedAt } from './rolling-starts.js'

type Keys = Record<string, unknown>

/** The rows moved by some years. The rate before `first` is left out, lest it be held against the scenario's own. */
function moved(history: unknown, first: number, start: number): unknown {
  if (!isRecord(history) || !Array.isArray(history.years)) return history
  const years = history.years.map((row) => {
    if (!isRecord(row) || typeof row.year !== 'number') return row
    const { rate: _, ...others } = row
    return { ...(row.year < first ? others : row), year: row.year - first + start }
  })
  return { ...history, years }
}

/** `initial: history` stands for another rate in each history, and is worked out later. */
function withAnyInitial(document: Keys): Keys {
  const market = document.market as { rates: Keys }
  return startsFromHistory(document)
    ? { ...document, market: { ...market, rates: { ...market.rates, initial: 0 } } }
    : document
}

/**
 * A scenario with its observed history moved in time, so that the year `first` falls on `start`. The rate of the year
 * before is among the rows.
 */
export async function loadFromYear(
  source: ScenarioSource,
  first: number,
  options: ScenarioOptions,
): Promise<LoadedScenario> {
  let before: ObservedRate | undefined
  const loaded = await loadScenario(source, options, async (document, ...settings) => {
    const { history: given, ...rest } = isRecord(document) ? document : ({} as Keys)
    const start = rest.start ?? 0
    if (given === undefined || typeof start !== 'number') return inlineFiles(document, ...settings)
    const book = await inlineFiles(rest, ...settings)
    const series = await inlineFiles({ start: first, history: given }, ...settings)
    const { history } = series.document as Keys
    before = inlineRateBefore(history, first) ?? rateBeforeIn(series.readings)
    const whole = { ...(book.document as Keys), history: moved(history, first, start) }
    return {
      ...book,
      set: series.set,
      document: before ? withAnyInitial(whole) : whole,
      readings: [...book.readings, ...series.readings.map(({ rateBefore: _, ...reading }) => reading)],
      problems: [...book.problems, ...series.problems],
      warnings: [...book.warnings, ...series.warnings],
      origin: (path) => (path[0] === 'history' ? series : book).origin(path),
    }
  })
  const { start, history, market } = loaded.scenario
  if (typeof history === 'string') return loaded
  const opening = before ? [{ year: start - 1, rate: before.rate, ...(before.term && { term: before.term }) }] : []
  const years = [...(opening as ObservedYear[]), ...history.years.filter(({ year }) => year >= start)]
  const rates = before && 'initial' in market.rates ? openedAt(market, start, before) : market.rates
  return { ...loaded, scenario: { ...loaded.scenario, market: { ...market, rates }, history: { ...history, years } } }
}
