// Step 6 with `bonus`: the year's profit goes to the bonus reserve, and one rate is declared from it.
import { sum, sumBy } from '../../common/numbers.js'
import { spotYield } from '../../market/term-structure.js'
import type { Bonus } from '../../scenario/sharing-schema.js'
import type { EventData } from '../events.js'
import type { Portfolio } from '../state.js'
import { type Account, accountsOf, type Income, LONG_TERM } from './book-income.js'

type Allocation = EventData<'ProfitAllocated'>
export type Declaration = Omit<EventData<'RateDeclared'>, 'bonuses' | 'bonusReserve'>

/** The allocation is negative only once the shareholders' equity is used up. */
export function allocate({ share }: Bonus, income: Income): Allocation {
  const { opening, theirs, bookIncome, interestNeeded, cushion } = income
  const theirIncome = share * theirs * bookIncome
  const affordable = cushion + bookIncome - interestNeeded
  const allocation =
    Math.max(-opening.bonusReserve, Math.min(Math.max(0, theirIncome - interestNeeded), affordable)) + 0
  return { theirIncome, allocation, bonusReserve: opening.bonusReserve + allocation }
}

function aimOf({ market, year }: Portfolio, { target }: Bonus, income: Income, theirIncome: number): number {
  const { accounts, interestNeeded, guaranteedInterest, opening } = income
  if (target === 'income') return (theirIncome - (interestNeeded - guaranteedInterest)) / accounts
  if (typeof target === 'number') return target
  if ('yieldTerm' in target) return spotYield(market, year, target.yieldTerm) + target.spread
  return target.distribution * (opening.bonusReserve / accounts - target.buffer)
}

/** The highest rate whose bonuses cost at most `budget`; infinite if nobody participates. */
function rateFor(budget: number, participating: Account[]): number {
  const sorted = participating.toSorted((a, b) => a.guarantee / a.participation - b.guarantee / b.participation)
  let [interest, weight, rate] = [budget, 0, Number.POSITIVE_INFINITY]
  for (const { held, guarantee, participation } of sorted) {
    interest += held * guarantee
    weight += held * participation
    rate = Math.min(rate, interest / weight)
  }
  return rate
}

/**
 * What had entered the bonus reserve before today, within the `holdYears` that end with `year`. The opening reserve
 * counts as equal additions in each of so many years before the start.
 */
export function earlierAdditions({ scenario, sharing }: Portfolio, holdYears: number, year: number): number {
  const first = year - holdYears + 1 - scenario.start
  const ofOpening = first < 0 ? (scenario.fund.bonusReserve * -first) / holdYears : 0
  return ofOpening + sum(sharing.additions.slice(Math.max(0, first)))
}

/** `state` is that after step 4. Each bound in turn may move the rate, and the last that does is named. */
export function declare(state: Portfolio, bonus: Bonus, income: Income, allocated: Allocation): Declaration {
  const { corridor, holdYears, ceiling, inertia } = bonus
  const { accounts, guaranteedInterest } = income
  const { bonusReserve, allocation, theirIncome } = allocated
  const aim = aimOf(state, bonus, income, theirIncome)
  const target = aim + inertia * ((state.sharing.lastDeclared ?? aim) - aim)

  const declaration: Declaration = { aim, target, declared: target, setBy: 'target' }
  const bound = (limit: typeof Math.min, rate: number, setBy: Declaration['setBy']): void => {
    if (limit(rate, declaration.declared) !== declaration.declared)
      Object.assign(declaration, { declared: rate, setBy })
  }
  const participating = accountsOf(state).filter(({ held, participation }) => held > 0 && participation > 0)
  const leaving = (share: number): number =>
    (bonusReserve - share * (accounts + guaranteedInterest)) / (1 + share + state.rules.shareholders.ofBonus)
  const excess = corridor === 'none' || corridor.max === undefined ? 0 : leaving(corridor.max)
  const thisYear = holdYears ? Math.max(0, allocation) : 0
  const overdue = holdYears === undefined ? 0 : bonusReserve - thisYear - earlierAdditions(state, holdYears, state.year)
  const least = Math.max(excess, overdue)

  if (corridor !== 'none') bound(Math.min, rateFor(Math.max(0, leaving(corridor.min)), participating), 'corridor-min')
  if (least > 1e-12 * accounts && participating.length > 0) {
    bound(Math.max, rateFor(least, participating), overdue >= excess ? 'hold-years' : 'corridor-max')
  }
  if (ceiling !== 'none') bound(Math.min, spotYield(state.market, state.year, LONG_TERM) + ceiling, 'ceiling')
  if (participating.length > 0) {
    // No lower rate would change any credit.
    const lowest = Math.min(rateFor(0, participating), ...participating.map(({ guarantee }) => guarantee))
    bound(Math.max, lowest, 'guarantee')
  }
  return declaration
}

/** The bonuses are what is credited above the guarantees. Equity pays whatever the reserve cannot. */
export function payBonuses(
  { rules }: Portfolio,
  { bonusReserve }: Allocation,
  credits: readonly (Account & { rate: number })[],
): Pick<EventData<'RateDeclared'>, 'bonuses' | 'bonusReserve'> {
  const bonuses = sumBy(credits, ({ held, rate, guarantee }) => held * Math.max(0, rate - guarantee))
  return { bonuses, bonusReserve: Math.max(0, bonusReserve - (1 + rules.shareholders.ofBonus) * bonuses) }
}
