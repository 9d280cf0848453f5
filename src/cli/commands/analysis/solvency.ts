import type { Command } from 'commander'
import type { GroupingOptions } from '../../../common/generations.js'
import { allOption, byOption, groupingFor, withExamples } from '../../options.js'
import { print } from '../../output.js'
import { type PricingFlags, withPricingOptions } from '../../pricing-options.js'
import { withProgress } from '../../progress.js'

async function action(
  source: string,
  { vary, json, csv, all, by, ...flags }: PricingFlags & GroupingOptions,
): Promise<void> {
  const view = await import('../../views/solvency.js')
  const options = { ...flags, by: groupingFor({ by, json, csv }) }
  if (vary === undefined) {
    const { solvency } = await import('../../../analysis/solvency.js')
    const result = await withProgress((listeners) => solvency(source, { ...options, ...listeners }))
    print({ json, csv, all }, view.solvencyOutput(result))
    return
  }
  const { varySolvency } = await import('../../../analysis/vary.js')
  const results = await withProgress((listeners) => varySolvency(source, vary, { ...options, ...listeners }))
  print({ json, csv, all }, view.variedSolvencyOutput(results, vary))
}

export function register(program: Command): void {
  const command = program
    .command('solvency')
    .description('show the best estimate, who absorbs each shock, and the solvency ratio')
  withPricingOptions(command, 'figure').addOption(byOption()).addOption(allOption()).action(action)
  withExamples(
    command,
    'solvency portfolio.yaml',
    'solvency portfolio.yaml --vary solvency.rules=2016,2027',
    'solvency portfolio --year 2030 --by year',
  )
}
