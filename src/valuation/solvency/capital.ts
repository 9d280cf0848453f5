// From the shocks' losses to the solvency ratio. It is plain arithmetic, on figures that have no error.
import { at, clamp, sum, sumBy } from '../../common/numbers.js'
import { CORRELATIONS, type Correlations, OPERATIONAL, type Rules, type ShockName } from './rules.js'

export interface GrossAndNet<Figure = number> {
  gross: Figure
  net: Figure
}

export interface Position {
  assets: number
  bestEstimate: number
  discretionary: number
  lastPremiums: number
  lossIn: (shock: ShockName) => GrossAndNet
  /** For each year, today's value of its guaranteed benefits and expenses. */
  outgo: readonly number[]
  /** Of 1 due today, in a year, and so on. */
  prices: readonly number[]
}

/** The interest shock and the lapse shock that count. */
export interface Choice {
  interest: keyof typeof CORRELATIONS.market
  lapse: ShockName
}

export interface Capital<Figure = number> {
  market: GrossAndNet<Figure>
  life: GrossAndNet<Figure>
  basic: GrossAndNet<Figure>
  /** The part of the gross basic capital that lower bonuses would absorb. */
  absorbed: Figure
  operational: Figure
  scr: Figure
  riskMargin: Figure
  ownFunds: Figure
}

/** √(Σ ρ·loss·loss), with each loss floored at 0. */
export function aggregate(losses: readonly number[], correlations: Correlations): number {
  const floored = losses.map((loss) => Math.max(0, loss))
  const terms = floored.map((loss, row) => {
    const earlier = sumBy(at(correlations, row).entries(), ([column, rho]) => rho * at(floored, column))
    return loss * (loss + 2 * earlier)
  })
  return Math.sqrt(sum(terms))
}

/** Of equal losses the first is taken, and every gain counts as 0. */
export function largest<Name extends ShockName>(names: readonly Name[], lossOf: (shock: Name) => number): Name {
  return names.reduce((worst, name) => (lossOf(name) > Math.max(0, lossOf(worst)) ? name : worst))
}

/** Of each kind only one counts. */
export const ALTERNATIVES = {
  interest: ['interest-up', 'interest-down'],
  lapse: ['lapse-up', 'lapse-down', 'lapse-mass'],
} as const

export function choose({ lossIn }: Pick<Position, 'lossIn'>): Choice {
  const net = (shock: ShockName): number => lossIn(shock).net
  return {
    interest: largest(ALTERNATIVES.interest, net),
    lapse: largest(ALTERNATIVES.lapse, net),
  }
}

/** The shocks that count, in the order of their correlations. */
export function modulesOf({ interest, lapse }: Choice): Record<'market' | 'life', ShockName[]> {
  return { market: [interest, 'equity'], life: ['mortality', 'longevity', 'expense', lapse, 'catastrophe'] }
}

/** What holding 1 of capital today costs over the run-off, as the capital shrinks with the guaranteed payments. */
function costOfCapital({ outgo, prices }: Position, { cost, decay, leastWeight }: Rules['riskMargin']): number {
  const total = sum(outgo)
  if (total <= 0) return 0
  const years = outgo.map((_, year) => {
    const remaining = sum(outgo.slice(year)) / at(prices, year) / total
    return Math.max(decay ** year, leastWeight) * remaining * at(prices, year + 1)
  })
  return cost * sum(years)
}

export function capitalOf(position: Position, choice: Choice, rules: Rules): Capital {
  const { assets, bestEstimate, discretionary, lastPremiums, lossIn } = position
  const level = (parts: GrossAndNet[], correlations: Correlations): GrossAndNet => {
    const of = (basis: keyof GrossAndNet): number[] => parts.map((part) => part[basis])
    return { gross: aggregate(of('gross'), correlations), net: aggregate(of('net'), correlations) }
  }
  const modules = modulesOf(choice)
  const market = level(modules.market.map(lossIn), CORRELATIONS.market[choice.interest])
  const life = level(modules.life.map(lossIn), CORRELATIONS.life)
  const basic = level([market, life], CORRELATIONS.basic)
  const absorbed = Math.max(0, Math.min(basic.gross - basic.net, discretionary))
  const byVolume = Math.max(OPERATIONAL.ofPremiums * lastPremiums, OPERATIONAL.ofBestEstimate * bestEstimate)
  const operational = clamp(byVolume, 0, OPERATIONAL.mostOfBasic * basic.gross)
  const riskMargin = (life.net + operational) * costOfCapital(position, rules.riskMargin)
  const scr = basic.gross - absorbed + operational
  return { market, life, basic, absorbed, operational, scr, riskMargin, ownFunds: assets - bestEstimate - riskMargin }
}
