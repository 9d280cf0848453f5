import { findEvent, type PortfolioEvent } from '../../portfolio/events.js'
import type { Contract } from '../../scenario/timeline.js'
import { PROJECTION_NAMES, type ProjectionName, type Projections, type Row, type RunSummary } from '../tables.js'

type Events = readonly PortfolioEvent[]

export function splitYears<Event extends { year: number }>(events: readonly Event[]): Event[][] {
  const years: Event[][] = []
  for (const event of events) {
    const current = years.at(-1)
    if (current?.[0]?.year === event.year) current.push(event)
    else years.push([event])
  }
  return years
}

/** The rows that some years add. Each year's rows come from its own events alone. */
export function project(events: Events): Projections {
  const years = splitYears(events)
  const rowsOf = (name: ProjectionName): unknown[] =>
    years.flatMap((ofYear): unknown[] => PROJECTORS[name](ofYear, ofYear[0]?.year ?? 0))
  return Object.fromEntries(PROJECTION_NAMES.map((name) => [name, rowsOf(name)])) as Projections
}

/** What some events change in their run's row. From the opening event on, that is the whole row. */
export function summarise(events: Events): Partial<RunSummary> {
  return Object.assign({}, ...events.map(changeOf))
}

function changeOf({ type, year, data }: PortfolioEvent): Partial<RunSummary> {
  switch (type) {
    case 'PortfolioOpened': {
      const { scenario, engineVersion: engine_version } = data
      return { status: 'open', start_year: year, last_year: year - 1, seed: scenario.seed, scenario, engine_version }
    }
    case 'ScenarioAmended':
      return { scenario: data.scenario, seed: data.scenario.seed }
    case 'EngineChanged':
      return { engine_version: data.to }
    case 'InsurerDefaulted':
      return { status: 'defaulted' }
    case 'YearClosed':
      return { last_year: year }
    case 'PortfolioWoundUp':
      return { status: 'finished' }
    default:
      return {}
  }
}

const PROJECTORS: { [Name in ProjectionName]: (events: Events, year: number) => Row<Name>[] } = {
  cohorts: (events) =>
    [findEvent(events, 'PortfolioOpened'), findEvent(events, 'CohortOnboarded')].flatMap(
      (data) => data?.cohorts.map(({ contract }, index) => cohortRow(contract, index)) ?? [],
    ),
  onboardings,
  balance_sheets: balanceSheets,
  cohort_years: cohortYears,
  valuations,
  experience_updates: experienceUpdates,
  reserve_updates: reserveUpdates,
  defaults: (events, year) =>
    (findEvent(events, 'InsurerDefaulted')?.cohorts ?? [])
      .filter(({ claim }) => claim !== 0)
      .map(({ cohort, claim, paid }) => ({ year, cohort, claim, paid, shortfall: claim - paid })),
  transfers,
}

function cohortRow(contract: Contract, index: number): Row<'cohorts'> {
  const { name, product, joins, ends, lives, premium = null, age = null } = contract
  const { guarantee = null, participation = null, compounding = null } = 'guarantee' in contract ? contract : {}
  const terms = { guarantee, participation, premium, lives, age, compounding }
  return { cohort: name, product, joins, ends, ...terms, join_order: index + 1 }
}

function onboardings(events: Events, year: number): Row<'onboardings'>[] {
  const data = findEvent(events, 'OnboardingCompleted')
  if (data === undefined) return []
  const { stocks, bonds, equityPaidIn, fair, residual, openTerms } = data
  const findings = data.findings.join('\n') || null
  return [{ year, stocks, bonds, equity_paid_in: equityPaidIn, fair, residual, open_terms: openTerms, findings }]
}

function balanceSheets(events: Events, year: number): Row<'balance_sheets'>[] {
  const data = findEvent(events, 'YearClosed')
  if (data === undefined) return []
  const { assets, claims, shortRate, fundReturn, premiums, benefits, equityPaidIn, defaulted } = data
  const flows = { fund_return: fundReturn, premiums, benefits, equity_paid_in: equityPaidIn }
  return [{ year, assets, claims, equity: assets - claims, short_rate: shortRate, ...flows, defaulted }]
}

function byCohort<Entry extends { cohort: string }>(data: { cohorts: Entry[] } | undefined): Map<string, Entry> {
  return new Map(data?.cohorts.map((entry) => [entry.cohort, entry]))
}

function cohortYears(events: Events, year: number): Row<'cohort_years'>[] {
  const premiums = byCohort(findEvent(events, 'PremiumsPaid'))
  const credited = byCohort(findEvent(events, 'InterestCredited'))
  const deaths = byCohort(findEvent(events, 'DeathsObserved'))
  const settled =
    findEvent(events, 'InsurerDefaulted')?.cohorts.map((hit) => ({ ...hit, amount: hit.paid, claim: 0 })) ??
    findEvent(events, 'BenefitsPaid')?.cohorts ??
    []
  return settled.map(({ cohort, lives, amount, claim }) => {
    const { rate = null, guaranteed = false } = credited.get(cohort) ?? {}
    return {
      year,
      cohort,
      lives,
      deaths: deaths.get(cohort)?.deaths ?? 0,
      premiums: premiums.get(cohort)?.amount ?? 0,
      credited_rate: rate,
      benefits: amount,
      claim,
      guarantee_bound: rate === null ? null : guaranteed,
    }
  })
}

function valuations(events: Events, year: number): Row<'valuations'>[] {
  const data = findEvent(events, 'PortfolioValued')
  if (data === undefined) return []
  type Party = Partial<(typeof data.cohorts)[number]> & typeof data.shareholders
  const parties: Party[] = [...data.cohorts, data.shareholders]
  return parties.map(({ cohort = 'shareholders', marketValue, npv, stake, defaultPut, defaultPutRatio }) => ({
    year,
    party: cohort,
    market_value: marketValue,
    npv: npv.value,
    npv_se: npv.se,
    stake: stake?.value ?? null,
    default_put: defaultPut?.value ?? null,
    default_put_se: defaultPut?.se ?? null,
    default_put_ratio: defaultPutRatio?.value ?? null,
    paths: data.paths,
  }))
}

function experienceUpdates(events: Events, year: number): Row<'experience_updates'>[] {
  const data = findEvent(events, 'ExperienceUpdated')
  if (data === undefined) return []
  const { mean, variance } = data.beliefs.pricing
  const deaths = { deaths: data.deaths, expected_deaths: data.expectedDeaths }
  return [{ year, ...deaths, frailty_mean: mean, frailty_variance: variance }]
}

function reserveUpdates(events: Events, year: number): Row<'reserve_updates'>[] {
  return (findEvent(events, 'ReservesUpdated')?.cohorts ?? []).map((update) => ({
    year,
    cohort: update.cohort,
    available: update.available,
    required: update.required,
    gap: update.gap,
    policyholder_share: update.policyholderShare,
    insurer_share: update.insurerShare,
    reserve: update.reserve,
    benefit: update.benefit,
    extra_premium: update.extraPremium,
  }))
}

function transfers(events: Events, year: number): Row<'transfers'>[] {
  const measured = findEvent(events, 'TransfersMeasured')?.transfers ?? []
  const gains = new Map<string, number>()
  for (const { cause, amount } of measured) gains.set(cause, (gains.get(cause) ?? 0) + Math.max(0, amount))
  return measured.map(({ party, cause, amount, se, amountAtStart }) => ({
    year,
    party,
    cause,
    amount,
    amount_se: se,
    amount_at_start: amountAtStart,
    gain_share: amount > 0 ? amount / (gains.get(cause) ?? amount) : 0,
  }))
}
