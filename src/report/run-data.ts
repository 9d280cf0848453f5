import type { Generations } from '../common/generations.js'
import { sumBy } from '../common/numbers.js'
import { findEvent, type PortfolioEvent } from '../portfolio/events.js'
import { ledgerOf, partiesOf } from '../portfolio/ledger/ledger.js'
import { byYear } from '../portfolio/ledger/years.js'
import { summariseAudit } from '../review/audit-summary.js'
import { bridgeOf } from '../review/bridge.js'
import { groupLedger, joinersOf } from '../review/generations.js'
import type { Recorded } from '../review/operations.js'
import { replayYears } from '../review/replay-years.js'
import { project } from '../store/projections/project.js'
import type { Projections } from '../store/tables.js'
import { answerOf } from './answer.js'
import { groupedDefaults, groupedValuations, groupedYears } from './grouped-rows.js'
import type { Credits, Run, Valuation, Year } from './page/data.js'
import { grouped } from './page/groups.js'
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
function valuationsOf(events: History, { valuations }: Projections, generations: Generations): Valuation[] {
  const errors = new Map<string, number>()
  for (const { year, events: own } of byYear(events)) {
    for (const { cohort, defaultPutRatio } of findEvent(own, 'PortfolioValued')?.cohorts ?? []) {
      errors.set(`${year} ${cohort}`, defaultPutRatio.se)
    }
  }
  const rows = valuations.map((row) => ({ ...row, ratio_se: errors.get(`${row.year} ${row.party}`) ?? null }))
  return groupedValuations(generations, rows)
}

function creditsOf({ cohort_years }: Projections): Credits[] {
  const credited = cohort_years.filter((row) => row.credited_rate !== null)
  return [...grouped(credited, ({ year }) => year)].map(([year, rows]) => {
    const rates = rows.map((row) => row.credited_rate ?? 0)
    const bound = rows.filter((row) => row.guarantee_bound).length
    return { year, low: Math.min(...rates), high: Math.max(...rates), cohorts: rows.length, bound }
  })
}

/**
 * All that a page shows of a run. The projections are made afresh from the checked log, by the code that fills the
 * SQL tables, so that the head hash on the page vouches for every figure on it.
 */
export function runData(recorded: Recorded, generations: Generations): Run {
  const { info, events, labels } = recorded
  const [tables, audit] = [project(events), summariseAudit(events, { by: generations.by }, labels)]
  const ledger = groupLedger(ledgerOf(events), generations)
  const roster = partiesOf(ledger)
  const rounding = 1e-9 * sumBy(audit.parties, ({ paidIn }) => Math.abs(paidIn))
  return {
    name: info.run,
    answer: answerOf(info, scenarioOf(events), tables, audit, rounding),
    ...{ generations, rounding, joiners: joinersOf(events), credits: creditsOf(tables) },
    growth: ledger.map(({ parties: _, ...year }) => year),
    roster,
    provenance: provenanceOf(recorded),
    cohorts: tables.cohorts.toSorted((a, b) => a.joins - b.joins || a.join_order - b.join_order),
    years: yearsOf(events, tables),
    onboardings: tables.onboardings,
    cohortYears: groupedYears(generations, tables.cohort_years),
    valuations: valuationsOf(events, tables, generations),
    experience: tables.experience_updates,
    reserves: tables.reserve_updates,
    declarations: tables.declarations,
    solvency: tables.solvency,
    defaults: groupedDefaults(generations, tables.defaults),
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
