import type { Command } from 'commander'
import { InputError } from '../../../common/errors.js'
import { MAX_HISTORIES } from '../../../ensemble/limits.js'
import { notEmpty, pathsOption, repeated, setOption, wholeNumber, withExamples } from '../../options.js'
import { given, type RunFlags, record, withRecordingOptions } from '../../recording.js'

async function action(scenario: string, options: RunFlags): Promise<void> {
  if (options.histories !== undefined || options.starts !== undefined) {
    const { recordEnsemble, recordVaried } = await import('./run-ensemble.js')
    return options.vary ? recordVaried(scenario, options.vary, options) : recordEnsemble(scenario, options)
  }
  if (options.vary)
    throw new InputError({ field: '--vary', message: 'records an ensemble for each value, and needs --histories N' })
  if (options.detach)
    throw new InputError({ field: '--detach', message: 'queues an ensemble, and needs --histories N' })
  const { run } = await import('../../../simulation/run.js')
  const { name, set, paths, threads, db } = options
  await record(options, {
    work: (controls) => run(scenario, { name, set, paths, threads, db, ...controls }),
    resume: () => ['run', scenario, ...given({ name, set, paths })],
  })
}

export function register(program: Command): void {
  const command = program
    .command('run')
    .summary('simulate a history year by year, and record it')
    .description(
      'Simulate a history year by year, and record it. Run again unchanged, it resumes or reports; ' +
        'changed, it becomes NAME-2. It never overwrites.',
    )
    .argument('<scenario>', 'a YAML or JSON file')
    .option('--name <name>', "the run's name (default: the scenario's)", notEmpty)
    .option('--histories <n>', 'record an ensemble: the runs NAME/1 to NAME/n', wholeNumber(1, MAX_HISTORIES))
    .option('--starts <first..last>', 'record an ensemble that starts the observed history in each of these years')
    .option(
      '--vary <path=a,b,c>',
      'with --histories: an ensemble for each value, NAME-a, NAME-b, …, on the same draws; repeat it for a grid',
      repeated,
    )
    .option('--detach', "with --histories on a server: only queue them, for 'cliquet worker'")
    .addOption(setOption())
    .addOption(pathsOption())
  withRecordingOptions(command).action(action)
  withExamples(
    command,
    'run portfolio.yaml',
    'run portfolio.yaml --name bolder --set fund.stocks=20%',
    'run portfolio.yaml --histories 100',
    'run portfolio.yaml --histories 100 --vary fund.stocks=10%,20%,30%',
    'run portfolio.yaml --set history.file=markets.csv --starts 1929..2000',
  )
}
