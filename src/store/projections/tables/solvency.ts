import { findEvent } from '../../../portfolio/events.js'
import { projection } from '../projection.js'

/** The amounts that have a standard error. */
const AMOUNTS = [
  ...(['own_funds', 'scr', 'best_estimate', 'guaranteed', 'discretionary', 'option_value', 'risk_margin'] as const),
  ...(['market_gross', 'market_net', 'life_gross', 'life_net', 'basic_gross', 'basic_net'] as const),
  ...(['absorbed', 'operational'] as const),
]
type Amount = (typeof AMOUNTS)[number]

function amounts<const Cell>(of: (name: Amount) => { value: Cell; se: Cell }): Record<Amount | `${Amount}_se`, Cell> {
  return Object.assign({}, ...AMOUNTS.map((name) => ({ [name]: of(name).value, [`${name}_se`]: of(name).se })))
}

export const solvency = projection(
  {
    year: 'year',
    rules: 'year',
    ratio: 'rate?',
    ratio_se: 'rate?',
    driver: 'text?',
    assets: 'amount',
    ...amounts(() => ({ value: 'amount', se: 'amount' })),
    paths: 'count',
  },
  ({ year, events }) => {
    const data = findEvent(events, 'SolvencyMeasured')
    if (data === undefined) return []
    const { rules, ratio, driver, assets, market, life, basic, paths } = data
    const figures = {
      ...data,
      ...{ own_funds: data.ownFunds, risk_margin: data.riskMargin },
      ...{ best_estimate: data.bestEstimate, option_value: data.optionValue },
      ...{ market_gross: market.gross, life_gross: life.gross, basic_gross: basic.gross },
      ...{ market_net: market.net, life_net: life.net, basic_net: basic.net },
    }
    const leading = { year, rules, ratio: ratio?.value ?? null, ratio_se: ratio?.se ?? null, driver, assets }
    return [{ ...leading, ...amounts((name) => figures[name]), paths }]
  },
)
