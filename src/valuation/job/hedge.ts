// The put that stands for the cliquets' guarantees in the control. A rough likeness costs accuracy, and never bias.
import { at, clamp, range } from '../../common/numbers.js'
import { annualGuarantee } from '../../portfolio/products/product.js'
import { totalClaims } from '../../portfolio/state.js'
import type { Business, Member } from './business.js'
import type { FUND, HEDGE, MARKET } from './layout.js'
import type { Values } from './record.js'

/** A return with less spread than this leaves a guarantee nothing to hedge. */
const LEAST_DEVIATION = 1e-6

/** With more years to go than this, what a default costs the cohorts is lost in what it spares them. */
const DEFAULT_HORIZON = 8

/** Roughly what a cohort holds in a year: its claim and its premiums, with no interest. */
function held({ contract, lives, claim }: Member, today: number, year: number): number {
  if (year < contract.joins || year >= contract.ends) return 0
  const paid = Math.min(year + 1, contract.joins + contract.premiumYears) - Math.max(today, contract.joins)
  return Math.max(0, claim + lives * (contract.premium ?? 0) * Math.max(0, paid))
}

/** The cohorts' mean duration and strike in a year, and what they hold. */
function averages(members: Member[], today: number, year: number, B: readonly number[]): Record<string, number> {
  let [all, durations, participating, guaranteed] = [0, 0, 0, 0]
  for (const member of members) {
    const [{ contract }, amount] = [member, held(member, today, year)]
    if (amount === 0) continue
    all += amount
    durations += amount * at(B, contract.ends - year - 1)
    if (contract.product !== 'cliquet') continue
    // The square keeps a strike that recedes, as participation goes to 0, from drawing the mean after it.
    participating += amount * contract.participation ** 2
    guaranteed += amount * contract.participation * annualGuarantee(contract)
  }
  return { all, duration: all > 0 ? durations / all : 0, strike: participating > 0 ? guaranteed / participating : 0 }
}

export function hedgeTerms(
  { state }: Business,
  members: Member[],
  market: Values<typeof MARKET>,
  fund: Values<typeof FUND>,
): Values<typeof HEDGE> | undefined {
  if (state.rules.bonus || !members.some(({ contract }) => contract.product === 'cliquet')) return undefined
  const { correlation, stockVolatility, B } = market
  const rateVolatility = market.volatility * at(B, 1) * (market.squareRoot ? Math.sqrt(market.level) : 1)
  const years = range(0, fund.stockShares.length - 1).map((year) => {
    const { all = 0, duration = 0, strike = 0 } = averages(members, state.year, state.year + year, B)
    const stocks = at(fund.stockShares, year) * stockVolatility
    const rate = -at(fund.bondShares, year) * rateVolatility * (fund.bondTerm > 0 ? at(B, fund.bondTerm - 1) : duration)
    const deviation = Math.sqrt(Math.max(0, stocks ** 2 + rate ** 2 + 2 * correlation * stocks * rate))
    // The normal must have a variance of exactly 1, also where the return has none.
    if (deviation < LEAST_DEVIATION) return { all, strike, deviation: 0, stocks: 1, rate: 0 }
    return { all, strike, deviation, stocks: stocks / deviation, rate: rate / deviation }
  })
  if (years.every(({ deviation }) => deviation === 0)) return undefined
  // A guarantee is worth no more than the equity behind it.
  const surplus = state.assets - totalClaims(state)
  const spread = at(years, 0).all * at(years, 0).deviation
  const covered = spread > 0 ? clamp(surplus / spread, 0, 1) : 1
  const defaults = !fund.shareholders.injects && state.scenario.solvencyTest === 'yearly'
  return {
    weight: fund.shareholders.injects ? 1 : covered,
    surplus,
    defaultPuts: years.map((_, year) => (defaults ? Math.max(0, 1 - (years.length - 1 - year) / DEFAULT_HORIZON) : 0)),
    deviations: years.map(({ deviation }) => deviation),
    strikes: years.map(({ strike }) => strike),
    ofStocks: years.map(({ stocks }) => stocks),
    ofRate: years.map(({ rate }) => rate),
  }
}
