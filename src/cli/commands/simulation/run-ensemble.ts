// `run --histories` and `run --starts`, with or without `--vary`.

import { describeSettings, gridOf } from '../../../analysis/vary-grid.js'
import { csvRow } from '../../../common/csv.js'
import { formatCount, plural } from '../../../common/format.js'
import { sumBy } from '../../../common/numbers.js'
import type { EnsembleOptions, StartsOptions } from '../../../ensemble/options.js'
import { type EnsembleRunResult, runEnsemble } from '../../../ensemble/run-ensemble.js'
import { varyEnsemble } from '../../../ensemble/vary.js'
import { auditEnsemble, rankEnsembles } from '../../../review/ensembles/operations.js'
import type { Progress } from '../../../simulation/results.js'
import { namesServer } from '../../../store/open.js'
import { note, paragraph, print } from '../../output.js'
import { INTERRUPTED, withInterrupt, withProgress } from '../../progress.js'
import { given, type RunFlags } from '../../recording.js'
import { commandLine, nextCommands } from '../../suggest.js'
import { ensembleHeading, ensembleSummary, failureBlock } from '../../views/ensemble.js'
import { rankingText } from '../../views/ranking.js'

/** The results read every history. For a larger ensemble the user chooses when to wait for them. */
const MOST_SUMMARISED = 10_000

const LOG_MILLISECONDS = 30_000

/** An ensemble may run for hours under a scheduler, whose log should show that it is getting on. */
function withLog(onProgress: (progress: Progress) => void): (progress: Progress) => void {
  let logged = performance.now()
  return (progress) => {
    onProgress(progress)
    if (process.stderr.isTTY || performance.now() - logged < LOG_MILLISECONDS) return
    logged = performance.now()
    note(progress.label)
  }
}

function whatWasDone({ status, histories, recorded, historiesAdded, interrupted }: EnsembleRunResult): string {
  if (status === 'incomplete' && !interrupted) return `${plural(histories - recorded, 'is', 'are')} queued.`
  if (status === 'complete' && historiesAdded === 0) return 'It was already recorded, and nothing was added.'
  return historiesAdded === recorded ? '' : `${plural(historiesAdded, 'was', 'were')} added.`
}

function nextSteps(
  { ensemble, status, recorded }: EnsembleRunResult,
  again: string,
  options: RunFlags,
  worst?: string,
): string | false {
  const line = (...words: string[]): string => commandLine(words, options)
  if (status === 'incomplete') {
    return nextCommands([
      ['On each machine that is to help', line('worker')],
      ['See how far it is', line('runs')],
      ['Join in, and wait for it', again],
    ])
  }
  const steps: [string, string][] = [
    ['See the distributions', line('audit', ensemble)],
    ['Write a page to share', line('report', ensemble)],
  ]
  if (worst !== undefined) steps.push(['Replay the worst history', line('replay', worst)])
  return recorded > 0 && nextCommands(steps)
}

function sizeOf({ histories, starts }: RunFlags): { histories: number } | { starts: string } {
  return { histories, starts } as { histories: number } | { starts: string }
}

function recording<Result>(
  flags: RunFlags,
  work: (options: EnsembleOptions | StartsOptions) => Promise<Result>,
): Promise<Result> {
  const { name, set, paths, threads, db, detach } = flags
  return withInterrupt(
    (signal) =>
      withProgress(({ onProgress, onWarning }) => {
        const controls = { signal, onWarning, onProgress: withLog(onProgress) }
        return work({ name, set, paths, threads, db, ...sizeOf(flags), detach, ...controls })
      }),
    'histories',
  )
}

function sameCommand(scenario: string, flags: RunFlags): string {
  const { name, set, vary, paths } = flags
  return commandLine(['run', scenario, ...given({ ...sizeOf(flags), name, set, vary, paths })], flags)
}

/** Says why the work is not whole, and sets the exit status. */
function conclude(results: readonly EnsembleRunResult[], again: string, options: RunFlags): void {
  const [failed, histories] = [sumBy(results, (each) => each.failed), sumBy(results, (each) => each.histories)]
  if (results.some(({ interrupted }) => interrupted)) {
    const queued = namesServer(options) ? ' The rest stay queued for any worker.' : ''
    note(`Stopped, with every whole history kept.${queued} To go on: ${again}`)
    process.exitCode = INTERRUPTED
  } else if (failed > 0) {
    note(
      `error: ${formatCount(failed)} of ${plural(histories, 'history', 'histories')} failed; the same command tries again`,
    )
    process.exitCode = 1
  }
}

export async function recordEnsemble(scenario: string, options: RunFlags): Promise<void> {
  const { db } = options
  const result = await recording(options, (given) => runEnsemble(scenario, given))
  const { failures: _, ...row } = result
  const again = sameCommand(scenario, options)
  const summarised =
    !options.json && !options.csv && result.status !== 'incomplete' && result.recorded <= MOST_SUMMARISED
  const audit = summarised ? await auditEnsemble(result.ensemble, { db }) : undefined
  const done = whatWasDone(result)
  print(options, {
    json: result,
    csv: () => [csvRow(row)],
    text: () => [
      ...(audit
        ? ensembleSummary(audit, done)
        : [paragraph(`${ensembleHeading(result)} ${done}`.trim()), failureBlock(result)]),
      !result.interrupted && nextSteps(result, again, options, audit?.ranked?.worst.run),
    ],
  })
  conclude([result], again, options)
}

export async function recordVaried(scenario: string, vary: string[], options: RunFlags): Promise<void> {
  const results = await recording(options, (given) => varyEnsemble(scenario, vary, given))
  const [again, names] = [sameCommand(scenario, options), results.map(({ ensemble }) => ensemble)]
  const settings = gridOf(vary).map(describeSettings)
  const about = results.map((result, index) => `With ${settings[index]}. ${whatWasDone(result)}`.trim())
  const waiting = results.find(({ status }) => status === 'incomplete')
  const summarised =
    !options.json && !options.csv && !waiting && sumBy(results, ({ recorded }) => recorded) <= MOST_SUMMARISED
  const ranking = summarised ? await rankEnsembles(names, { db: options.db, by: 'auto' }) : undefined
  const [first = '', ...others] = names
  const steps = [
    ['Compare them again', commandLine(['diff', ...names], options)],
    ['Write a page to share', commandLine(['report', first, '--against', ...others], options)],
    ['See one in full', commandLine(['audit', first], options)],
  ] as const
  print(options, {
    json: results,
    csv: () => results.map(({ failures: _, vary: __, ...row }, index) => csvRow({ ...row, vary: settings[index] })),
    text: () => [
      ...(ranking
        ? rankingText(ranking, about)
        : [
            results
              .map((result, index) => paragraph(`${ensembleHeading(result)} ${about[index]}`, '', '  '))
              .join('\n'),
          ]),
      ...results.map(failureBlock),
      waiting
        ? !waiting.interrupted && nextSteps(waiting, again, options)
        : nextCommands(steps.slice(others.length > 0 ? 0 : 2)),
    ],
  })
  conclude(results, again, options)
}
