// What an ensemble's histories are made from: draws, a scenario set, or rolling starts in one observed series.
import { InputError, type Problem } from '../common/errors.js'
import { formatCount, formatPercent, plural, yearSpan } from '../common/format.js'
import { at, range } from '../common/numbers.js'
import { cautionOnRates } from '../scenario/checks/rates.js'
import { cohortSeries, type ObservedYear } from '../scenario/history-schema.js'
import type { LoadedScenario, ScenarioSource } from '../scenario/load.js'
import { openingRate } from '../scenario/opening-rate.js'
import type { Scenario } from '../scenario/schema.js'
import { loadFromYear } from '../scenario/sets/load-starts.js'
import { startedLater } from '../scenario/sets/rolling-starts.js'
import { type ScenarioSet, setHash, setRows } from '../scenario/sets/scenario-set.js'
import type { EnsembleScenario } from '../scenario/sets/sources.js'
import { drawnHistory, timelineOf } from '../scenario/timeline.js'
import { loadWithWarnings } from '../simulation/load.js'
import type { EnsembleOptions, StartsOptions } from './options.js'

export interface LoadedEnsemble extends LoadedScenario {
  scenario: EnsembleScenario
  histories: number
  /** For a set: the years of one history. */
  rowOf?: ((history: number) => ObservedYear[]) | undefined
}

function yearsToPlay(scenario: Scenario): number {
  return Math.min(scenario.until ?? Number.POSITIVE_INFINITY, timelineOf(scenario).end - 1) - scenario.start + 1
}

const OTHERWISE = 'say where the rest come from with `otherwise: simulated` or `otherwise: average` under `history`'

/** It would otherwise show only once such a history is played, and fail there. */
function belowCir({ market, start }: Scenario, rate: number | undefined, term: number | undefined): string | false {
  if (market.rates.model !== 'cir' || rate === undefined || openingRate(market, start, { rate, term }) >= 0)
    return false
  return `${formatPercent(rate)} needs a short rate below 0, which CIR does not have; use vasicek or hull-white`
}

function checkSet(scenario: Scenario, set: ScenarioSet, histories: number): void {
  const refuse = (message: string): never => {
    throw new InputError({ file: set.file, field: 'history.scenarios', message })
  }
  if (histories > set.count) {
    refuse(
      `has ${plural(set.count, 'scenario')}, but --histories asks for ${formatCount(histories)}; ask for no more than it has`,
    )
  }
  const years = yearsToPlay(scenario)
  if (set.years < years && drawnHistory(scenario) === undefined) {
    const last = scenario.start + set.years - 1
    refuse(
      `covers ${plural(set.years, 'year')}, and the book runs for ${years}; ${OTHERWISE}, or stop with \`until: ${last}\``,
    )
  }
  const rates = set.series.get('rate')?.subarray(0, histories * set.years)
  if (rates === undefined || rates.length === 0) return
  const lowest = rates.reduce(
    (low, rate, index) => (index % set.years < years && rate < at(rates, low) ? index : low),
    0,
  )
  const fault = belowCir(scenario, rates[lowest], set.term)
  if (fault)
    refuse(`in year ${(lowest % set.years) + 1} of scenario number ${Math.floor(lowest / set.years) + 1}, ${fault}`)
}

function fromSet(loaded: LoadedScenario, set: ScenarioSet, histories: number): LoadedEnsemble {
  const { scenario } = loaded
  checkSet(scenario, set, histories)
  const history = { ...(scenario.history as Exclude<Scenario['history'], string>), years: [] }
  return {
    ...loaded,
    scenario: { ...scenario, history, histories: { kind: 'set', sha256: setHash(set) } },
    histories,
    rowOf: (number) => setRows(set, number, scenario.start),
  }
}

function refuseStarts(message: string): never {
  throw new InputError({ field: '--starts', message })
}

function parseStarts(starts: string): [first: number, last: number] {
  const [, from, to = from] = /^\s*(-?\d{1,4})\s*(?:\.\.\s*(-?\d{1,4})\s*)?$/.exec(starts) ?? []
  if (from === undefined || Number(to) < Number(from)) refuseStarts(`must be years such as 1929..2000, not "${starts}"`)
  return [Number(from), Number(to)]
}

