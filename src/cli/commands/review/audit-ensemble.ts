// `audit` of an ensemble.
import { InputError } from '../../../common/errors.js'
import type { AuditScope } from '../../../review/audit-summary.js'
import { auditEnsemble } from '../../../review/ensembles/operations.js'
import { historyName } from '../../../store/ensembles/registry.js'
import type { Store } from '../../../store/store.js'
import { type DbOptions, groupingFor } from '../../options.js'
import type { Output, OutputOptions } from '../../output.js'
import { commandLine, nextCommands } from '../../suggest.js'
import { ensembleText } from '../../views/ensemble.js'
import { ensembleCsv } from '../../views/ensemble-transfers.js'

export async function ensembleAudit(
  db: Store,
  name: string,
  options: DbOptions & OutputOptions & AuditScope & { all?: boolean },
): Promise<Output> {
  if (options.year !== undefined) {
    const one = JSON.stringify(historyName(name, 1))
    const message = `an ensemble's audit covers whole histories. For one year, audit one of them, such as ${one}`
    throw new InputError({ field: '--year', message })
  }
  const { cohort, between } = options
  const result = await auditEnsemble(name, { db, cohort, between, by: groupingFor(options) })
  const worst = result.ranked?.worst.run
  return {
    json: result,
    csv: () => ensembleCsv(result),
    text: () => [
      ...ensembleText(result, options.all ?? false),
      worst && nextCommands([['See who paid whom in the worst', commandLine(['audit', worst], options)]]),
    ],
  }
}
