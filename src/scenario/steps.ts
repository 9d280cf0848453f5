import type { Assumptions } from '../market/market.js'
import type { Draft, Path } from './draft.js'
import { knownYears } from './entries.js'
import { type MarketChange, RATE_MODELS } from './market-schema.js'
import type { MortalityChange } from './mortality-schema.js'
import type { PlanEntry, Scenario } from './schema.js'

type StepKey = Exclude<keyof PlanEntry, 'year'>

/** All of one year's plan entries, merged. A later entry's key replaces an earlier one's. */
export interface MergedStep extends Omit<PlanEntry, 'year'> {
  year: number
  /** The entry that gave each key. */
  paths: Partial<Record<StepKey, Path>>
}

export function mergeSteps({ plan = [] }: Draft<Scenario>): MergedStep[] {
  const steps = new Map<number, MergedStep>()
  for (const [index, entry] of plan.entries()) {
    const { year: _, ...given } = (entry ?? {}) as Partial<PlanEntry>
    for (const year of knownYears(entry?.year)) {
      const earlier: MergedStep = steps.get(year) ?? { year, paths: {} }
      const step = { ...earlier, ...given }
      for (const key of Object.keys(given) as StepKey[]) step.paths[key] = ['plan', index, key]
      if (given.market) step.market = mergeChanges(earlier.market ?? {}, given.market)
      if (given.mortality) step.mortality = mergeMortality(earlier.mortality ?? {}, given.mortality)
      if (given.bonus) step.bonus = { ...earlier.bonus, ...given.bonus }
      if (given.shareholders) step.shareholders = { ...earlier.shareholders, ...given.shareholders }
      steps.set(year, step)
    }
  }
  return [...steps.values()].sort((a, b) => a.year - b.year)
}

function mergeChanges(earlier: MarketChange, later: MarketChange): MarketChange {
  return { rates: { ...earlier.rates, ...later.rates }, stocks: { ...earlier.stocks, ...later.stocks } }
}

function mergeMortality(earlier: MortalityChange, later: MortalityChange): MortalityChange {
  const [pricing, actual] = [
    { ...earlier.pricing, ...later.pricing },
    { ...earlier.actual, ...later.actual },
  ]
  return { ...earlier, ...later, pricing, actual }
}

/** The assumptions after a change. They are complete only if the change has passed its checks. */
export function changedAssumptions(old: Assumptions, { rates = {}, stocks = {} }: MarketChange): Assumptions {
  const keys = RATE_MODELS[rates.model ?? old.rates.model].shape
  const keptRates = Object.entries(old.rates).filter(([key]) => Object.hasOwn(keys, key))
  // A drift and a risk price are two ways to say one thing, so a new one replaces both.
  const { drift: _, riskPrice: __, ...riskOnly } = old.stocks
  const keptStocks = stocks.drift === undefined && stocks.riskPrice === undefined ? old.stocks : riskOnly
  const defaults = 'riskPrice' in keys ? { riskPrice: 0 } : {}
  return {
    rates: { ...defaults, ...Object.fromEntries(keptRates), ...rates },
    stocks: { ...keptStocks, ...stocks },
  } as Assumptions
}

export function resetsRate({ rates = {} }: MarketChange): boolean {
  return rates.initial !== undefined || rates.rate !== undefined || rates.curve !== undefined
}
