import { createInterface } from 'node:readline'
import type { Command } from 'commander'
import { InputError, OperationError } from '../../../common/errors.js'
import { plainText, plural } from '../../../common/format.js'
import { type DbOptions, dbOption, jsonOption, withExamples } from '../../options.js'
import { type OutputOptions, print } from '../../output.js'

function describe(name: string, runs: string[]): string {
  const quoted = plainText(JSON.stringify(name))
  return runs[0] === name ? `the run ${quoted}` : `the ensemble ${quoted} with its ${plural(runs.length, 'run')}`
}

/** Anything but a yes is a no, Ctrl-C and the end of input included. */
async function confirm(what: string): Promise<void> {
  if (!process.stdin.isTTY) throw new InputError(`there is no terminal to ask on; give --yes to remove ${what}`)
  const prompt = createInterface({ input: process.stdin, output: process.stderr })
  const answer = await new Promise<string>((resolve) => {
    prompt.on('close', () => resolve('')).question(`Remove ${what}? This cannot be undone. [y/N] `, resolve)
  })
  prompt.close()
  if (!/^y(es)?$/i.test(answer.trim())) throw new OperationError('nothing was removed')
}

export function register(program: Command): void {
  const command = program
    .command('remove')
    .description('delete a whole run or ensemble; its forks stay whole')
    .argument('<run>', 'a run or an ensemble')
    .option('-y, --yes', 'do not ask first')
    .addOption(dbOption())
    .addOption(jsonOption())
    .action(async (run: string, options: DbOptions & OutputOptions & { yes?: boolean }) => {
      const [{ withStore }, { remove }, { runsNamed }] = await Promise.all([
        import('../../../store/open.js'),
        import('../../../store/operations.js'),
        import('../../../store/log/read.js'),
      ])
      const result = await withStore(options, async (store) => {
        if (!options.yes) await confirm(describe(run, await runsNamed((await store.database()).db, run)))
        return remove(run, { db: store })
      })
      print(options, { json: result, text: () => [`Removed ${describe(run, result.removed)}.`] })
    })
  withExamples(command, 'remove portfolio-2')
}
