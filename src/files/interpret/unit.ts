// The unit of a column's bare numbers. Its own heading or their size decides; a title can only raise a doubt.
import { cellAt, quoted, type Row, refuse } from '../grid.js'
import type { Figure } from '../numbers.js'
import type { Unit } from '../reading.js'
import { type Column, ownLabels, type Table } from '../table.js'

export const UNIT_SHIFTS: Record<Unit, number> = { decimal: 0, percent: 2, permille: 3, bp: 4, per100000: 5 }

/** Which bare numbers leave no doubt about their unit. */
export interface RateKind {
  /** Whether this one can only be a decimal. */
  isDecimal: (value: number) => boolean
  /** Decimals that are mostly above this are more likely small percentages. */
  usualBelow?: number
  /** Whether these together can only be percentages. */
  arePercent?: (values: number[]) => boolean
  /** What else such figures might be. */
  hint?: string
}

/** Most are above 1, and they are not growth factors such as 1.03. One slip among decimals does not pass. */
function mostlyLarge(values: number[], largest: number): boolean {
  const sizes = values.map(Math.abs)
  const large = sizes.filter((size) => size > 1).length
  return large > sizes.length / 2 && sizes.some((size) => size > 2) && sizes.every((size) => size <= largest)
}

const RETURNS: RateKind = {
  isDecimal: (value) => Math.abs(value) < 0.7,
  // An index never falls below zero, so a loss shows that the figures are returns.
  arePercent: (values) => mostlyLarge(values, 200) && values.some((value) => value < 0),
  hint: ', or `levels: true` for an index',
}

export const RATE_KINDS = {
  interest: {
    isDecimal: (value) => value > -0.05 && value < 0.2,
    usualBelow: 0.12,
    // Whole numbers that reach the tens may as well be basis points.
    arePercent: (values) => mostlyLarge(values, values.length > 1 && values.every(Number.isInteger) ? 9 : 30),
    hint: ', or `unit: bp` for basis points',
  },
  stocks: RETURNS,
  bonds: { ...RETURNS, usualBelow: 0.25 },
  guarantee: { isDecimal: (value) => Math.abs(value) < 0.1 },
  improvement: { isDecimal: (value) => Math.abs(value) < 0.2 },
  smallShare: { isDecimal: (value) => value < 0.5 },
  share: { isDecimal: (value) => value <= 1 },
  /** A rate outside 0 to 1 is refused at its own row. */
  probability: { isDecimal: () => true },
} satisfies Record<string, RateKind>

/** "per 1,000", "1000 qx" or "qx × 1,000", for a 1 with this many zeros. */
function perPowerOfTen(zeros: number): string {
  const digits = zeros > 3 ? `1${'0'.repeat(zeros - 3)}[,.' ]?000` : "1[,.' ]?000"
  const power = `(?:${digits}|10\\^${zeros})(?![,.' ]?\\d)`
  return `(?:per|je|pro|pour|auf|/) ?${power}|^${power} ?[*×·x]? ?[qm]|[qm].{0,4}[*×·] ?${power}|\\(x ?${power}`
}

/** A % or a bp after a digit belongs to a name, such as "60% stocks" or "up 100 bp". */
const UNIT_LABELS: [Unit, RegExp][] = [
  ['per100000', new RegExp(`${perPowerOfTen(5)}|per 100k|^p_hthab$`, 'i')],
  [
    'bp',
    new RegExp(
      `(?<!\\d ?)(?:(?<![a-z])bps?(?![a-z])|basis.?p(?:oint|unkt)|points? de base)|‱|${perPowerOfTen(4)}`,
      'i',
    ),
  ],
  ['permille', new RegExp(`‰|per ?mille?\\b|promille|pour mille|${perPowerOfTen(3)}`, 'i')],
  ['percent', /(?<!\d ?)%|per ?cent(?!ile)|prozent|(?<![a-z])pct(?![a-z])|^pc(?:pa)?$|per 100(?![,.' ]?\d|k)/i],
]

export function unitsNamed(labels: string[]): Unit[] {
  return UNIT_LABELS.flatMap(([unit, pattern]) => (labels.some((label) => pattern.test(label)) ? [unit] : []))
}

/** The unit of a column's bare numbers, and what shows it. */
export function chooseUnit(
  table: Table,
  column: Column,
  figures: (Figure & { row: Row })[],
  kind: RateKind,
  given: Unit | undefined,
): { unit: Unit; reason: string } {
  const bare = figures.filter(({ signed, value }) => !signed && value !== 0)
  const signed = figures.some((figure) => figure.signed)
  const [first] = bare
  if (first === undefined && signed) return { unit: 'percent', reason: 'marked in the cells' }
  if (given !== undefined) return { unit: given, reason: 'as given' }
  if (first === undefined) return { unit: 'decimal', reason: 'all zero' }
  const values = bare.map(({ value }) => value)
  const high = bare.filter(({ value }) => value > (kind.usualBelow ?? Number.POSITIVE_INFINITY))
  const mostlyHigh = high.length > 1 && high.length > bare.length / 2
  const doubtful = bare.find(({ value }) => !kind.isDecimal(value)) ?? (mostlyHigh ? high[0] : undefined)
  const [labelled, rival] = unitsNamed(ownLabels(column))
  const ask = ({ row }: { row: Row }, doubt: string): never => {
    const keys = `\`unit: ${labelled ?? 'percent'}\` or \`unit: decimal\`${labelled === 'bp' ? '' : (kind.hint ?? '')}`
    return refuse(table.place(row, column), `${quoted(cellAt(row, column.index))} ${doubt}; give ${keys}`)
  }
  const torn = (doubt: string, units: (Unit | undefined)[]): never =>
    refuse(table.place(undefined, column), `${doubt}; give ${units.map((unit) => `\`unit: ${unit}\``).join(' or ')}`)
  if (rival) return torn('its heading names two units', [labelled, rival])
  // Spreadsheets often head a column with % and hold decimals in it.
  if (labelled && (doubtful || values.some((value) => value > 1))) return { unit: labelled, reason: 'by the heading' }
  if (labelled) return ask(first, `looks like a decimal, but the heading says ${labelled}`)
  if (signed && !(kind === RATE_KINDS.probability && values.every((value) => value === 1))) {
    return ask(first, 'has no % sign, unlike others in its column')
  }
  const unit = doubtful === undefined ? 'decimal' : kind.arePercent?.(values) ? 'percent' : undefined
  if (unit === undefined) return ask(doubtful ?? first, 'could be a percentage or a decimal')
  const titled = unitsNamed([table.title, ...column.labels, ...(column.over ?? [])])
  const [other] = titled
  if (other && !titled.includes(unit) && !signed) {
    const doubt = `a title speaks of ${other}, but this column's heading gives no unit`
    if (unit === 'percent' || values.some((value) => value > 1)) return torn(doubt, [other, unit])
    table.warnings.push({
      ...table.place(undefined, column),
      message: `${doubt}, and it is read as decimals; give \`unit\` to settle it`,
    })
  }
  return { unit, reason: 'by the size of the values' }
}
