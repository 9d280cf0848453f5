import type { Command } from 'commander'
import { plural } from '../../../common/format.js'
import type { ImportResult } from '../../../store/operations.js'
import { type DbOptions, dbOption, jsonOption, notEmpty, withExamples } from '../../options.js'
import { type Blocks, type OutputOptions, paragraph, print } from '../../output.js'
import { commandLine, nextCommands } from '../../suggest.js'

function describe(result: ImportResult, options: DbOptions): Blocks {
  const { run, imported, startYear, lastYear, events, headHash, histories } = result
  const extent =
    histories === undefined ? plural(lastYear - startYear + 1, 'year') : plural(histories, 'history', 'histories')
  const size = `${extent}, ${plural(events, 'event')}`
  const name = JSON.stringify(run)
  const outcome = imported ? `Verified and imported ${name}: ${size}.` : `The store already has ${name}, unchanged.`
  return [
    `${paragraph(outcome)}\nHead hash: ${headHash}`,
    nextCommands([
      histories === undefined
        ? ['See it year by year', commandLine(['replay', run], options)]
        : ['See the distributions', commandLine(['audit', run], options)],
    ]),
  ]
}

export function register(program: Command): void {
  const command = program
    .command('import')
    .description('verify an archive and add its run or ensemble to the store, with the same hash')
    .argument('<file>', 'a .jsonl file that export wrote')
    .option('--name <name>', 'the name to give the run (default: the one it had)', notEmpty)
    .addOption(dbOption())
    .addOption(jsonOption())
    .action(async (file: string, options: DbOptions & OutputOptions & { name?: string }) => {
      const { importArchive } = await import('../../../store/operations.js')
      const result = await importArchive(file, options)
      print(options, { json: result, text: () => describe(result, options) })
    })
  withExamples(command, 'import portfolio.jsonl --db postgres://cliquet@localhost/cliquet')
}
