// The time between the rows of a series, from its dates.
import { at } from '../../common/numbers.js'
import type { Day } from '../dates.js'

const DAY_MILLISECONDS = 86_400_000
const DAYS_A_YEAR = 365.25

/** Markets close for weekends and holidays, which together last no longer than this. */
const LONGEST_CLOSURE = 10

export interface Spacing {
  /** In years. */
  step: number
  name: string
  /** The position of the first row that does not follow the one before it by that step, or −1. */
  uneven: number
}

export function dayName({ year, month, day }: Day): string {
  return [year, ...[month, day].flatMap((part) => part?.toString().padStart(2, '0') ?? [])].join('-')
}

const gapsOf = (times: number[]): number[] => times.slice(1).map((time, index) => time - at(times, index))

function middleOf(gaps: number[]): number {
  return at(
    gaps.toSorted((a, b) => a - b),
    Math.floor(gaps.length / 2),
  )
}

function firstUneven(gaps: number[], fits: (gap: number) => boolean): number {
  const index = gaps.findIndex((gap) => !fits(gap))
  return index < 0 ? index : index + 1
}

const BY_MONTHS: Record<number, string> = { 1: 'monthly', 3: 'quarterly', 6: 'half-yearly', 12: 'yearly' }

/** `days` are in order, and at least two. */
export function spacingOf(days: readonly Day[]): Spacing {
  const months = gapsOf(days.map(({ year, month = 12 }) => 12 * year + month))
  const gaps = gapsOf(days.map(({ year, month = 12, day = 1 }) => Date.UTC(year, month - 1, day) / DAY_MILLISECONDS))
  const [usualMonths, usualDays] = [middleOf(months), middleOf(gaps)]
  const isWeeks = usualDays % 7 === 0 && usualDays <= 28 && months.includes(0)
  if (usualMonths > 0 && !isWeeks) {
    const name = BY_MONTHS[usualMonths] ?? `every ${usualMonths} months`
    return { step: usualMonths / 12, name, uneven: firstUneven(months, (gap) => gap === usualMonths) }
  }
  if (usualDays > 1) {
    // A holiday moves a weekly figure by a day or two.
    const uneven = firstUneven(gaps, (gap) => Math.abs(gap - usualDays) <= Math.min(3, usualDays / 2))
    return { step: usualDays / DAYS_A_YEAR, name: usualDays === 7 ? 'weekly' : `every ${usualDays} days`, uneven }
  }
  const step = gaps.reduce((total, gap) => total + gap) / gaps.length / DAYS_A_YEAR
  return { step, name: 'daily', uneven: firstUneven(gaps, (gap) => gap <= LONGEST_CLOSURE) }
}
