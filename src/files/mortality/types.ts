import type { Cell, Place } from '../grid.js'
import type { FileOptions, Reading } from '../reading.js'
import type { ByAge, Filled } from './ages.js'

export interface TableOptions extends FileOptions {
  year?: number | undefined
  selectAge?: 'entry' | 'attained' | undefined
}

/** By entry age, then by policy year. A null is a blank cell. */
export interface SelectRates {
  firstAge: number
  rates: (number | null)[][]
}

export interface DeathRates {
  ultimate: ByAge
  select?: SelectRates
}

/** What any format gives, before the checks that all of them share. */
export interface TableContent extends Pick<Reading<unknown>, 'format' | 'details' | 'warnings'> {
  ultimate: Filled[]
  select?: SelectRates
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
