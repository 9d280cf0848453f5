// The solvency figures as estimates, for cohorts or for groups of them.
import type { Problem } from '../../common/errors.js'
import { at } from '../../common/numbers.js'
import type { Portfolio } from '../../portfolio/state.js'
import type { RulesName } from '../../scenario/solvency/keys.js'
import { type Batched, type Estimate, estimate } from '../estimate.js'
import type { Effort } from '../threads.js'
import type { Capital, GrossAndNet } from './capital.js'
import { jumpWarnings } from './jumps.js'
import { requirementOf } from './requirement.js'
import { SHOCK_NAMES, type ShockName } from './rules.js'
import { difference, stress, total } from './stress.js'

export interface BestEstimate {
  bestEstimate: Estimate
  /** The best estimate with no bonus of any kind, and only the fixed surrender rates. */
  guaranteed: Estimate
  discretionary: Estimate
  /** The best estimate less what it would be with no volatility in stocks or rates. */
  optionValue: Estimate
}

/** Its losses are not floored: a gain is negative. */
export interface ShockResult extends GrossAndNet<Estimate> {
  name: ShockName
  /** After the shock. */
  assets: number
  /** Whether it enters the capital. Only one interest shock and one lapse shock do. */
  counts: boolean
  /** Who bears the net loss. There is an estate only with `bonus`. */
  shareholders: Estimate
  estate?: Estimate
  cohorts: {
    name: string
    /** The rise in its best estimate, plus what it is paid at once. */
    change: Estimate
    /** The fall in its discretionary part. Over all cohorts it is the gross loss less the net one. */
    absorbed: Estimate
  }[]
}

export interface SolvencyFigures extends BestEstimate, Capital<Estimate> {
  rules: RulesName
  assets: number
  cohorts: ({ name: string } & BestEstimate)[]
  shocks: ShockResult[]
  /** Own funds over the SCR. Null if the SCR is 0. */
  ratio: Estimate | null
  /** The shock with the largest net loss. Null if none has a loss. */
  driver: ShockName | null
}

/** Cohorts that are shown as one, by their places in the state. */
export interface Group {
  name: string
  members: readonly number[]
}

/** What no path has touched is exact. */
function summary(figure: Batched): Estimate {
  return figure.every((each) => each === figure[0]) ? { value: at(figure, 0) + 0, se: 0 } : estimate(figure)
}

const bothOf = ({ gross, net }: GrossAndNet<Batched>): GrossAndNet<Estimate> => ({
  gross: summary(gross),
  net: summary(net),
})

export async function solvencyOf(
  state: Portfolio,
  paths: number,
  effort: Effort,
  groups: readonly Group[],
  warn: (warning: Problem) => void,
): Promise<SolvencyFigures> {
  const stressed = await stress(state, paths, effort)
  const { valuer, bestEstimate, guaranteed, rounding } = stressed
  const certain = await valuer.inCertainMarket({ state, later: [] }, guaranteed)
  const capital = requirementOf(stressed)
  for (const message of await jumpWarnings(stressed, capital)) warn({ message })
  const over = (members: readonly number[], figures: Batched[]): Batched =>
    total(members.map((index) => at(figures, index)))
  const gap = (members: readonly number[], figures: Batched[], less: Batched[]): Estimate =>
    summary(difference(over(members, figures), over(members, less), rounding))
  const partsOf = (members: readonly number[]): BestEstimate => ({
    bestEstimate: summary(over(members, bestEstimate)),
    guaranteed: summary(over(members, guaranteed)),
    discretionary: gap(members, bestEstimate, guaranteed),
    optionValue: gap(members, bestEstimate, certain),
  })
  return {
    rules: stressed.rules,
    assets: state.assets,
    cohorts: groups.map(({ name, members }) => ({ name, ...partsOf(members) })),
    ...partsOf([...state.cohorts.keys()]),
    shocks: SHOCK_NAMES.map((name) => {
      const { assets, changes, estate, ...losses } = stressed.shocks[name]
      const cohorts = groups.map(({ name, members }) => ({
        name,
        change: summary(over(members, changes.net)),
        absorbed: gap(members, changes.gross, changes.net),
      }))
      const shareholders = summary(estate ? difference(losses.net, estate, rounding) : losses.net)
      const borne = { shareholders, ...(estate && { estate: summary(estate) }) }
      return { name, assets, ...bothOf(losses), counts: capital.counted.includes(name), ...borne, cohorts }
    }),
    market: bothOf(capital.market),
    life: bothOf(capital.life),
    basic: bothOf(capital.basic),
    absorbed: summary(capital.absorbed),
    operational: summary(capital.operational),
    scr: summary(capital.scr),
    riskMargin: summary(capital.riskMargin),
    ownFunds: summary(capital.ownFunds),
    ratio: capital.ratio && summary(capital.ratio),
    driver: capital.driver,
  }
}
