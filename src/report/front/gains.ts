// The gains of all parties, in one clause.
import { formatCount, listOf, moneyStyle, plural } from '../../common/format.js'
import { type Generations, NOUNS } from '../../common/generations.js'
import { sumBy } from '../../common/numbers.js'
import { holdsPolicies, partyPhrase, partyTitle } from '../../common/parties.js'
import { withinNoise } from '../../review/totals.js'
import type { Gain, KeyFigure } from '../page/data.js'

export interface Wording {
  by: Generations['by']
  currency: string | undefined
}

export const NOISE = 'within sampling error of zero'

export function withoutRounding(gains: readonly Gain[], rounding: number): Gain[] {
  return gains.map((gain) => (Math.abs(gain.value) <= rounding ? { ...gain, value: 0, se: 0 } : gain))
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
  const { full } = moneyStyle(
    totals.map(({ value }) => value),
    currency,
  )
  const parts = totals.map(({ value }, index) => {
    const [only, ...others] = sides[index] ?? []
    const count = others.length + 1
    const isCounted = index > 0 && (sides[0]?.length ?? 0) > 1
    const who = only && count === 1 ? partyPhrase(only) : isCounted ? formatCount(count) : plural(count, NOUNS[by])
    return `${who} ${verbs[value > 0 ? 0 : 1]} ${full(Math.abs(value))}${count > 1 && !isCounted ? ' in all' : ''}`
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
  if (most === undefined || side * most.value <= 0) return { label, value: 'Nobody', detail: '' }
  return { label, value: partyTitle(most), detail: detail(most) }
}
