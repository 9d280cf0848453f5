import type { Problem } from '../../common/errors.js'
import { at, range, sum } from '../../common/numbers.js'
import type { RatesByAge } from '../../mortality/table.js'
import { Mistakes, type Place, refuse } from '../grid.js'
import type { AgeGroup } from '../labels.js'

/** A table's figure for an age; undefined is a blank. */
export interface AtAge extends AgeGroup {
  value: number | undefined
  place: Place
}

export const lastAge = ({ firstAge, rates }: { firstAge: number; rates: unknown[] }): number =>
  firstAge + rates.length - 1

/** Where each interval begins at the end of the one before, 40-41 is the single age 40. */
export function withIntervalsClosed(sorted: AtAge[]): AtAge[] {
  const ranges = sorted
    .slice(0, -1)
    .flatMap((item, index) => (item.width > 1 ? [[item, at(sorted, index + 1)] as const] : []))
  const areHalfOpen = ranges.length > 0 && ranges.every(([{ age, width }, next]) => next.age === age + width - 1)
  return areHalfOpen ? sorted.map((item) => ({ ...item, width: Math.max(1, item.width - 1) })) : sorted
}

/** Eurostat lists 85+ beside the single ages up to 95+, and fills in one or both. */
export function withOneOpenGroup(sorted: AtAge[]): AtAge[] {
  const covered = sorted.find(
    (item) => item.open === 'above' && sorted.some((other) => other !== item && other.age >= item.age),
  )
  if (covered === undefined) return sorted
  const isFiner = (item: AtAge): boolean => item !== covered && item.age >= covered.age
  const useFiner = covered.value === undefined || sorted.some((item) => isFiner(item) && item.value !== undefined)
  return withOneOpenGroup(sorted.filter((item) => (useFiner ? item !== covered : !isFiner(item))))
}

/** Ages such as 0, 1, 5, 10, 15 as the groups that they begin, or undefined if they do not go up in even steps. */
export function asGroups(sorted: AtAge[]): AtAge[] | undefined {
  const steps = sorted.slice(1).map(({ age }, index) => age - at(sorted, index).age)
  const step = steps.at(-1) ?? 1
  const isEven = steps.every((one, index) => one === step || (one > 0 && at(sorted, index + 1).age <= step))
  if (step < 2 || steps.length < 2 || !isEven || sorted.some(({ width }) => width > 1)) return undefined
  return sorted.map((item, index) => ({ ...item, width: steps[index] ?? (item.open || item.value === 1 ? 1 : step) }))
}

/** Sorts by age, and refuses a gap or a repeat. */
export function inAgeOrder<Item extends AgeGroup & { place: Place }>(items: Item[]): Item[] {
  const sorted = items.toSorted((a, b) => a.age - b.age)
  const mistakes = new Mistakes()
  const steps = sorted.slice(1).map(({ age }, index) => age - at(sorted, index).age - at(sorted, index).width + 1)
  if (steps.length > 2 && steps.filter((step) => step > 1).length > steps.length / 2) {
    refuse(
      at(sorted, 1).place,
      `the ages go up in steps of ${at(steps, -1)}; a table needs every single age, or \`holds: nqx\` if each rate is for the whole step`,
    )
  }
  for (const [index, step] of steps.entries()) {
    const { age, place } = at(sorted, index + 1)
    const missing = step === 2 ? `${age - 1} is` : `${age - step + 1} to ${age - 1} are`
    if (step > 1) mistakes.add(place, `a gap in the ages: ${missing} missing`)
    if (step < 1) mistakes.add(place, `age ${age} is given twice`)
  }
  mistakes.throwIfAny()
  return sorted
}

export type Filled = AtAge & { value: number }

/** Blanks before the first and after the last figure narrow the table's range. A blank between figures is refused. */
export function withoutBlanks(items: AtAge[], whole: Place, warnings: Problem[]): Filled[] {
  const sorted = inAgeOrder(items)
  const hasValue = (item: AtAge): item is Filled => item.value !== undefined
  const [first, last] = [sorted.findIndex(hasValue), sorted.findLastIndex(hasValue)]
  if (first < 0) refuse(whole, 'holds no rates')
  const mistakes = new Mistakes()
  for (const item of sorted.slice(first, last)) {
    if (item.value === undefined) mistakes.add(item.place, `age ${item.age} has no value, and a blank is not zero`)
  }
  mistakes.throwIfAny()
  const [end, next] = [at(sorted, last), sorted[last + 1]]
  if (next && end.value !== 1 && end.value !== 0) {
    warnings.push({
      ...next.place,
      message: `there is no value from age ${next.age} on, so the table ends at ${end.age}`,
    })
  }
  return sorted.filter(hasValue)
}

