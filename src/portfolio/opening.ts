import { InputError } from '../common/errors.js'
import { at, sumBy } from '../common/numbers.js'
import { openMarket } from '../market/market.js'
import { shortRate } from '../market/term-structure.js'
import type { Scenario } from '../scenario/schema.js'
import { storedContract, storedScenario } from '../scenario/stored.js'
import { type Contract, timelineOf } from '../scenario/timeline.js'
import { basisOf } from './basis.js'
import type { EventData, PortfolioEvent } from './events.js'
import { resetBacking } from './ladder.js'
import { productOf } from './products/index.js'

export type Provenance = Pick<EventData<'PortfolioOpened'>, 'inputs' | 'engineVersion'>

/** At the start, the assets are the claims in force plus the opening equity. */
export function openPortfolio(scenario: Scenario, provenance: Provenance): PortfolioEvent<'PortfolioOpened'> {
  const { start, mortality, fund } = scenario
  const market = openMarket(scenario.market, start)
  const beliefs = { pricing: mortality.pricing, actual: mortality.actual ?? mortality.pricing }
  const basis = basisOf({ scenario, market, beliefs, tableYear: null }, start)
  const inForce = timelineOf(scenario)
    .offers.filter(({ joins }) => joins < start)
    .map((offer) => {
      const product = productOf(offer)
      const opened = product.open(offer as Contract, basis)
      return {
        contract: storedContract(opened.contract),
        books: opened.balances,
        claim: product.claim({ ...opened, lives: offer.lives, deaths: 0, claim: 0, backing: 0 }, basis),
      }
    })
  const claims = sumBy(inForce, ({ claim }) => claim)
  const assets = claims + fund.equity
  if (assets < 0) {
    throw new InputError({
      field: 'fund.equity',
      message: `leaves negative assets: the opening claims are only ${claims}`,
    })
  }
  const backing = resetBacking(
    assets,
    inForce.map(({ claim }) => ({ claim, firstPremiums: 0 })),
  )
  const cohorts = inForce.map((cohort, index) => ({ ...cohort, backing: at(backing, index) }))
  const data = {
    scenario: storedScenario(scenario),
    ...provenance,
    market,
    shortRate: shortRate(market, start),
    beliefs,
    assets,
    cohorts,
  }
  return { type: 'PortfolioOpened', year: start, data }
}
