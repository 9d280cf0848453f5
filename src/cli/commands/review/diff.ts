import type { Command } from 'commander'
import { InputError } from '../../../common/errors.js'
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

async function ranking(db: Store, names: string[], by: GroupingOptions['by']): Promise<Output> {
  const [{ rankEnsembles }, { rankingCsv, rankingText }] = await Promise.all([
    import('../../../review/ensembles/operations.js'),
    import('../../views/ranking.js'),
  ])
  const result = await rankEnsembles(names, { db, by })
  return { json: result, csv: () => rankingCsv(result), text: () => rankingText(result) }
}

async function action(
  a: string,
  b: string,
  more: string[],
  options: DbOptions & OutputOptions & GroupingOptions,
): Promise<void> {
  const { withStore } = await import('../../../store/open.js')
  const by = groupingFor(options)
  const output = await withStore(options, async (store) => {
    if (more.length === 0) return ((await store.ensembleHolding(a)) === a ? ensemblesDiff : runsDiff)(store, a, b, by)
    if (await store.findRun(a)) {
      throw new InputError(
        `${JSON.stringify(a)} is a single run, and runs are compared two at a time; only ensembles can be ranked`,
      )
    }
    return ranking(store, [a, b, ...more], by)
  })
  print(options, output)
}

export function register(program: Command): void {
  const command = program
    .command('diff')
    .description('compare two runs, or any number of ensembles')
    .argument('<a>', "a run's name, or an ensemble's")
    .argument('<b>', 'another of the same kind')
    .argument('[more...]', 'further ensembles, to rank them all')
    .addOption(byOption())
    .addOption(allOption())
    .addOption(dbOption())
    .addOption(jsonOption())
    .addOption(csvOption('a row for each party in each run, or with three or more for each ensemble'))
    .action(action)
  withExamples(command, 'diff portfolio cautious', 'diff rules-a rules-b rules-c')
}
