import { createHash } from 'node:crypto'
import { at, range } from '../../common/numbers.js'
import type { ObservedYear } from '../history-schema.js'

/** The scenarios of `history.scenarios`, as numbers alone. It is never stored: each history keeps its own row. */
export interface ScenarioSet {
  count: number
  years: number
  /** Each scenario's years, one scenario after another. NaN stands for a blank. */
  series: ReadonlyMap<string, Float64Array>
  /** Of `rate`. */
  term: number | undefined
  /** One of its files, for messages. */
  file: string
}

/** The observed years of one scenario, counted from 1. */
export function setRows({ years, series, term }: ScenarioSet, scenario: number, start: number): ObservedYear[] {
  return range(0, years - 1).map((year) => {
    const figures = [...series].map(([name, all]) => [name, at(all, (scenario - 1) * years + year)] as const)
    const given = figures.filter(([, figure]) => !Number.isNaN(figure))
    return { year: start + year, ...(term !== undefined && { term }), ...Object.fromEntries(given) }
  })
}

/** The files' hashes do not cover how they were read, and this does. */
export function setHash({ count, years, series, term }: ScenarioSet): string {
  const names = [...series.keys()].sort()
  const hash = createHash('sha256').update(JSON.stringify([count, years, term, names]))
  for (const name of names) hash.update(series.get(name) as Float64Array)
  return hash.digest('hex')
}