export function probabilityProblem(rate: number): string | undefined {
  if (rate >= 0 && rate <= 1) return undefined
  const hint =
    rate > 1 && rate <= 100_000
      ? '; if all the rates are scaled, give `unit: percent`, `unit: permille` or `unit: per100000`'
      : ''
  return `a death probability must be from 0 to 1, not ${rate}${hint}`
}

const force = ({ value, width }: Filled): number => -Math.log1p(-value) / width
const middle = ({ age, width }: Filled): number => age + width / 2

/**
 * Spreads a group's hazard over its ages, which keeps the survival over the whole group. The force of mortality
 * grows as it does between the neighbouring groups; a constant one would overstate q(65) by a sixth.
 */
function singleAges(group: Filled, index: number, groups: Filled[]): number[] {
  if (group.width === 1) return [group.value]
  const usable = (other: Filled | undefined): Filled => (other && other.value > 0 && other.value < 1 ? other : group)
  const [before, after] = [usable(groups[index - 1]), usable(groups[index + 1])]
  const slope = Math.log(force(after) / force(before)) / (middle(after) - middle(before))
  const weights = range(1, group.width).map((step) => (Number.isFinite(slope) ? Math.exp(slope * step) : 1))
  return weights.map((weight) => -Math.expm1((Math.log1p(-group.value) * weight) / sum(weights)))
}

/** Checks death probabilities and gives one for each single age. */
export function deathRates(items: Filled[], warnings: Problem[]): RatesByAge {
  const mistakes = new Mistakes()
  for (const { value, place } of items) {
    const problem = probabilityProblem(value)
    if (problem) mistakes.add(place, problem)
  }
  mistakes.throwIfAny()
  // Some tables write 0 past their end. Read as a rate, it would make the oldest lives immortal.
  const end = items.findLastIndex(({ value }) => value > 0) + 1 || items.length
  const [used, zero] = [items.slice(0, end), items[end]]
  if (zero && at(used, -1).value < 1) {
    warnings.push({
      ...zero.place,
      message: `the 0 at age ${zero.age} is taken as the table's end: death is certain at that age`,
    })
  }
  const rates = used.flatMap(singleAges)
  const group = used.find(({ width }) => width > 1)
  if (group)
    warnings.push({
      ...group.place,
      message: 'the ages are grouped; single ages are interpolated, keeping the survival over each group',
    })
  return { firstAge: at(used, 0).age, rates }
}

/** Zeros before the first survivors are ages that the table does not cover; blanks before a closing zero are zeros. */
export function withSurvivorsTrimmed(sorted: AtAge[]): AtAge[] {
  const [first, last] = [sorted.findIndex(({ value }) => value), sorted.findLastIndex(({ value }) => value)]
  const after = sorted.slice(last + 1)
  if (first < 0) return sorted
  const ending = after.some(({ value }) => value === 0) ? [{ ...at(after, 0), value: 0 }] : after
  return [...sorted.slice(first, last + 1), ...ending]
}

/** Death probabilities from numbers of survivors. The last number has no successor, so it gives no rate. */
export function fromSurvivors(items: Filled[]): Filled[] {
  const mistakes = new Mistakes()
  const rates = items.flatMap((item, index) => {
    const next = items[index + 1]
    if (item.value < 0) mistakes.add(item.place, `the number of survivors cannot be ${item.value}`)
    if (next && next.value > item.value)
      mistakes.add(next.place, `the survivors rise from ${item.value} to ${next.value}`)
    return next && item.value > 0 ? [{ ...item, value: (item.value - next.value) / item.value }] : []
  })
  mistakes.throwIfAny()
  return rates.length > 0 ? rates : refuse(at(items, 0).place, 'survivors at two ages or more are needed')
}
