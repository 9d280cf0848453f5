// The capital figures of a stressed book, each by batch.
import { OperationError } from '../../common/errors.js'
import { at, mean, sumBy } from '../../common/numbers.js'
import { premiumDue } from '../../portfolio/products/product.js'
import type { Portfolio } from '../../portfolio/state.js'
import { BATCHES, type Batched, batched, estimate, ratio } from '../estimate.js'
import {
  ALTERNATIVES,
  type Capital,
  type Choice,
  capitalOf,
  choose,
  type GrossAndNet,
  largest,
  modulesOf,
  type Position,
} from './capital.js'
import { zeroPrices } from './guaranteed.js'
import { RULES, type ShockName } from './rules.js'
import { difference, type Stress, total } from './stress.js'

export interface Requirement extends Capital<Batched> {
  /** Own funds over the SCR. Null if the SCR is 0. */
  ratio: Batched | null
  /** The shocks that count: all but one of the interest shocks and two of the lapse shocks. */
  counted: ShockName[]
  /** The one with the largest net loss. Null if none has a loss. */
  driver: ShockName | null
  /** The shocks that other paths could have made count, each with the ratio that would follow. */
  nearTies: { counted: ShockName; rival: ShockName; ratio: number }[]
}

/** An endowment's premium may have been adjusted since its contract was written. */
function lastPremiums({ cohorts, year }: Portfolio): number {
  return sumBy(cohorts, ({ contract, lives, balances }) =>
    contract.joins < year && premiumDue(contract, year - 1) ? lives * (balances.premium ?? contract.premium ?? 0) : 0,
  )
}

/** So many standard errors between two figures may be chance. */
export const NEAR_TIE = 3

/** The later shock counts if its net loss is above both 0 and the earlier one's. */
function isNearTie(earlier: Batched, later: Batched): boolean {
  const margin = estimate(mean(earlier) > 0 ? difference(later, earlier, 0) : later)
  return Math.abs(margin.value) < NEAR_TIE * margin.se
}

function nearTiesOf({ shocks, rules, rounding }: Stress, position: Position, choice: Choice): Requirement['nearTies'] {
  return (['interest', 'lapse'] as const).flatMap((kind) => {
    const [counted, names]: [ShockName, readonly ShockName[]] = [choice[kind], ALTERNATIVES[kind]]
    return names.flatMap((rival) => {
      const [earlier, later] = names.filter((name) => name === counted || name === rival)
      if (!earlier || !later || !isNearTie(shocks[earlier].net, shocks[later].net)) return []
      const { ownFunds, scr } = capitalOf(position, { ...choice, [kind]: rival }, RULES[rules])
      return scr > rounding ? [{ counted, rival, ratio: ownFunds / scr }] : []
    })
  })
}

/** The batches are a jackknife's: the formula is worked with each left out in turn, and with the same shocks counting. */
export function requirementOf(stressed: Stress): Requirement {
  const { state, rules, bestEstimate, guaranteed, outgo, shocks, rounding } = stressed
  const [provisions, prices, premiums] = [total(bestEstimate), zeroPrices(state), lastPremiums(state)]
  const discretionary = difference(provisions, total(guaranteed), rounding)
  const positionAt = (read: (figure: Batched) => number): Position => ({
    assets: state.assets,
    bestEstimate: read(provisions),
    discretionary: read(discretionary),
    lastPremiums: premiums,
    lossIn: (shock) => ({ gross: read(shocks[shock].gross), net: read(shocks[shock].net) }),
    outgo: outgo.map(read),
    prices,
  })
  const position = positionAt(mean)
  const choice = choose(position)
  const pooled = capitalOf(position, choice, RULES[rules])
  if (!Number.isFinite(pooled.scr + pooled.ownFunds)) {
    throw new OperationError('the solvency figures overflowed: the rates are too extreme to be shocked')
  }
  const without = Array.from({ length: BATCHES }, (_, batch) => {
    const others = (figure: Batched): number => mean(figure) + (mean(figure) - at(figure, batch)) / (BATCHES - 1)
    return capitalOf(positionAt(others), choice, RULES[rules])
  })
  const spread = (pick: (capital: Capital) => number): Batched => {
    const gaps = without.map((each) => pick(pooled) - pick(each))
    return batched((batch) => pick(pooled) + (BATCHES - 1) * (at(gaps, batch) - mean(gaps)))
  }
  const level = (name: 'market' | 'life' | 'basic'): GrossAndNet<Batched> => ({
    gross: spread((each) => each[name].gross),
    net: spread((each) => each[name].net),
  })
  const hasScr = pooled.scr > rounding
  const [scr, ownFunds] = [spread((each) => (hasScr ? each.scr : 0)), spread((each) => each.ownFunds)]
  const counted = Object.values(modulesOf(choice)).flat()
  const driver = largest(counted, (shock) => position.lossIn(shock).net)
  return {
    market: level('market'),
    life: level('life'),
    basic: level('basic'),
    absorbed: spread((each) => each.absorbed),
    operational: spread((each) => each.operational),
    scr,
    riskMargin: spread((each) => each.riskMargin),
    ownFunds,
    ratio: hasScr ? ratio(ownFunds, scr) : null,
    counted,
    driver: position.lossIn(driver).net > 0 ? driver : null,
    nearTies: nearTiesOf(stressed, position, choice),
  }
}
