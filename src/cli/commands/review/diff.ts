import type { Command } from 'commander'
import type { GroupingOptions } from '../../../common/generations.js'
import type { Store } from '../../../store/store.js'
import {
  allOption,
  byOption,
  csvOption,
  type DbOptions,
  dbOption,
  groupingFor,
  jsonOption,
  withExamples,
} from '../../options.js'
import { type Output, type OutputOptions, print } from '../../output.js'

async function runsDiff(db: Store, a: string, b: string, by: GroupingOptions['by']): Promise<Output> {
  const [{ diffWithRoster }, { diffCsv, diffText }] = await Promise.all([
    import('../../../review/operations.js'),
    import('../../views/diff.js'),
  ])
  const { result, roster } = await diffWithRoster(a, b, { db, by })
  return { json: result, csv: () => diffCsv(result), text: () => diffText(result, roster) }
}

async function ensemblesDiff(db: Store, a: string, b: string, by: GroupingOptions['by']): Promise<Output> {
  const [{ diffEnsembles }, { ensembleDiffCsv, ensembleDiffText }] = await Promise.all([
    import('../../../review/ensembles/operations.js'),
    import('../../views/ensemble-diff.js'),
  ])
  const result = await diffEnsembles(a, b, { db, by })
  return { json: result, csv: () => ensembleDiffCsv(result), text: () => ensembleDiffText(result) }
}

async function action(a: string, b: string, options: DbOptions & OutputOptions & GroupingOptions): Promise<void> {
  const { withStore } = await import('../../../store/open.js')
  const output = await withStore(options, async (store) =>
    ((await store.ensembleHolding(a)) === a ? ensemblesDiff : runsDiff)(store, a, b, groupingFor(options)),
  )
  print(options, output)
}

export function register(program: Command): void {
  const command = program
    .command('diff')
    .description('compare two runs, or two ensembles, side by side')
    .argument('<a>', "a run's name, or an ensemble's")
    .argument('<b>', 'another of the same kind')
    .addOption(byOption())
    .addOption(allOption())
    .addOption(dbOption())
    .addOption(jsonOption())
    .addOption(csvOption('a row for each party in each run'))
    .action(action)
  withExamples(command, 'diff portfolio cautious')
}
