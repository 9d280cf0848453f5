import type { Command } from 'commander'
import {
  allOption,
  csvOption,
  jsonOption,
  pathsOption,
  type ScenarioFlags,
  setOption,
  withExamples,
} from '../../options.js'
import { type OutputOptions, print, warn } from '../../output.js'

async function action(scenario: string, options: ScenarioFlags & OutputOptions): Promise<void> {
  const [{ check }, { checkOutput }] = await Promise.all([
    import('../../../analysis/check.js'),
    import('../../views/check.js'),
  ])
  const result = await check(scenario, options)
  for (const warning of result.warnings) warn(warning)
  print(options, checkOutput(result, scenario, options.all))
}

export function register(program: Command): void {
  const command = program
    .command('check')
    .description('validate a scenario, and show how each file was read')
    .argument('<scenario>', 'a YAML or JSON file')
    .addOption(setOption())
    .addOption(pathsOption())
    .addOption(allOption('show every cohort'))
    .addOption(jsonOption())
    .addOption(csvOption('a row for each cohort'))
    .action(action)
  withExamples(command, 'check portfolio.yaml')
}
