// The gains of all parties, in one clause.

import { formatCount, listOf, moneyStyle, plural, yearSpan } from '../../common/format.js'
import { type Generations, NOUNS } from '../../common/generations.js'
import { at, sumBy } from '../../common/numbers.js'
import { holdsPolicies, partyPhrase, partyTitle } from '../../common/parties.js'
import { withinNoise } from '../../review/totals.js'
import type { Gain, KeyFigure } from '../page/data.js'
import { grouped } from '../page/groups.js'

export interface Wording {
  by: Generations['by']
  currency: string | undefined
}

export const NOISE = 'within sampling error of zero'

export function withoutRounding(gains: readonly Gain[], rounding: number): Gain[] {
  return gains.map((gain) => (Math.abs(gain.value) <= rounding ? { ...gain, value: 0, se: 0 } : gain))
}

/** Fewer are read at a glance from the chart. */
const MANY = 4

/** The unbroken years of joining whose parties are all on one side, if they account for most of its `total`. */
function chiefYears(holders: readonly Gain[], total: number): { span: string; isAll: boolean } | undefined {
  const stretches: { first: number; last: number; value: number }[] = []
  let open: (typeof stretches)[number] | undefined
  for (const [year, own] of [...grouped(holders, ({ joins }) => joins ?? 0)].sort(([a], [b]) => a - b)) {
    if (own.some(({ value }) => value * total < 0)) open = undefined
    else {
      if (open === undefined) stretches.push({ first: year, last: year, value: 0 })
      open = at(stretches, -1)
      Object.assign(open, { last: year, value: open.value + sumBy(own, ({ value }) => value) })
    }
  }
  const chief = stretches.find(({ value }) => value / total > 0.5)
  const isEveryone = holders.every(({ value }) => value * total >= 0)
  return chief && !isEveryone
    ? { span: yearSpan(chief.first, chief.last), isAll: chief.value / total > 1 - 1e-9 }
    : undefined
}

/** `3 cohorts gained 40 in all, 2 lost 10 and the shareholders lost 30`. The amounts add up to zero. Empty if none moved. */
export function gainsClause(gains: readonly Gain[], { by, currency }: Wording, verbs: [string, string]): string {
  const holders = gains.filter(holdsPolicies)
  const sides = [
    holders.filter(({ value }) => value > 0),
    holders.filter(({ value }) => value < 0),
    ...gains.filter((gain) => !holdsPolicies(gain) && gain.value !== 0).map((gain) => [gain]),
  ].filter((side) => side.length > 0)
  const totals = sides.map((side) => ({ value: sumBy(side, ({ value }) => value), se: sumBy(side, ({ se }) => se) }))
  const amounts = totals.map(({ value }) => value)
  // A currency in words is said once.
  const [first, later] = [
    moneyStyle(amounts, currency),
    moneyStyle(amounts, (currency?.length ?? 0) > 3 ? '' : currency),
  ]
  const parts = totals.map(({ value }, index) => {
    const [only, ...others] = sides[index] ?? []
    const count = others.length + 1
    const isCounted = index > 0 && (sides[0]?.length ?? 0) > 1
    const who = only && count === 1 ? partyPhrase(only) : isCounted ? formatCount(count) : plural(count, NOUNS[by])
    const years = count >= MANY && by !== 'group' && chiefYears(holders, value)
    const whose = years
      ? ` (${years.isAll ? '' : 'mostly '}those ${isCounted ? 'of' : 'who joined in'} ${years.span})`
      : ''
    return `${who} ${verbs[value > 0 ? 0 : 1]} ${(index === 0 ? first : later).full(Math.abs(value))}${count > 1 && !isCounted ? ' in all' : ''}${whose}`
  })
  const isNoise = gains.every((gain) => gain.value === 0 || withinNoise(gain))
  return listOf(parts) + (parts.length > 0 && isNoise ? `, all ${NOISE}` : '')
}

/** The party furthest to one side. The label gives the sign, so the amount has none. */
export function extremeFigure(
  label: string,
  gains: readonly Gain[],
  side: 1 | -1,
  detail: (most: Gain) => string,
): KeyFigure {
  const [most] = gains.toSorted((a, b) => side * (b.value - a.value))
  if (most === undefined || side * most.value <= 0) return { label, value: 'None', detail: '' }
  return { label, value: partyTitle(most), detail: detail(most) }
}
