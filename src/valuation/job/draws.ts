// The parts of a job that fix its random draws. They depend on no term that can be open.
import { sha256 } from '../../common/hash.js'
import { LIMITS } from '../../common/limits.js'
import { range } from '../../common/numbers.js'
import { Recent } from '../../common/recent.js'
import type { Market, Measure } from '../../market/market.js'
import { dynamicsOf, termStructure } from '../../market/term-structure.js'
import type { Belief } from '../../mortality/belief.js'
import { logFrailty } from '../../mortality/gamma.js'
import { firstBenefitDate } from '../../portfolio/products/endowment.js'
import { surrenderRate } from '../../portfolio/products/product.js'
import { hazardsOf } from '../../portfolio/state.js'
import type { Contract } from '../../scenario/timeline.js'
import type { Business, Member } from './business.js'
import type { ANNUITY, MARKET, MORTALITY } from './layout.js'
import type { Values } from './record.js'

export function marketTerms(market: Market, measure: Measure, today: number, longest: number): Values<typeof MARKET> {
  const { shift, logA, B } = termStructure(market)
  const { volatility: stockVolatility, correlation, drift, riskPrice = 0 } = market.stocks
  const terms = range(0, longest)
  return {
    ...dynamicsOf(market.rates, measure),
    start: market.x,
    stockVolatility,
    correlation,
    stockCarry: measure === 'Q' || drift === undefined ? 1 : 0,
    stockExcess: measure === 'Q' ? 0 : (drift ?? riskPrice * stockVolatility),
    shift: terms.map((term) => shift(today + term)),
    logA: terms.map(logA),
    B: terms.map(B),
  }
}

/** A 32-bit uniform's normal score stays within ±6.4; the interpolation needs two nodes beyond. */
const SCORES = { lowest: -6.75, step: 0.125, count: 109 }
const frailtyTables = new Recent<number[]>(8)

function frailtyTable(belief: Belief): number[] {
  const key = `${belief.mean} ${belief.variance}`
  const atNode = (node: number): number => logFrailty(belief, SCORES.lowest + node * SCORES.step)
  return frailtyTables.get(key) ?? frailtyTables.set(key, range(0, SCORES.count - 1).map(atNode))
}

/** A response or a shock can keep policies that the fixed rate would lose, and the share that dies must be drawn for them too. */
const FEWEST_STAYING = 0.05

export function annuityTerms(
  contract: Extract<Contract, { product: 'endowment' }>,
  today: number,
): Values<typeof ANNUITY> {
  return {
    interest: contract.interest,
    first: Math.max(0, contract.joins - today),
    firstBenefit: firstBenefitDate(contract) - today,
    premiumsUntil: contract.joins + contract.premiumYears - today,
    ends: contract.ends - today,
  }
}

const streams = new Recent<number>(LIMITS.cohorts)

function streamOf(name: string): number {
  return streams.get(name) ?? streams.set(name, Number.parseInt(sha256(name).slice(0, 12), 16))
}

/** With `pools`, the cliquets' deaths are not drawn. */
export function mortalityTerms(
  { state, surrenderShocks, hazards: shocked }: Business,
  mortal: Member[],
  measure: Measure,
  pools: boolean,
): Values<typeof MORTALITY> {
  const { scenario, year, beliefs } = state
  const places = new Map<number, number>()
  const placeOf = (hazard: number): number => places.get(hazard) ?? places.set(hazard, places.size).size - 1
  const cohorts = mortal.map(({ contract, lives }) => {
    const hazards = shocked?.get(contract.name) ?? hazardsOf(state, contract.name, year) ?? []
    const pooled = pools && contract.product === 'cliquet'
    return {
      stream: streamOf(contract.name),
      first: Math.max(0, contract.joins - year),
      ends: contract.ends - year,
      initial: lives,
      staying: Math.max(1 - surrenderRate(contract), scenario.surrenders || surrenderShocks ? FEWEST_STAYING : 0),
      hazards,
      pooled,
      annuity: contract.product === 'endowment' ? annuityTerms(contract, year) : undefined,
      places: pooled ? hazards.map(placeOf) : [],
    }
  })
  return {
    ...beliefs.pricing,
    revealed: scenario.mortality.reserving === 'known',
    lowestScore: SCORES.lowest,
    scoreStep: SCORES.step,
    logFrailty: mortal.length === 0 ? [] : frailtyTable(measure === 'Q' ? beliefs.pricing : beliefs.actual),
    pooledHazardCount: places.size,
    pooledHazards: [...places.keys()],
    learnsFromPool: places.size > 0 && cohorts.some(({ pooled }) => !pooled),
    cohorts,
  }
}
