import type { Command } from 'commander'
import { notEmpty, parseYear, setOption, withExamples } from '../../options.js'
import { print } from '../../output.js'
import { withProgress } from '../../progress.js'
import { given, type RecordingFlags, record, withRecordingOptions } from '../../recording.js'
import { commandLine } from '../../suggest.js'

interface AdvanceFlags extends RecordingFlags {
  history?: string
  until?: number
  dryRun?: boolean
}

async function dryRun(run: string, { history, until, set, threads, db, json, csv }: AdvanceFlags): Promise<void> {
  const [{ advance }, { withStore }, { previewOutput }] = await Promise.all([
    import('../../../simulation/advance.js'),
    import('../../../store/open.js'),
    import('../../views/preview.js'),
  ])
  const output = await withStore({ db }, async (store) => {
    const options = { history, until, set, threads, db: store, dryRun: true }
    const result = await withProgress((listeners) => advance(run, { ...options, ...listeners }))
    const command = commandLine(['advance', run, ...given({ history, until, set })], { db })
    return previewOutput(result, await store.readEvents(run, { toYear: result.lastYear }), command)
  })
  print({ json, csv }, output)
}

async function action(run: string, options: AdvanceFlags): Promise<void> {
  if (options.dryRun) return dryRun(run, options)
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
    .option('--dry-run', 'show the years that would be recorded, with their warnings, and record nothing')
    .addOption(setOption('change a cohort or plan step still to come'))
  withRecordingOptions(command).action(action)
  withExamples(command, 'advance portfolio --until 2035', 'advance portfolio --history 2026.csv --dry-run')
}
