// What one cohort takes from its table: a whole-life term, and no more rates than it needs.
import { range } from '../../common/numbers.js'
import { closingAge, deathRate, type RateTable } from '../../mortality/table.js'
import { isRecord } from '../fields.js'
import { mortalityTable } from '../mortality-schema.js'

type Entry = Record<string, unknown>

/** Policy systems write a term for life as a row of nines. */
export const isWholeLife = (term: unknown): boolean => typeof term === 'number' && /^9{3,}$/.test(String(term))

export const NO_END = 'stands for whole life, which needs an `age` and a table of rates with a last age'

const closingAges = new WeakMap<object, number | undefined>()

/** Undefined for anything but a valid table of rates. Every row of a file of model points may ask. */
function closingAgeOf(table: unknown): number | undefined {
  if (!isRecord(table)) return undefined
  if (!closingAges.has(table)) {
    const { data } = mortalityTable.safeParse(table)
    closingAges.set(table, data?.model === 'rates' ? closingAge(data) : undefined)
  }
  return closingAges.get(table)
}

/** A whole-life term ends with the year in which the table makes death certain. Undefined if there is no such year. */
export function withTermForLife(entry: Entry, general: unknown): Entry | undefined {
  if (!isWholeLife(entry.term)) return entry
  const closing = closingAgeOf(entry.table ?? general)
  if (closing === undefined || typeof entry.age !== 'number') return undefined
  const term = Math.max(1, Math.ceil(closing - entry.age) + 1)
  return { ...entry, term, ...(isWholeLife(entry.premiumYears) && { premiumYears: term }) }
}

/** Each model point holds its own copy of a default table, so it gets only its own select rates, or its own diagonal. */
export function withOwnRates(entry: Entry, start: number): Entry {
  const { age: entryAge, joins = start } = entry
  const [table, closing] = [entry.table as RateTable, closingAgeOf(entry.table)]
  if (closing === undefined || typeof entryAge !== 'number') return entry
  if ((table.byYear || table.byBirth || table.scale) && typeof joins === 'number') {
    const firstAge = entryAge + Math.max(0, start - joins)
    const rates = range(firstAge, closing).map((age) =>
      deathRate(table, { entryAge, duration: age - entryAge, year: joins + age - entryAge }),
    )
    const isWithin = (table.byYear?.lastYear ?? Number.POSITIVE_INFINITY) >= joins + Number(entry.term) - 1
    const own = { model: 'rates', ultimate: { firstAge, rates }, byBirth: { lastYear: joins - entryAge, earlier: [] } }
    if (isWithin && rates.length > 1 && !rates.includes(undefined)) return { ...entry, table: own }
  }
  const rates = table.select?.rates[entryAge - table.select.firstAge]
  return rates ? { ...entry, table: { ...table, select: { firstAge: entryAge, rates: [rates] } } } : entry
}
