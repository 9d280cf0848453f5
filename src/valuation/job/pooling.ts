// When a valuation leaves out the chance in the cliquets' deaths, and lets each path's expected number die.
import { at } from '../../common/numbers.js'
import { dynamicsOf } from '../../market/term-structure.js'
import type { Scenario } from '../../scenario/schema.js'
import { type Offer, timelineOf } from '../../scenario/timeline.js'

/** Chance in deaths may move the fund by this share of what markets do. The bias goes with its square. */
const MOST_NOISE = 0.01

/** The years of duration by which rates are taken to move a fund, or the guarantees against it. */
const DURATION = 5

/** A death with no sum at risk still ends a policy's future profits or losses, taken as this share of its savings. */
const LEAST_AT_RISK = 0.25

function marketVolatility({ market, fund }: Scenario): number {
  const { volatility, squareRoot, level } = dynamicsOf(market.rates, 'Q')
  return Math.hypot(fund.stocks * market.stocks.volatility, DURATION * volatility * (squareRoot ? Math.sqrt(level) : 1))
}

/** Roughly: a cliquet's policies and savings in a year, from its terms alone. */
function sketch(offer: Extract<Offer, { product: 'cliquet' }>, hazards: number[], years: number): [number, number] {
  const survival = Math.exp(-hazards.slice(0, years).reduce((total, hazard) => total + hazard, 0))
  const premiums = (offer.premium ?? 0) * Math.min(years + 1, offer.premiumYears)
  return [offer.lives * survival * (1 - offer.surrenderRate) ** years, (offer.account ?? 0) + premiums]
}

function isLarge(scenario: Scenario, year: number): boolean {
  const timeline = timelineOf(scenario)
  let [savings, variance] = [0, 0]
  for (const offer of timeline.offers) {
    if (offer.product !== 'cliquet' || offer.joins > year || offer.ends <= year) continue
    const hazards = timeline.hazards(offer.name, scenario.start)
    const years = year - Math.max(offer.joins, scenario.start)
    const [policies, saved] = sketch(offer, hazards ?? [], years)
    const dying = hazards ? -Math.expm1(-at(hazards, years)) : 0
    savings += policies * saved
    variance += policies * dying * (1 - dying) * Math.max(offer.deathBenefit - saved, LEAST_AT_RISK * saved) ** 2
  }
  return variance > 0 && Math.sqrt(variance) <= MOST_NOISE * marketVolatility(scenario) * savings
}

const answers = new WeakMap<Scenario, Map<number, boolean>>()

/** It looks only at the scenario and the date, so that all valuations of one date draw alike. */
export function poolsDeaths(scenario: Scenario, year: number): boolean {
  const byYear = answers.get(scenario) ?? new Map<number, boolean>()
  const answer = byYear.get(year) ?? isLarge(scenario, year)
  answers.set(scenario, byYear.set(year, answer))
  return answer
}
