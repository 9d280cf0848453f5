import type { Command } from 'commander'
import { holdsPolicies } from '../../../common/parties.js'
import type { AuditScope } from '../../../review/audit-summary.js'
import type { Store } from '../../../store/store.js'
import { csvOption, type DbOptions, dbOption, jsonOption, parseYear, withExamples } from '../../options.js'
import { type Output, type OutputOptions, print } from '../../output.js'
import { commandLine, nextCommands } from '../../suggest.js'

type Options = DbOptions & OutputOptions & AuditScope & { all?: boolean }

async function runAudit(db: Store, run: string, options: Options): Promise<Output> {
  const [{ auditWithRoster }, { auditCsv, auditText }] = await Promise.all([
    import('../../../review/operations.js'),
    import('../../views/audit.js'),
  ])
  const { result, roster } = await auditWithRoster(run, { ...options, db })
  const cohorts = options.cohort === undefined ? result.parties.filter(({ party }) => holdsPolicies(roster(party))) : []
  const [largest] = cohorts.toSorted((a, b) => Math.abs(b.total.value) - Math.abs(a.total.value))
  const next =
    largest && nextCommands([['Follow one cohort', commandLine(['audit', run, '--cohort', largest.party], options)]])
  return {
    json: result,
    csv: () => auditCsv(result),
    text: () => [...auditText(result, roster, options.all ?? false), next],
  }
}

async function action(run: string, options: Options): Promise<void> {
  const { withStore } = await import('../../../store/open.js')
  const output = await withStore(options, async (store) => {
    if ((await store.ensembleHolding(run)) !== run) return runAudit(store, run, options)
    return (await import('./audit-ensemble.js')).ensembleAudit(store, run, options)
  })
  print(options, output)
}

export function register(program: Command): void {
  const command = program
    .command('audit')
    .description('show who paid whom, when and why')
    .argument('<run>', "the run's name, or an ensemble's for the distribution over its histories")
    .option('--cohort <name>', 'one cohort, or shareholders, with a bridge from opening to closing market value')
    .option('--year <year>', "one year, in that year's money", parseYear)
    .option('--all', 'show every party and pair, not only the largest')
    .addOption(dbOption())
    .addOption(jsonOption())
    .addOption(csvOption('a row for each party, or with --cohort for each year'))
    .action(action)
  withExamples(command, 'audit portfolio', 'audit portfolio --cohort 2031')
}
