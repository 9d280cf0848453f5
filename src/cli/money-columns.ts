import { estimateDecimals, formatAmount, moneyStyle, NO_FIGURE, type Rounding } from '../common/format.js'
import { isNoise } from '../review/totals.js'
import type { Estimate } from '../valuation/estimate.js'
import { columnsOf } from './columns.js'
import type { Column } from './table.js'

type Getter<Row, Value> = (row: Row) => Value | null | undefined

/** The amounts of one table, in one scale and with one number of decimals. */
export interface MoneyColumns<Row> {
  /** For the table's title: ` (€ m)`, or nothing. */
  unit: string
  scale: number
  decimals: number
  write(value: number | null | undefined, rounding?: Rounding): string
  amount(heading: string, pick: Getter<Row, number>, rounding?: Rounding): Column<Row>[]
  /** Its decimals follow its standard errors. */
  estimate(heading: string, pick: Getter<Row, Estimate>, rounding?: Rounding): Column<Row>[]
  /** Signed, with `~` after an amount that may be sampling error. */
  marked(heading: string, pick: Getter<Row, Estimate>): Column<Row>
}

/** `€4.1 m ± €17.3 m`, for a sentence. */
export function moneyEstimate({ value, se }: Estimate, currency: string | undefined): string {
  const { scale, full } = moneyStyle([value, se], currency)
  const decimals = estimateDecimals({ value: value / scale, se: se / scale })
  return `${full(value, { decimals })}${se === 0 ? '' : ` ± ${full(se, { decimals })}`}`
}

const SCALE_WORDS: Record<string, string> = { m: 'millions', bn: 'billions', tn: 'trillions' }

/** `amounts` are those that set the scale, of which the largest is shown to `digits` figures. */
export function moneyColumns<Row>(
  rows: readonly Row[],
  amounts: Iterable<number | null | undefined>,
  currency: string | undefined,
  digits = 5,
): MoneyColumns<Row> {
  const { unit, scale, decimals, bare } = moneyStyle(amounts, currency, digits)
  const make = columnsOf(rows)
  const scaled =
    <Value>(pick: Getter<Row, Value>, divide: (value: Value) => Value): Getter<Row, Value> =>
    (row) => {
      const value = pick(row)
      return value === null || value === undefined ? value : divide(value)
    }
  // The mark has a place of its own after the digits, so that they line up with or without it.
  const mark = (amount: Estimate | null | undefined): string =>
    amount
      ? formatAmount(amount.value / scale, { decimals, signed: true }) + (isNoise(amount) ? '~' : ' ')
      : `${NO_FIGURE} `
  return {
    unit: unit && ` (${currency === undefined ? SCALE_WORDS[unit] : unit})`,
    scale,
    decimals,
    write: bare,
    amount: (heading, pick, rounding) =>
      make.amount(
        heading,
        scaled(pick, (value) => value / scale),
        { decimals, ...rounding },
      ),
    estimate: (heading, pick, rounding) =>
      make.estimate(
        heading,
        scaled(pick, ({ value, se }) => ({ value: value / scale, se: se / scale })),
        rounding,
      ),
    marked: (heading, pick) => ({ heading: `${heading} `, cell: (row) => mark(pick(row)) }),
  }
}
