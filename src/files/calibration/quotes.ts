import { listOf, plural } from '../../common/format.js'
import { at } from '../../common/numbers.js'
import { gridOf, openSource } from '../formats/source.js'
import { Mistakes, type Place, quoted, refuse } from '../grid.js'
import { figureOf, NO_FIGURE, shifted } from '../numbers.js'
import type { FileOptions, Reading } from '../reading.js'
import { skippedRows } from '../table.js'
import { findQuotes, type QuoteCell } from './quote-layout.js'
import { meaningOf, QUOTE_SHIFTS, type QuoteKind, type QuoteUnit } from './quote-meaning.js'

export interface QuoteOptions extends Pick<FileOptions, 'file' | 'sheet'> {
  quotes?: QuoteKind | undefined
  unit?: QuoteUnit | undefined
}

/** An at-the-money volatility, as a decimal. */
export interface Quote {
  expiry: number
  length: number
  volatility: number
  place: Place
}

const LIMITS = { quotes: 2_000, years: 100 }

/** A quote this many times the middle one, or so much smaller, is in another unit. */
const OUT_OF_LINE = 20

const BASIS_POINTS = / ?bps?$/i

interface Written extends QuoteCell {
  /** Without its unit applied. */
  value: number
  mark: QuoteUnit | undefined
}

export function swaptionName({ expiry, length }: { expiry: number; length: number }): string {
  return [expiry, length].map((years) => Number(years.toPrecision(3))).join('×')
}

function written(cells: QuoteCell[]): Written[] {
  const [mistakes, seen] = [new Mistakes(), new Set<string>()]
  const quotes = cells.flatMap((quote): Written[] => {
    const { cell, place } = quote
    const inPoints = BASIS_POINTS.test(String(cell))
    const figure = figureOf(inPoints ? String(cell).replace(BASIS_POINTS, '') : cell, { either: () => 'decimal' })
    if (typeof figure === 'string') return mistakes.add(place, figure) ?? []
    if (figure.value <= 0) mistakes.add(place, `a volatility must be above 0, not ${quoted(cell)}; empty a missing one`)
    if (quote.expiry + quote.length > LIMITS.years) {
      mistakes.add(place, `${swaptionName(quote)} runs for over ${LIMITS.years} years; write months as 6M`)
    }
    if (seen.size === seen.add(swaptionName(quote)).size) mistakes.add(place, `${swaptionName(quote)} is given twice`)
    const mark = inPoints ? 'bp' : figure.signed ? 'percent' : undefined
    return [{ ...quote, value: figure.signed ? shifted(figure.value, -2) : figure.value, mark }]
  })
  mistakes.throwIfAny()
  return quotes
}

/** The middle quote, once the others are found to be written like it. */
function middleOf(quotes: Written[]): Written {
  const middle = at(
    quotes.toSorted((a, b) => a.value - b.value),
    Math.floor(quotes.length / 2),
  )
  const mistakes = new Mistakes()
  for (const { cell, value, mark, place } of quotes) {
    if (mark === middle.mark && Math.abs(Math.log(value / middle.value)) < Math.log(OUT_OF_LINE)) continue
    mistakes.add(place, `${quoted(cell)} is not written like ${quoted(middle.cell)}; give all quotes in one unit`)
  }
  mistakes.throwIfAny()
  return middle
}

export async function readQuotes(options: QuoteOptions): Promise<Reading<{ kind: QuoteKind; quotes: Quote[] }>> {
  const source = await openSource(options.file)
  const { table, cells, layout, words } = findQuotes(await gridOf(source, options.sheet))
  const given = cells.filter(({ cell }) => !NO_FIGURE.test(String(cell)))
  const isWhole = ({ expiry, length }: QuoteCell): boolean =>
    [expiry, length].every((years) => years > 0 && Number.isInteger(years))
  const [whole, broken] = [given.filter(isWhole), given.filter((quote) => !isWhole(quote))]
  if (whole.length === 0) refuse(table.place(), 'has no quote whose expiry and swap length are whole years')
  if (whole.length > LIMITS.quotes) refuse(table.place(), `has more than ${plural(LIMITS.quotes, 'quote')}`)
  if (broken.length > 0) {
    const names = listOf(broken.map(swaptionName), 5)
    const message = `${plural(broken.length, 'quote is', 'quotes are')} left out, since only whole years are fitted: ${names}`
    table.warnings.push({ ...table.place(), message })
  }
  const quotes = written(whole).sort((a, b) => a.expiry - b.expiry || a.length - b.length)
  const middle = middleOf(quotes)
  const { kind, unit, reason } = meaningOf({
    middle,
    words,
    marked: middle.mark,
    given: { kind: options.quotes, unit: options.unit },
  })
  const decimal = ({ expiry, length, value, place }: Written): Quote => ({
    ...{ expiry, length, place },
    volatility: shifted(value, QUOTE_SHIFTS[unit]),
  })
  return {
    data: { kind, quotes: quotes.map(decimal) },
    sha256: source.sha256,
    format: table.grid.format,
    details: {
      sheet: table.grid.sheet,
      layout,
      quotes: `${kind} (${reason})`,
      unit: unit === 'bp' ? 'basis points' : unit,
      blanks: given.length < cells.length ? `${cells.length - given.length}, passed over` : undefined,
      'left out': skippedRows(table),
    },
    warnings: table.warnings,
  }
}
