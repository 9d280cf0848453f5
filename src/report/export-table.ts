import type { TableDescription } from '../store/projections/read.js'

export type Cell = string | number | boolean | null
export type Rows = Record<string, Cell | undefined>[]

export interface ExportTable extends Omit<TableDescription, 'name'> {
  name: string
  /** The rows in parts, since all the flows of a wide book need not fit in memory. */
  parts: () => AsyncIterable<Rows> | Iterable<Rows>
}
