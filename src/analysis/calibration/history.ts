import { InputError } from '../../common/errors.js'
import { formatAmount, formatCount, formatPercent, plural } from '../../common/format.js'
import { at } from '../../common/numbers.js'
import { type Observed, readObservations } from '../../files/calibration/observations.js'
import { refuse } from '../../files/grid.js'
import {
  fitCir,
  fitCorrelation,
  fitStocks,
  fitVasicek,
  type Misfit,
  type RateFit,
} from '../../market/fitting/series.js'
import { market as marketSchema } from '../../scenario/market-schema.js'
import type { Estimate } from '../../valuation/estimate.js'
import { ASSUMED_STOCKS, type Calibration, type CalibrationOptions, checkRange, checkWord, Inputs } from './inputs.js'

export interface HistoryOptions extends CalibrationOptions {
  /** The short rate's column, by heading or by number from 1. A file with one column of figures needs none. */
  rate?: string | number | undefined
  /** The column of the stocks' returns over each step, or with `levels` of their index. */
  stocks?: string | number | undefined
  levels?: boolean | undefined
  /** By default `vasicek`. */
  model?: 'vasicek' | 'cir' | undefined
  /** Rows a year. By default the dates decide. */
  perYear?: number | undefined
  /** The first and the last calendar year to use. */
  from?: number | undefined
  to?: number | undefined
  /** In a file of several series: the value that a row must have, by heading. */
  where?: Record<string, string | number> | undefined
  /** The column of dates, where several could be meant. */
  keyColumn?: string | number | undefined
  unit?: 'percent' | 'decimal' | 'bp' | undefined
  decimalMark?: 'point' | 'comma' | undefined
  dateOrder?: 'day-first' | 'month-first' | undefined
}

/** One step of the series. */
export interface HistoryFit {
  /** In the file. */
  row: number
  date: string | null
  rate: number
  /** By the model, given the rate one step before. */
  expected: number
  /** The rate less what was expected, in the model's standard deviations. */
  surprise: number
  /** The stocks' return over the step. */
  stocks: number | null
}

export interface HistoryCalibration extends Calibration {
  /** In a scenario's keys. It opens at the last rate of the series. */
  market: {
    rates: { model: 'vasicek' | 'cir'; initial: number; mean: number; speed: number; volatility: number }
    stocks: { volatility: number; drift?: number; correlation?: number }
  }
  /** The keys of `market` that were not fitted, and only stand in for your own. */
  assumed: string[]
  /** The fitted keys of `market`, with their standard errors. */
  estimates: {
    rates: Record<'speed' | 'mean' | 'volatility', Estimate>
    stocks: Record<'volatility' | 'drift' | 'correlation', Estimate> | null
  }
  /** The time between rows, and from the first to the last, in years. */
  step: number
  years: number
  /** The years in which a gap between the rate and its mean is expected to halve. */
  halfLife: number
  fit: HistoryFit[]
  /** How good the fit is. */
  sentence: string
}

const MISFITS: Record<Misfit, string> = {
  constant: 'the rate shows no random movement, so there is nothing to fit; use `model: constant`',
  'no reversion':
    'the rate shows no mean reversion: it drifts away instead of returning to a level. Give a longer series, one that ' +
    'holds both a rise and a fall, or calibrate to swaptions',
  'no memory':
    'a value says nothing of the next, so mean reversion is too fast to measure. Check that the column holds the ' +
    "rate's level and not its changes, or give a denser series",
  'no level':
    'the rate shows no mean reversion to a level above 0, which CIR needs. Use --model vasicek, or give a longer series',
}

function checkPositive(rows: Observed[]): void {
  const [first, ...more] = rows.filter(({ rate }) => rate <= 0)
  if (first === undefined) return
  const others =
    more.length > 0 ? `, and ${plural(more.length, 'later one is', 'later ones are')} at or below 0 too` : ''
  const advice = 'Use --model vasicek, or keep to positive years with --from and --to'
  refuse(first.place, `CIR needs rates above 0, but this one is ${formatPercent(first.rate)}${others}. ${advice}`)
}

const yearsOf = (years: number): string => `${formatAmount(years, { decimals: years < 1 ? 2 : 1 })} years`

function doubtsOn({ mean }: RateFit, rates: number[], halfLife: number, years: number): string[] {
  const [low, high] = [rates.reduce((a, b) => Math.min(a, b)), rates.reduce((a, b) => Math.max(a, b))]
  const advice = 'so it rests on a trend and cannot be trusted; give a longer series, or set it yourself'
  return [
    (mean.value < low || mean.value > high) &&
      `the fitted mean, ${formatPercent(mean.value)}, lies outside the observed range, ${formatPercent(low)} to ${formatPercent(high)}, ${advice}`,
    halfLife > years &&
      `the half-life of ${yearsOf(halfLife)} exceeds the sample's ${yearsOf(years)}, so the speed is barely known; give a longer series`,
  ].filter((doubt) => doubt !== false)
}

/** A normal variable is further than 3 standard deviations from its mean so often. */
const FAR = { score: 3, share: 0.0027 }

