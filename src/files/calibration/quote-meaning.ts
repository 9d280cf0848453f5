// Whether swaption volatilities are normal or lognormal, and in which unit. A wrong guess would be out by a factor of
// 100 and still fit well, so whatever could be read two ways is refused.
import { type Place, refuse } from '../grid.js'

export type QuoteKind = 'normal' | 'lognormal'
export type QuoteUnit = 'decimal' | 'percent' | 'bp'

export const QUOTE_SHIFTS: Record<QuoteUnit, number> = { decimal: 0, percent: 2, bp: 4 }

export interface Meaning {
  kind: QuoteKind
  unit: QuoteUnit
}

/** As decimals, the range in which the middle quote of a market may lie. Within a kind, no two units overlap. */
const USUAL: Record<QuoteKind, [number, number]> = { normal: [0.0003, 0.029], lognormal: [0.03, 2.9] }

const MEANINGS: Meaning[] = [
  { kind: 'normal', unit: 'decimal' },
  { kind: 'normal', unit: 'percent' },
  { kind: 'normal', unit: 'bp' },
  { kind: 'lognormal', unit: 'decimal' },
  { kind: 'lognormal', unit: 'percent' },
]

/** Hardly anyone writes a normal quote under 20 basis points as a bare percentage, such as 0.11. */
const RARE_BELOW = 0.2

export interface Evidence {
  /** The middle quote, as it is written, and where. */
  middle: { value: number; place: Place }
  /** The title and the headings. */
  words: string
  /** The unit that the cells carry. */
  marked: QuoteUnit | undefined
  given: { kind: QuoteKind | undefined; unit: QuoteUnit | undefined }
}

function kindNamed(words: string): QuoteKind | undefined {
  const lognormal = /log.?normal|\bblack\b/.test(words)
  const normal = /(?<!log.?)normal\b|bachelier|\bbps?\b|basis ?point/.test(words)
  return lognormal === normal ? undefined : lognormal ? 'lognormal' : 'normal'
}

function described({ kind, unit }: Meaning, value: number): string {
  const scaled = (places: number): number => Number((value * 10 ** (places - QUOTE_SHIFTS[unit])).toPrecision(6))
  return kind === 'normal' ? `a normal volatility of ${scaled(4)} bp` : `a lognormal volatility of ${scaled(2)}%`
}

export function meaningOf({ middle, words, marked, given }: Evidence): Meaning & { reason: string } {
  const { value, place } = middle
  if (/(?<!un|non.|not )shifted|displaced|\bsln\b/.test(words) && given.kind !== 'normal') {
    refuse({ file: place.file ?? '' }, 'speaks of shifted volatilities, which are not fitted; export normal ones')
  }
  const named = kindNamed(words)
  const [kind, unit] = [given.kind ?? named, marked ?? given.unit]
  if (kind !== undefined && named !== undefined && kind !== named) {
    refuse({ file: place.file ?? '' }, `speaks of ${named} volatilities, but \`quotes: ${kind}\` was given`)
  }
  const allowed = MEANINGS.filter((each) => (kind ?? each.kind) === each.kind && (unit ?? each.unit) === each.unit)
  const usual = allowed.filter((each) => {
    const [decimal, [low, high]] = [value / 10 ** QUOTE_SHIFTS[each.unit], USUAL[each.kind]]
    return decimal >= low && decimal <= high
  })
  const likely = usual.filter((each) => usual.length === 1 || each.unit !== 'percent' || value >= RARE_BELOW)
  const [only, ...others] = allowed.length === 1 && given.kind ? allowed : likely
  if (only === undefined) {
    const what = kind === undefined ? 'normal or a lognormal' : kind
    refuse(place, `${value} is of an unusual size for a ${what} volatility; give both \`quotes\` and \`unit\``)
  }
  if (others.length > 0) {
    const readings = likely.map((each) => described(each, value)).join(' or ')
    refuse(place, `${value} could be ${readings}; give \`quotes: normal\` or \`quotes: lognormal\``)
  }
  return { ...only, reason: given.kind ? 'as given' : named ? 'by the heading' : 'by the size of the values' }
}
