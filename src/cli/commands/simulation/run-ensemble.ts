// `run --histories` and `run --starts`.
import { csvRow } from '../../../common/csv.js'
import { formatCount, plural } from '../../../common/format.js'
import { type EnsembleRunResult, runEnsemble } from '../../../ensemble/run-ensemble.js'
import { auditEnsemble } from '../../../review/ensembles/operations.js'
import type { Progress } from '../../../simulation/results.js'
import { namesServer } from '../../../store/open.js'
import { note, paragraph, print } from '../../output.js'
import { INTERRUPTED, withInterrupt, withProgress } from '../../progress.js'
import { given, type RunFlags } from '../../recording.js'
import { commandLine, nextCommands } from '../../suggest.js'
import { ensembleHeading, ensembleSummary, failureBlock } from '../../views/ensemble.js'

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

export async function recordEnsemble(scenario: string, options: RunFlags): Promise<void> {
  const { name, set, paths, threads, db, detach, histories, starts } = options
  const size = { histories, starts } as { histories: number } | { starts: string }
  const work = (signal: AbortSignal): Promise<EnsembleRunResult> =>
    withProgress(({ onProgress, onWarning }) => {
      const controls = { signal, onWarning, onProgress: withLog(onProgress) }
      return runEnsemble(scenario, { name, set, paths, threads, db, ...size, detach, ...controls })
    })
  const result = await withInterrupt(work, 'histories')
  const { failures: _, ...row } = result
  const again = commandLine(['run', scenario, ...given({ ...size, name, set, paths })], options)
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
  if (result.interrupted) {
    const queued = namesServer(options) ? ' The rest stay queued for any worker.' : ''
    note(`Stopped, with every whole history kept.${queued} To go on: ${again}`)
    process.exitCode = INTERRUPTED
  } else if (result.failed > 0) {
    const failed = `${formatCount(result.failed)} of ${plural(result.histories, 'history', 'histories')} failed`
    note(`error: ${failed}; the same command tries again`)
    process.exitCode = 1
  }
}
