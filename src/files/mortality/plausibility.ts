// What tables of deaths and of improvements look like, whatever the layout that they came in.
import type { Problem } from '../../common/errors.js'
import { at, range } from '../../common/numbers.js'
import type { RatesByAge } from '../../mortality/table.js'
import { type Place, refuse } from '../grid.js'
import type { Deaths } from './age-column.js'
import { lastAge } from './ages.js'
import type { SelectRates } from './types.js'

function median(values: number[]): number | undefined {
  const sorted = values.filter(Number.isFinite).sort((a, b) => a - b)
  return sorted[sorted.length >> 1]
}

const rateAt = ({ firstAge, rates }: RatesByAge, age: number): number => rates[age - firstAge] ?? Number.NaN
const shown = (rate: number): number => Number(rate.toPrecision(4))

/** Roughly a Western population of the last decades. Real tables lie well within the factors that are allowed below. */
const usualRate = (age: number): number => -Math.expm1(-0.0004 - 0.00003 * 1.1 ** age)

export function doubtsOnDeaths({ rates: table, figures }: Deaths): Problem[] {
  const about = (age: number, doubt: string): Problem[] => {
    const { place } = figures.findLast((figure) => figure.age <= age) ?? at(figures, 0)
    return [{ ...place, message: `a death probability of ${shown(rateAt(table, age))} at age ${age} ${doubt}` }]
  }
  const q = (age: number): number => rateAt(table, age)
  const ages = range(table.firstAge, lastAge(table) - 1)
  const adults = ages.filter((age) => age >= 40 && age <= 85)
  const [young, middle, old] = [adults[0] ?? 0, adults[adults.length >> 1] ?? 0, adults.at(-1) ?? 0]
  const level = adults.length < 5 ? 1 : (median(adults.map((age) => q(age) / usualRate(age))) ?? 1)
  const high = ages.find((age) => age >= 10 && age <= 50 && q(age) > 0.05) ?? (level > 8 ? middle : undefined)
  if (high !== undefined) return about(high, 'is very high; check `column`, `unit`, `holds` and `ageOffset`')
  if (level < 1 / 40) return about(middle, 'is very low; check `column`, `unit` and `ageOffset`')
  if (old - young >= 9 && q(old) <= q(young)) {
    return about(
      old,
      `is no higher than that at ${young}, but mortality rises with age; check \`column\` and \`keyColumn\``,
    )
  }
  const leap = ages.find((age) => age > 40 && age < 100 && (q(age) > 6 * q(age - 1) || 6 * q(age) < q(age - 1)))
  return leap === undefined ? [] : about(leap, `is far from the ${shown(q(leap - 1))} of the age before; check both`)
}

/**
 * After the select period, mortality goes on much as it has grown. It leaps if the ultimate rows are
 * labelled by the age at entry, and then fits once the period is added to their ages.
 */
export function checkSelectPeriod(
  select: SelectRates,
  ultimate: RatesByAge,
  isOffsetGiven: boolean,
  place: Place,
): Problem[] {
  const period = at(select.rates, 0).length
  const rows = select.rates
    .map((rates, index) => ({ age: select.firstAge + index, rates }))
    .filter(({ age }) => age + period >= 30 && age + period <= 95)
  const step = (next: (age: number) => number): number | undefined =>
    median(rows.map(({ age, rates }) => next(age) / (rates.at(-1) || Number.NaN)))
  const [asLabelled, byEntry] = [step((age) => rateAt(ultimate, age + period)), step((age) => rateAt(ultimate, age))]
  const growth = median(rows.map(({ rates }) => (rates.at(-1) || Number.NaN) / (rates.at(-2) || Number.NaN))) ?? 1.5
  if (asLabelled === undefined) return []
  const leap = `mortality ${asLabelled < 1 ? 'falls' : 'leaps'} to ${Number(asLabelled.toPrecision(2))} times its level when the select period ends`
  const fitsByEntry = byEntry !== undefined && byEntry > 1 && byEntry < 1.1 * growth && asLabelled > 1.25 * growth
  if (fitsByEntry && !isOffsetGiven && period > 2 && select.firstAge === ultimate.firstAge) {
    const keys = `\`ageOffset: ${period}\` if so, or \`ageOffset: 0\` if not`
    refuse(
      { ...place, field: 'ageOffset' },
      `${leap}, so the ultimate rates seem to go by the age at entry; give ${keys}`,
    )
  }
  const isOdd = asLabelled > Math.max(2, 1.5 * growth) || asLabelled < 0.9 || (fitsByEntry && period > 2)
  return isOdd
    ? [{ ...place, message: `${leap}; check the ages of the ultimate rates, which \`ageOffset\` shifts` }]
    : []
}

/** `isSignKept` says that the scenario gave `sign: 1`. */
export function doubtsOnTrend(rates: number[], isSignKept: boolean, place: Place): Problem[] {
  const typical = median(rates) ?? 0
  if (typical > 0.1)
    return [
      { ...place, message: `an improvement of ${shown(typical)} a year is very high; check \`column\` and \`unit\`` },
    ]
  const [falling, rising] = [rates.filter((rate) => rate > 0).length, rates.filter((rate) => rate < 0).length]
  if (isSignKept || rising <= 9 * falling) return []
  const extent = falling === 0 ? 'every age' : 'nearly every age'
  const message = `the trend makes mortality worse at ${extent}; give \`sign: -1\` if the file writes an improvement as a negative number, or \`sign: 1\` if not`
  return [{ ...place, message }]
}
