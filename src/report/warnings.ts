import { describeProblem } from '../common/errors.js'
import { plainText } from '../common/format.js'
import { recheck } from '../scenario/checks/recorded.js'
import type { InputFile } from '../scenario/inline/input-file.js'
import type { Scenario } from '../scenario/schema.js'

/** Those of the scenario are found anew. Those of its files, and of the years that were `played`, are on record. */
export function warningsOf(scenario: Scenario, inputs: readonly InputFile[], played: readonly string[] = []): string[] {
  const { warnings, faults } = recheck(scenario, inputs)
  const all = [
    ...[...faults, ...warnings].map(({ path, message }) => describeProblem({ field: path.join('.'), message })),
    ...inputs.flatMap((input) => input.warnings ?? []),
    ...played,
  ]
  return [...new Set(all.map(plainText))]
}
