// Turns open terms into the solver's unknowns: their ranges, starting points and step sizes.
import { clamp, range, sumBy } from '../common/numbers.js'
import { dynamicsOf } from '../market/term-structure.js'
import type { SolvedTerm } from '../portfolio/events.js'
import type { Mix, Portfolio } from '../portfolio/state.js'
import { type CohortField, rangeOf, targetOf, termWords } from '../scenario/open-term.js'
import type { Offer } from '../scenario/timeline.js'
import type { Unknown } from './equations.js'
import { fillTerms, isPlanned, joinersIn, type Opening, yearsInView } from './terms.js'

/** One unknown, and the one or two terms that it sets. */
export interface Lever extends Omit<Unknown, 'residual'> {
  opening: Opening
  name: string
  /** A change that anyone would call material. If it leaves the equation as it was, the term is not determined. */
  wide: number
  termsAt: (value: number) => SolvedTerm[]
}

export interface Levers {
  levers: Lever[]
  /** Open terms whose equation says nothing, and which therefore stay where they are. */
  idle: SolvedTerm[]
}

const solvedAs = ({ term: _, ...place }: Opening, value: number): SolvedTerm => ({ ...place, value })
const isShareholders = ({ cohort, term }: Opening): boolean =>
  cohort === undefined && ['fair', 'neutral'].includes(targetOf(term).rule)

/** `earlier` is the latest solution, from which each lever starts. */
export function leversOf(state: Portfolio, openings: readonly Opening[], earlier: readonly SolvedTerm[]): Levers {
  const joiners = yearsInView(state).flatMap((year) => joinersIn(state, year))
  const allFair = joiners.every(({ name }) => openings.some(({ cohort }) => cohort === name))
  // With `bonus` the estate takes a share too, so fair joiners leave the shareholders' NPV open.
  const saysNothing = state.cohorts.length === 0 && allFair && state.scenario.bonus === undefined
  const resting = openings.map((opening) => solvedAs(opening, restingValue(state, opening)))
  const mixIn = (year: number): Mix => fillTerms(state, resting).find((terms) => terms.year === year)?.mix ?? state.mix
  const startOf = (opening: Opening): number | undefined =>
    (
      earlier.find(
        (term) => term.field === opening.field && term.year === opening.year && term.cohort === opening.cohort,
      ) ?? earlier.findLast(({ field }) => field === opening.field)
    )?.value

  const withPutRatios = openings.some(({ term }) => targetOf(term).rule === 'defaultPutRatio')
  const setting = { size: sizeOf(state, joiners), withPutRatios }
  const result: Levers = { levers: [], idle: [] }
  for (const opening of openings) {
    const { year, field } = opening
    const partner = openings.find(
      (other) => other.year === year && other.field === (field === 'stocks' ? 'bonds' : 'stocks'),
    )
    if (saysNothing && isShareholders(opening))
      result.idle.push(solvedAs(opening, idleValue(state, opening, mixIn(year), partner)))
    else if (opening.cohort !== undefined) result.levers.push(cohortLever(state, opening, startOf(opening)))
    else if (field === 'equity') result.levers.push(equityLever(state, opening, setting, startOf(opening)))
    else if (partner === undefined) result.levers.push(shareLever(opening, mixIn(year)))
    else if (field === 'stocks') result.levers.push(mixLever(state, opening, partner))
  }
  // The solver brackets the last awkward unknown outermost, and a capital target must hold at the very end.
  result.levers.sort((a, b) => Number(isCapital(a)) - Number(isCapital(b)))
  return result
}

const isCapital = ({ opening }: Lever): boolean =>
  ['defaultProbability', 'solvencyRatio'].includes(targetOf(opening.term).rule)

function restingValue({ mix }: Portfolio, { field, term }: Opening): number {
  const { min, max } = rangeOf(field, term)
  return clamp(field === 'stocks' || field === 'bonds' ? mix[field] : 0, min, max)
}

