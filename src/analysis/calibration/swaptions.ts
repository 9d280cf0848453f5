import { InputError } from '../../common/errors.js'
import { formatPercent, plural } from '../../common/format.js'
import { at } from '../../common/numbers.js'
import { type Quote, readQuotes, swaptionName } from '../../files/calibration/quotes.js'
import { readCurve } from '../../files/curve.js'
import { Mistakes } from '../../files/grid.js'
import { logDiscountCurve } from '../../market/curve.js'
import { fitHullWhite, type PricedSwaption, SPEEDS, VOLATILITIES } from '../../market/fitting/hull-white.js'
import {
  atTheMoney,
  impliedVolatility,
  modelPrice,
  type QuoteKind,
  quotedPrice,
} from '../../market/fitting/swaption.js'
import { ASSUMED_STOCKS, type Calibration, type CalibrationOptions, checkRange, checkWord, Inputs } from './inputs.js'

export interface SwaptionOptions extends CalibrationOptions {
  /** The file of spot rates on the day of the quotes. */
  curve: string
  curveSheet?: string | number | undefined
  curveColumn?: string | number | undefined
  curveKeyColumn?: string | number | undefined
  curveWhere?: Record<string, string | number> | undefined
  curveTermUnit?: 'years' | 'months' | 'days' | undefined
  curveUnit?: 'percent' | 'decimal' | 'bp' | undefined
  curveCompounding?: 'annual' | 'continuous' | undefined
  curveTermOffset?: number | undefined
  /** Keeps the speed of mean reversion at this, and fits the volatility alone. */
  speed?: number | undefined
  quotes?: 'normal' | 'lognormal' | undefined
  unit?: 'percent' | 'decimal' | 'bp' | undefined
}

/** Volatilities are decimals of the kind that was quoted, and prices are for a notional of 1. */
export interface SwaptionFit {
  expiry: number
  length: number
  strike: number
  marketVolatility: number
  /** Null if no lognormal quote gives the model's price. */
  modelVolatility: number | null
  marketPrice: number
  modelPrice: number
  /** modelPrice/marketPrice − 1 */
  error: number
}

export interface SwaptionCalibration extends Calibration {
  /** In a scenario's keys. */
  market: {
    rates: { model: 'hull-white'; curve: Record<string, number>; speed: number; volatility: number }
    stocks: { volatility: number }
  }
  /** The keys of `market` that were not fitted, and only stand in for your own. */
  assumed: string[]
  quotes: 'normal' | 'lognormal'
  fit: SwaptionFit[]
  /** The root mean square of the fit's errors. */
  error: number
  /** How good the fit is. */
  sentence: string
}

function priced(quotes: Quote[], kind: QuoteKind, curve: Record<string, number>): (PricedSwaption & Quote)[] {
  const [logDiscount, mistakes] = [logDiscountCurve(curve), new Mistakes()]
  const swaptions = quotes.map((quote) => {
    const swaption = atTheMoney(quote.expiry, quote.length, (term) => Math.exp(-logDiscount(term)))
    if (kind === 'lognormal' && swaption.strike <= 0) {
      const forward = `the forward rate of ${swaptionName(quote)} is ${formatPercent(swaption.strike, { decimals: 3 })}`
      mistakes.add(
        quote.place,
        `${forward}, and a lognormal quote needs one above 0; use normal quotes, or empty this one`,
      )
    }
    return { ...quote, ...swaption, price: quotedPrice(swaption, kind, quote.volatility) }
  })
  mistakes.throwIfAny()
  return swaptions
}

function sentenceOn(fit: SwaptionFit[], error: number, parameters: number): string {
  const worst = fit.reduce((most, row) => (Math.abs(row.error) > Math.abs(most.error) ? row : most))
  const percent = (share: number): string => formatPercent(Math.abs(share), { decimals: 1 })
  if (fit.length <= parameters && error < 1e-4) {
    return `The fit is exact, which proves nothing: it has as many parameters as quotes.`
  }
  const verdict = error < 0.02 ? 'close' : error < 0.05 ? 'fair' : 'poor'
  const advice =
    verdict === 'poor' ? ' Check that quote, or keep to the expiries and lengths that matter to your book.' : ''
  return (
    `The fit is ${verdict}: over ${plural(fit.length, 'swaption')} the model's prices miss the market's by ${percent(error)} ` +
    `(root mean square), and most at ${swaptionName(worst)}, where it is ${percent(worst.error)} too ${worst.error > 0 ? 'high' : 'low'}.${advice}`
  )
}

