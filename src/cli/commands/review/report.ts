import type { Command } from 'commander'
import { plainText } from '../../../common/format.js'
import type { ReportOptions } from '../../../report/report.js'
import { byOption, dbOption, jsonOption, notEmpty, withExamples } from '../../options.js'
import { type OutputOptions, print } from '../../output.js'
import { untilInterrupted } from '../../progress.js'

export function register(program: Command): void {
  const command = program
    .command('report')
    .description('write one self-contained HTML page, with charts and a year slider')
    .argument('<run>', "the run's name, or an ensemble's")
    .argument('[more...]', 'after --against: further ensembles, to rank them all')
    .option('-o, --output <file>', 'the file to write (default: RUN.html)', notEmpty)
    .option('--against <run>', 'set a second run or ensemble beside the first', notEmpty)
    .addOption(byOption('cohort, but more than 40 are grouped'))
    .addOption(dbOption())
    .addOption(jsonOption())
    .action(async (run: string, alsoAgainst: string[], options: ReportOptions & OutputOptions) => {
      const { report } = await import('../../../report/report.js')
      const result = await untilInterrupted(() => report(run, { ...options, alsoAgainst }))
      print(options, {
        json: result,
        text: () => [`Wrote the report. Open it in a browser:\n${plainText(result.file)}`],
      })
    })
  withExamples(
    command,
    'report portfolio',
    'report portfolio --against cautious -o board.html',
    'report rules-a --against rules-b rules-c',
  )
}
