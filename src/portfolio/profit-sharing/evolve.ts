// What the events do to the rules and the reserves. Like the rest of `evolve`, it only adds and copies.
import type { Draft } from 'immer'
import { NO_RESERVES } from '../../common/balance-sheet.js'
import type { Scenario } from '../../scenario/schema.js'
import { shareholders } from '../../scenario/sharing-schema.js'
import type { PortfolioEvent } from '../events.js'
import type { Portfolio } from '../state.js'

const NO_DIVIDENDS = shareholders.parse({})

export function openingRules(scenario: Scenario): Pick<Portfolio, 'rules' | 'sharing'> {
  const lastDeclared = scenario.bonus?.lastDeclared ?? null
  return {
    rules: { bonus: scenario.bonus, shareholders: scenario.shareholders ?? NO_DIVIDENDS },
    sharing: { reference: null, lastDeclared, additions: [], income: null, allocation: 0, bonuses: 0 },
  }
}

export function applyToReserves(state: Draft<Portfolio>, { type, data }: PortfolioEvent): void {
  if (type === 'RulesChanged') Object.assign(state.rules.shareholders, data.shareholders)
  const { rules, reserves, sharing } = state
  if (rules.bonus === undefined) return
  switch (type) {
    case 'RulesChanged':
      Object.assign(rules.bonus, data.bonus)
      break
    case 'AssetsRevalued':
      reserves.hiddenReserves += data.amount
      break
    case 'IncomeBooked':
      reserves.hiddenReserves = data.hiddenReserves
      reserves.interestReserve = data.interestReserve
      Object.assign(sharing, { reference: data.reference, income: data, bonuses: 0 })
      break
    case 'ProfitAllocated':
      reserves.bonusReserve = data.bonusReserve
      sharing.allocation = data.allocation
      break
    case 'RateDeclared':
      reserves.bonusReserve = data.bonusReserve
      sharing.lastDeclared = data.declared
      sharing.bonuses = data.bonuses
      break
    case 'DeficitCovered':
      reserves.hiddenReserves += data.writtenOff
      break
    case 'ReservesSettled':
      reserves.bonusReserve = data.bonusReserve
      reserves.hiddenReserves = data.hiddenReserves
      sharing.additions.push(Math.max(0, sharing.allocation) + data.shared + data.retained)
      break
    case 'InsurerDefaulted':
    case 'PortfolioWoundUp':
      state.reserves = NO_RESERVES
      break
  }
}
