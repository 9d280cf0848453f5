import type { Command } from 'commander'
import type { GroupingOptions } from '../../../common/generations.js'
import { allOption, byOption, groupingFor, withExamples } from '../../options.js'
import { print } from '../../output.js'
import { type PricingFlags, withPricingOptions } from '../../pricing-options.js'
import { withProgress } from '../../progress.js'

async function action(
  source: string,
  { vary, json, csv, all, ...given }: PricingFlags & GroupingOptions,
): Promise<void> {
  const options = { ...given, by: groupingFor({ ...given, json, csv }) }
  const view = await import('../../views/outlook.js')
  if (vary === undefined) {
    const { outlook } = await import('../../../analysis/outlook.js')
    const result = await withProgress((listeners) => outlook(source, { ...options, ...listeners }))
    print({ json, csv, all }, view.outlookOutput(result))
    return
  }
  const { varyOutlook } = await import('../../../analysis/vary.js')
  const results = await withProgress((listeners) => varyOutlook(source, vary, { ...options, ...listeners }))
  print({ json, csv, all }, view.variedOutlookOutput(results, vary))
}

export function register(program: Command): void {
  const command = program
    .command('outlook')
    .description('show default probabilities, wealth and willingness to pay in the real world')
  withPricingOptions(command, 'cohort').addOption(byOption()).addOption(allOption()).action(action)
  withExamples(
    command,
    'outlook portfolio.yaml',
    'outlook portfolio.yaml --vary market.stocks.drift=6%,8%',
    'outlook portfolio --year 2030',
  )
}
