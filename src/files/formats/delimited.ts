import { type CsvError, parse } from 'csv-parse/sync'
import { isDay } from '../dates.js'
import { type Grid, type Row, refuse } from '../grid.js'
import { excess, FILE_LIMITS } from '../limits.js'
import { isNumeric } from '../numbers.js'
import { EUROSTAT_CORNER } from './eurostat.js'

/** In order of preference: a comma is the likeliest to be part of a value. */
const SEPARATORS = { '\t': 'tabs', ';': 'semicolons', ',': 'commas', '|': 'bars' } as const
export const SPACES = ' '

/** A number, or a label such as 2024-12-31, 10Y or 110+. */
function isValue(cell: string): boolean {
  return isNumeric(cell) || /^\d+(?:-\d+| ?[a-z+]+)$/i.test(cell) || isDay(cell)
}

function cut(line: string, separator: string): string[] {
  const most = FILE_LIMITS.columns + 1
  return separator === SPACES
    ? line.trim().split(/[ \t]+/, most)
    : line.split(separator, most).map((cell) => cell.trim())
}

/** The share of cells with a digit that come out as values. The right separator leaves no digit in a jumble. */
function fit(lines: string[], separator: string): number {
  let [values, withDigits] = [0, 0]
  for (const cells of lines.map((line) => cut(line, separator))) {
    const figures = cells.filter((cell) => /\d/.test(cell))
    withDigits += figures.length
    if (cells.length > 1) values += figures.filter(isValue).length
  }
  return withDigits === 0 ? 0 : values / withDigits
}

function findSeparator(text: string): string {
  const lines = text
    .slice(0, 200_000)
    .replace(/"[^"]*"/g, (quote) => (isValue(quote.slice(1, -1).trim()) ? '0' : 'text'))
    .split('\n', 200)
  // Nobody aligns with spaces and also has the same number of tabs in every line.
  const tabs = lines
    .slice(0, -1)
    .filter((line) => line.trim() !== '')
    .map((line) => line.trim().includes('\t') && occurrences(line, '\t'))
  if (tabs.length > 1 && tabs.every((count) => count && count === tabs[0]) && fit(lines, '\t') > 0.3) return '\t'
  const reach = (separator: string): number => lines.filter((line) => line.includes(separator)).length
  const widest = Math.max(...Object.keys(SEPARATORS).map(reach))
  const [best] = Object.keys(SEPARATORS)
    .filter((separator) => reach(separator) > widest / 3)
    .map((separator) => ({ separator, score: fit(lines, separator) }))
    .sort((a, b) => b.score - a.score)
  const spaced = fit(lines, SPACES)
  if (best === undefined) return spaced > 0.5 ? SPACES : ','
  const inHeadings = lines.some((line) => line.includes(best.separator) && !/\d/.test(line))
  const mostLines = widest > lines.filter((line) => line.trim() !== '').length / 2
  // Cutting at spaces cuts at tabs too, and would gain by any number in a title.
  const margin = best.separator === '\t' && mostLines ? 0.3 : 0
  return spaced > best.score + margin && spaced > 0.8 && !(inHeadings && mostLines) ? SPACES : best.separator
}

function occurrences(text: string, character: string): number {
  let found = 0
  let index = text.indexOf(character)
  for (; index >= 0 && found <= FILE_LIMITS.cells; index = text.indexOf(character, index + 1)) found++
  return found
}

function words(text: string): number {
  let found = 0
  for (let index = 0; index < text.length; index++) if (text[index] === ' ' && text[index + 1] !== ' ') found++
  return found
}

const QUOTE_FAULTS: Record<string, string> = {
  CSV_QUOTE_NOT_CLOSED: 'a quotation mark is never closed',
  CSV_MAX_RECORD_SIZE: 'a quotation mark is never closed, or the row is longer than 1 MB, which is the limit',
}

function quotedRows(file: string, text: string, delimiter: string): Row[] {
  // csv-parse builds an Error for every row that is not as long as the first, so a typical row goes before any title.
  const [, typical = ''] = text.slice(text.length / 2).split('\n', 2)
  const lead = delimiter.repeat(occurrences(typical.replace(/"[^"]*"/g, ''), delimiter))
  const rows: Row[] = []
  let line = 0
  const keep = (record: string[]): null => {
    rows.push({ line, cells: record.map((cell) => cell.trim()) })
    for (const cell of record) line += occurrences(cell, '\n')
    line++
    return null
  }
  try {
    const lenient = { relax_column_count: true, relax_quotes: true, trim: delimiter !== '\t' }
    parse(`${lead}\n${text}`, { delimiter, record_delimiter: '\n', max_record_size: 1e6, on_record: keep, ...lenient })
  } catch (error) {
    refuse({ file, line }, QUOTE_FAULTS[(error as CsvError).code] ?? 'has text after a closing quotation mark')
  }
  return rows
}

/** Splits a text file into cells, by the separator that its content shows or that an Excel `sep=` line names. */
export function parseDelimited(file: string, content: string, encoding: string): Grid {
  const [hint = '', named] = /^"?sep=([\t;,|])"?[\t;, ]*(?=\n)/i.exec(content) ?? []
  const text = content.slice(hint.length)
  const separator = named ?? (EUROSTAT_CORNER.test(text) ? '\t' : findSeparator(text))
  const lines = occurrences(text, '\n')
  const cells =
    lines > FILE_LIMITS.rows ? 0 : lines + (separator === SPACES ? words(text) : occurrences(text, separator))
  const tooLarge = excess({ rows: lines, columns: 0, cells })
  if (tooLarge) refuse({ file }, tooLarge)
  const rows =
    separator !== SPACES && text.includes('"')
      ? quotedRows(file, text, separator)
      : text.split('\n').map((line, index) => ({ line: index + 1, cells: cut(line, separator) }))
  for (const { line, cells } of rows) {
    const tooWide = cells.length > FILE_LIMITS.columns && excess({ rows: 0, columns: cells.length, cells: 0 })
    if (tooWide) refuse({ file, line }, tooWide)
  }
  const name = SEPARATORS[separator as keyof typeof SEPARATORS] ?? 'spaces'
  return {
    file,
    format: `text separated by ${name}, ${encoding}`,
    separator,
    rows: rows.filter((row) => row.cells.some((cell) => cell !== '')),
  }
}
