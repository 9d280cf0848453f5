import type { Cause, PortfolioEvent } from '../../portfolio/events.js'
import type { LedgerYear } from '../../portfolio/ledger/ledger.js'
import type { Portfolio } from '../../portfolio/state.js'
import type { ProductName } from '../../scenario/products.js'

/** What a column holds, which also says how to show it. A `rate` is a decimal; `lives` may be fractional. */
export type ColumnKind = 'text' | 'boolean' | 'year' | 'count' | 'lives' | 'amount' | 'rate' | 'number'

/** A table's columns after `run`, in their order. A `?` allows null. */
export type Columns = Record<string, ColumnKind | `${ColumnKind}?`>

type ValueOf<Kind> = Kind extends `${infer Base}?`
  ? ValueOf<Base> | null
  : Kind extends 'text'
    ? string
    : Kind extends 'boolean'
      ? boolean
      : number

interface Words {
  cause: Cause
  product: ProductName
}

export type RowOf<Own extends Columns> = {
  -readonly [Column in keyof Own]: Column extends keyof Words ? Words[Column] : ValueOf<Own[Column]>
}

/** One recorded year, as a projector sees it. */
export interface FoldedYear {
  year: number
  events: readonly PortfolioEvent[]
  /** The portfolio as the year begins, once it has been opened or amended. */
  before: Portfolio
  /** The portfolio of the closing balance sheet: after benefits, and before the shareholders' final payout. */
  closing: Portfolio
  /** The portfolio after the year's last event. */
  after: Portfolio
  /** Every whole year so far, this one included. */
  ledger: readonly LedgerYear[]
}

/** All that the years so far hand on to the next. */
export type Folded = Pick<FoldedYear, 'after' | 'ledger'>

export interface Projection<Own extends Columns> {
  columns: Own
  /** Whether each year's rows replace all earlier ones. */
  replaces?: boolean
  /** The rows that one year adds. It copies and adds up what was recorded, so that no later formula changes them. */
  rows(year: FoldedYear): RowOf<Own>[]
}

export function projection<const Own extends Columns>(
  columns: Own,
  rows: (year: FoldedYear) => RowOf<NoInfer<Own>>[],
): Projection<Own> {
  return { columns, rows }
}

/** A table about the whole history so far. */
export function summary<const Own extends Columns>(
  columns: Own,
  rows: (latest: FoldedYear) => RowOf<NoInfer<Own>>[],
): Projection<Own> {
  return { columns, rows, replaces: true }
}