/** A share that stays where it is still makes room for a new, fixed value of the other. */
function idleValue(state: Portfolio, opening: Opening, mix: Mix, partner: Opening | undefined): number {
  const resting = restingValue(state, opening)
  return opening.field === 'equity' || partner ? resting : Math.min(resting, shareLever(opening, mix).max)
}

/** The money in the book, roughly. It only sets the scale of the steps in equity. */
function sizeOf({ cohorts, year }: Portfolio, joiners: Offer[]): number {
  const toCome = (offer: Offer, lives: number): number => {
    const years = clamp(offer.joins + offer.premiumYears - Math.max(year, offer.joins), 0, 10)
    return (
      lives *
      (offer.premium === undefined && 'benefit' in offer
        ? offer.benefit * Math.sign(years)
        : (offer.premium ?? 0) * years)
    )
  }
  const inForce = sumBy(cohorts, ({ contract, lives, claim }) => claim + toCome(contract, lives))
  return inForce + sumBy(joiners, (offer) => toCome(offer, offer.lives)) || 1
}

function evenGrid(min: number, max: number, intervals: number): number[] {
  return [...range(0, intervals - 1).map((step) => min + ((max - min) * step) / intervals), max]
}

type Steps = Pick<Lever, 'start' | 'probe' | 'stride' | 'wide' | 'direction'>

const COHORT_STEPS: Record<CohortField, Steps> = {
  guarantee: { start: 0.01, probe: 0.002, stride: 0.025, wide: 0.02, direction: 1 },
  participation: { start: 0.8, probe: 0.03, stride: 0.3, wide: 0.2, direction: 1 },
  premiumCharge: { start: 0, probe: 0.01, stride: 0.3, wide: 0.2, direction: -1 },
}

function cohortLever({ scenario }: Portfolio, opening: Opening, earlier: number | undefined): Lever {
  const { min, max } = rangeOf(opening.field, opening.term)
  const steps = COHORT_STEPS[opening.field as CohortField]
  // A poor rate drives people out of a poor contract, so an NPV can fall and then rise. The highest root is meant.
  const preferred = opening.field === 'participation' && scenario.surrenders ? max : undefined
  return {
    opening,
    name: `the ${termWords(opening.field)} of "${opening.cohort}"`,
    termsAt: (value) => [solvedAs(opening, value)],
    ...{ ...steps, min, max, start: clamp(earlier ?? preferred ?? steps.start, min, max) },
    // Better terms can bring the default forward, and so be worth less.
    search: { marks: evenGrid(min, max, 8), preferred },
  }
}

const SHARE_STEPS = { probe: 0.01, stride: 0.2, wide: 0.2, direction: -1, coupled: true } as const

/** More risk usually costs the shareholders, but with thin equity their default put turns that round, at low shares. */
const SHARE_MARKS = [0.02, 0.05, 0.1, 0.17, 0.27, 0.4, 0.55, 0.75]

function shareMarks(min: number, max: number): number[] {
  return [min, ...SHARE_MARKS.filter((mark) => mark > min && mark < max), max]
}

function shareLever(opening: Opening, mix: Mix): Lever {
  const [own, other] = opening.field === 'stocks' ? [mix.stocks, mix.bonds] : [mix.bonds, mix.stocks]
  const wanted = rangeOf(opening.field, opening.term)
  const max = Math.min(wanted.max, 1 - other)
  const min = Math.min(wanted.min, max)
  return {
    opening,
    name: `the share of ${opening.field}`,
    termsAt: (value) => [solvedAs(opening, value)],
    ...{ ...SHARE_STEPS, min, max, start: clamp(own, min, max) },
    // More bonds can add risk or hedge it.
    search: { marks: shareMarks(min, max), preferred: clamp(own, min, max), eitherBound: opening.field === 'bonds' },
  }
}