function sentenceOn({ speed }: RateFit, fit: HistoryFit[], years: number): string {
  const surprises = fit.map(({ surprise }) => surprise)
  const [far, expected] = [surprises.filter((each) => Math.abs(each) > FAR.score).length, FAR.share * fit.length]
  const echo = fitCorrelation(surprises.slice(1), surprises.slice(0, -1)).value
  const faults = [
    far > expected + 3 * Math.sqrt(expected) + 1 &&
      `${formatCount(far)} moves exceed ${FAR.score} standard deviations, where it expects ${formatCount(expected)}`,
    Math.abs(echo) > 3 / Math.sqrt(fit.length) &&
      `one step's surprise foretells the next (correlation ${formatAmount(echo, { decimals: 2 })})`,
  ].filter(Boolean)
  const steps = `${plural(fit.length, 'step')} over ${yearsOf(years)}`
  const verdict =
    faults.length === 0
      ? `The model suits the ${steps}: its surprises are about as large and as unrelated as it assumes.`
      : `The model suits the ${steps} only roughly: ${faults.join(', and ')}, so the standard errors may be too small.`
  // An autoregression underestimates its slope, which makes the speed too high by about 4/years.
  const isBiased = 4 / years > speed.value / 4
  const doubt = speed.value < 2 * speed.se ? 'is within two standard errors of 0' : isBiased && 'is uncertain'
  return doubt ? `${verdict} The speed ${doubt}, and a series of this length tends to overstate it.` : verdict
}

function stockEstimates(rows: Observed[], fit: HistoryFit[], step: number): HistoryCalibration['estimates']['stocks'] {
  const returns = rows.flatMap(({ stocks }) => stocks ?? [])
  if (returns.length === 0) return null
  const pairs = fit.flatMap(({ stocks, surprise }) => (stocks === null ? [] : [{ log: Math.log1p(stocks), surprise }]))
  const correlation = fitCorrelation(
    pairs.map(({ log }) => log),
    pairs.map(({ surprise }) => surprise),
  )
  return { ...fitStocks(returns, step), correlation }
}

function valuesOf<Key extends string>(estimates: Record<Key, Estimate>): Record<Key, number> {
  const values = Object.entries<Estimate>(estimates).map(([key, { value }]) => [key, value])
  return Object.fromEntries(values)
}

function checkUsable(file: string, market: HistoryCalibration['market']): void {
  const issues = marketSchema.safeParse(market).error?.issues ?? []
  const advice = 'Check --unit, --per-year and --levels'
  const problems = issues.map(({ path, message }) => ({
    file,
    message: `the fitted ${path.join('.')} ${message}. ${advice}`,
  }))
  if (problems.length > 0) throw new InputError(problems)
}

/** Fits a short rate, and stocks beside it, to their history, by exact maximum likelihood. It needs no database. */
export async function calibrateHistory(file: string, options: HistoryOptions = {}): Promise<HistoryCalibration> {
  const { model = 'vasicek' } = options
  checkWord('--model', model, ['vasicek', 'cir'])
  checkWord('--unit', options.unit, ['percent', 'decimal', 'bp'])
  checkRange('--per-year', options.perYear, { min: 0.1, max: 366 })
  if (options.levels && options.stocks === undefined) {
    throw new InputError({ field: '--levels', message: 'says how stocks are given, and needs --stocks COLUMN' })
  }
  const inputs = new Inputs(options)
  const { step, rows } = await inputs.read('history', file, readObservations({ ...options, file }))
  if (model === 'cir') checkPositive(rows)
  const rates = rows.map(({ rate }) => rate)
  const fitted = (model === 'cir' ? fitCir : fitVasicek)(rates, step)
  const { line: _, ...column } = at(rows, 0).place
  if (typeof fitted === 'string') return refuse(column, MISFITS[fitted])
  const fit = rows.slice(1).map(({ place, date, rate, stocks }, index): HistoryFit => {
    const { expected, spread } = fitted.next(at(rates, index))
    const surprise = (rate - expected) / spread
    return { row: place.line ?? 0, date, rate, expected, surprise, stocks: stocks === null ? null : Math.expm1(stocks) }
  })
  const { mean, speed, volatility } = fitted
  const estimates = { rates: { mean, speed, volatility }, stocks: stockEstimates(rows, fit, step) }
  const market = {
    rates: { model, initial: at(rates, -1), ...valuesOf(estimates.rates) },
    stocks: estimates.stocks ? valuesOf(estimates.stocks) : { ...ASSUMED_STOCKS },
  }
  checkUsable(file, market)
  const [years, halfLife] = [step * fit.length, Math.LN2 / speed.value]
  for (const message of doubtsOn(fitted, rates, halfLife, years)) inputs.warn({ ...column, message })
  return {
    market,
    assumed: estimates.stocks ? [] : ['stocks.volatility'],
    ...{ estimates, step, years, halfLife, fit },
    sentence: sentenceOn(fitted, fit, years),
    files: inputs.files,
    warnings: inputs.warnings,
  }
}
