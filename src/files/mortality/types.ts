import type { Problem } from '../../common/errors.js'
import type { Cell, Place } from '../grid.js'
import type { Holds } from '../interpret/meaning.js'
import type { FileOptions, Reading } from '../reading.js'
import type { Column, KeyedTable } from '../table.js'

export interface TableOptions extends FileOptions {
  year?: number | undefined
  by?: 'year' | 'birth' | undefined
  holds?: Holds | undefined
  ageOffset?: number | undefined
  selectAge?: 'entry' | 'attained' | undefined
  /** The scenario's first year, if it is a calendar year. */
  start?: number | undefined
}

export type Use = 'deaths' | 'trend'

/** By entry age, then by policy year. A null is a blank cell. */
export interface SelectRates {
  firstAge: number
  rates: (number | null)[][]
}

/** One column of figures by age, from any format. */
export interface AgeColumn {
  table: KeyedTable
  column: Column
  /** Whether ages in steps stand for groups, because the table says that it is abridged. */
  isAbridged?: boolean
}

/** The figures of one year, or of a span of years, in a file that has several. */
export interface Period extends AgeColumn {
  label: string
  first: number
  last: number
}

/** What any format gives, before its figures are read. */
export interface TableSource extends Pick<Reading<unknown>, 'format' | 'details'> {
  place: Place
  warnings: Problem[]
  /** The figures, if there is no year to choose. */
  only?: AgeColumn
  /** From the earliest to the latest. */
  periods: Period[]
  /** Whether the years are listed one below the other. */
  isStacked?: boolean
  /** What the file says that its years are. */
  by?: 'year' | 'birth' | undefined
  /** Where `column` picked one year of many: all of them. */
  otherYears?: { chosen: number; last: number } | undefined
  select?: SelectRates
  /** Whether it is from the Society of Actuaries' collection, whose rates are decimals. */
  isPublished: boolean
}

/** One grid of a table from the Society of Actuaries' collection, whether it came as XTbML or as CSV. */
export interface PublishedGrid {
  description: string
  scaling: string
  /** What the rows stand for, and the columns if it names them. */
  axes: string[]
  rows: { label: Cell; place: Place; cells: { label: Cell; value: Cell; place: Place }[] }[]
}

export interface PublishedTable {
  place: Place
  format: string
  name: string
  contentType: string
  grids: PublishedGrid[]
}
