import type { Command } from 'commander'
import { plural } from '../../../common/format.js'
import { type DbOptions, dbOption, jsonOption, withExamples } from '../../options.js'
import { type OutputOptions, print } from '../../output.js'

export function register(program: Command): void {
  const command = program
    .command('rebuild')
    .description('derive the tables afresh from the events, all or nothing')
    .argument('[run]', 'a run or an ensemble (default: all runs)')
    .addOption(dbOption())
    .addOption(jsonOption())
    .action(async (run: string | undefined, options: DbOptions & OutputOptions) => {
      const { rebuild } = await import('../../../store/operations.js')
      const result = await rebuild(run, options)
      print(options, { json: result, text: () => [`Rebuilt the tables of ${plural(result.rebuilt.length, 'run')}.`] })
    })
  withExamples(command, 'rebuild portfolio')
}
