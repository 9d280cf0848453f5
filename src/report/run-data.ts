import { rosterOf } from '../common/parties.js'
import { findEvent, type PortfolioEvent } from '../portfolio/events.js'
import { ledgerOf, partiesOf } from '../portfolio/ledger/ledger.js'
import { byYear } from '../portfolio/ledger/years.js'
import { summariseAudit } from '../review/audit-summary.js'
import { bridgeOf } from '../review/bridge.js'
import type { Recorded } from '../review/operations.js'
import { replayYears } from '../review/replay-years.js'
import { project } from '../store/projections/project.js'
import type { Projections } from '../store/tables.js'
import { answerOf } from './answer.js'
import type { Run, Valuation, Year } from './page/data.js'
import { provenanceOf, scenarioOf } from './provenance.js'

type History = readonly PortfolioEvent[]

function yearsOf(events: History, { balance_sheets }: Projections): Year[] {
  const replayed = new Map(replayYears(events).map((each) => [each.year, each]))
  return balance_sheets.map((sheet) => {
    const { stocks = 0, bonds = 0, reserveLines = [], events: own = [] } = replayed.get(sheet.year) ?? {}
    return { ...sheet, stocks, bonds, reserveLines, events: own.map(({ description }) => description) }
  })
}

/** The standard error of a put ratio is in the events alone. */
function valuationsOf(events: History, { valuations }: Projections): Valuation[] {
  const errors = new Map<string, number>()
  for (const { year, events: own } of byYear(events)) {
    for (const { cohort, defaultPutRatio } of findEvent(own, 'PortfolioValued')?.cohorts ?? []) {
      errors.set(`${year} ${cohort}`, defaultPutRatio.se)
    }
  }
  return valuations.map(({ year, party, npv, npv_se, default_put_ratio }) => {
    return { year, party, npv, npv_se, default_put_ratio, ratio_se: errors.get(`${year} ${party}`) ?? null }
  })
}

/**
 * All that a page shows of a run. The projections are made afresh from the checked log, by the code that fills the
 * SQL tables, so that the head hash on the page vouches for every figure on it.
 */
export function runData(recorded: Recorded): Run {
  const { info, events } = recorded
  const [tables, audit, ledger] = [project(events), summariseAudit(events), ledgerOf(events)]
  const roster = partiesOf(ledger)
  return {
    name: info.run,
    answer: answerOf(info, scenarioOf(events), tables, audit, rosterOf(roster)),
    roster,
    provenance: provenanceOf(recorded),
    cohorts: tables.cohorts.toSorted((a, b) => a.joins - b.joins || a.join_order - b.join_order),
    years: yearsOf(events, tables),
    onboardings: tables.onboardings,
    cohortYears: tables.cohort_years,
    valuations: valuationsOf(events, tables),
    experience: tables.experience_updates,
    reserves: tables.reserve_updates,
    declarations: tables.declarations,
    solvency: tables.solvency,
    defaults: tables.defaults,
    transfers: tables.transfers.map(({ gain_share: _, ...row }) => row),
    bridges: audit.parties.flatMap(({ party }) =>
      bridgeOf(ledger, party).map(({ transfers: _, ...row }) => ({ party, ...row })),
    ),
    causes: audit.causes,
    parties: audit.parties,
    flows: audit.flows.map(({ causes, ...flow }) => ({ ...flow, ...causes })),
    flowsOmitted: audit.flowsOmitted,
  }
}
