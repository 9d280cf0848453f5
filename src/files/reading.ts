import type { Problem } from '../common/errors.js'

export type Unit = 'percent' | 'decimal' | 'permille' | 'bp' | 'per100000'

/** A heading, or a column's number from 1. */
export type ColumnChoice = string | number

/** By heading, the value or values that a row must have. `block` picks one of several tables instead. */
export type Where = Record<string, string | number | (string | number)[]>

/** What a scenario may say about any file. `file` is the path to open. */
export interface FileOptions {
  file: string
  sheet?: string | number | undefined
  column?: ColumnChoice | undefined
  keyColumn?: ColumnChoice | undefined
  where?: Where | undefined
  unit?: Unit | undefined
  decimalMark?: 'point' | 'comma' | undefined
}

/** What a reader made of a file. A problem whose `field` is set is about that key of the file's reference. */
export interface Reading<Data> {
  data: Data
  sha256: string
  format: string
  /** By label, in the order in which they are shown. */
  details: Record<string, string | undefined>
  warnings: Problem[]
}

export function percent(value: number): string {
  return `${Number((value * 100).toPrecision(6))}%`
}

/** The first, the middle and the last. */
export function aFew<Item>(items: readonly Item[]): Item[] {
  const wanted = [0, Math.floor(items.length / 2), items.length - 1]
  return items.filter((_, index) => wanted.includes(index))
}
