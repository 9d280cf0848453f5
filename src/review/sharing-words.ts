// From the market return to the declared rate, in plain lines with the year's own numbers.
import type { BalanceSheet } from '../common/balance-sheet.js'
import { formatAmount as amount, formatPercent as percent } from '../common/format.js'
import type { EventData } from '../portfolio/events.js'

type Income = EventData<'IncomeBooked'>

const sentences = (...parts: (string | false | null)[]): string => parts.filter(Boolean).join(' ')
const moved = (from: number, to: number): string => `from ${amount(from)} to ${amount(to)}`
/** An emptied reserve keeps a residue of rounding, which is no movement to tell of. */
const isNil = (value: number): boolean => amount(Math.abs(value)) === amount(0)

function sourceOf({ amortised, observed, opening, release }: Income): string {
  if (observed) return 'That return was observed.'
  if (amortised === null) {
    return `All gains count at once${isNil(opening.hiddenReserves) ? '' : `, the revaluation of ${amount(opening.hiddenReserves)} too`}.`
  }
  const { runningYield, running, recognised, realised } = amortised
  const released =
    isNil(opening.hiddenReserves) || release === 0
      ? ''
      : `, with the release of ${percent(release)} of the hidden ${opening.hiddenReserves > 0 ? 'reserves' : 'losses'},`
  return sentences(
    `A running yield of ${percent(runningYield)}${released} gave ${amount(running)}.`,
    !isNil(recognised) && `${amount(recognised)} of the other gains was recognised.`,
    !isNil(realised) && `Hidden gains of ${amount(realised)} were realised to meet the guarantees.`,
  )
}

export function incomeWords(income: Income): string {
  const { gain, bookIncome, bookValue, opening, hiddenReserves, reference, interestReserve } = income
  const rate = bookValue > 0 ? `, or ${percent(bookIncome / bookValue)} of the book value of ${amount(bookValue)}` : ''
  const guarantees = `The guarantees on accounts of ${amount(income.accounts)} needed ${amount(income.guaranteedInterest)}`
  return sentences(
    `At market values the assets ${gain < 0 ? 'lost' : 'gained'} ${amount(Math.abs(gain))}. The books showed an income of ${amount(bookIncome)}${rate}.`,
    sourceOf(income),
    (income.amortised !== null || income.observed) &&
      `The hidden reserves went ${moved(opening.hiddenReserves, hiddenReserves)}.`,
    reference === null
      ? `${guarantees}.`
      : `${guarantees}. At a reference rate of ${percent(reference)} the interest reserve went ` +
          `${moved(opening.interestReserve, interestReserve)}, so the interest needed was ${amount(income.interestNeeded)}.`,
    income.theirs < 1 && `The policyholders' money was ${percent(income.theirs)} of the book value.`,
  )
}

export function allocationWords({ theirIncome, allocation, bonusReserve }: EventData<'ProfitAllocated'>): string {
  const outcome =
    allocation < 0 && !isNil(allocation)
      ? `The equity was used up, so the bonus reserve bore a loss of ${amount(-allocation)}`
      : `After the interest needed, ${isNil(allocation) ? 'nothing' : amount(allocation)} was allocated to the bonus reserve`
  const reserve = isNil(allocation)
    ? `stayed at ${amount(bonusReserve)}`
    : `went ${moved(bonusReserve - allocation, bonusReserve)}`
  return `The policyholders' share of the income on their money was ${amount(theirIncome)}. ${outcome}, which ${reserve}.`
}

const SET_BY: Record<EventData<'RateDeclared'>['setBy'], string> = {
  target: 'No bound applied',
  'corridor-min': 'The bonus reserve could not pay for more without falling below its corridor',
  'corridor-max': 'Any less would have left the bonus reserve above its corridor',
  'hold-years': 'Part of the bonus reserve had been held for as long as it may be',
  ceiling: 'The ceiling over the 10-year yield applied',
  guarantee: 'No lower rate would have changed any credit',
  observed: 'The rate was observed',
}

export function declarationWords({
  aim,
  target,
  declared,
  setBy,
  bonuses,
  bonusReserve,
}: EventData<'RateDeclared'>): string {
  return sentences(
    `The target was ${percent(aim)}${target === aim ? '' : `, and ${percent(target)} with the weight of last year's rate`}.`,
    `${SET_BY[setBy]}: ${percent(declared)} was declared.`,
    isNil(bonuses)
      ? 'No cohort got more than its guarantee.'
      : `Bonuses of ${amount(bonuses)} above the guarantees left ${amount(bonusReserve)} in the bonus reserve.`,
  )
}

export function settlementWords(data: EventData<'ReservesSettled'>): string {
  const {
    exitBonuses,
    fromBonusReserve,
    fromHiddenReserves,
    realised,
    shared,
    retained,
    bonusReserve,
    hiddenReserves,
  } = data
  const sources = `${amount(fromBonusReserve)} from the bonus reserve${isNil(fromHiddenReserves) ? '' : ` and ${amount(fromHiddenReserves)} from the hidden reserves`}`
  return sentences(
    !isNil(exitBonuses) && `Exit bonuses of ${amount(exitBonuses)} took ${sources}.`,
    !isNil(realised) &&
      `Selling to pay benefits realised a ${realised > 0 ? 'gain' : 'loss'} of ${amount(Math.abs(realised))}, ` +
        `of which the bonus reserve ${realised > 0 ? 'got' : 'bore'} ${amount(Math.abs(shared))}.`,
    !isNil(retained) && `The mutual's spare profit of ${amount(retained)} went to the bonus reserve.`,
    `The bonus reserve closed at ${amount(bonusReserve)}${isNil(hiddenReserves) ? '' : `, and the hidden reserves at ${amount(hiddenReserves)}`}.`,
  )
}

/** The reserves that are not 0. */
export function reserveWords({ bonusReserve, hiddenReserves, interestReserve }: BalanceSheet): string[] {
  const named = {
    'a bonus reserve': bonusReserve,
    'hidden reserves': hiddenReserves,
    'an interest reserve': interestReserve,
  }
  return Object.entries(named).flatMap(([name, value]) => (!isNil(value ?? 0) ? [`${name} of ${amount(value)}`] : []))
}
