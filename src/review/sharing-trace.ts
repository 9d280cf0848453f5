// One year of profit sharing, laid out so that it can be checked by hand.
import { RESERVES, type Reserves } from '../common/balance-sheet.js'
import { type EventData, findEvent, type PortfolioEvent } from '../portfolio/events.js'
import { fold } from '../portfolio/evolve.js'
import { productOf } from '../portfolio/products/index.js'
import type { Portfolio } from '../portfolio/state.js'

/** The first and last lines are balances, and those between add up to their difference. */
export type ReserveLine = { line: string } & Partial<Reserves>

/** Amounts are for the whole cohort. */
export interface CohortCredit {
  cohort: string
  /** After this year's premium, and before its interest. */
  accounts: number
  /** Annual. */
  guarantee: number
  participation: number
  credited: number
  guaranteedInterest: number
  bonus: number
  accountCharge: number
  exitBonus: number
}

/** Only a fund with `bonus` has these. A rate is null where there was no book value, or no account. */
export interface SharingTrace {
  bookReturn: number | null
  declaredRate: number | null
  setBy: EventData<'RateDeclared'>['setBy'] | null
  credits: CohortCredit[]
  reserveLines: ReserveLine[]
}

type Events = readonly PortfolioEvent[]

function reserveLines(events: Events, opening: Reserves, income: EventData<'IncomeBooked'>): ReserveLine[] {
  const [allocated, declared] = [findEvent(events, 'ProfitAllocated'), findEvent(events, 'RateDeclared')]
  const settled = findEvent(events, 'ReservesSettled')
  const spent = allocated && declared ? allocated.bonusReserve - declared.bonusReserve : 0
  const moves: ReserveLine[] = [
    { line: 'Revaluation', hiddenReserves: findEvent(events, 'AssetsRevalued')?.amount ?? 0 },
    { line: 'Market gain', hiddenReserves: income.gain },
    { line: 'Booked as income', hiddenReserves: -income.bookIncome },
    { line: 'Reserved for guarantees', interestReserve: income.interestReserve - opening.interestReserve },
    { line: 'Allocation', bonusReserve: allocated?.allocation ?? 0 },
    { line: 'Bonuses', bonusReserve: -spent },
    { line: 'Written off', hiddenReserves: findEvent(events, 'DeficitCovered')?.writtenOff ?? 0 },
    {
      line: 'Exit bonuses',
      bonusReserve: -(settled?.fromBonusReserve ?? 0),
      hiddenReserves: -(settled?.fromHiddenReserves ?? 0),
    },
    { line: 'Realised by sales', bonusReserve: settled?.shared ?? 0, hiddenReserves: -(settled?.realised ?? 0) },
    { line: 'Spare profit retained', bonusReserve: settled?.retained ?? 0 },
  ]
  const each = (figure: (key: keyof Reserves) => number): Partial<Reserves> =>
    Object.fromEntries(RESERVES.map((key) => [key, figure(key)]))
  if (findEvent(events, 'InsurerDefaulted')) {
    const lost = each((key) => -moves.reduce((level, move) => level + (move[key] ?? 0), opening[key]))
    moves.push({ line: 'Ended by the default', ...lost })
  }
  const sheet = findEvent(events, 'YearClosed')
  return [
    { line: 'Opening', ...opening },
    ...moves.flatMap(({ line, ...amounts }) => {
      const moved = Object.entries(amounts).filter(([, amount]) => amount !== 0)
      return moved.length > 0 ? [{ line, ...Object.fromEntries(moved) }] : []
    }),
    { line: 'Closing', ...each((key) => sheet?.[key] ?? 0) },
  ]
}

function creditsOf(events: Events, { cohorts }: Portfolio): CohortCredit[] {
  const rates = new Map(findEvent(events, 'InterestCredited')?.cohorts.map(({ cohort, rate }) => [cohort, rate]))
  const exits = new Map(findEvent(events, 'BenefitsPaid')?.cohorts.map(({ cohort, bonus }) => [cohort, bonus]))
  return cohorts.flatMap((cohort): CohortCredit[] => {
    const { contract } = cohort
    const [holding, credited] = [productOf(contract).holding?.(cohort), rates.get(contract.name)]
    if (contract.product !== 'cliquet' || holding === undefined || typeof credited !== 'number') return []
    const { held, guarantee } = holding
    return [
      {
        ...{ cohort: contract.name, accounts: held, guarantee, participation: contract.participation, credited },
        guaranteedInterest: held * guarantee,
        bonus: held * Math.max(0, credited - guarantee),
        accountCharge: held * (1 + credited) * contract.accountCharge,
        exitBonus: exits.get(contract.name) ?? 0,
      },
    ]
  })
}

/** `before` is the state at the last year's end, which the first year lacks. */
export function traceSharing(events: Events, before: Portfolio | undefined): SharingTrace | undefined {
  const income = findEvent(events, 'IncomeBooked')
  if (income === undefined) return undefined
  const opening = before ?? fold(undefined, events.slice(0, 1))
  const earned = events.findIndex(({ type }) => type === 'ReturnsEarned')
  const declaration = findEvent(events, 'RateDeclared')
  return {
    bookReturn: income.bookValue > 0 ? income.bookIncome / income.bookValue : null,
    declaredRate: declaration?.declared ?? null,
    setBy: declaration?.setBy ?? null,
    credits: creditsOf(events, fold(before, events.slice(0, earned))),
    reserveLines: reserveLines(events, opening.reserves, income),
  }
}
