// Rolling starts: the scenario keeps its calendar, and each history reads the observed series from another year on.
import { range } from '../../common/numbers.js'
import { type Assumptions, openMarket, type RateModel } from '../../market/market.js'
import { matchRate, zeroPrice } from '../../market/term-structure.js'
import type { ObservedRate } from '../opening-rate.js'
import type { Scenario } from '../schema.js'
import { timelineOf } from '../timeline.js'

/** As far as EIOPA's curves run. Beyond it the last forward rate is continued. */
const CURVE_YEARS = 150

/** The rate model, opened where it shows an observed rate. A curve moves as it would had the model's own rate gone there. */
export function openedAt(assumptions: Assumptions, start: number, { rate, term }: ObservedRate): RateModel {
  const { rates } = assumptions
  const market = openMarket(assumptions, start)
  const x = matchRate(market, start, rate, term)
  if (rates.model !== 'hull-white') return rates.model === 'constant' ? { ...rates, rate: x } : { ...rates, initial: x }
  const spot = (years: number): number => zeroPrice({ ...market, x }, start, start + years) ** (-1 / years) - 1
  return { ...rates, curve: Object.fromEntries(range(1, CURVE_YEARS).map((years) => [years, spot(years)])) }
}

/** The scenario with its observed series read from so many years later on. */
export function startedLater(scenario: Scenario, years: number): Scenario {
  const { start, market, history } = scenario
  if (typeof history === 'string') return scenario
  const { rate, term } = timelineOf(scenario).observed.get(start + years - 1) ?? {}
  const rows = history.years.map((row) => ({ ...row, year: row.year - years }) as typeof row)
  return {
    ...scenario,
    market: rate === undefined ? market : { ...market, rates: openedAt(market, start, { rate, term }) },
    history: { ...history, years: rows.filter(({ year }) => year >= start) },
  }
}