/** Fits Hull-White's speed and volatility to at-the-money swaption volatilities. It needs no database. */
export async function calibrateSwaptions(file: string, options: SwaptionOptions): Promise<SwaptionCalibration> {
  if (typeof options?.curve !== 'string') throw new InputError({ field: '--curve', message: "needs a curve's file" })
  checkRange('--speed', options.speed, SPEEDS)
  checkWord('--quotes', options.quotes, ['normal', 'lognormal'])
  checkWord('--unit', options.unit, ['percent', 'decimal', 'bp'])
  checkWord('--curve-unit', options.curveUnit, ['percent', 'decimal', 'bp'])
  checkWord('--curve-term-unit', options.curveTermUnit, ['years', 'months', 'days'])
  checkWord('--curve-compounding', options.curveCompounding, ['annual', 'continuous'])
  const inputs = new Inputs(options)
  const { kind, quotes } = await inputs.read('swaptions', file, readQuotes({ ...options, file }))
  const { curveSheet: sheet, curveColumn: column, curveUnit: unit } = options
  const { curveCompounding: compounding, curveTermOffset: termOffset } = options
  const { curveKeyColumn: keyColumn, curveWhere: where, curveTermUnit: termUnit } = options
  const reading = readCurve({
    file: options.curve,
    sheet,
    column,
    keyColumn,
    where,
    unit,
    compounding,
    termOffset,
    termUnit,
  })
  const points = await inputs.read('curve', options.curve, reading, 'curve-')
  const curve = Object.fromEntries(points.map(({ term, rate }) => [term, rate]))
  const [lastTerm, longest] = [at(points, -1).term, Math.max(...quotes.map(({ expiry, length }) => expiry + length))]
  if (longest > lastTerm && points.length > 1) {
    const message = `ends at ${plural(lastTerm, 'year')} and the swaps run to ${longest}, so its last forward rate is continued`
    inputs.warn({ file: options.curve, message })
  }
  if (quotes.length === 1 && options.speed === undefined) {
    throw new InputError({
      file,
      message: 'has one quote, which cannot settle two parameters; give --speed, or more quotes',
    })
  }
  const swaptions = priced(quotes, kind, curve)
  const { speed, volatility, error: squares } = fitHullWhite(swaptions, options.speed)
  if (!(squares >= 0 && volatility < 0.999 * VOLATILITIES.max && volatility > 1.001 * VOLATILITIES.min)) {
    throw new InputError({
      file,
      message: 'no Hull-White volatility up to 50% fits these quotes; check --quotes and --unit',
    })
  }
  if (options.speed === undefined && speed < 1.01 * SPEEDS.min) {
    const message = `the quotes show no mean reversion, so the speed is the lowest allowed, ${SPEEDS.min}; --speed sets your own`
    inputs.warn({ file, message })
  }
  const fit = swaptions.map((swaption): SwaptionFit => {
    const { expiry, length, strike, volatility: marketVolatility, price: marketPrice } = swaption
    const price = modelPrice(swaption, speed, volatility)
    const volatilities = { marketVolatility, modelVolatility: impliedVolatility(swaption, kind, price) }
    return { expiry, length, strike, ...volatilities, marketPrice, modelPrice: price, error: price / marketPrice - 1 }
  })
  const error = Math.sqrt(squares / fit.length)
  return {
    market: { rates: { model: 'hull-white', speed, volatility, curve }, stocks: { ...ASSUMED_STOCKS } },
    assumed: ['stocks.volatility'],
    quotes: kind,
    fit,
    error,
    sentence: sentenceOn(fit, error, options.speed === undefined ? 2 : 1),
    files: inputs.files,
    warnings: inputs.warnings,
  }
}
