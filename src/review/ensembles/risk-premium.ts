import type { Scenario } from '../../scenario/schema.js'
import { sourceOf } from '../../scenario/sets/sources.js'
import { timelineOf } from '../../scenario/timeline.js'

function isGiven(scenario: Scenario): boolean {
  return sourceOf(scenario) !== undefined || timelineOf(scenario).observed.size > 0
}

/** Whether the histories may expect any asset to earn more or less than cash. Those that were given and not drawn may. */
export function hasRiskPremium(scenario: Scenario): boolean {
  if (isGiven(scenario)) return true
  const { rates, stocks } = scenario.market
  const changes = scenario.plan.flatMap(({ market }) => market ?? [])
  const driftsAsCash = rates.model === 'constant' && stocks.drift === rates.rate && changes.length === 0
  return [scenario.market, ...changes].some(
    ({ rates, stocks }) =>
      Boolean(rates && 'riskPrice' in rates && rates.riskPrice) ||
      Boolean(stocks?.riskPrice) ||
      (stocks?.drift !== undefined && !driftsAsCash),
  )
}

/** Whether the decided part may be called a subsidy. */
export function premiumCaveat(...scenarios: Scenario[]): string {
  return scenarios.some(hasRiskPremium)
    ? `These histories ${scenarios.some(isGiven) ? 'may ' : ''}carry a risk premium. Where decisions react to markets, as fair terms do, the decided part ` +
        'depends on that premium, even in sign, so do not read it as a subsidy.'
    : 'These histories carry no risk premium, so the decided part is a subsidy.'
}
