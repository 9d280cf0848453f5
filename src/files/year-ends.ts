// Which of a dated series' values stand for whole years.
import { at } from '../common/numbers.js'
import type { Day } from './dates.js'

/**
 * Where a year has a row of its own beside those of its months, that row is the year's return.
 * A level or a rate is that of the year's end, which such a row, being a mean, may not be.
 */
export function oneFrequency<Item extends Day>(values: Item[], isAtYearEnd: boolean): Item[] {
  const dated = new Set(values.flatMap(({ year, month }) => (month === undefined ? [] : [year])))
  if (!values.some(({ year, month }) => month === undefined && dated.has(year))) return values
  return values.filter(({ year, month }) =>
    isAtYearEnd ? month !== undefined || !dated.has(year) : month === undefined,
  )
}

const monthOf = ({ month = 12 }: Day): number => month

/** The month in which the series' years end. With one value a year, that may well be June. */
function closingMonth(values: Day[], ends: Day[]): number {
  const earlier = ends.slice(0, -1)
  const isYearly = values.findIndex(({ year }) => year === ends.at(-1)?.year) === earlier.length
  if (ends.length === 1) return values.length === 1 ? monthOf(at(ends, 0)) : 12
  if (!isYearly || earlier.length === 1) return ends.reduce((latest, end) => Math.max(latest, monthOf(end)), 1)
  const counts = new Map<number, number>()
  for (const month of earlier.map(monthOf)) counts.set(month, (counts.get(month) ?? 0) + 1)
  return at(
    [...counts].sort(([a, ofA], [b, ofB]) => ofB - ofA || b - a),
    0,
  )[0]
}

/** Each year's last value, from values in the order of their dates. A last year that is not over yet is left out. */
export function yearEnds<Item extends Day>(values: Item[], warn: (item: Item, message: string) => void): Item[] {
  const ends = values.filter((item, index) => values[index + 1]?.year !== item.year)
  const last = ends.at(-1)
  if (last === undefined) return []
  const [usual, earlier] = [closingMonth(values, ends), ends.slice(0, -1)]
  if (values.length === 1 && usual > 1 && usual < 12) {
    warn(last, `the only value is dated in month ${usual}, but is taken as that of the whole of ${last.year}`)
  }
  const stop = (end: Item): string =>
    monthOf(end) < usual
      ? `${end.year} has no value after month ${end.month}`
      : `${end.year} ends in month ${monthOf(end)}, and the other years in month ${usual}`
  for (const end of earlier.filter((one) => monthOf(one) !== usual)) warn(end, `${stop(end)}, so that one is used`)

  const closing = values.findLast((item) => item.year === last.year && monthOf(item) === usual)
  const closeLate = earlier.length > 0 && earlier.every(({ day = 0 }) => day > 25)
  if (closing === undefined) warn(last, `${stop(last)}, so it is left out`)
  else if (closeLate && (closing.day ?? 31) < 22) {
    warn(closing, `${last.year} has no value after day ${closing.day} of month ${usual}, so it is left out`)
  } else {
    if (closing !== last) warn(last, `${stop(last)}, so its value of month ${usual} is used`)
    return [...earlier, closing]
  }
  return earlier
}
