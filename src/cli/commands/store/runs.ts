import type { Command } from 'commander'
import { csvRow } from '../../../common/csv.js'
import { columnsOf } from '../../columns.js'
import { csvOption, type DbOptions, dbOption, jsonOption, withExamples } from '../../options.js'
import { type OutputOptions, print } from '../../output.js'
import { commandLine } from '../../suggest.js'
import { table } from '../../table.js'

/** Enough of a hash to tell runs apart by eye. `--json` has all of it. */
const HASH_DIGITS = 12

async function action(ensemble: string | undefined, options: DbOptions & OutputOptions): Promise<void> {
  const [{ runs }, { yearsOf }, { historiesOf }] = await Promise.all([
    import('../../../store/operations.js'),
    import('../../views/run.js'),
    import('../../views/ensemble.js'),
  ])
  const all = await runs({ db: options.db, ensemble })
  const make = columnsOf(all)
  const columns = [
    ...make.text('Run', (row) => row.run),
    ...make.text('Status', (row) => row.status),
    ...make.text('Ensemble of', (row) => ('histories' in row ? historiesOf(row) : null)),
    ...make.text('Years', yearsOf),
    ...make.text('Seed', (row) => row.seed),
    ...make.text('Forked from', (row) => ('histories' in row ? null : row.forkedFrom)),
    ...make.text('Created (UTC)', (row) => new Date(row.createdAt).toISOString().slice(0, 16).replace('T', ' ')),
    ...make.text('Head hash', (row) => ('histories' in row ? null : row.headHash.slice(0, HASH_DIGITS))),
  ]
  const none =
    ensemble !== undefined
      ? 'No history is recorded yet.'
      : `There are no runs yet. ${commandLine(['init'])} writes a scenario to run.`
  print(options, {
    json: all,
    csv: () => all.map((row) => csvRow(row)),
    text: () => [all.length > 0 ? table(all, columns) : none],
  })
}

export function register(program: Command): void {
  const command = program
    .command('runs')
    .description('list the recorded runs, with one line for each ensemble')
    .argument('[ensemble]', "list this ensemble's histories instead")
    .addOption(dbOption())
    .addOption(jsonOption())
    .addOption(csvOption('a row for each run'))
    .action(action)
  withExamples(command, 'runs')
}
