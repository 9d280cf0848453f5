import type { Command } from 'commander'
import { notEmpty, parseYear, setOption, withExamples } from '../../options.js'
import { given, type RecordingFlags, record, withRecordingOptions } from '../../recording.js'

interface ForkFlags extends RecordingFlags {
  year: number
  name: string
  history?: string
  until?: number
}

async function action(parent: string, options: ForkFlags): Promise<void> {
  const { fork } = await import('../../../simulation/fork.js')
  const { year, name, history, until, set, threads, db } = options
  await record(options, {
    work: (controls) => fork(parent, { year, name, history, until, set, threads, db, ...controls }),
    resume: () => ['fork', parent, ...given({ year, name, history, set, until })],
  })
}

export function register(program: Command): void {
  const command = program
    .command('fork')
    .summary('branch a run before a year, with changes')
    .description('Make a new run that shares the years before --year, and the random numbers after.')
    .argument('<run>', 'the run to branch from')
    .requiredOption('--year <year>', 'the first year that may differ', parseYear)
    .requiredOption('--name <name>', "the new run's name", notEmpty)
    .option('--history <file>', "observed years that replace the parent's, to correct them", notEmpty)
    .addOption(setOption('change the years from --year on'))
    .option('--until <year>', 'the last year to run', parseYear)
  withRecordingOptions(command).action(action)
  withExamples(
    command,
    'fork portfolio --year 2035 --name cautious --set plan.2035.stocks=5%',
    'fork book --year 2026 --name corrected --history 2026.csv',
  )
}
