// A stored scenario is checked again for what it warns of. It needs no files, and nothing in it is refused.
import type { Checker, Remark } from '../draft.js'
import { inlineRateBefore } from '../opening-rate.js'
import type { Scenario } from '../schema.js'
import { cautionOnBook } from './book.js'
import { cautionOnOpening, cautionOnRates } from './rates.js'
import { checkDocument, type YearFault } from './scenario.js'

/** The warnings that need a whole and valid scenario. */
export function cautionsOf(scenario: Scenario, unusedColumns?: ReadonlyMap<string, string>): Remark[] {
  const before = inlineRateBefore(scenario.history, scenario.start)
  return [
    ...(before ? cautionOnOpening(scenario, before) : []),
    ...cautionOnRates(scenario),
    ...cautionOnBook(scenario, unusedColumns),
  ]
}

export function recheck(scenario: Scenario): { warnings: Remark[]; faults: YearFault[] } {
  const checker: Checker = { problems: [], warnings: [], typed: () => false }
  const faults: YearFault[] = []
  checkDocument(scenario, checker, true, faults)
  return { warnings: [...checker.warnings, ...(checker.problems.length > 0 ? [] : cautionsOf(scenario))], faults }
}
