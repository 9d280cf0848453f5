// The events of profit sharing. They hold every figure on the way to the declared rate, so that it can be traced.
import { z } from 'zod'

const amount = z.number()
const rate = z.number()

export const reserves = z.object({ bonusReserve: amount, hiddenReserves: amount, interestReserve: amount })

/** The last rule that changed the declared rate. */
export const SET_BY = [
  'target',
  'corridor-min',
  'corridor-max',
  'hold-years',
  'ceiling',
  'guarantee',
  'observed',
] as const

export const SHARING_EVENTS = {
  /** Steps 5a and 5b. */
  IncomeBooked: z.object({
    /** The reserves, the assets' book value and the cliquets' accounts, all after step 4. */
    opening: reserves,
    bookValue: amount,
    accounts: amount,
    /** The policyholders' part of the income. */
    theirs: rate,
    /** What the shareholders could lose before the bonus reserve has to bear a loss. */
    cushion: amount,
    /** The year's gain at market values. */
    gain: amount,
    /** How the income came about. Null at market values, and where the book return was observed. */
    amortised: z.object({ runningYield: rate, running: amount, recognised: amount, realised: amount }).nullable(),
    observed: z.boolean(),
    bookIncome: amount,
    guaranteedInterest: amount,
    interestNeeded: amount,
    /** The share of the assets that falls due in any year, and the bonds of the cohorts that end in this one. */
    release: rate,
    maturingBonds: amount,
    reference: rate.nullable(),
    interestReserve: amount,
    hiddenReserves: amount,
  }),
  /** `theirIncome` is the policyholders' share of the income, before the interest needed. */
  ProfitAllocated: z.object({ theirIncome: amount, allocation: amount, bonusReserve: amount }),
  /** `aim` is the target before inertia. A year with no accounts declares nothing. */
  RateDeclared: z.object({
    aim: rate,
    target: rate,
    declared: rate,
    setBy: z.enum(SET_BY),
    bonuses: amount,
    bonusReserve: amount,
  }),
  /** Step 9. `shared` is the bonus reserve's part of `realised`, and `retained` a mutual's spare profit. */
  ReservesSettled: z.object({
    exitBonuses: amount,
    fromBonusReserve: amount,
    fromHiddenReserves: amount,
    realised: amount,
    shared: amount,
    retained: amount,
    bonusReserve: amount,
    hiddenReserves: amount,
  }),
}
