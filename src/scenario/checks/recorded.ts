// A stored scenario is checked again for what it warns of. It needs no files, and nothing in it is refused.
import type { Checker, Remark } from '../draft.js'
import type { InputFile } from '../inline/input-file.js'
import { inlineRateBefore, rateBeforeIn } from '../opening-rate.js'
import type { Scenario } from '../schema.js'
import { timelineOf } from '../timeline.js'
import { cautionOnBook } from './book.js'
import { cautionOnOpening, cautionOnRates } from './rates.js'
import { checkDocument, type YearFault } from './scenario.js'
import { cautionOnTables } from './tables.js'

/** The warnings that need a whole and valid scenario. */
export function cautionsOf(
  scenario: Scenario,
  inputs: readonly InputFile[],
  unusedColumns?: ReadonlyMap<string, string>,
): Remark[] {
  const isObserved = timelineOf(scenario).observed.has(scenario.start)
  const before = isObserved && (inlineRateBefore(scenario.history, scenario.start) ?? rateBeforeIn(inputs))
  return [
    ...(before ? cautionOnOpening(scenario, before) : []),
    ...cautionOnRates(scenario),
    ...cautionOnBook(scenario, unusedColumns),
    ...cautionOnTables(scenario, inputs),
  ]
}

export function recheck(
  scenario: Scenario,
  inputs: readonly InputFile[] = [],
): { warnings: Remark[]; faults: YearFault[] } {
  const checker: Checker = { problems: [], warnings: [], typed: () => false }
  const faults: YearFault[] = []
  checkDocument(scenario, checker, true, faults)
  return {
    warnings: [...checker.warnings, ...(checker.problems.length > 0 ? [] : cautionsOf(scenario, inputs))],
    faults,
  }
}
