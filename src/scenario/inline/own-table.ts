// What one cohort takes from its table: a whole-life term, and no more rates than it needs.
import { range } from '../../common/numbers.js'
import { closingAge, deathRate, type RateTable } from '../../mortality/table.js'
import { isRecord } from '../fields.js'

type Entry = Record<string, unknown>

/** Policy systems write a term for life as a row of nines. */
export const isWholeLife = (term: unknown): boolean => typeof term === 'number' && /^9{3,}$/.test(String(term))

export const NO_END = 'stands for whole life, which needs an `age` and a table of rates with a last age'

function isRateTable(table: unknown): table is RateTable {
  const rates = isRecord(table) && table.model === 'rates' && isRecord(table.ultimate) && table.ultimate.rates
  return Array.isArray(rates)
}

/** A whole-life term ends with the year in which the table makes death certain. Undefined if there is no such year. */
export function withTermForLife(entry: Entry, general: unknown): Entry | undefined {
  if (!isWholeLife(entry.term)) return entry
  const table = entry.table ?? general
  if (!isRateTable(table) || typeof entry.age !== 'number') return undefined
  const term = Math.max(1, Math.ceil(closingAge(table) - entry.age) + 1)
  return { ...entry, term, ...(isWholeLife(entry.premiumYears) && { premiumYears: term }) }
}

/** Each model point holds its own copy of a default table, so it gets only its own select rates, or its own diagonal. */
export function withOwnRates(entry: Entry, start: number): Entry {
  const { table, age: entryAge, joins = start } = entry
  if (!isRateTable(table) || typeof entryAge !== 'number') return entry
  if ((table.byYear || table.byBirth || table.scale) && typeof joins === 'number') {
    const firstAge = entryAge + Math.max(0, start - joins)
    const rates = range(firstAge, closingAge(table)).map((age) =>
      deathRate(table, { entryAge, duration: age - entryAge, year: joins + age - entryAge }),
    )
    const isWithin = (table.byYear?.lastYear ?? Number.POSITIVE_INFINITY) >= joins + Number(entry.term) - 1
    const own = { model: 'rates', ultimate: { firstAge, rates }, byBirth: { lastYear: joins - entryAge, earlier: [] } }
    if (isWithin && rates.length > 1 && !rates.includes(undefined)) return { ...entry, table: own }
  }
  const rates = table.select?.rates[entryAge - table.select.firstAge]
  return rates ? { ...entry, table: { ...table, select: { firstAge: entryAge, rates: [rates] } } } : entry
}
