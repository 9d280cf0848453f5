import { InputError, type Problem } from '../common/errors.js'
import type { Labels } from '../common/labels.js'
import type { PortfolioEvent } from '../portfolio/events.js'
import type { InputFile } from '../scenario/inline/input-file.js'
import { isSameScenario, withLabels } from '../scenario/labels.js'
import { type LoadedScenario, resolveScenario } from '../scenario/load.js'
import { STEP_TERMS } from '../scenario/open-term.js'
import { valueSet } from '../scenario/overrides.js'
import type { Scenario } from '../scenario/schema.js'
import { storedScenario } from '../scenario/stored.js'
import { timelineOf } from '../scenario/timeline.js'
import { mergeHistory } from './amend-history.js'
import { changesToThePast, cohortsOf, same } from './fixed-past.js'
import { inputsOf, openingEvent, positionAfter, type RecordOptions } from './record.js'
import type { Position } from './year.js'

export interface Amendment {
  /** The scenario to change. */
  base: Scenario
  labels: Labels
  /** The events that stay: whole years from the start, or none. */
  recorded: readonly PortfolioEvent[]
  /** All that the run has, with the years that a fork plays again. By default `recorded`. */
  events?: readonly PortfolioEvent[]
  historyFile?: string | undefined
  /** The files behind the scenario, for a history that is opened anew. */
  inputs?: InputFile[] | undefined
  /** Whether the book is only valued. No history is drawn then, so the seed may change. */
  unrecorded?: boolean
}

export interface Amended extends Position {
  labels: Labels
  /** `until`, if the changes set it. */
  until: number | undefined
  /** The history file, if one was given, and its last year. */
  observed: { file: string; lastYear: number } | undefined
}

/** `--set history.file` on observed years is `--history`: it replaces the years that the file has, and keeps the rest. */
function historyFileOf({ base, historyFile }: Amendment, { set }: RecordOptions): string | undefined {
  const named = valueSet(set, 'history.file')
  const merges = historyFile !== undefined || typeof base.history === 'object'
  return merges && typeof named === 'string' ? named : historyFile
}

/** Applies `--set` and a history file to a stored scenario, and refuses whatever would alter the recorded years. */
export async function amend(amendment: Amendment, options: RecordOptions): Promise<Amended> {
  const { base, labels, recorded, events = recorded, historyFile, inputs = [], unrecorded = false } = amendment
  const content = { ...withLabels(base, labels), ...(historyFile !== undefined && { history: { file: historyFile } }) }
  const position = recorded.length === 0 ? undefined : positionAfter(recorded)
  const year = position?.state.year ?? base.start
  const warn = (warning: Problem): void => options.onWarning?.(warning)
  const heard = new Set<string>()
  async function resolve(document: unknown, changes: RecordOptions): Promise<LoadedScenario> {
    const resolved = await resolveScenario(
      { content: document, folder: '.', stored: true, past: { events }, labels },
      changes,
    )
    // The second reading, with the history merged, finds much again that the first could trace to its file.
    for (const warning of resolved.warnings.filter(({ message }) => !heard.has(message))) warn(warning)
    for (const { message } of resolved.warnings) heard.add(message)
    return resolved
  }
  const loaded = await resolve(content, options)
  // Giving one cohort of a range a group splits its entry, which is no change to the book.
  const changed = isSameScenario(loaded.scenario, base) ? base : loaded.scenario
  const file = historyFileOf(amendment, options)
  const reach = {
    labels: loaded.labels,
    until: changed.until === base.until ? undefined : (changed.until ?? Number.POSITIVE_INFINITY),
    observed: file === undefined ? undefined : { file, lastYear: Math.max(...timelineOf(changed).observed.keys()) },
  }
  const withHistory = async (until: number | undefined): Promise<Scenario> => {
    const history = mergeHistory({ old: base, changed, year, recorded, file }, warn)
    return (await resolve({ ...changed, history, until }, {})).scenario
  }
  if (position === undefined) {
    if (changed.start !== year)
      throw new InputError({ file: '--set', field: 'start', message: 'cannot change in a run' })
    const files = [...inputs.filter(({ field }) => !loaded.files.some((each) => each.field === field)), ...loaded.files]
    const scenario = file === undefined ? changed : await withHistory(changed.until)
    return { state: undefined, preface: [openingEvent(scenario, files)], ...reach }
  }

  const { state, preface } = position
  const problems = changesToThePast(base, changed, year, unrecorded ? ['seed'] : [])
  if (problems.length > 0) throw new InputError(problems)
  // How far to run is no part of a history.
  const scenario = await withHistory(base.until)
  if (same(scenario, state.scenario)) return { state, preface, ...reach }
  const changesPlan = !same(planFrom(scenario, year), planFrom(state.scenario, year))
  const amended: PortfolioEvent = {
    type: 'ScenarioAmended',
    year,
    data: { scenario: storedScenario(scenario), inputs: inputsOf(loaded.files), changesPlan },
  }
  return { state, preface: [...preface, amended], ...reach }
}

/** What a planned valuation foresees. New assumptions are not among it. */
function planFrom(scenario: Scenario, year: number): unknown {
  const steps = [...timelineOf(scenario).steps.values()].filter((step) => step.year >= year)
  return {
    cohorts: [...cohortsOf(scenario, (joins) => joins >= year).values()],
    steps: steps
      .filter((step) => STEP_TERMS.some((lever) => step[lever] !== undefined))
      .map(({ year, stocks, bonds, equity }) => ({ year, stocks, bonds, equity })),
  }
}
