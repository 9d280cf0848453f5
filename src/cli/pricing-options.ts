import { type Command, Option } from 'commander'
import {
  csvOption,
  type DbOptions,
  dbOption,
  jsonOption,
  parseYear,
  pathsOption,
  repeated,
  type ScenarioFlags,
  setOption,
  threadsOption,
} from './options.js'
import type { OutputOptions } from './output.js'

export interface PricingFlags extends ScenarioFlags, DbOptions, OutputOptions {
  year?: number | undefined
  vary?: string[] | undefined
}

/** The argument and options that `value` and `outlook` share. */
export function withPricingOptions(command: Command, csvRows: string): Command {
  const vary = new Option(
    '--vary <path=a,b,c>',
    'one row for each value, on the same random numbers; repeat it for a grid',
  )
  return command
    .argument('<scenario>', "a YAML or JSON file or, if there is no such file, a run's name")
    .option('--year <year>', 'for a run: the year at whose start it is taken (default: the next open one)', parseYear)
    .addOption(setOption())
    .addOption(vary.argParser(repeated))
    .addOption(pathsOption())
    .addOption(threadsOption())
    .addOption(dbOption())
    .addOption(jsonOption())
    .addOption(csvOption(`a row for each ${csvRows}, or for each point of --vary`))
}
