import { stat } from 'node:fs/promises'
import { dirname, parse } from 'node:path'
import { describeProblem, InputError, type Problem } from '../common/errors.js'
import type { Labels } from '../common/labels.js'
import { at } from '../common/numbers.js'
import { cautionsOf } from './checks/recorded.js'
import { checkDocument, startsWith, type YearFault } from './checks/scenario.js'
import { readDocument } from './document.js'
import type { Checker, Path, Remark } from './draft.js'
import { inlineFiles } from './inline/files.js'
import type { FileReading } from './inline/input-file.js'
import { takeLabels } from './labels.js'
import { INITIAL, rateBeforeIn, startsFromHistory, withOpeningRate } from './opening-rate.js'
import { afterReading, applyOverrides, type Overrides, overrideList } from './overrides.js'
import { curveKeysOf, onRecord, type PastEvent, recordedInputs } from './past.js'
import type { Scenario } from './schema.js'
import type { ScenarioSet } from './sets/scenario-set.js'

/** The path of a YAML or JSON file, or an object with the same keys. */
export type ScenarioSource = string | Readonly<Record<string, unknown>>

export interface ScenarioOptions {
  /** Changes to the scenario's fields, as `--set` takes them. */
  set?: Overrides | undefined
  /** Paths per valuation. It replaces `valuation.paths` and `valuation.precision`. */
  paths?: number | undefined
}

export interface LoadedScenario {
  name: string
  scenario: Scenario
  labels: Labels
  /** What each file was taken for. */
  files: FileReading[]
  warnings: Problem[]
  /** All of `history.scenarios`. The scenario itself has the first one's years. */
  set?: ScenarioSet | undefined
}

export interface Origin {
  content: unknown
  /** How errors name the document. */
  file?: string | undefined
  /** Where the files that it names are looked for. */
  folder: string
  lineOf?: (path: Path) => number | undefined
  /** Whether it comes from a store, and so has been through the checks before. */
  stored?: boolean
  /** The run that it continues, or whose fork it is: all of that run's events. */
  past?: { events: readonly PastEvent[] } | undefined
  /** The labels that `withLabels` has put into it. */
  labels?: Labels | undefined
  /** Reads the files that it names, if not in the usual way. */
  inline?: typeof inlineFiles | undefined
}

/** The scenario is valid but for faults in observed years. A run that has recorded them all may go on with `loaded`. */
export class FaultyYears extends InputError {
  constructor(
    problems: Problem[],
    readonly loaded: LoadedScenario,
    readonly lastYear: number,
  ) {
    super(problems)
  }
}

/** Reads and checks a scenario with the files that it names. An `InputError` lists every mistake. */
export async function loadScenario(
  source: ScenarioSource,
  options: ScenarioOptions = {},
  inline?: Origin['inline'],
): Promise<LoadedScenario> {
  if (typeof source !== 'string') return resolveScenario({ content: source, folder: '.', inline }, options)
  return resolveScenario({ ...(await readDocument(source)), file: source, folder: dirname(source), inline }, options)
}

/** The scenario as release 0.1.0 read it, if that was valid and gave other names: it took 007 for 7. */
export async function loadUnderFormerNames(
  source: ScenarioSource,
  options: ScenarioOptions,
): Promise<LoadedScenario | undefined> {
  // A pipe can be read only once.
  if (typeof source !== 'string' || !(await stat(source).catch(() => undefined))?.isFile()) return undefined
  const { formerContent } = await readDocument(source)
  if (formerContent === undefined) return undefined
  return resolveScenario({ content: formerContent(), file: source, folder: dirname(source) }, options).catch((error) =>
    error instanceof InputError ? undefined : Promise.reject(error),
  )
}

export async function resolveScenario(origin: Origin, { set, paths }: ScenarioOptions): Promise<LoadedScenario> {
  const pathCount = paths === undefined ? {} : { 'valuation.paths': paths, 'valuation.precision': null }
  const overridden = applyOverrides(origin.content, [...overrideList(set), ...overrideList(pathCount)])
  const read = await (origin.inline ?? inlineFiles)(
    overridden.document,
    () => origin.folder,
    curveKeysOf(origin.past?.events ?? []),
  )
  const inlined = afterReading(read, overridden)
  const wasSet = (path: Path): boolean => overridden.paths.some((prefix) => startsWith(path, prefix))
  const fromHistory = startsFromHistory(inlined.document)
  const isWorkedOut = (path: Path): boolean => fromHistory && startsWith(path, INITIAL)
  const checker: Checker = {
    problems: [],
    warnings: [],
    typed: (path) => inlined.origin(path) === undefined && !isWorkedOut(path) && (!origin.stored || wasSet(path)),
  }
  const inputs = [...recordedInputs(origin.past?.events ?? []), ...inlined.readings]
  const document = fromHistory ? withOpeningRate(inlined.document, rateBeforeIn(inputs), checker) : inlined.document
  const faults: YearFault[] = []
  const { name, ...draft } = checkDocument(document, checker, origin.stored ?? false, faults)
  const excused = new Set(onRecord(faults, origin.past?.events ?? []))
  const refused = faults.filter((fault) => !excused.has(fault))

  const trace = (remark: Remark | Problem): Problem => {
    if (!('path' in remark)) return remark
    const { path, message } = remark
    const own = wasSet(path) ? { file: '--set' } : { file: origin.file, line: origin.lineOf?.(path) }
    return { field: path.join('.'), ...(inlined.origin(path) ?? own), message } as Problem
  }
  const inOrder = (remarks: (Remark | Problem)[]): Problem[] => {
    const distinct = new Map(remarks.map(trace).map((problem) => [describeProblem(problem), problem]))
    return withoutRepeats([...distinct.values()].sort((a, b) => rank(a, origin) - rank(b, origin)))
  }
  const problems = [...overridden.problems, ...checker.problems, ...inlined.problems]
  if (problems.length > 0) throw new InputError(inOrder([...problems, ...refused]))

  const { scenario, labels } = takeLabels(draft as Scenario, origin.labels)
  const cautions = [...faults, ...cautionsOf(scenario, inputs, inlined.unusedColumns)]
  const loaded = {
    name: name ?? (origin.file === undefined ? 'scenario' : parse(origin.file).name),
    scenario,
    labels,
    files: inlined.readings,
    ...(inlined.set && { set: inlined.set }),
    warnings: inOrder([...checker.warnings, ...cautions, ...inlined.warnings]),
  }
  if (refused.length > 0) throw new FaultyYears(inOrder(refused), loaded, Math.max(...refused.map(({ year }) => year)))
  return loaded
}

/** The scenario's own mistakes come first, by line. */
function rank({ file, line = 0 }: Problem, origin: Origin): number {
  return file === origin.file ? line : Number.MAX_SAFE_INTEGER
}

const MOST_REPEATS = 5

/** One slip can be true of a thousand model points, and would bury every other mistake. */
function withoutRepeats(problems: Problem[]): Problem[] {
  const seen = new Map<string, number>()
  const kindOf = ({ file, field, message }: Problem): string => [file, field?.split('.').at(-1), message].join()
  const places = problems.map((problem) => {
    const place = (seen.get(kindOf(problem)) ?? 0) + 1
    seen.set(kindOf(problem), place)
    return place
  })
  return problems.flatMap((problem, index) => {
    const more = (seen.get(kindOf(problem)) ?? 0) - MOST_REPEATS
    if (places[index] === MOST_REPEATS && more > 0)
      return [{ ...problem, message: `${problem.message} (and ${more} more like it)` }]
    return at(places, index) > MOST_REPEATS ? [] : [problem]
  })
}
