// Rates that are valid, and would give figures that cannot be trusted.
import { formatPercent, plural } from '../../common/format.js'
import { range } from '../../common/numbers.js'
import { logDiscountCurve } from '../../market/curve.js'
import { type Market, openMarket } from '../../market/market.js'
import { matchRate, shortRate } from '../../market/term-structure.js'
import type { Path, Remark } from '../draft.js'
import { asPercent } from '../fields.js'
import { type ObservedRate, openingRate } from '../opening-rate.js'
import type { Scenario } from '../schema.js'
import { changedAssumptions, mergeSteps } from '../steps.js'
import { timelineOf } from '../timeline.js'

const YEARS_PAST_CURVE = 5
const OPENING_GAP = 0.01 + 1e-12
const YIELD_GAP = 0.05

/** The first, which speaks for the rest. */
export function firstOf([first, ...more]: Remark[], noun: string): Remark[] {
  const others = more.length > 0 ? ` (likewise for ${plural(more.length, `more ${noun}`)})` : ''
  return first ? [{ ...first, message: `${first.message}${others}` }] : []
}

function pastCurve(curve: Record<string, number>, date: number, end: number, path: Path): Remark[] {
  const longest = Math.max(...Object.keys(curve).map(Number))
  const beyond = Number((end - date - longest).toFixed(1))
  if (beyond <= YEARS_PAST_CURVE) return []
  const logDiscount = logDiscountCurve(curve)
  const forward = Math.expm1(logDiscount(longest + 1) - logDiscount(longest))
  const shown = Number.isFinite(forward) ? asPercent(Number(forward.toFixed(5))) : 'over 100%'
  const message = `the book runs ${beyond} years past this curve, whose last forward rate, ${shown}, is continued; give rates up to a term of ${end - date}`
  return [{ path, message }]
}

function absurdShortRate(market: Market, year: number, { rate, term }: ObservedRate, path: Path): Remark[] {
  if (!term) return []
  const implied = shortRate({ ...market, x: matchRate(market, year + 1, rate, term) }, year + 1)
  if (!(Math.abs(implied - rate) > YIELD_GAP)) return []
  const keys = market.rates.model === 'hull-white' ? '`speed` and `curve`' : '`speed` and `mean`'
  const message = `the ${term}-year yield of ${formatPercent(rate)} in ${year} implies a short rate of ${formatPercent(implied)}, at which cash accrues; the model's ${keys} do not fit this history, so change them or give a short rate`
  return [{ path, message }]
}

/** Follows the market through the plan's steps and the observed years. */
export function cautionOnRates(scenario: Scenario): Remark[] {
  const { start, history } = scenario
  const { end, observed } = timelineOf(scenario)
  const steps = new Map(mergeSteps(scenario).map((step) => [step.year, step]))
  const rows = new Map(typeof history === 'string' ? [] : history.years.map(({ year }, index) => [year, index]))
  let market = openMarket(scenario.market, start)
  const opening = 'curve' in market.rates ? pastCurve(market.rates.curve, start, end, ['market', 'rates', 'curve']) : []
  const [planned, closing, yields]: [Remark[], Remark[], Remark[]] = [[], [], []]
  for (const year of range(start, end - 1)) {
    const { market: change, paths } = steps.get(year) ?? {}
    if (change) market = { ...market, ...changedAssumptions(market, change) }
    if (change?.rates?.curve) {
      market = { ...market, curveDate: year }
      planned.push(...pastCurve(change.rates.curve, year, end, [...(paths?.market ?? []), 'rates', 'curve']))
    }
    const { curve, rate, term } = observed.get(year) ?? {}
    const path = ['history', 'years', rows.get(year) ?? 0]
    if (curve && market.rates.model === 'hull-white') {
      market = { ...market, rates: { ...market.rates, curve }, curveDate: year + 1 }
      closing.push(...pastCurve(curve, year + 1, end, [...path, 'curve']))
    }
    if (rate !== undefined) yields.push(...absurdShortRate(market, year, { rate, term }, [...path, 'rate']))
  }
  return [...opening, ...firstOf(planned, 'curve'), ...firstOf(closing, 'curve'), ...firstOf(yields, 'year')]
}

/** A history that stood at another rate than the scenario opens with makes the first year jump. */
export function cautionOnOpening({ market: assumptions, start }: Scenario, before: ObservedRate): Remark[] {
  const market = openMarket(assumptions, start)
  const key = 'initial' in market.rates ? 'initial' : 'curve' in market.rates ? 'curve' : 'rate'
  const path = ['market', 'rates', key]
  const [own, implied] = [shortRate(market, start), openingRate(assumptions, start, before)]
  if (!(Math.abs(implied - own) > OPENING_GAP)) return absurdShortRate(market, start - 1, before, path)
  const observed = before.term
    ? `a ${before.term}-year yield of ${formatPercent(before.rate)}, which implies ${formatPercent(implied)}`
    : formatPercent(implied)
  const remedy = key === 'initial' ? 'write `initial: history`' : `give the \`${key}\` of that date`
  const message = `the scenario opens at a short rate of ${formatPercent(own)}, but the history closes ${start - 1} with ${observed}, so ${start} would see a jump that never happened; ${remedy}`
  return [{ path, message }]
}
