import type { Command } from 'commander'
import { allOption, csvOption, type DbOptions, dbOption, jsonOption, parseYear, withExamples } from '../../options.js'
import { type OutputOptions, paragraph, print } from '../../output.js'
import { commandLine, nextCommands } from '../../suggest.js'

async function action(run: string, options: DbOptions & OutputOptions & { year?: number }): Promise<void> {
  const [{ replay }, { replayCsv, replayText }, { runHeading }] = await Promise.all([
    import('../../../review/operations.js'),
    import('../../views/replay.js'),
    import('../../views/run.js'),
  ])
  const result = await replay(run, options)
  const inDetail = options.year !== undefined
  const year = ['--year', `${options.year ?? result.lastYear}`]
  const next = inDetail
    ? nextCommands([['See who paid whom in it', commandLine(['audit', run, ...year], options)]])
    : nextCommands([["See a year's cohorts and reserves", commandLine(['replay', run, ...year], options)]])
  print(options, {
    json: result,
    csv: () => replayCsv(result.years, inDetail),
    text: () => [
      paragraph(runHeading(result)),
      ...replayText(result.years, inDetail, result.currency),
      result.years.length > 0 && next,
    ],
  })
}

export function register(program: Command): void {
  const command = program
    .command('replay')
    .description("show a run's state and events year by year")
    .argument('<run>', "the run's name")
    .option('--year <year>', 'one year, cohort by cohort', parseYear)
    .addOption(allOption())
    .addOption(dbOption())
    .addOption(jsonOption())
    .addOption(csvOption('a row for each year, or with --year for each cohort'))
    .action(action)
  withExamples(command, 'replay portfolio', 'replay portfolio --year 2031')
}
