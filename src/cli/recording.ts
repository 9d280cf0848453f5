import type { Command } from 'commander'
import { csvRow } from '../common/csv.js'
import type { Recorded } from '../review/operations.js'
import type { RunResult } from '../simulation/results.js'
import type { RunInfo } from '../store/store.js'
import { allOption, csvOption, type DbOptions, dbOption, jsonOption, threadsOption } from './options.js'
import { note, type OutputOptions, print } from './output.js'
import { INTERRUPTED, type Listeners, withInterrupt, withProgress } from './progress.js'
import { commandLine, nextCommands } from './suggest.js'

// What `run`, `advance` and `fork` have in common: each adds years to a run, and then shows them.

export interface RecordingFlags extends DbOptions, OutputOptions {
  set?: string[] | undefined
  threads?: number | undefined
}

/** The flags of `run`, for one history and for an ensemble. */
export interface RunFlags extends RecordingFlags {
  name?: string
  paths?: number
  histories?: number
  starts?: string
  vary?: string[]
  detach?: boolean
}

export function withRecordingOptions(command: Command): Command {
  return command
    .addOption(threadsOption())
    .addOption(allOption())
    .addOption(dbOption())
    .addOption(jsonOption())
    .addOption(csvOption())
}

/** `awaitsActuals` says that the next year can come only from a history file. */
export function nextForRun(info: RunInfo, options: DbOptions, awaitsActuals = false): string {
  const { run, status, lastYear, startYear, forkedFrom } = info
  const nextYear = awaitsActuals ? ['--history', `${lastYear + 1}.csv`, '--dry-run'] : ['--until', `${lastYear + 1}`]
  const line = (...words: string[]): string => commandLine(words, options)
  const steps: ([string, string] | false)[] = [
    forkedFrom !== null && ['Compare with its parent', line('diff', forkedFrom, run)],
    ['See who paid whom', line('audit', run)],
    lastYear >= startYear && [
      'Look into one year',
      line('replay', run, '--year', `${Math.floor((startYear + lastYear) / 2)}`),
    ],
    status === 'open' && [awaitsActuals ? 'Try the next year' : 'Add a year', line('advance', run, ...nextYear)],
    ['Write a page to share', line('report', run)],
    ['Ask in SQL', line('sql', 'select run, status, last_year from runs')],
  ]
  return nextCommands(steps.filter((step) => step !== false))
}

async function recorded(run: string, { db }: DbOptions): Promise<Recorded> {
  const [{ withStore }, { readRun }] = await Promise.all([
    import('../store/open.js'),
    import('../review/operations.js'),
  ])
  return withStore({ db }, (store) => readRun(store, run))
}

export interface Recording {
  work: (controls: Listeners & { signal: AbortSignal }) => Promise<RunResult>
  /** The words of the command that goes on after an interruption. */
  resume: (result: RunResult) => string[]
}

export async function record(options: RecordingFlags, { work, resume }: Recording): Promise<void> {
  const result = await withInterrupt((signal) => withProgress((listeners) => work({ ...listeners, signal })))
  const { awaitsActuals, runText, runHeading } = await import('./views/run.js')
  const isShown = !(options.json || options.csv || result.interrupted)
  const { events = [], labels = {} } = isShown ? await recorded(result.run, options) : {}
  print(options, {
    json: result,
    csv: () => [csvRow(result)],
    text: () =>
      result.interrupted
        ? [runHeading(result)]
        : [...runText(result, events, labels, options.all), nextForRun(result, options, awaitsActuals(events))],
  })
  if (!result.interrupted) return
  note(`Stopped, with every whole year kept. To go on: ${commandLine(resume(result), options)}`)
  process.exitCode = INTERRUPTED
}

/** The options that were given, as they would be typed again. */
export function given(options: Record<string, string | number | readonly string[] | undefined>): string[] {
  return Object.entries(options).flatMap(([name, value]) =>
    [value ?? []].flat().flatMap((each) => [`--${name}`, `${each}`]),
  )
}
