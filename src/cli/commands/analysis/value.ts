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
  const view = await import('../../views/value.js')
  if (vary === undefined) {
    const { value } = await import('../../../analysis/value.js')
    const result = await withProgress((listeners) => value(source, { ...options, ...listeners }))
    print({ json, csv, all }, view.valueOutput(result))
    return
  }
  const { varyValue } = await import('../../../analysis/vary.js')
  const results = await withProgress((listeners) => varyValue(source, vary, { ...options, ...listeners }))
  print({ json, csv, all }, view.variedValueOutput(results, vary))
}

export function register(program: Command): void {
  const command = program.command('value').description("solve a year's open terms and value the book")
  withPricingOptions(command, 'party').addOption(byOption()).addOption(allOption()).action(action)
  withExamples(
    command,
    'value portfolio.yaml',
    'value portfolio.yaml --vary fund.stocks=5%,10%,15% --csv',
    'value portfolio --year 2030',
  )
}
