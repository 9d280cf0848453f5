import type { Command } from 'commander'
import { notEmpty, parseYear, setOption, withExamples } from '../../options.js'
import { given, type RecordingFlags, record, withRecordingOptions } from '../../recording.js'

interface AdvanceFlags extends RecordingFlags {
  history?: string
  until?: number
}

async function action(run: string, options: AdvanceFlags): Promise<void> {
  const { advance } = await import('../../../simulation/advance.js')
  const { history, until, set, threads, db } = options
  await record(options, {
    work: (controls) => advance(run, { history, until, set, threads, db, ...controls }),
    // The changes are recorded with the first year added, and must not be made twice.
    resume: ({ yearsAdded }) => ['advance', run, ...given({ history, until, set: yearsAdded > 0 ? [] : set })],
  })
}

export function register(program: Command): void {
  const command = program
    .command('advance')
    .description('append years to an open run')
    .argument('<run>', "the run's name")
    .option('--history <file>', 'observed years; those already recorded must agree', notEmpty)
    .option('--until <year>', 'the last year to add', parseYear)
    .addOption(setOption('change a cohort or plan step still to come'))
  withRecordingOptions(command).action(action)
  withExamples(command, 'advance portfolio --until 2035', 'advance portfolio --history 2026.csv')
}
