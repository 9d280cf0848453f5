// A page has one currency, which is set before anything is drawn.
import { decimalsFor, formatAmount, type MoneyStyle, moneyStyle, type Rounding } from '../../common/format.js'

let currency: string | undefined

export function setCurrency(given: string | undefined): void {
  currency = given
}

export function currencyOfPage(): string | undefined {
  return currency
}

/** For a caption: `€`, or `currency units`. */
export function units(): string {
  return moneyStyle([], currency).unit || 'currency units'
}

/** A sign or a code goes with each figure. A longer name stands in the caption alone. */
function sign(): string | undefined {
  return [...units()].length <= 3 ? currency : undefined
}

/** Writes amounts that are read together with one scale and one number of decimals: `€1.20 bn`. */
export function scaled(values: Iterable<number | null | undefined>): MoneyStyle['full'] {
  return moneyStyle(values, sign()).full
}

/** For unscaled amounts. Never three decimals after whole units, since 9.410 would be read as nine thousand. */
export function placesFor(values: readonly (number | null | undefined)[], digits = 5): number {
  const places = decimalsFor(values, digits)
  return places === 3 && values.some((value) => Math.abs(value ?? 0) >= 1) ? 2 : places
}

/** One unscaled amount, for a tooltip. */
export function exact(value: number | null | undefined, rounding: Rounding = {}): string {
  return formatAmount(value, { decimals: placesFor([value], 4), ...rounding })
}
