import type { Command } from 'commander'
import type { MartingaleOptions } from '../../../analysis/martingale.js'
import {
  csvOption,
  dbOption,
  jsonOption,
  notEmpty,
  parseYear,
  pathsOption,
  setOption,
  threadsOption,
  withExamples,
} from '../../options.js'
import { type OutputOptions, print, warn } from '../../output.js'

async function action(scenario: string, { json, csv, ...options }: MartingaleOptions & OutputOptions): Promise<void> {
  const { martingale } = await import('../../../analysis/martingale.js')
  const result = await martingale(scenario, { ...options, onWarning: warn })
  print({ json, csv }, (await import('../../views/martingale.js')).martingaleOutput(result))
  if (!result.passed) process.exitCode = 1
}

export function register(program: Command): void {
  const command = program
    .command('martingale')
    .summary("test that a valuation's paths give back today's prices")
    .description(
      "Test that a valuation's paths give back today's prices of zeros and stocks. It exits with 1 unless they do.",
    )
    .argument('<scenario>', "a YAML or JSON file or, if there is no such file, a run's name")
    .option('-o, --output <file>', 'write the paths as CSV, a row for each path and year', notEmpty)
    .option('--year <year>', 'for a run: the year at whose start it is taken (default: the next open one)', parseYear)
    .addOption(setOption())
    .addOption(pathsOption())
    .addOption(threadsOption().hideHelp())
    .addOption(dbOption())
    .addOption(jsonOption())
    .addOption(csvOption('a row for each year'))
    .action(action)
  withExamples(command, 'martingale portfolio.yaml', 'martingale portfolio.yaml --paths 1024 -o paths.csv')
}
