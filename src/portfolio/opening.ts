import type { Reserves } from '../common/balance-sheet.js'
import { InputError } from '../common/errors.js'
import { at, sum, sumBy } from '../common/numbers.js'
import { openMarket } from '../market/market.js'
import { shortRate } from '../market/term-structure.js'
import type { Scenario } from '../scenario/schema.js'
import { storedContract, storedScenario } from '../scenario/stored.js'
import { type Contract, timelineOf } from '../scenario/timeline.js'
import { basisOf } from './basis.js'
import type { EventData, PortfolioEvent } from './events.js'
import { resetBacking } from './ladder.js'
import { productOf } from './products/index.js'
import { accountsOf, interestReserveAt } from './profit-sharing/book-income.js'
import { estateOf } from './profit-sharing/estate.js'
import type { Cohort } from './state.js'

export type Provenance = Pick<EventData<'PortfolioOpened'>, 'inputs' | 'engineVersion'>

function openingReserves({ fund, accounting, start }: Scenario, cohorts: Cohort[]): Reserves {
  const rule = accounting?.interestReserve
  const byFormula = rule ? interestReserveAt(start, accountsOf({ cohorts }), rule.reference, rule.years) : 0
  const { bonusReserve, hiddenReserves, interestReserve = byFormula } = fund
  return { bonusReserve, hiddenReserves, interestReserve }
}

/** At the start, the assets are the claims in force plus the opening equity and reserves. */
export function openPortfolio(scenario: Scenario, provenance: Provenance): PortfolioEvent<'PortfolioOpened'> {
  const { start, mortality, fund } = scenario
  const market = openMarket(scenario.market, start)
  const beliefs = { pricing: mortality.pricing, actual: mortality.actual ?? mortality.pricing }
  const basis = basisOf({ scenario, market, beliefs, tableYear: null }, start)
  const inForce = timelineOf(scenario)
    .offers.filter(({ joins }) => joins < start)
    .map((offer) => {
      const product = productOf(offer)
      const cohort = { ...product.open(offer as Contract, basis), lives: offer.lives, deaths: 0, claim: 0, backing: 0 }
      return { ...cohort, claim: product.claim(cohort, basis) }
    })
  const claims = sumBy(inForce, ({ claim }) => claim)
  const reserves = openingReserves(scenario, inForce)
  const assets = claims + fund.equity + sum(Object.values(reserves))
  if (assets < 0) {
    throw new InputError({
      field: fund.hiddenReserves < Math.min(0, fund.equity) ? 'fund.hiddenReserves' : 'fund.equity',
      message: `leaves negative assets of ${assets}: the opening claims are only ${claims}`,
    })
  }
  const estate = estateOf({ assets, cohorts: inForce, reserves, rules: { bonus: scenario.bonus } })
  const backing = resetBacking(
    assets,
    inForce.map(({ claim }) => ({ claim, firstPremiums: 0 })),
  )
  const cohorts = inForce.map(({ contract, balances, claim }, index) => ({
    contract: storedContract(contract),
    books: balances,
    claim,
    backing: at(backing, index),
  }))
  const data = {
    scenario: storedScenario(scenario),
    ...provenance,
    market,
    shortRate: shortRate(market, start),
    beliefs,
    assets,
    cohorts,
    ...(estate !== undefined && { reserves, estate }),
  }
  return { type: 'PortfolioOpened', year: start, data }
}
