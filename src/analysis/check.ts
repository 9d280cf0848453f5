import type { Reserves } from '../common/balance-sheet.js'
import type { Problem } from '../common/errors.js'
import { groupOf } from '../common/labels.js'
import { ENGINE_VERSION } from '../common/package.js'
import { openPortfolio } from '../portfolio/opening.js'
import type { FileReading } from '../scenario/inline/input-file.js'
import { loadScenario, type ScenarioOptions, type ScenarioSource } from '../scenario/load.js'
import { isOpen, type OpenField, type OpenTerm, openTermsOf, type Target, targetOf } from '../scenario/open-term.js'
import type { ProductName } from '../scenario/products.js'
import type { Scenario } from '../scenario/schema.js'
import { drawnHistory, type Offer, timelineOf } from '../scenario/timeline.js'

/** A cohort as the scenario was understood. A term that does not apply, or is still to be computed, is null. */
export interface CheckedCohort {
  name: string
  product: ProductName
  joins: number
  ends: number
  lives: number
  age: number | null
  /** Per policy. */
  premium: number | null
  guarantee: number | 'fair' | null
  participation: number | 'fair' | null
  /** Per policy. */
  benefit: number | null
  /** For the whole cohort, at the start. */
  claim: number
  /** Left out where no cohort has one. */
  group?: string | null
}

export interface CheckResult {
  name: string
  start: number
  /** The date at which the last cohort ends. */
  end: number
  until: number | null
  /** The years that were observed, and where the others come from; null if the run then stays open. */
  history: { observed: number[]; otherwise: 'simulated' | 'average' | null }
  assets: number
  /** With `bonus`. */
  reserves?: Reserves
  cohorts: CheckedCohort[]
  openTerms: { year: number; field: OpenField; cohort: string | null; rule: Target['rule'] }[]
  /** What each file was taken for. */
  files: FileReading[]
  warnings: Problem[]
}

type Terms = Partial<Record<OpenField, number | OpenTerm | undefined>> & { benefit?: number }

function termsOf(offer: Offer): Terms {
  return offer
}

function listOpenTerms(scenario: Scenario): CheckResult['openTerms'] {
  const { offers, steps } = timelineOf(scenario)
  const among = (holder: object, year: number, cohort: string | null): CheckResult['openTerms'] =>
    openTermsOf(holder).map(({ field, term }) => ({ year, field, cohort, rule: targetOf(term).rule }))
  return [
    ...offers.flatMap((offer) => among(offer, offer.joins, offer.name)),
    ...[...steps.values()].flatMap((step) => among(step, step.year, null)),
  ].sort((a, b) => a.year - b.year)
}

/** The opening balance sheet, which has checks of its own. */
function openingOf(scenario: Scenario): ReturnType<typeof openPortfolio>['data'] {
  return openPortfolio(scenario, { inputs: [], engineVersion: ENGINE_VERSION }).data
}

/** Validates a scenario and says how it and its files were read. An `InputError` lists every mistake. */
export async function check(source: ScenarioSource, options: ScenarioOptions = {}): Promise<CheckResult> {
  const { name, scenario, labels, files, warnings } = await loadScenario(source, options)
  const { offers, end, observed } = timelineOf(scenario)
  const opening = openingOf(scenario)
  const claims = new Map(opening.cohorts.map(({ contract, claim }) => [contract.name, claim]))
  const shown = (term: number | OpenTerm | undefined): number | 'fair' | null =>
    isOpen(term) ? 'fair' : (term ?? null)
  const cohorts = offers.map((offer): CheckedCohort => {
    const { name, product, joins, ends, lives, age = null, premium = null } = offer
    const { guarantee, participation, benefit = null } = termsOf(offer)
    const terms = { premium, guarantee: shown(guarantee), participation: shown(participation), benefit }
    return {
      name,
      product,
      joins,
      ends,
      lives,
      age,
      ...terms,
      claim: claims.get(name) ?? 0,
      ...(labels.groups && { group: groupOf(labels, name) ?? null }),
    }
  })
  return {
    name,
    start: scenario.start,
    end,
    until: scenario.until ?? null,
    history: { observed: [...observed.keys()].sort((a, b) => a - b), otherwise: drawnHistory(scenario) ?? null },
    assets: opening.assets,
    ...(opening.reserves && { reserves: opening.reserves }),
    cohorts,
    openTerms: listOpenTerms(scenario),
    files,
    warnings,
  }
}
