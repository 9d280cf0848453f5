import { type Command, Option } from 'commander'
import type { Example } from '../../../analysis/examples.js'
import { jsonOption, notEmpty, withExamples } from '../../options.js'
import { type OutputOptions, paragraph, print, section } from '../../output.js'
import { commandLine, nextCommands } from '../../suggest.js'
import { facts } from '../../table.js'

interface InitFlags extends OutputOptions {
  output?: string
  list?: boolean
}

function listed(examples: readonly Example[]): string {
  const lines = facts(
    examples.map(({ name, description }) => [name, description]),
    '  ',
  )
  return section(`Examples, for ${commandLine(['init', 'NAME'])}:`, lines)
}

async function action(example: string | undefined, options: InitFlags): Promise<void> {
  const { examples, init } = await import('../../../analysis/examples.js')
  const all = await examples()
  if (options.list) return print(options, { json: all, text: () => [listed(all)] })
  const result = await init(example, options)
  const next = nextCommands([
    ['See how it is read', commandLine(['check', result.file])],
    ['Value its first year', commandLine(['value', result.file])],
    ['Record a history', commandLine(['run', result.file])],
  ])
  const wrote = paragraph(`Wrote ${result.file}. ${result.description}`)
  print(options, { json: result, text: () => [wrote, example === undefined && listed(all), next] })
}

export function register(program: Command): void {
  const command = program
    .command('init')
    .description('write a commented scenario to start from')
    .argument('[example]', 'which example (default: portfolio)')
    .option('-o, --output <file>', "where to write it (default: the example's name); it never overwrites", notEmpty)
    .addOption(new Option('--list', 'list the examples and write nothing').conflicts('output'))
    .addOption(jsonOption())
    .action(action)
  withExamples(command, 'init', 'init annuity -o pensions.yaml')
}
