// Values a book as it is and under each shock. Every figure is kept by batch, so that sums and differences have errors.
import { InputError } from '../../common/errors.js'
import { at, mean, sum, sumBy } from '../../common/numbers.js'
import type { Portfolio } from '../../portfolio/state.js'
import { adjustmentFault, type RulesName, rulesIn, SOLVENCY_DEFAULTS } from '../../scenario/solvency/keys.js'
import { type Batched, batched } from '../estimate.js'
import type { Effort } from '../threads.js'
import { Valuer } from './best-estimate.js'
import type { GrossAndNet } from './capital.js'
import { RULES, SHOCK_NAMES, type ShockName } from './rules.js'
import { type Base, SHOCKS, type Shocked } from './shocks.js'

/** As a share of the book's size. A fund that matches its claims must show no loss, and so no capital. */
const ROUNDING = 1e-12

export interface Outcome extends GrossAndNet<Batched> {
  /** After the shock. */
  assets: number
  /** By cohort, the rise in its best estimate (net) and its guaranteed part (gross), plus what it is paid at once. */
  changes: GrossAndNet<Batched[]>
  /** With `bonus`: the estate's part of the net loss. */
  estate: Batched | undefined
}

/** Figures by cohort are in the order of the state's. */
export interface Stress {
  state: Portfolio
  rules: RulesName
  valuer: Valuer
  bestEstimate: Batched[]
  guaranteed: Batched[]
  /** For each year, today's value of its guaranteed benefits and expenses. */
  outgo: Batched[]
  shocks: Record<ShockName, Outcome>
  rounding: number
  base: Base
}

export function total(figures: readonly Batched[]): Batched {
  return batched((batch) => sumBy(figures, (figure) => at(figure, batch)))
}

/** A difference that is only a rounding error is 0. */
export function difference(figure: Batched, less: Batched, rounding: number): Batched {
  const gaps = batched((batch) => at(figure, batch) - at(less, batch))
  return gaps.every((gap) => Math.abs(gap) <= rounding) ? batched(() => 0) : gaps
}

export async function outcomeOf(shocked: Shocked | undefined, base: Base): Promise<Outcome> {
  const { state, valuer, rounding } = base
  const guaranteed = shocked ? await valuer.guaranteed(shocked) : base.guaranteed
  const { bestEstimate, estate } = shocked ? await valuer.values(shocked, guaranteed) : base
  const changesIn = (after: Batched[], before: Batched[]): Batched[] =>
    after.map((figure, index) => {
      const withPaid = figure.map((each) => each + (shocked?.paid?.[index] ?? 0))
      return difference(withPaid, at(before, index), rounding)
    })
  const changes = { gross: changesIn(guaranteed, base.guaranteed), net: changesIn(bestEstimate, base.bestEstimate) }
  const { assets } = shocked?.state ?? state
  // What is paid at once is among the changes already, whether the assets or the shareholders pay it.
  const gain = batched(() => (shocked?.paid ? 0 : assets - state.assets))
  const lossOf = (rises: Batched[]): Batched => difference(total(rises), gain, rounding)
  const ofEstate = estate && base.estate && difference(base.estate, estate, rounding)
  return { assets, changes, estate: ofEstate, gross: lossOf(changes.gross), net: lossOf(changes.net) }
}

/** `state` is that after step 2. No later cohort or plan step is foreseen. */
export async function stress(state: Portfolio, paths: number, effort: Effort): Promise<Stress> {
  const keys = state.scenario.solvency ?? SOLVENCY_DEFAULTS
  const fault = adjustmentFault(state.year, keys)
  if (fault) throw new InputError({ field: 'solvency.symmetricAdjustment', message: fault })
  const [rules, valuer, business] = [rulesIn(state.year, keys), new Valuer(paths, effort), { state, later: [] }]
  const guaranteed = await valuer.guaranteed(business)
  const { bestEstimate, estate } = await valuer.values(business, guaranteed)
  const outgo = await valuer.guaranteedOutgo(business)
  const rounding = ROUNDING * (state.assets + Math.abs(sum(outgo.map(mean))))
  const base = { state, rules: RULES[rules], keys, valuer, guaranteed, bestEstimate, estate, rounding }
  const shocks = {} as Stress['shocks']
  for (const name of SHOCK_NAMES) shocks[name] = await outcomeOf(await SHOCKS[name](base), base)
  return { state, rules, valuer, bestEstimate, guaranteed, outgo, shocks, rounding, base }
}
