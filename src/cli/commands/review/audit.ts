import type { Command } from 'commander'
import { NOUNS } from '../../../common/generations.js'
import { holdsPolicies } from '../../../common/parties.js'
import type { AuditScope } from '../../../review/audit-summary.js'
import type { Store } from '../../../store/store.js'
import {
  allOption,
  byOption,
  csvOption,
  type DbOptions,
  dbOption,
  groupingFor,
  jsonOption,
  parseYear,
  withExamples,
} from '../../options.js'
import { type Output, type OutputOptions, print } from '../../output.js'
import { commandLine, nextCommands } from '../../suggest.js'

type Options = DbOptions & OutputOptions & AuditScope & { all?: boolean }

async function runAudit(db: Store, run: string, options: Options): Promise<Output> {
  const [{ auditWithRoster }, { auditCsv, auditText }] = await Promise.all([
    import('../../../review/operations.js'),
    import('../../views/audit.js'),
  ])
  const { result, roster } = await auditWithRoster(run, { ...options, db, by: groupingFor(options) })
  const isWhole = options.cohort === undefined && options.between === undefined
  const cohorts = isWhole ? result.parties.filter(({ party }) => holdsPolicies(roster(party))) : []
  const [largest] = cohorts.toSorted((a, b) => Math.abs(b.total.value) - Math.abs(a.total.value))
  const { by = 'cohort' } = result.generations ?? {}
  const line = (...words: string[]): string =>
    commandLine(['audit', run, ...words, ...(by === 'cohort' ? [] : ['--by', by])], options)
  const pairs = result.flows
    .slice(0, 1)
    .map(({ payer, receiver }) => ['Ask about two', line('--between', payer, receiver)] as const)
  const next = largest && nextCommands([[`Follow one ${NOUNS[by]}`, line('--cohort', largest.party)], ...pairs])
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
    .option('--between <parties...>', 'two cohorts or groups, or one and shareholders: did one pay for the other?')
    .addOption(byOption())
    .option('--year <year>', "one year, in that year's money", parseYear)
    .addOption(allOption('show every party, pair and column, not only the largest'))
    .addOption(dbOption())
    .addOption(jsonOption())
    .addOption(csvOption('a row for each party, or with --cohort or --between for each year'))
    .action(action)
  withExamples(command, 'audit portfolio', 'audit portfolio --cohort 2031', 'audit portfolio --between 2025 2031')
}
