// Steps 5a and 5b: the interest that the guarantees need, and the income that the books show.
import { at, clamp, sumBy } from '../../common/numbers.js'
import { spotYield } from '../../market/term-structure.js'
import type { Accounting } from '../../scenario/sharing-schema.js'
import type { EventData } from '../events.js'
import { ladderWeights } from '../ladder.js'
import { productOf } from '../products/index.js'
import type { Holding } from '../products/product.js'
import type { Portfolio } from '../state.js'

export type Income = EventData<'IncomeBooked'>

/** The yield that the reference rate and the ceiling follow. */
export const LONG_TERM = 10

export type Account = Holding & { ends: number; participation: number }

function holdingsOf({ cohorts }: Pick<Portfolio, 'cohorts'>): (Holding & { ends: number })[] {
  return cohorts.flatMap((cohort) => {
    const holding = productOf(cohort.contract).holding?.(cohort)
    return holding ? [{ ...holding, ends: cohort.contract.ends }] : []
  })
}

/** The holdings that take part in bonuses. */
export function accountsOf(state: Pick<Portfolio, 'cohorts'>): Account[] {
  return holdingsOf(state).filter((holding): holding is Account => holding.participation !== undefined)
}

export function interestReserveAt(date: number, accounts: Account[], reference: number, years: number): number {
  return sumBy(
    accounts,
    ({ held, guarantee, ends }) => held * Math.max(0, guarantee - reference) * Math.min(years, ends - date),
  )
}

/** Bonds are pulled to par by the time that they are needed. */
function meanTerm(state: Portfolio): number {
  const holdings = holdingsOf(state)
  const total = sumBy(holdings, ({ held }) => held)
  if (total <= 0) return 1
  const mean = sumBy(holdings, ({ held, ends }) => held * (ends - state.year)) / total
  // A refund can make a holding negative, and the mean longer than any term.
  const longest = Math.max(...holdings.map(({ ends }) => ends - state.year))
  return clamp(mean, 1, Math.min(longest, state.scenario.fund.bondTerm ?? longest))
}

function interestNeeded(
  state: Portfolio,
  accounts: Account[],
): Pick<Income, 'guaranteedInterest' | 'interestNeeded' | 'reference' | 'interestReserve'> {
  const { scenario, market, year, reserves, sharing } = state
  const guaranteedInterest = sumBy(accounts, ({ held, guarantee }) => held * guarantee)
  const rule = scenario.accounting?.interestReserve
  if (rule === undefined) {
    return { guaranteedInterest, interestNeeded: guaranteedInterest, reference: null, interestReserve: 0 }
  }
  const last = sharing.reference ?? rule.reference
  const reference = last + rule.speed * (spotYield(market, year, LONG_TERM) - last)
  const interestReserve = interestReserveAt(year + 1, accounts, reference, rule.years)
  const needed = guaranteedInterest + interestReserve - reserves.interestReserve
  return { guaranteedInterest, interestNeeded: needed, reference, interestReserve }
}

type Year = Pick<Income, 'bookValue' | 'accounts' | 'theirs' | 'gain' | 'interestNeeded' | 'release'>

/** Amortised cost: a zero that is held to maturity keeps its book yield when rates move. */
function amortise(state: Portfolio, rules: Accounting, year: Year): NonNullable<Income['amortised']> {
  const { bookValue, accounts, theirs, gain, release } = year
  const { hiddenReserves } = state.reserves
  const runningYield = spotYield(state.market, state.year, rules.yieldTerm ?? meanTerm(state))
  // The power would magnify what rounding has left of an empty fund.
  const atMarket = state.assets > 1e-12 * bookValue ? state.assets / bookValue : 0
  const running =
    bookValue > 0
      ? bookValue * ((1 + runningYield) * atMarket ** release - 1)
      : runningYield * bookValue + release * hiddenReserves
  const recognised = rules.recognised * (gain - running)
  const income = running + recognised
  // Hidden gains are realised as far as the guarantees need them.
  const realised =
    accounts > 0 ? clamp(year.interestNeeded / theirs - income, 0, Math.max(0, hiddenReserves + gain - income)) : 0
  return { runningYield, running, recognised, realised }
}

function maturingBonds(state: Portfolio): number {
  const { scenario, cohorts, year, mix, assets } = state
  if (scenario.fund.bondTerm !== undefined) return 0
  const weights = ladderWeights(state)
  return (
    mix.bonds *
    assets *
    sumBy(cohorts.entries(), ([index, { contract }]) => (contract.ends === year + 1 ? at(weights, index) : 0))
  )
}

/** `state` is that after step 4, and `gain` what the assets then earned at market values. */
export function bookIncome(state: Portfolio, gain: number, bookReturn: number | undefined): Income {
  const {
    assets,
    reserves: opening,
    scenario: { accounting },
  } = state
  const cliquets = accountsOf(state)
  const accounts = sumBy(cliquets, ({ held }) => held)
  const bookValue = assets - opening.hiddenReserves
  const theirMoney = accounts + opening.bonusReserve + opening.interestReserve
  const theirs = bookValue > 0 ? Math.min(1, theirMoney / bookValue) : 1
  const owedToOthers = sumBy(holdingsOf(state), ({ held, guarantee, participation }) =>
    participation === undefined ? held * (1 + guarantee) : 0,
  )
  const needed = interestNeeded(state, cliquets)
  const year = { bookValue, accounts, theirs, gain, ...needed, release: accounting?.release ?? 1 / meanTerm(state) }

  const observed = bookReturn !== undefined
  const amortised = accounting && !observed ? amortise(state, accounting, year) : null
  const byRules = amortised
    ? amortised.running + amortised.recognised + amortised.realised
    : opening.hiddenReserves + gain
  const income = observed ? bookReturn * bookValue : byRules
  return {
    ...year,
    opening,
    cushion: bookValue - theirMoney - owedToOthers,
    amortised,
    observed,
    bookIncome: income,
    maturingBonds: maturingBonds(state),
    hiddenReserves: opening.hiddenReserves + gain - income,
  }
}
