import type { Command } from 'commander'
import { formatCount, plural } from '../../../common/format.js'
import { ENGINE_VERSION } from '../../../common/package.js'
import type { WorkerOptions, WorkerStep } from '../../../ensemble/worker.js'
import { type DbOptions, dbOption, jsonOption, threadsOption, withExamples } from '../../options.js'
import { note, type OutputOptions, print, warn } from '../../output.js'
import { withInterrupt } from '../../progress.js'

function logStep({ run, outcome, attempt, error }: WorkerStep): void {
  const words = {
    started: attempt === 1 ? 'started' : `started again, attempt ${attempt}`,
    recorded: 'recorded',
    error: `will be tried again: ${error}`,
    failed: `given up: ${error}`,
  }
  note(`${new Date().toISOString().slice(0, 19)}Z ${run} ${words[outcome]}`)
}

const logReady: WorkerOptions['onReady'] = ({ location, threads }) =>
  note(`cliquet ${ENGINE_VERSION} takes histories from ${location} on ${plural(threads, 'thread')}. Ctrl-C stops it.`)

async function action(options: DbOptions & OutputOptions & { threads?: number }): Promise<void> {
  const { worker } = await import('../../../ensemble/worker.js')
  const { db, threads } = options
  const result = await withInterrupt(
    (signal) => worker({ db, threads, signal, onReady: logReady, onStep: logStep, onWarning: warn }),
    'histories',
  )
  const failed = result.failed > 0 ? ` and giving up ${formatCount(result.failed)}` : ''
  print(options, {
    json: result,
    text: () => [`Stopped after recording ${plural(result.recorded, 'history', 'histories')}${failed}.`],
  })
}

export function register(program: Command): void {
  const command = program
    .command('worker')
    .summary("play the ensembles' histories that are queued on a server")
    .description(
      "Play the ensembles' histories that are queued on a server, one to a thread, until Ctrl-C or SIGTERM. " +
        'Start one on each machine: it needs only the URL. If a worker is killed, the others take over its histories.',
    )
    .addOption(threadsOption())
    .addOption(dbOption())
    .addOption(jsonOption())
    .action(action)
  withExamples(command, 'worker --db postgres://cliquet@db.example.com/cliquet')
}
