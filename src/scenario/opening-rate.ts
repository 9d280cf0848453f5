// The short rate at `start`, as an observed history has it.
import { type Assumptions, openMarket } from '../market/market.js'
import { matchRate, shortRate } from '../market/term-structure.js'
import { type Checker, draftOf, REPORTED } from './draft.js'
import { isRecord } from './fields.js'
import { observedHistory } from './history-schema.js'
import type { InputFile } from './inline/input-file.js'
import { market as marketSchema } from './market-schema.js'

export interface ObservedRate {
  rate: number
  /** If above 0, `rate` is the annual yield for this term. */
  term?: number | undefined
}

export const INITIAL = ['market', 'rates', 'initial'] as const

/** The short rate at which a market that opens at `start` shows the observed rate. */
export function openingRate(assumptions: Assumptions, start: number, { rate, term }: ObservedRate): number {
  const market = openMarket(assumptions, start)
  return shortRate({ ...market, x: matchRate(market, start, rate, term) }, start)
}

const unheard = (): Checker => ({ problems: [], warnings: [], typed: () => false })

/** The rate of the year before `start`, where the history's rows are written out. */
export function inlineRateBefore(history: unknown, start: number): ObservedRate | undefined {
  const { years = [], term } = draftOf(observedHistory, history, [], unheard()) ?? {}
  const row = years.find((each) => each?.year === start - 1)
  return row?.rate === undefined ? undefined : { rate: row.rate, term: row.term ?? term }
}

/** The same from the latest history file that had it. */
export function rateBeforeIn(inputs: readonly InputFile[]): ObservedRate | undefined {
  return inputs.findLast(({ rateBefore }) => rateBefore !== undefined)?.rateBefore
}

export function startsFromHistory(document: unknown): boolean {
  const rates = isRecord(document) && isRecord(document.market) ? document.market.rates : undefined
  return isRecord(rates) && rates.initial === 'history'
}

/** Puts a figure in the place of `initial: history`. `fromFile` is the rate before `start` in the history's file. */
export function withOpeningRate(given: unknown, fromFile: ObservedRate | undefined, checker: Checker): unknown {
  const document = given as { start?: unknown; history?: unknown; market: { rates: object } }
  const marketAt = (initial: number): unknown => ({ ...document.market, rates: { ...document.market.rates, initial } })
  const [start, trial] = [Number(document.start ?? 0), unheard()]
  const observed = inlineRateBefore(document.history, start) ?? fromFile
  const assumptions = draftOf(marketSchema, marketAt(0), [], trial) as Assumptions
  // Where something else is wrong, 0 stands in, so that only that mistake is reported.
  const isSound = trial.problems.length === 0 && Number.isInteger(start) && document.history !== REPORTED
  if (isSound && observed === undefined) {
    const message = `\`history\` needs an observed \`rate\` for ${start - 1}, the year before \`start\`; add it, or give a rate here`
    checker.problems.push({ path: INITIAL, message })
  }
  return { ...document, market: marketAt(isSound && observed ? openingRate(assumptions, start, observed) : 0) }
}