/** Stocks and bonds as one lever. Above 0 it is stocks; below, it is the bonds given up once no stocks are left. */
function mixLever({ scenario, mix }: Portfolio, stocks: Opening, bonds: Opening): Lever {
  const [stockRange, bondRange] = [rangeOf('stocks', stocks.term), rangeOf('bonds', bonds.term)]
  const fullBonds = clamp(scenario.fund.bonds, bondRange.min, Math.min(bondRange.max, 1 - stockRange.min))
  const [min, max] = [bondRange.min - fullBonds, Math.max(0, Math.min(stockRange.max, 1 - fullBonds) - stockRange.min)]
  const today = mix.stocks > stockRange.min ? mix.stocks - stockRange.min : Math.min(0, mix.bonds - fullBonds)
  return {
    opening: stocks,
    name: 'the mix of stocks and bonds',
    termsAt: (value) => [
      solvedAs(stocks, stockRange.min + Math.max(0, value)),
      solvedAs(bonds, fullBonds + Math.min(0, value)),
    ],
    ...{ ...SHARE_STEPS, min, max, start: clamp(today, min, max) },
    search: {
      marks: [...evenGrid(min, 0, 4), ...shareMarks(0, max)],
      preferred: clamp(today, min, max),
      eitherBound: true,
    },
  }
}

/** Roughly, with a bond's duration taken as three years. Like the size, it only scales the steps. */
function fundVolatility({ market, mix }: Portfolio): number {
  const { volatility, squareRoot, level } = dynamicsOf(market.rates, 'Q')
  const ofRates = squareRoot ? volatility * Math.sqrt(level) : volatility
  return Math.max(0.01, mix.stocks * market.stocks.volatility + 3 * mix.bonds * ofRates)
}

interface Setting {
  size: number
  /** Whether any equity is set by a default put ratio. */
  withPutRatios: boolean
}

/** Equity as shares of the book's size. An NPV is nearly flat in it, so the grid is geometric. */
const EQUITY_GRID = [0.003, 0.01, 0.03, 0.1, 0.3, 1, 5]

/** Each step values the book under every shock. */
const MOST_SOLVENCY_STEPS = 12

function equityLever(
  state: Portfolio,
  opening: Opening,
  { size, withPutRatios }: Setting,
  earlier: number | undefined,
): Lever {
  const wanted = rangeOf('equity', opening.term)
  const target = targetOf(opening.term)
  const { max } = wanted
  // A withdrawal is capped at the assets, so the equation is flat below that.
  const min = opening.year === state.year ? clamp(-state.assets, wanted.min, max) : wanted.min
  const risk = size * fundVolatility(state)
  const common = {
    opening,
    name: 'the equity paid in',
    termsAt: (value: number) => [solvedAs(opening, value)],
    ...{ min, max, probe: 0.02 * risk, stride: (withPutRatios ? 0.2 : 0.6) * risk, direction: -1 as const },
    // A put ratio's equation is all but its own, and there may be one for each of many years.
    ...{ wide: risk, coupled: isShareholders(opening) },
  }
  if (target.rule === 'defaultProbability')
    return { ...common, start: clamp(earlier ?? risk, min, max), bracketed: true }
  if (target.rule === 'solvencyRatio') {
    // The ratio can rise and then fall again, so every year's search starts from nothing paid in.
    const steps = { stride: 0.08 * size, probe: 1e-7 * size, mostSteps: MOST_SOLVENCY_STEPS }
    return { ...common, ...steps, start: clamp(0, min, max), bracketed: true }
  }
  const marks = EQUITY_GRID.flatMap((share) => [-share * size, share * size]).filter(
    (value) => value > min && value < max,
  )
  const grid = [min, ...marks, max].filter(Number.isFinite).sort((a, b) => a - b)
  // Put ratios have further roots at large withdrawals, which leave only the luckiest paths to issue the next cohort.
  // Starting with some equity everywhere, and moving all amounts together, finds the one that is meant.
  const some = clamp(0.25 * risk, min, max)
  if (target.rule !== 'defaultPutRatio') {
    return { ...common, grid, start: withPutRatios ? some : clamp(0, min, max), bracketed: !withPutRatios }
  }
  // Where the oldest cohort is exposed to the same defaults, more equity may widen the gap as well as close it.
  const unsure = target.level === 'equal' && !isPlanned(state)
  return { ...common, start: clamp(earlier ?? some, min, max), grid: unsure ? grid : undefined }
}