/** `rowIn` takes a year of the series itself. */
function checkWindows(
  scenario: Scenario,
  first: number,
  last: number,
  rowIn: (year: number) => ObservedYear | undefined,
): void {
  const years = yearsToPlay(scenario)
  const needed = range(first, last + years - 1)
  const missing = needed.find((year) => rowIn(year) === undefined && (year <= last || !drawnHistory(scenario)))
  if (missing !== undefined) {
    const latest = drawnHistory(scenario) ? missing - 1 : missing - years
    const advice = [latest >= first && `end the starts at ${latest}`, !drawnHistory(scenario) && OTHERWISE].filter(
      Boolean,
    )
    const start = Math.max(first, latest + 1)
    refuseStarts(
      `the history has no ${missing}, which a book of ${plural(years, 'year')} from ${start} needs; ${advice.join(', or ') || 'start later'}`,
    )
  }
  const rows = needed.flatMap((year) => rowIn(year) ?? [])
  const own = rows.flatMap((row) => Object.keys(row)).find((key) => key === 'curve' || cohortSeries(key))
  if (own) refuseStarts(`the history's \`${own}\` belongs to its own calendar, and cannot be moved; leave it out`)
  const earnsStocks = (row: ObservedYear | undefined): boolean => (row?.stocks ?? row?.fund) !== undefined
  const blank = needed.find((year) => rowIn(year) && !earnsStocks(rowIn(year)))
  if (blank !== undefined && rows.some(earnsStocks))
    refuseStarts(`the history has no \`stocks\` or \`fund\` for ${blank}; fill it in`)
  if (!rows.some(({ rate }) => rate !== undefined)) return
  const unopened = range(first, last).find((year) => rowIn(year - 1)?.rate === undefined)
  if (unopened !== undefined) {
    refuseStarts(
      `a start in ${unopened} opens at the \`rate\` of ${unopened - 1}, which the history lacks; start later`,
    )
  }
  for (const year of [first - 1, ...needed]) {
    const fault = belowCir(scenario, rowIn(year)?.rate, rowIn(year)?.term)
    if (fault) refuseStarts(`in ${year}, ${fault}`)
  }
}

/** The load has warned of the first window. Of the others, the first that deserves it speaks for the rest. */
function laterCaution(scenario: Scenario, first: number, last: number): Problem[] {
  const isOfHistory = ({ path }: { path: readonly unknown[] }): boolean => path[0] === 'history'
  if (cautionOnRates(scenario).some(isOfHistory)) return []
  for (const year of range(first + 1, last)) {
    const caution = cautionOnRates(startedLater(scenario, year - first)).find(isOfHistory)
    if (caution) return [{ field: '--starts', message: `with ${year} as ${scenario.start}, ${caution.message}` }]
  }
  return []
}

async function fromStarts(source: ScenarioSource, options: StartsOptions): Promise<LoadedEnsemble> {
  const [first, last] = parseStarts(options.starts)
  const loaded = await loadFromYear(source, first, options)
  const { scenario } = loaded
  if (typeof scenario.history === 'string' || loaded.set) {
    refuseStarts("needs one observed series, such as `history: {file: markets.csv}`, in the scenario's `history`")
  }
  const { observed } = timelineOf(scenario)
  checkWindows(scenario, first, last, (year) => observed.get(year - first + scenario.start))
  const unopened = {
    field: '--starts',
    message: `the history has no \`rate\`, so every start from ${yearSpan(first, last)} opens at the scenario's own`,
  }
  const warnings = [
    ...loaded.warnings,
    ...(observed.has(scenario.start - 1) ? laterCaution(scenario, first, last) : [unopened]),
  ]
  for (const warning of warnings) options.onWarning?.(warning)
  return { ...loaded, scenario: { ...scenario, histories: { kind: 'starts', first } }, histories: last - first + 1 }
}

export async function loadEnsemble(
  source: ScenarioSource,
  options: EnsembleOptions | StartsOptions,
): Promise<LoadedEnsemble> {
  if ('starts' in options && options.starts !== undefined) {
    if ('histories' in options && options.histories !== undefined)
      refuseStarts('sets the number of histories; leave out --histories')
    return fromStarts(source, options)
  }
  const [loaded, { histories }] = [await loadWithWarnings(source, options), options as EnsembleOptions]
  return loaded.set ? fromSet(loaded, loaded.set, histories) : { ...loaded, histories }
}
